//! Does an automaton with 2^N sets of states accept every word?

use peers::Contest;
use peers::recursions::inputs::{self, Nfa};
use peers::recursions::{datalog, dense, hashed};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/subsets.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=inputs::MAX_MEMBERS)
        .ours(
            |size| edge_list(inputs::subsets(size)),
            |(edges, finals)| {
                program::rejects_some(edges, finals).accepts().map(|rejects| !rejects)
            },
        )
        .peer("hashed", inputs::subsets, hashed::subsets)
        .peer("ascent", inputs::subsets, datalog::subsets)
        .peer("dense", inputs::subsets, dense::subsets)
        .finish()
}

/// The edges and the accepting states of an automaton for the same words that starts in state 0.
fn edge_list(Nfa { mut delta, start, mut accepting }: Nfa) -> (Vec<(u8, char, u8)>, Vec<u8>) {
    if start != [0] {
        // A new state 0 does all that the start states do, and the others move up by one.
        let starts_accepting = start.iter().any(|state| accepting.contains(state));
        for rows in &mut delta {
            rows.insert(0, start.iter().flat_map(|&state| rows[state as usize].clone()).collect());
        }
        delta.iter_mut().flatten().flatten().chain(&mut accepting).for_each(|state| *state += 1);
        accepting.extend(starts_accepting.then_some(0));
    }
    let mut edges = Vec::new();
    for from in 0..delta[0].len() {
        for (letter, rows) in ['a', 'b'].into_iter().zip(&delta) {
            edges.extend(rows[from].iter().map(|&to| (from as u8, letter, to as u8)));
        }
    }
    (edges, accepting.into_iter().map(|state| state as u8).collect())
}
