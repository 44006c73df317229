//! The solver of SAT and QBF.

use crate::SAT;
use crate::running::{check, file, run, saved_forms};

#[test]
fn sat_respects_quantifiers_and_the_quirks_of_the_format() {
    let rows = [
        ("p cnf 0 0", "s SAT"),
        ("p cnf 0 1\n0", "s UNSAT"),
        ("p cnf 2 2\n1\n2 0 -1 0\n%\n0\n", "s SAT"),
        ("p cnf 1 2\n1 0\n% a remark\n-1 0\n", "s UNSAT"),
        ("% a remark\np cnf 1 2\n1 0\n%\n0\n-1 0\n%\n", "s UNSAT"),
        ("p cnf 1 2\n1 0\n-1\n% a remark\n0\n", "s UNSAT"),
        ("c1 0\np cnf 1 1\n-1 0", "s SAT"),
        ("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0", "s SAT"),
        ("p cnf 2 2\ne 2 0\na 1 0\n1 -2 0\n-1 2 0", "s UNSAT"),
        ("p cnf 2 2\na 1 0\n1 -2 0\n-1 2 0", "s UNSAT"),
        ("p cnf 1 3\n2000000000 0", "promises 3 clauses, and 1 follow\ns SAT"),
    ];
    for (text, verdict) in rows {
        check(SAT, &[&file(text)], 0, verdict);
    }
    check(SAT, &["--model", &file("p cnf 3 3\n-1 0\n1 2 0\n-2 -3 0")], 0, "v -1 2 -3 0");
    check(SAT, &["--exit-codes", "examples/samples/colouring.cnf"], 10, "s SAT");
    check(SAT, &["examples/samples/pigeons.cnf", "--exit-codes", "--model"], 20, "s UNSAT");
    check(SAT, &[&file(b"c caf\xE9\np cnf 1 1\n1 0")], 0, "s SAT");
    for form in saved_forms("pigeons.cnf") {
        assert_eq!(run(SAT, &[&file(form)]), (0, "s UNSATISFIABLE\n".into()));
    }
}

#[test]
fn sat_names_what_is_malformed() {
    let rows = [
        ("", "no header"),
        ("c\n1 2 0", "line 2: expected the header"),
        ("p cnf 2 1\n1 x 0", "line 2: expected a 32-bit integer, found \"x\""),
        ("p cnf 2 1\n1 2", "does not end with 0"),
        ("p cnf 2 1\n1 0\na 2 0", "line 3: quantifiers must come before"),
        ("p cnf 2 1\na 1 0\ne 1 0", "line 3: variable 1 is quantified twice"),
        ("p cnf 2 1\na -1 0", "must be positive"),
        ("p cnf 2 1\na 1", "must end with 0"),
        ("p\0 \0c\0", "wide encoding"),
    ];
    for (text, message) in rows {
        check(SAT, &[&file(text)], 2, message);
    }
}
