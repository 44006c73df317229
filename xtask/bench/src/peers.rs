//! The same jobs as a user would write them without consfree.

#[allow(clippy::just_underscores_and_digits, reason = "Ascent's expansion has such names")]
mod datalog;
mod dense;
mod hashed;

use crate::inputs::{self, Graph, Size};
use crate::{Outcome, Timed, timed};
use std::hint::black_box;

/// `hashed` recurses once for each item of its input.
const STACK_BYTES: usize = 4 << 30;

pub fn run(peer: &str, workload: &str, size: Size) -> Outcome<Timed> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let outcome = thread.spawn_scoped(scope, || solve(peer, workload, size))?.join();
        Ok(outcome.map_err(|_| "the peer panicked")??)
    })
}

fn solve(peer: &str, workload: &str, size: Size) -> Result<Timed, String> {
    macro_rules! solve {
        ($job:ident($($argument:expr),*)) => {
            match peer {
                "dense" => Ok(timed(|| dense::$job($(black_box($argument)),*))),
                "hashed" => Ok(timed(|| hashed::$job($(black_box($argument)),*))),
                "ascent" => Ok(timed(|| datalog::$job($(black_box($argument)),*))),
                _ => Err(format!("unknown contender `{peer}`")),
            }
        };
    }
    match workload {
        "ambiguous" => with(inputs::ambiguous(size), |word| solve!(ambiguous(word.as_bytes()))),
        "interleave" => with(inputs::interleave(size), |(part, whole)| {
            solve!(interleave(part.as_bytes(), part.as_bytes(), whole.as_bytes()))
        }),
        "hamilton" => with(inputs::hamilton(size), |graph| solve!(hamilton(graph))),
        "subsets" => with(inputs::subsets(size), |nfa| solve!(subsets(nfa))),
        "scan" => with(inputs::scan(size), |list| solve!(scan(list))),
        "circuit" => with(Vec::from_iter(inputs::circuit(size)), |gates| solve!(circuit(gates))),
        _ => Err(format!("the peers have no workload `{workload}`")),
    }
}

/// Keeps the building and the dropping of `input` out of the job.
fn with<I, T>(input: I, job: impl FnOnce(&I) -> T) -> T {
    job(&input)
}

fn mask(members: &[u32]) -> u32 {
    members.iter().fold(0, |mask, member| mask | 1 << member)
}

fn masks(graph: &Graph) -> Vec<u32> {
    graph.iter().map(|row| mask(row)).collect()
}

fn bits(mut set: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(member)
    })
}

/// The union of `rows[i]` over the members `i` of `set`.
fn image(rows: &[u32], set: u32) -> u32 {
    bits(set).fold(0, |union, member| union | rows[member as usize])
}
