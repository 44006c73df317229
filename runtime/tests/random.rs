//! A quick run of the random programs. `cargo xtask random` is the long one.

use consfree_random::{
    EditCounts, FIRST_SPELLING_SEED, Sample, check, check_batch, check_edits, check_seeds,
};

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
    let seeds = FIRST_SPELLING_SEED + 24..FIRST_SPELLING_SEED + 36;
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

/// The programs of some seeds that have inputs.
fn programs_with_inputs(seeds: std::ops::Range<u64>) -> Vec<(u64, Sample, consfree::Program)> {
    let samples = seeds.map(|seed| (seed, Sample::new(seed)));
    let parsed = |(seed, sample): (u64, Sample)| {
        let program = consfree::Program::parse(&sample.source()).unwrap();
        (seed, sample, program)
    };
    samples.filter(|(_, sample)| !sample.inputs().is_empty()).map(parsed).collect()
}

#[test]
fn every_edited_state_agrees_with_a_fresh_load_and_never_changes() {
    let mut counts = EditCounts::default();
    for (seed, sample, program) in programs_with_inputs(0..100) {
        let verdict = check_edits(&sample, &program, 40, &mut counts);
        verdict.unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n\n{sample}"));
    }
    let EditCounts { commits, from_older, changed_answers, in_place } = counts;
    assert!(
        commits >= 1_000 && from_older > 100 && changed_answers > 50 && in_place > 250,
        "{counts:?}"
    );
}

#[test]
fn a_batch_gives_the_answer_of_each_query() {
    let answers = programs_with_inputs(100..160).into_iter().map(|(seed, sample, program)| {
        let verdict = check_batch(&sample, &consfree_random::loaded(&sample, &program).unwrap());
        verdict.unwrap_or_else(|fault| panic!("seed {seed}: {fault}\n\n{sample}"))
    });
    assert!(answers.sum::<usize>() > 120);
}
