//! The Turing machine.

use crate::MACHINE;
use crate::running::check;

#[test]
fn the_machine_accepts_its_language() {
    for word in ["", "01", "0011", "000111"] {
        check(MACHINE, &[word], 0, "accepted");
    }
    for word in ["0", "1", "10", "001", "011", "0101"] {
        check(MACHINE, &[word], 1, "rejected");
    }
}
