//! A rolling upgrade, with a bit for each release of each service.

use super::Frontier;
use crate::Size;
use Release::{V1, V2, V3, V4};

#[derive(Clone, Copy)]
pub enum Release {
    V1,
    V2,
    V3,
    V4,
}

pub struct Fleet {
    pub services: Vec<u8>,
    pub migrations: Vec<(Release, Release)>,
    pub clashes: Vec<(u8, Release, u8, Release)>,
    pub old: Release,
    pub new: Release,
}

/// The services form a tree, and each must stay within one release of its parent. Neither of the
/// last two can take the last step before the other, unless the input is flipped.
pub fn fleet(Size { n, flip }: Size) -> Fleet {
    let n = n as u8;
    let mut clashes = Vec::new();
    for child in 1..n {
        let parent = (child - 1) / 2;
        for (x, y) in [(V1, V3), (V1, V4), (V2, V4)] {
            clashes.extend([(child, x, parent, y), (child, y, parent, x)]);
        }
    }
    clashes.push((n - 2, V4, n - 1, V3));
    if !flip {
        clashes.push((n - 2, V3, n - 1, V4));
    }
    // The first migration drops data, so it alone cannot be rolled back.
    let migrations = vec![(V1, V2), (V2, V3), (V3, V2), (V3, V4), (V4, V3)];
    Fleet { services: (0..n).collect(), migrations, clashes, old: V1, new: V4 }
}

/// One mask finds any clash.
pub fn upgradable(fleet: &Fleet) -> bool {
    let bit = |service: u8, release: Release| 4 * usize::from(service) + release as usize;
    let mut clashing = [0u64; 64];
    for &(a, x, b, y) in &fleet.clashes {
        clashing[bit(a, x)] |= 1 << bit(b, y);
        clashing[bit(b, y)] |= 1 << bit(a, x);
    }
    let mut targets = [0u64; 64];
    for &service in &fleet.services {
        for &(now, next) in &fleet.migrations {
            targets[bit(service, now)] |= 1 << bit(service, next);
        }
    }
    let all_on = |release| fleet.services.iter().fold(0u64, |on, &s| on | 1 << bit(s, release));
    let (start, goal) = (all_on(fleet.old), all_on(fleet.new));
    if bits(start).any(|now| start & clashing[now] != 0) {
        return false;
    }
    let mut frontier = Frontier::new(start);
    while let Some(running) = frontier.pop() {
        if running == goal {
            return true;
        }
        for now in bits(running) {
            let others = running ^ 1 << now;
            for next in bits(targets[now]).filter(|&next| others & clashing[next] == 0) {
                frontier.push(others | 1 << next);
            }
        }
    }
    false
}

fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(lowest)
    })
}
