//! Random programs under small limits. `cargo xtask random-limits` is the long run.

use crate::ways::{Answer, Way};
use crate::{alone, on_a_stack};
use consfree::__private::Strategy;
use consfree::{CancelToken, Error, Program, Query, Value};
use consfree_random::{Rng, Sample, loaded, tunings};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const STEPS: u64 = 30_000;
const LENGTHS: [usize; 3] = [60, 400, 2_500];
const MEMORY_LIMITS: [usize; 3] = [24 << 10, 80 << 10, 250 << 10];

#[test]
fn memory_and_the_work_between_looks_stay_within_their_bounds() {
    let ends = for_each_run(true, |run, rng| {
        let outcome = run.way.run_watched(&run.query, &run.result, rng.pick(&MEMORY_LIMITS))?;
        Ok(matches!(outcome, Err(Error::MemoryLimit { .. })))
    });
    assert!(ends.values().all(|&stopped| stopped >= 3), "too few runs met the limit: {ends:?}");
}

#[test]
fn a_cancelled_run_ends_at_its_next_look() {
    let ends = for_each_run(true, |run, rng| {
        let (token, looks, last) = (CancelToken::new(), AtomicUsize::new(0), rng.within(1..=4));
        let cancel = token.clone();
        let query = run.query.clone().cancel_on(&token).on_look(move |_| {
            let look = looks.fetch_add(1, Relaxed) + 1;
            assert!(look <= last, "a run went on after it was cancelled");
            if look == last {
                cancel.cancel();
            }
        });
        match (run.way.run(&query, &run.result), token.is_cancelled()) {
            (Err(Error::Cancelled), true) => Ok(true),
            (Err(Error::StepLimit { .. }), _) | (_, false) => Ok(false),
            (outcome, true) => Err(format!("a cancelled run gives {outcome:?}")),
        }
    });
    assert!(ends.values().all(|&stopped| stopped >= 3), "too few runs were cancelled: {ends:?}");
}

/// Above all, a limit that is hit inside a test does not make that test false.
#[test]
fn a_limit_gives_an_error_or_changes_nothing() {
    let ends = for_each_run(false, |run, rng| {
        let Ok(whole) = run.way.run(&run.query, &run.result) else { return Ok(false) };
        let limit = |query: Query<Value>, is_steps, size: usize| match is_steps {
            true => query.max_steps(size as u64),
            false => query.max_memory(64 * size),
        };
        let mut has_stopped = false;
        for is_steps in [true, false] {
            // Each limit is up to twice the last, until one is enough.
            let mut size = 1;
            while run.is_stopped(&limit(run.query.clone(), is_steps, size), &whole)? {
                (size, has_stopped) = (rng.within(size * 3 / 2 + 1..=size * 2 + 1), true);
            }
        }
        Ok(has_stopped)
    });
    assert!(ends.values().all(|&stopped| stopped >= 3), "too few runs met a limit: {ends:?}");
}

struct Run {
    way: Way,
    query: Query<Value>,
    /// A value of the query's type, and if possible one of its results.
    result: Value,
}

impl Run {
    fn is_stopped(&self, limited: &Query<Value>, whole: &Answer) -> Result<bool, String> {
        match self.way.run(limited, &self.result) {
            // A run that lacks memory may go another way, and need more steps than it has.
            Err(Error::StepLimit { steps: STEPS, .. }) => Ok(false),
            Err(Error::StepLimit { .. } | Error::MemoryLimit { .. }) => Ok(true),
            Ok(answer) if answer == *whole => Ok(false),
            outcome => Err(format!("under a limit it gives {outcome:?}, and not {whole:?}")),
        }
    }
}

/// Calls `check` for each way to run a call of each program, and with the tunings in turn. Gives how
/// often it said `true` for each way.
fn for_each_run(
    enlarges: bool,
    check: impl Fn(&Run, &mut Rng) -> Result<bool, String> + Sync,
) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::from_iter(Way::ALL.map(|way| (format!("{way:?}"), 0)));
    let all_tunings = Vec::from_iter(tunings());
    let mut tunings = all_tunings.iter().cycle();
    alone(|| {
        for seed in seeds() {
            let mut rng = Rng::new(seed);
            let length = enlarges.then(|| rng.pick(&LENGTHS));
            let Some((query, result)) = on_a_stack(64 << 20, || query(seed, length)) else {
                continue;
            };
            for way in Way::ALL {
                let mut variants = vec![(String::new(), query.clone())];
                if way != Way::Evaluate {
                    let (name, tuning) = tunings.next().unwrap();
                    let tuned = query.clone().tuning(*tuning);
                    variants.push(match rng.chance(50) {
                        true => (format!("on tables {name}"), tuned.strategy(Strategy::Tables)),
                        false => (name.clone(), tuned),
                    });
                }
                for (name, query) in variants {
                    let verdict = check(&Run { way, query, result: result.clone() }, &mut rng);
                    let place = || format!("seed {seed}, lists of {length:?}, {way:?} {name}");
                    let holds = verdict.unwrap_or_else(|fault| panic!("{}: {fault}", place()));
                    *counts.entry(format!("{way:?}")).or_default() += usize::from(holds);
                }
            }
        }
    });
    counts
}

/// The first call of the sample, and a value of its type, unless no call has a result.
fn query(seed: u64, length: Option<usize>) -> Option<(Query<Value>, Value)> {
    let small = Sample::new(seed);
    let program = Program::parse(&small.source()).unwrap();
    let first_call = |sample: &Sample| {
        loaded(sample, &program).unwrap().call(&sample.calls()[0]).unwrap().max_steps(STEPS)
    };
    let large =
        length.map(|length| first_call(&small.clone().enlarged(length, &mut Rng::new(seed))));
    let queries = Vec::from_iter(large.into_iter().chain([first_call(&small)]));
    let result = queries.iter().find_map(|query| query.decide().ok()?.pop())?;
    Some((queries[0].clone(), result))
}

/// Those that `CONSFREE_SEEDS` names as `FIRST..END`, or else enough to have every family.
fn seeds() -> Range<u64> {
    let Ok(seeds) = std::env::var("CONSFREE_SEEDS") else { return 0..48 };
    let (first, end) = seeds.split_once("..").expect("CONSFREE_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}
