//! `Batch`. Batches of random programs are in the test program `random`.

use consfree::{Batch, CancelToken, Error, Query};

consfree::consfree! {
    mod graph {
        input edges : [(u32, u32)];

        pub sinks : u32 -> bool;
        sinks v = v == 0 || any!(let (^v, w) <- edges in sinks w);

        pub reaches : u32 -> u32 -> bool;
        reaches v target = choose (v == target) (let (^v, w) <- edges in reaches w target);

        pub below : u32 -> u32;
        below v = choose v (let (^v, w) <- edges in below w);

        pub wins : u32 -> bool;
        wins v = any!(let (^v, w) <- edges in !wins w);
    }
}

/// Each vertex leads to the one before it.
fn chain(length: u32) -> graph::Loaded {
    graph::Inputs { edges: Vec::from_iter((1..length).map(|v| (v, v - 1))) }.load()
}

/// The steps of the queries alone and as a batch, which must agree on `accepts`.
fn steps_to_accept(queries: impl Iterator<Item = Query<bool>> + Clone) -> (u64, u64) {
    let alone = Vec::from_iter(queries.clone().map(|query| query.accepts_with_statistics()));
    let (verdicts, statistics) = Batch::from_iter(queries).accepts_with_statistics();
    assert_eq!(verdicts, alone.iter().map(|it| it.0.clone()).collect());
    (alone.iter().map(|it| it.1.steps).sum(), statistics.steps)
}

#[test]
fn queries_share_their_calls() {
    let graph = chain(300);
    let (alone, together) = steps_to_accept((0..300).rev().map(|v| graph.sinks(v)));
    assert!(together * 30 < alone, "{together} of {alone}");
}

#[test]
fn queries_share_the_calls_whose_keys_leave_an_argument_out() {
    let graph = chain(300);
    let queries = (0..300).map(|v| graph.reaches(v, [0, 150, 999][v as usize % 3]));
    let (alone, together) = steps_to_accept(queries);
    assert!(together * 5 < alone, "{together} of {alone}");
}

#[test]
fn a_batch_takes_little_more_than_its_queries_where_nothing_is_shared() {
    let graph = chain(3_000);
    let (alone, together) = steps_to_accept((2_900..2_999).map(|v| graph.reaches(v + 1, v - 20)));
    assert!(together < 4 * alone, "{together} of {alone}");

    let queries = || (2_990..3_000).map(|v| graph.below(v));
    let alone: u64 = queries().map(|query| query.decide_with_statistics().1.steps).sum();
    let (results, statistics) = Batch::from_iter(queries()).decide_with_statistics();
    assert_eq!(results, queries().map(|query| query.decide()).collect());
    assert!(statistics.steps < 2 * alone, "{} of {alone}", statistics.steps);
}

#[test]
fn a_batch_may_mix_entries_and_states() {
    let old = chain(100);
    let new = old.edit().remove_edges([(5, 4)]).commit();
    let queries =
        [old.sinks(9), new.sinks(9), old.reaches(9, 2), new.sinks(4), old.sinks(9), old.wins(2)];
    assert_eq!(
        Batch::from_iter(queries).accepts().unwrap(),
        [true, false, true, true, true, false]
    );
    assert_eq!(Batch::from_iter(None::<Query<u32>>).decide(), Ok(vec![]));
}

#[test]
fn a_limit_or_an_error_of_one_query_is_that_of_the_batch() {
    let graph = chain(1_000);
    let batch = Batch::from_iter((0..1_000).map(|v| graph.sinks(v)));
    assert!(matches!(batch.clone().max_steps(900).accepts(), Err(Error::StepLimit { .. })));
    assert!(matches!(batch.clone().max_memory(9_000).decide(), Err(Error::MemoryLimit { .. })));
    assert_eq!(batch.deadline(std::time::Instant::now()).accepts(), Err(Error::Deadline));

    let [idle, cancelled] = [CancelToken::new(), CancelToken::new()];
    cancelled.cancel();
    let queries = [graph.sinks(1).cancel_on(&idle), graph.sinks(2).cancel_on(&cancelled)];
    assert_eq!(Batch::from_iter(queries).accepts(), Err(Error::Cancelled));
    let limited = Batch::from_iter([graph.sinks(1), graph.sinks(999).max_steps(50)]);
    assert!(matches!(limited.decide(), Err(Error::StepLimit { steps: 50, .. })));

    let draws = graph.edit().insert_edges([(2_000, 2_000)]).commit();
    assert_eq!(
        Batch::from_iter([1, 2_000].map(|v| draws.wins(v))).accepts(),
        Err(Error::Undecided)
    );
    let numbers = Batch::from_iter([1, 2].map(|v| graph.below(v)));
    assert!(matches!(numbers.accepts(), Err(Error::NotBoolean { .. })));
}
