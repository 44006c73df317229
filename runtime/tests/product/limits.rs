//! A limit that is hit is an error that names it, and harms no later query.

use crate::graph_with_no_path;
use consfree::{CancelToken, Error, Query};
use consfree_conformance::cases::{ambiguous, growing_closures, hamilton, scan};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

/// A query with about 2^40 sets to visit.
fn endless() -> Query<bool> {
    hamilton::has_path(graph_with_no_path(41))
}

#[track_caller]
fn assert_every_run_stops(query: &Query<bool>, name: &str) {
    let errors = [query.decide().err(), query.accepts().err(), query.explain(&false).err()];
    for error in errors {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(name)), "{error:?}");
    }
    assert_eq!(hamilton::has_path(graph_with_no_path(5)).decide(), Ok(vec![false]));
}

#[test]
fn steps() {
    let query = endless().max_steps(100_000);
    assert_every_run_stops(&query, "max_steps = 100000");
    assert!(matches!(query.evaluate(), Err(Error::StepLimit { steps: 100_000, .. })));
    let (_, statistics) = query.decide_with_statistics();
    assert!((100_000..150_000).contains(&statistics.steps), "{statistics}");
}

#[test]
fn memory() {
    assert_every_run_stops(&endless().max_memory(1 << 20), "max_memory = 1048576");
    let growing = growing_closures::spin(growing_closures::Hour::H0).max_memory(1 << 20);
    assert!(matches!(growing.evaluate(), Err(Error::MemoryLimit { .. })));
}

#[test]
fn time() {
    assert_every_run_stops(&endless().timeout(Duration::from_millis(20)), "deadline");
    assert_every_run_stops(&endless().deadline(Instant::now()), "deadline");
    assert_eq!(endless().timeout(Duration::from_millis(20)).evaluate(), Err(Error::Deadline));
    assert_eq!(scan::odd([true]).timeout(Duration::MAX).accepts(), Ok(true));
}

#[test]
fn cancellation_from_another_thread() {
    let (token, (started, has_started)) = (CancelToken::new(), mpsc::channel());
    let query = endless().cancel_on(&token).on_progress(move |_| started.send(()).unwrap());
    std::thread::scope(|scope| {
        let run = scope.spawn(|| query.decide());
        has_started.recv().unwrap();
        token.cancel();
        assert_eq!(run.join().unwrap(), Err(Error::Cancelled));
    });
    assert_every_run_stops(&query, "cancelled");
}

#[test]
fn progress_is_reported_as_the_run_goes() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&reports);
    let query = endless().on_progress(move |now| log.lock().unwrap().push((now.steps, now.memory)));
    assert!(query.max_steps(500_000).decide().is_err());
    let reports = reports.lock().unwrap();
    assert!(reports.len() > 2 && reports.is_sorted_by(|a, b| a.0 < b.0), "{reports:?}");
    assert!(reports.iter().all(|&(_, memory)| memory > 0), "{reports:?}");
}

#[test]
fn a_run_that_is_cut_short_never_reads_as_an_answer() {
    let query = || ambiguous::derives("aaaaaa");
    let needed = query().decide_with_statistics().1.steps;
    for limit in 0..needed {
        assert!(
            matches!(query().max_steps(limit).decide(), Err(Error::StepLimit { .. })),
            "{limit}"
        );
        assert_ne!(query().max_steps(limit).accepts(), Ok(false), "{limit}");
    }
    assert_eq!(query().max_steps(needed).decide(), Ok(vec![false, true]));
    let long = scan::odd(vec![true; 100_000]).max_steps(1_000);
    assert!(matches!(long.accepts(), Err(Error::StepLimit { .. })));
}

#[test]
fn statistics_name_the_busiest_functions() {
    let (_, statistics) = ambiguous::derives("a".repeat(30)).decide_with_statistics();
    assert_eq!(statistics.busiest[0].0, "sentence");
    assert!(statistics.calls >= 30 && statistics.tables == 0, "{statistics}");
    assert!(statistics.to_string().contains("sentence"));
    let (_, statistics) = hamilton::has_path(graph_with_no_path(11)).decide_with_statistics();
    assert!(statistics.tables >= 1 << 9, "{statistics}");
}

