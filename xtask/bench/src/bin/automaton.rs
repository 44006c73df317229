//! As `subsets` with 2^15 sets, in an automaton with N states.

use peers::Contest;
use peers::searches::automaton;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/subsets.cf"; }
}

fn main() -> ExitCode {
    Contest::new(16..=256)
        .ours(automaton::input, |nfa| program::rejects_some(&nfa.edges, &nfa.finals).accepts())
        .peer("hashed", automaton::input, automaton::rejects_some)
        .finish()
}
