//! The product as its users meet it. It is one test program, because each more is linked anew.

#![deny(warnings)]

mod builds;
mod calls;
mod cases;
mod changes;
mod degrees;
mod depth;
mod engine;
mod explanations;
mod hygiene;
mod limits;
mod loading;
mod manual;
mod mutation;
mod numbers;
mod own_types;
mod refutations;
mod typed;

use consfree::__private::{Optimisation, Tuning};
use consfree::{Program, Query};
use std::fmt::Debug;
use std::path::Path;

/// The results of a call, as they display and in the order that `decide` gives them.
#[track_caller]
fn results(program: &Program, call: &str) -> Vec<String> {
    program.call(call).unwrap().decide().unwrap().iter().map(ToString::to_string).collect()
}

/// The steps of `query`, which must give the `expected` results.
#[track_caller]
fn checked_steps<T: PartialEq + Debug>(query: &Query<T>, expected: &[T], case: &str) -> u64 {
    let (results, statistics) = query.decide_with_statistics();
    assert_eq!(results.as_deref(), Ok(expected), "{case}");
    statistics.steps
}

/// The root of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// Runs `test` on a stack of 256 KiB.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// A complete graph and one vertex apart from it, so the search for a path through all must fail.
fn graph_with_no_path(vertices: u8) -> Vec<(u8, Vec<u8>)> {
    let last = vertices - 1;
    let others = |v| Vec::from_iter((0..last).filter(|&w| w != v && v != last));
    (0..vertices).map(|v| (v, others(v))).collect()
}

/// Every table is made and read cell by cell.
fn without_graph() -> Tuning {
    Tuning::default().without(Optimisation::Rules).without(Optimisation::Searches)
}

/// Code is unfolded at its first call, so that a small query runs on the graph.
fn unfolding_at_once() -> Tuning {
    Tuning::default().without(Optimisation::WarmUp)
}
