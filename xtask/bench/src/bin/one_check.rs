//! The same few permission checks, over and over, with N unrelated facts loaded beforehand.
//!
//! The answer is `checks/accepted/steps/bytes`: the checks made, those accepted, their steps, and the
//! most memory that one of their runs held.

use consfree::Error;
use peers::relations::inputs::{self, Drive, Names};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/permit.cf"; }
}

const REPEATS: usize = 200;

struct Prepared {
    loaded: program::Loaded,
    checks: Names,
    /// Taking these also builds any index that waits for its first use.
    steps_and_bytes: Result<(u64, usize), Error>,
}

fn main() -> ExitCode {
    Contest::new(0..=100_000_000).ours(prepare, repeat).finish()
}

fn prepare(size: Size) -> Prepared {
    let Drive { members, subgroups, parents, viewers, checks } =
        inputs::drive_with_strangers(size.n);
    let loaded = program::Inputs { members, subgroups, parents, viewers }.load();
    let steps_and_bytes = checks.iter().try_fold((0, 0), |(steps, bytes), (item, user)| {
        let (answer, statistics) = loaded.may_view(item, user).accepts_with_statistics();
        answer.map(|_| (steps + statistics.steps, statistics.memory.max(bytes)))
    });
    Prepared { loaded, checks, steps_and_bytes }
}

fn repeat(Prepared { loaded, checks, steps_and_bytes }: &Prepared) -> Result<String, Error> {
    let ((steps, bytes), mut accepted) = (steps_and_bytes.clone()?, 0);
    let count = REPEATS * checks.len();
    for (item, user) in checks.iter().cycle().take(count) {
        accepted += usize::from(loaded.may_view(item, user).accepts()?);
    }
    Ok(format!("{count}/{accepted}/{}/{bytes}", steps * REPEATS as u64))
}
