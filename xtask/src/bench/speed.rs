//! Each workload beside its peers.

use super::runner::{self, Input, OURS, PROLOG, Sample};
use super::workloads::{Memory, Workload};
use super::{Options, Report, figure, grouped, picks, print_heading, print_row};
use crate::Outcome;
use std::collections::BTreeMap;

/// A peer that takes longer than this runs one round, unless it is the baseline.
const SLOW_SECONDS: f64 = 1.0;
/// Prolog takes up to minutes at full size, so its flipped input is small.
const PROLOG_FLIPPED_SIZE: u32 = 10;

type Samples = BTreeMap<&'static str, Vec<Sample>>;

pub fn run(table: &[Workload], options: &Options, report: &mut Report) -> Outcome {
    let chosen = table.iter().filter(|row| picks(&options.only, row.name));
    let mut rows = Vec::from_iter(chosen.map(|row| row.resized(options.size.unwrap_or(row.size))));
    rows.sort_by_key(|row| (table.iter().position(|it| it.name == row.name), row.time.is_none()));
    rows.dedup_by_key(|row| (row.name, row.size));
    if rows.is_empty() {
        return Ok(());
    }
    let wants_prolog = options.against.iter().any(|peer| peer == PROLOG);
    if wants_prolog && !runner::has_prolog() {
        return Err("`swipl` is not installed (Debian has it as swi-prolog-nox)".into());
    }
    let is_wanted =
        |peer: &&str| picks(&options.against, peer) && (*peer != PROLOG || wants_prolog);
    let mut others = Vec::from_iter(["ascent", "dense", PROLOG].into_iter().filter(is_wanted));
    others.retain(|other| rows.iter().any(|row| row.peers.contains(other)));
    runner::build(rows.iter().map(|row| row.name))?;
    let title = "Our time in ms, and over each peer's: below 1, we are faster. Then peak memory.";
    let (times, memory) =
        (["workload", "N", "ms", "peer", "over it", "target"], ["MiB", "its MiB"]);
    let over_others = Vec::from_iter(others.iter().map(|other| format!("over {other}")));
    let over_others = Vec::from_iter(over_others.iter().map(String::as_str));
    print_heading(title, &[&times[..], &over_others, &memory].concat());
    for row in rows {
        let peers = Vec::from_iter(row.peers.iter().copied().filter(is_wanted));
        let samples = measure(&row, &peers, options.rounds)?;
        print_row(row.name, cells(&row, &samples, &others, report));
    }
    Ok(())
}

fn cells(row: &Workload, samples: &Samples, others: &[&str], report: &mut Report) -> Vec<String> {
    let of = |name| samples.get(name).map_or(&[][..], Vec::as_slice);
    let (ours, baseline) = (of(OURS), row.peers[0]);
    let what = |measure| format!("{} at {}: {measure}", row.name, row.size);
    let mut time_over = |peer, most: Option<f64>| {
        let (ratio, most) = (runner::time_ratio(ours, of(peer)), most.unwrap_or(f64::INFINITY));
        report.at_most(&what(format!("our time over that of {peer}")), ratio, most)
    };
    let mut cells = vec![
        grouped(row.size),
        figure(runner::milliseconds(ours)),
        baseline.to_owned(),
        time_over(baseline, row.time),
        row.time.map_or("-".into(), |most| most.to_string()),
    ];
    let target = |peer| row.time_over_dense.filter(|_| peer == "dense");
    cells.extend(others.iter().map(|&peer| time_over(peer, target(peer))));
    let theirs = runner::memory(of(baseline));
    let most = row.memory.and_then(|memory| match memory {
        Memory::OverBaseline(ratio) => Some(ratio * theirs?),
        Memory::OverInput(ratio) => Some(ratio * f64::from(row.size) / f64::from(1 << 20)),
    });
    let most = most.map_or(f64::INFINITY, |most| (most * 10.0).round() / 10.0);
    cells.push(report.at_most(&what("our peak in MiB".into()), runner::memory(ours), most));
    cells.push(figure(theirs));
    cells
}

/// Runs the contenders in turn, `rounds` times, and once on the flipped input. All must agree.
fn measure(row: &Workload, peers: &[&'static str], rounds: usize) -> Outcome<Samples> {
    let (input, mut samples) = (Input::new(row.name, row.size), Samples::new());
    for _ in 0..rounds {
        for &name in [&OURS].into_iter().chain(peers) {
            let taken = samples.entry(name).or_default();
            let is_slow = taken.first().is_some_and(|first| first.seconds > SLOW_SECONDS);
            if !is_slow || [OURS, row.peers[0]].contains(&name) {
                taken.push(input.sample(name)?);
            }
        }
    }
    for (name, taken) in &samples {
        taken.iter().try_for_each(|sample| input.agree(name, sample, &samples[OURS][0]))?;
    }
    for &peer in peers.iter().filter(|_| row.flips) {
        let size = if peer == PROLOG { PROLOG_FLIPPED_SIZE } else { row.size };
        let flipped = Input { flipped: true, size, ..input };
        flipped.agree(peer, &flipped.sample(peer)?, &flipped.sample(OURS)?)?;
    }
    Ok(samples)
}