consfree::consfree! {
    mod many {
        pub ends : [char] -> [char];
        ends s = choose s (let _ :: r = s in ends r);
        pub pairs : [u16] -> (u16, u16);
        pairs xs = (each xs, each xs);
    }
}

/// The work of a run that ends, and the most of it between two looks at the limits.
fn work_of<T>(query: Query<T>) -> (u64, u64) {
    let looks = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&looks);
    query.on_look(move |work| log.lock().unwrap().push(work)).decide().unwrap();
    let looks = looks.lock().unwrap();
    (looks.iter().sum(), looks.iter().copied().max().unwrap())
}

#[test]
fn sorting_suffixes_of_equal_letters_is_near_linear() {
    let query = |length| many::PROGRAM.call(&format!("ends {:?}", "a".repeat(length))).unwrap();
    let [(short, _), (long, stretch)] = [2_000, 20_000].map(|length| work_of(query(length)));
    assert!(long < 20 * short && stretch < 20_000, "{short}, {long}, {stretch}");
    let ends = many::ends("abaababaab".repeat(20)).decide().unwrap();
    assert!(ends.len() == 201 && ends.is_sorted());
}

#[test]
fn a_witness_looks_at_each_result_once() {
    consfree::consfree! {
        mod paid {
            pub ends : [char] -> [char];
            ends s = choose s (let c :: r = s in cost!(1, emit!(c, ends r)));
        }
    }
    let work = |length: usize| {
        let total = Arc::new(Mutex::new(0));
        let sum = Arc::clone(&total);
        let query =
            paid::ends("a".repeat(length)).on_look(move |work| *sum.lock().unwrap() += work);
        assert_eq!(query.witness(&"a".repeat(length / 2)), Ok(Some(vec!['a'; length / 2])));
        *total.lock().unwrap()
    };
    let [short, long] = [2_000, 20_000].map(work);
    assert!(long < 20 * short, "{short}, and then {long}");
}

#[test]
fn the_limits_hold_until_the_last_result_is_made() {
    // The run is short, and the texts that come back have two million letters.
    let ends = || many::ends("a".repeat(2_000));
    let (work, stretch) = work_of(ends());
    assert!(work > 2_000_000 && stretch < 20_000, "{work}, {stretch}");
    assert!(matches!(ends().max_memory(1 << 20).decide(), Err(Error::MemoryLimit { .. })));

    // A cancellation at any look is the last look.
    let pairs = many::pairs(Vec::from_iter(0..60));
    let looks_of = |stop: usize| {
        let (token, looks) = (CancelToken::new(), Arc::new(Mutex::new(0)));
        let count = Arc::clone(&looks);
        let query = pairs.clone().cancel_on(&token).on_look(move |_| {
            let mut count = count.lock().unwrap();
            *count += 1;
            if *count == stop {
                token.cancel();
            }
        });
        (query.decide().map(|results| results.len()), *looks.lock().unwrap())
    };
    let (outcome, all) = looks_of(0);
    assert_eq!(outcome, Ok(3_600));
    (1..=all).for_each(|stop| assert_eq!(looks_of(stop), (Err(Error::Cancelled), stop)));
}

/// The test runs itself again alone, so that the peak of the process is that of the one query.
#[cfg(target_os = "linux")]
#[test]
fn the_process_stays_below_twice_the_memory_limit() {
    const ALONE: &str = "CONSFREE_TEST_IS_ALONE";
    const LIMIT: usize = 4 << 20;
    if std::env::var_os(ALONE).is_none() {
        let mut child = std::process::Command::new(std::env::current_exe().unwrap());
        child.args(["--exact", "limits::the_process_stays_below_twice_the_memory_limit"]);
        let printed = String::from_utf8(child.env(ALONE, "1").output().unwrap().stdout).unwrap();
        return assert!(printed.contains("ok. 1 passed"), "{printed}");
    }
    let peak_after = |limit| {
        assert!(matches!(endless().max_memory(limit).decide(), Err(Error::MemoryLimit { .. })));
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let kibibytes = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
        kibibytes.parse::<usize>().unwrap() << 10
    };
    // The first run brings the code into memory.
    let [before, after] = [LIMIT / 32, LIMIT].map(peak_after);
    assert!(after - before < 2 * LIMIT, "the peak has grown from {before} to {after}");
}
