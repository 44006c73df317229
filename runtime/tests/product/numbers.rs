//! Numbers at sizes that the cases do not reach.

use consfree::{Batch, Error, Program};

consfree::consfree! {
    mod deep {
        input edges : [(u32, u32)];

        pub triangle : nat -> int;
        triangle n = if n == 0 then 0 else n + triangle (n - 1);

        pub fewest : [nat] -> nat -> int;
        fewest _ 0 = 0;
        fewest coins n = min!(let coin <- coins in 1 + fewest coins (n - coin));

        pub depth : u32 -> int;
        depth v = max!(choose 0 (let (^v, w) <- edges in 1 + depth w));

        // As `depth`, with a goal beneath the aggregate.
        pub height : u32 -> int;
        height v = max!(choose 0 (1 + height (next v)));
        next v = let (^v, w) <- edges in w;
    }
}

fn path(length: u32) -> Vec<(u32, u32)> {
    (0..length).map(|v| (v, v + 1)).collect()
}

#[test]
fn a_deep_recurrence_needs_no_large_stack() {
    let run = || {
        let loaded = deep::Inputs { edges: path(100_000) }.load();
        assert_eq!(loaded.triangle(1_000_000).decide(), Ok(vec![500_000_500_000]));
        assert_eq!(loaded.depth(0).decide(), Ok(vec![100_000]));
        assert_eq!(loaded.height(0).decide(), Ok(vec![100_000]));
        assert_eq!(loaded.fewest([2, 3], 100_001).decide(), Ok(vec![33_334]));
        assert_eq!(loaded.fewest([2, 4], 100_001).decide(), Ok(vec![]));
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_cycle_far_down_is_named_alone() {
    let edges = [path(20_000), vec![(20_000, 19_999)]].concat();
    let loaded = deep::Inputs { edges }.load();
    for (name, query) in [("depth", loaded.depth(0)), ("height", loaded.height(0))] {
        let Err(Error::Circular { mut calls, .. }) = query.decide() else { panic!("{name}") };
        calls.sort();
        assert_eq!(calls, [format!("{name} 19999"), format!("{name} 20000")]);
    }
}

#[test]
fn a_limit_is_not_caught_as_a_failure() {
    let query = deep::Inputs { edges: path(0) }.load().fewest([2, 3], 50_000).max_steps(10_000);
    let (outcome, statistics) = query.decide_with_statistics();
    assert!(matches!(outcome, Err(Error::StepLimit { .. })) && statistics.steps < 20_000);
}

#[test]
fn the_queries_of_a_batch_keep_their_failures_apart() {
    let loaded = deep::Inputs { edges: path(0) }.load();
    let queries = [([2, 4], 7), ([2, 3], 7), ([2, 4], 9)].map(|(coins, n)| loaded.fewest(coins, n));
    assert_eq!(Batch::from_iter(queries).decide(), Ok(vec![vec![], vec![3], vec![]]));
}

#[test]
fn an_error_names_the_operation_and_its_line() {
    let program = Program::parse("pub f : u8 -> int;\nf x =\n    100 / (x - 7);").unwrap();
    let error = program.call("f 7").unwrap().decide().unwrap_err();
    assert_eq!(error.to_string(), "`100 / 0` divides by zero, in `f` on line 3");
}
