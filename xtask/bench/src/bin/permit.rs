//! N / 2 permission checks by name, on about 5 N facts.

use peers::relations::{hashed, inputs};
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/permit.cf"; }
}

fn main() -> ExitCode {
    let input = |size: Size| inputs::drive(size.n);
    Contest::new(20..=100_000_000)
        .ours(input, accepted)
        .peer("hashed", input, hashed::permit)
        .finish()
}

fn accepted(drive: &inputs::Drive) -> Result<usize, consfree::Error> {
    let inputs::Drive { members, subgroups, parents, viewers, checks } = drive;
    let loaded = program::Inputs { members, subgroups, parents, viewers }.load();
    checks.iter().map(|(item, user)| loaded.may_view(item, user).accepts().map(usize::from)).sum()
}
