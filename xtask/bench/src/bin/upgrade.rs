//! A rolling upgrade of N services.

use peers::Contest;
use peers::searches::upgrade::{self, Fleet, Release};
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/upgrade.cf"; }
}

fn ours(release: Release) -> program::Release {
    use program::Release::{V1, V2, V3, V4};
    match release {
        Release::V1 => V1,
        Release::V2 => V2,
        Release::V3 => V3,
        Release::V4 => V4,
    }
}

fn main() -> ExitCode {
    Contest::new(4..=16)
        .ours(upgrade::fleet, |Fleet { services, migrations, clashes, old, new }| {
            let migrations = Vec::from_iter(migrations.iter().map(|&(x, y)| (ours(x), ours(y))));
            let clashes =
                Vec::from_iter(clashes.iter().map(|&(a, x, b, y)| (a, ours(x), b, ours(y))));
            let fleet = program::Inputs { services, migrations, clashes }.load();
            fleet.upgradable(ours(*old), ours(*new)).accepts()
        })
        .peer("hashed", upgrade::fleet, upgrade::upgradable)
        .finish()
}
