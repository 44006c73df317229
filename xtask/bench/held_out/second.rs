//! A rolling upgrade of N services, one release of one service at a time, that never runs two
//! releases which clash. A state is a function from services to releases.

use peers::searches::Frontier;
use peers::{Contest, Size};
use program::Release::{self, V1, V2, V3, V4};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        data Release = V1 | V2 | V3 | V4;
        input services : [u8];
        input migrations : [(Release, Release)];
        input clashes : [(u8, Release, u8, Release)];

        /// Can all services get from the one release to the other?
        pub upgradable : Release -> Release -> bool;
        upgradable old new = roll new (|_| old);

        roll new Runs = sound Runs && (all (|s| Runs s == new) services || migrate new Runs);
        migrate new Runs =
            let service <- services in
            let now = Runs service in
            let (^now, next) <- migrations in
            roll new (|s| if s == service then next else Runs s);

        sound Runs = !any (|(a, x, b, y)| Runs a == x && Runs b == y) clashes;
    }
}

struct Fleet {
    services: Vec<u8>,
    migrations: Vec<(Release, Release)>,
    clashes: Vec<(u8, Release, u8, Release)>,
    old: Release,
    new: Release,
}

fn main() -> ExitCode {
    Contest::new(4..=16)
        .ours(fleet, |Fleet { services, migrations, clashes, old, new }| {
            program::Inputs { services, migrations, clashes }.load().upgradable(old, new).accepts()
        })
        .peer("hashed", fleet, upgradable)
        .finish()
}

/// The services form a tree, and each must stay within one release of its parent. Neither of the
/// last two can take the last step before the other, unless the input is flipped.
fn fleet(Size { n, flip }: Size) -> Fleet {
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

/// Has a bit for each release of each service, so that one mask finds any clash.
fn upgradable(fleet: &Fleet) -> bool {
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
