//! A quick run of the random programs. `cargo xtask random` is the long one.

use consfree_random::{FIRST_SPELLING_SEED, Sample, check, check_seeds};

#[test]
fn every_way_to_run_a_program_agrees_with_the_reference() {
    let [first, second] =
        [80..120, 120..160].map(|seeds| std::thread::spawn(|| check_seeds(seeds)));
    let verdict = first.join().unwrap().and_then(|mut counts| {
        counts += second.join().unwrap()?;
        counts.check_coverage()
    });
    verdict.unwrap_or_else(|fault| panic!("{fault}"));
}

#[test]
fn a_rewritten_program_agrees_with_the_written_one_and_the_reference() {
    let seeds = FIRST_SPELLING_SEED..FIRST_SPELLING_SEED + 12;
    let counts = check_seeds(seeds).unwrap_or_else(|fault| panic!("{fault}"));
    assert!(counts.with_new_modes >= 4 && counts.priced > 0, "{counts}");
}

#[test]
fn programs_with_numbers_agree_with_exact_arithmetic() {
    let tally =
        consfree_random::numbers::check_seeds(0..100).unwrap_or_else(|fault| panic!("{fault}"));
    assert!(tally.with_results > 200 && tally.arithmetic > 5 && tally.circular > 2, "{tally:?}");
}

/// Their searches leave the graph at the start of a call that has its entry, but is not its own ancestor.
#[test]
fn a_call_that_leaves_the_graph_at_once_keeps_its_result() {
    for seed in [871, 8_076] {
        check_seeds(seed..seed + 1).unwrap_or_else(|fault| panic!("{fault}"));
    }
}

#[test]
fn the_check_notices_a_program_that_means_something_else() {
    let is_noticed = |seed: &u64| {
        let sample = Sample::new(*seed);
        let altered = consfree::Program::parse(&sample.source().replace(" == ", " != ")).unwrap();
        check(&sample, &altered).is_err_and(|fault| fault.contains("and the rules"))
    };
    let search = std::thread::Builder::new().stack_size(256 << 20);
    let first = search.spawn(move || (0..100).find(is_noticed)).unwrap().join().unwrap();
    assert!(first.is_some());
}
