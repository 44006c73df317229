//! Each counter has as many numbers as its lemma says, and its operations obey their laws.

use crate::Counter::{self, Exp, Poly, Psi};
use crate::{LINEAR, bits, decide, parse};

/// `spare` walks down a ruler, one mark for each `pred`, and gives the marks that are left.
const PROBES: &str = "
    pub spare : [bool] -> [char] -> [char];
    spare cs ruler = walk cs (c.seed cs) ruler;
    walk cs i (_ :: rest) = if c.zero cs i then rest else walk cs (c.pred cs i) rest;

    pub laws : [bool] -> bool;
    laws cs = c.equal cs (c.succ cs (c.seed cs)) (c.seed cs) && below cs (c.seed cs);
    below cs i = c.equal cs i i && (
        if c.zero cs i then c.zero cs (c.pred cs i)
        else let j = c.pred cs i in
            !c.equal cs i j && !c.equal cs j i && !c.equal cs j (c.seed cs)
            && c.equal cs (c.succ cs j) i && below cs j);
";

/// Checks the size at every input length up to `longest`, and the laws up to `lawful`.
fn check(counter: Counter, longest: usize, lawful: usize) {
    let program = parse(&format!("counter c = {counter};{PROBES}"));
    assert_eq!(program.profile().data_order, counter.data_order(), "{counter}");
    assert_eq!(program.profile().deterministic, !counter.to_string().contains("psi"), "{counter}");
    for n in 0..=longest {
        let call = format!("spare {} \"{}end\"", bits(n), "-".repeat(counter.size(n)));
        assert_eq!(decide(&program, &call), ["\"end\""], "{counter} at length {n}");
    }
    for n in 0..=lawful {
        assert_eq!(decide(&program, &format!("laws {}", bits(n))), ["true"], "{counter} at {n}");
    }
}

#[test]
fn poly() {
    for (a, b) in [(1, 1), (3, 1), (1, 2), (3, 2), (2, 3)] {
        check(Poly(a, b), 5, 2);
    }
}

#[test]
fn exp_of_poly() {
    check(Exp(&LINEAR), 6, 3);
    check(Exp(&Poly(2, 1)), 3, 1);
    check(Exp(&Poly(1, 2)), 2, 1);
}

#[test]
fn exp_of_exp() {
    check(Exp(&Exp(&LINEAR)), 2, 1);
}

#[test]
fn psi_of_poly() {
    check(Psi(&LINEAR), 6, 3);
    check(Psi(&Poly(2, 1)), 2, 1);
}

#[test]
fn psi_of_psi() {
    check(Psi(&Psi(&LINEAR)), 3, 2);
}

#[test]
fn exp_of_psi() {
    check(Exp(&Psi(&LINEAR)), 3, 2);
}

#[test]
fn psi_of_exp() {
    check(Psi(&Exp(&LINEAR)), 2, 1);
}

#[test]
fn three_levels() {
    check(Exp(&Exp(&Exp(&LINEAR))), 0, 0);
    check(Psi(&Psi(&Psi(&LINEAR))), 1, 1);
    check(Psi(&Exp(&Psi(&LINEAR))), 1, 1);
}
