//! The degrees of real programs, and random programs held against theirs.

use crate::root;
use consfree::Program;
use consfree_random::growth::{Effort, Tally, check, check_programs};

/// `cargo xtask growth` takes more.
const EFFORT: Effort = Effort { size: 32, steps: 2_000 };

/// No release may raise one of these.
#[test]
fn the_workloads_and_examples_have_their_degrees() {
    for (path, degree) in [
        ("runtime/tests/cases/workloads/scan.cf", Some(1)),
        ("runtime/tests/cases/workloads/circuit.cf", Some(1)),
        ("runtime/tests/cases/workloads/interleave.cf", Some(2)),
        ("runtime/tests/cases/workloads/ambiguous.cf", Some(3)),
        ("runtime/tests/cases/workloads/subsets.cf", None),
        ("examples/programs/json.cf", Some(1)),
        ("examples/programs/brackets.cf", Some(3)),
        ("xtask/bench/programs/permit.cf", Some(1)),
        ("xtask/bench/programs/edit.cf", Some(2)),
        ("xtask/bench/programs/reach.cf", Some(2)),
        ("xtask/bench/programs/closure.cf", Some(2)),
        ("xtask/bench/programs/shortest.cf", Some(2)),
        ("xtask/bench/programs/game.cf", Some(2)),
        ("xtask/bench/programs/points_to.cf", Some(3)),
    ] {
        let program = Program::parse_file(root().join(path)).unwrap();
        assert_eq!(program.profile().degree, degree, "{path}: {:?}", program.degrees());
    }
}

consfree::consfree! {
    #[degree(2)]
    mod text {
        pub contains : [char] -> [char] -> bool;
        contains _ [] = true;
        contains (x :: xs) (y :: ys) = choose (x == y && contains xs ys) (contains xs (y :: ys));

        pub is_empty : [char] -> bool;
        is_empty text = text == [];
    }
}

#[test]
fn the_macro_and_the_normal_form_know_the_degree_of_each_entry() {
    for program in [&*text::PROGRAM, &text::PROGRAM.normalise()] {
        let degrees = program.degrees().unwrap();
        let shown = Vec::from_iter(degrees.iter().map(|it| format!("{} {it}", it.entry)));
        assert_eq!(shown, ["contains O(n^2)", "is_empty O(1)"]);
        assert_eq!(program.profile().degree, Some(2));
    }
}

#[test]
fn steps_grow_no_faster_than_the_degree() {
    let tally = check_programs(0, 60, EFFORT).unwrap_or_else(|fault| panic!("{fault}"));
    // A batch whose programs did little would pass whatever their degrees.
    assert!(tally.count(|degree, growth| growth == degree && degree >= 2) >= 5, "{tally}");
    assert!(tally.unsettled * 50 < tally.series, "{tally}");
}

#[test]
fn the_check_notices_a_degree_that_is_too_low() {
    let program =
        Program::parse("pub f : [u32] -> bool; f (x :: xs) = any (|y| y < x) xs || f xs;");
    let verdict =
        |degree| check(program.as_ref().unwrap(), &[degree], EFFORT, &mut Tally::default());
    assert_eq!(verdict(2), Ok(()));
    assert!(verdict(1).unwrap_err().contains("grows faster than degree 1"));
}
