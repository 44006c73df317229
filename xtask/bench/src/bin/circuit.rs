//! The value of N shared gates, N deep.

use peers::recursions::inputs::{self, Gate};
use peers::recursions::{datalog, dense, hashed};
use peers::{Contest, Size};
use std::process::ExitCode;
use std::sync::Arc;

consfree::consfree! {
    mod program { include "../../runtime/tests/cases/workloads/circuit.cf"; }
}

fn main() -> ExitCode {
    let listed = |size| Vec::from_iter(inputs::circuit(size));
    Contest::new(3..=u32::MAX)
        .ours(shared_gates, |root| program::value(root).accepts())
        .peer("hashed", listed, |gates| hashed::circuit(gates))
        .peer("ascent", listed, |gates| datalog::circuit(gates))
        .peer("dense", listed, |gates| dense::circuit(gates))
        .finish()
}

fn shared_gates(size: Size) -> Arc<program::Gate> {
    let mut gates: Vec<Arc<program::Gate>> = Vec::with_capacity(size.n as usize);
    for gate in inputs::circuit(size) {
        let operand = |index: u32| Arc::clone(&gates[index as usize]);
        gates.push(Arc::new(match gate {
            Gate::Leaf(value) => program::Gate::Input(value),
            Gate::And(left, right) => program::Gate::And(operand(left), operand(right)),
            Gate::Or(left, right) => program::Gate::Or(operand(left), operand(right)),
        }));
    }
    gates.pop().expect("a circuit has gates")
}
