//! The workloads through the macro, on the main thread's ordinary stack.
//!
//! The time runs from the call of the entry to the drop of the query. So it includes loading the
//! program and converting the input, but not building or dropping the caller's own value.

use crate::inputs::{self, Gate, Nfa, Size};
use crate::{Outcome, Timed, timed};
use std::hint::black_box;
use std::sync::Arc;

consfree::consfree! {
    mod ambiguous { include "../../ui-tests/conformance/cases/workloads/ambiguous.cf"; }
    mod chain { include "../../ui-tests/conformance/cases/workloads/chain.cf"; }
    mod circuit { include "../../ui-tests/conformance/cases/workloads/circuit.cf"; }
    mod hamilton { include "../../ui-tests/conformance/cases/workloads/hamilton.cf"; }
    mod interleave { include "../../ui-tests/conformance/cases/workloads/interleave.cf"; }
    mod scan { include "../../ui-tests/conformance/cases/workloads/scan.cf"; }
    mod subsets { include "../../ui-tests/conformance/cases/workloads/subsets.cf"; }
    mod json { include "../../examples/programs/json.cf"; }
}

pub fn run(workload: &str, size: Size) -> Outcome<Timed> {
    let valid_json = |text: &String| json::valid(text.as_bytes()).accepts();
    match workload {
        "ambiguous" => solve(inputs::ambiguous(size), |word| {
            Ok(ambiguous::derives(word).decide()?.contains(&true))
        }),
        "interleave" => solve(inputs::interleave(size), |(part, whole)| {
            interleave::shuffle(part, part, whole).accepts()
        }),
        "hamilton" => {
            let rows = inputs::hamilton(size);
            let graph = Vec::from_iter((0..).zip(rows.iter().map(|row| narrow(row))));
            solve(graph, |graph: &Vec<(u8, Vec<u8>)>| hamilton::has_path(graph).accepts())
        }
        // The peers say whether every word is accepted, and the program whether one is not.
        "subsets" => solve(edge_list(inputs::subsets(size)), |(edges, finals)| {
            Ok(!subsets::rejects_some(edges, finals).accepts()?)
        }),
        "scan" => solve(inputs::scan(size), |list| scan::odd(list).accepts()),
        "chain" => solve(inputs::chain(size), |list| chain::starts_true(list).accepts()),
        "circuit" => solve(shared_gates(size), |root| circuit::value(root).accepts()),
        "json-records" => solve(inputs::json_records(size), valid_json),
        "json-nested" => solve(inputs::json_nested(size), valid_json),
        _ => Err(format!("unknown workload `{workload}`").into()),
    }
}

fn solve<I>(input: I, job: impl FnOnce(&I) -> Result<bool, consfree::Error>) -> Outcome<Timed> {
    let (answer, time) = timed(|| job(black_box(&input)));
    // Rust drops a deep circuit by recursion.
    std::mem::forget(input);
    Ok((answer?, time))
}

fn narrow(members: &[u32]) -> Vec<u8> {
    members.iter().map(|&member| member as u8).collect()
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
    (edges, narrow(&accepting))
}

fn shared_gates(size: Size) -> Arc<circuit::Gate> {
    let mut gates: Vec<Arc<circuit::Gate>> = Vec::with_capacity(size.n as usize);
    for gate in inputs::circuit(size) {
        let operand = |index: u32| Arc::clone(&gates[index as usize]);
        gates.push(Arc::new(match gate {
            Gate::Leaf(value) => circuit::Gate::Input(value),
            Gate::And(left, right) => circuit::Gate::And(operand(left), operand(right)),
            Gate::Or(left, right) => circuit::Gate::Or(operand(left), operand(right)),
        }));
    }
    gates.pop().expect("a circuit has gates")
}
