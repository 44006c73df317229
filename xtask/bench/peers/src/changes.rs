//! The inputs and the peer of the workload `changes`.

use crate::{Rng, Size};
use ascent::ascent_run;
use std::fmt::Write;
use std::ops::Range;

/// What each package needs, the flawed packages, and those to ask about.
pub type Packages = (Vec<(u32, u32)>, Vec<u32>, Vec<u32>);

/// 10,000 applications, each on 5 of N libraries. A library needs 4 older ones, and a few new ones
/// are flawed.
pub fn packages(Size { n, .. }: Size) -> Packages {
    let (mut rng, asked) = (Rng(10), Vec::from_iter(n..n + 10_000));
    let libraries = (1..n).flat_map(|p| [p; 4]);
    let mut needs = Vec::from_iter(libraries.map(|p| (p, p - 1 - rng.below(p.min(200)))));
    needs.extend(asked.iter().flat_map(|&p| [p; 5]).map(|p| (p, rng.below(n))));
    needs.sort_unstable();
    needs.dedup();
    rng.shuffle(&mut needs);
    (needs, vec![n - n / 50, n - n / 40, n - n / 30], asked)
}

/// How many of the packages that are asked about depend on a flawed one.
pub fn affected((needs, flawed, asked): &Packages) -> usize {
    let run = ascent_run! {
        relation needs(u32, u32) = needs.clone();
        relation affected(u32) = flawed.iter().map(|&p| (p,)).collect();
        relation answer(u32);
        affected(p) <-- affected(q), needs(p, q);
        answer(p) <-- for &p in asked, affected(p);
    };
    run.answer.len()
}

/// Lends `take` a row of two new names for each number. They lie in one allocation, so that the
/// system gets their memory back.
pub fn with_rows<T>(numbers: Range<u32>, take: impl FnOnce(&[(&str, &str)]) -> T) -> T {
    let mut text = String::new();
    numbers.for_each(|number| _ = writeln!(text, "doc:{} user:{number}", number / 2));
    take(&Vec::from_iter(text.lines().filter_map(|line| line.split_once(' '))))
}

pub fn resident_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
}
