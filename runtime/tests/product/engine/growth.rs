//! How the number of steps grows with the input.

use crate::{checked_steps, graph_with_no_path};
use consfree::Query;
use consfree_conformance::cases::{ambiguous, chain, hamilton, scan, subsets};

consfree::consfree! {
    mod json {
        include "../../examples/programs/json.cf";
    }
}

#[track_caller]
fn steps(query: Query<bool>, expected: &[bool]) -> f64 {
    checked_steps(&query, expected, "growth") as f64
}

/// From 12 to 16, 2^N grows 16 times, 2^N N^4 grows 51 times, and (N - 2)! grows 24,024 times.
/// Below 12, the closures' head start is most of the count.
#[track_caller]
fn assert_singly_exponential(steps: impl Fn(u8) -> f64) {
    let growth = steps(16) / steps(12);
    assert!((8.0..51.0).contains(&growth), "the steps grew {growth} times");
}

#[test]
fn hamilton_meets_sets_and_not_orders() {
    assert_singly_exponential(|n| steps(hamilton::has_path(graph_with_no_path(n)), &[false]));
}

#[test]
fn subsets_meets_each_set_once() {
    assert_singly_exponential(|n| {
        let chain = (1..n).flat_map(|q| [(q, 'a', q + 1), (q, 'b', q + 1)]);
        let edges =
            Vec::from_iter([(0, 'a', 0), (0, 'b', 0), (0, 'a', 1)].into_iter().chain(chain));
        steps(subsets::rejects_some(edges, [0]), &[false])
    });
}

#[test]
fn an_ambiguous_grammar_is_cubic() {
    let steps = |n| steps(ambiguous::derives("a".repeat(n)), &[false, true]);
    assert!(steps(120) / steps(30) < 80.0);
}

#[test]
fn linear_jobs_stay_linear() {
    let jobs: [fn(usize) -> Query<bool>; 5] = [
        |n| scan::odd(vec![true; n + 1]),
        |n| chain::starts_true(vec![true; n]),
        |n| json::valid(("[".repeat(n) + &"]".repeat(n)).as_bytes()),
        |n| json::valid(format!("[{}0]", r#"{"a": [1.5, "b"]}, "#.repeat(n)).as_bytes()),
        |n| json::valid(format!("{}{}", " ".repeat(n), "1".repeat(n)).as_bytes()),
    ];
    for (index, job) in jobs.iter().enumerate() {
        let growth = steps(job(20_000), &[true]) / steps(job(2_000), &[true]);
        assert!(growth < 20.0, "the steps of job {index} grew {growth} times");
    }
}

#[test]
fn a_plain_scan_pays_little_for_the_memo() {
    let (_, statistics) = scan::odd(vec![true; 10_001]).decide_with_statistics();
    assert!(statistics.calls < 10_001 / 32 && statistics.tables == 0, "{statistics}");
    assert!(statistics.steps < 2 * 10_001, "{statistics}");
}
