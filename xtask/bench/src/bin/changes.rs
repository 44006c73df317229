//! Inputs that change, and queries that share their work.
//!
//! `names/*` is the permission check on about N facts, and `numbers/*` one lookup among N pairs.
//! Each contender makes the same checks: alone, after a commit each, after an edit each that is then
//! dropped, or after all the commits. `many/*` asks 10,000 questions of N libraries. `memory/*`
//! answers with the resident KiB.

use consfree::{Batch, Error};
use peers::relations::inputs::{self, Drive};
use peers::{Contest, Rng, Size, changes};
use std::process::ExitCode;

const CHECKS: usize = 100_000;
/// A commit removes the row that was inserted this many commits before.
const LAG: usize = 1_000;

consfree::consfree! {
    mod permit { include "programs/permit.cf"; }

    mod pairs {
        input pairs : [(u32, u32)];
        pub has : u32 -> u32 -> bool;
        has a b = any!(let (^a, c) <- pairs in c == b);
    }

    mod packages {
        input needs : [(u32, u32)];
        input flawed : [u32];
        pub affected : u32 -> bool;
        affected p = member p flawed || any!(let (^p, q) <- needs in affected q);
    }
}

/// Loaded data with its checks, and changes that alter no check's answer.
trait Service {
    type Loaded: Clone;
    fn new(size: Size) -> Self;
    fn loaded(&self) -> &Self::Loaded;
    fn check(&self, loaded: &Self::Loaded, number: usize) -> Result<bool, Error>;
    /// Inserts a row under a key that checks read, and removes another.
    fn commit(&self, loaded: &Self::Loaded, number: usize) -> Self::Loaded;
}

struct Names {
    loaded: permit::Loaded,
    checks: inputs::Names,
    rows: inputs::Names,
}

struct Numbers {
    loaded: pairs::Loaded,
    checks: Vec<(u32, u32)>,
}

fn main() -> ExitCode {
    let contest =
        enter::<Numbers>(enter::<Names>(Contest::new(1_000..=100_000_000), "names"), "numbers");
    contest
        .ours_as("many/consfree", changes::packages, |(needs, flawed, asked)| {
            let packages = packages::Inputs { needs, flawed }.load();
            let batch = Batch::from_iter(asked.iter().map(|&package| packages.affected(package)));
            batch.accepts().map(|verdicts| verdicts.into_iter().filter(|&it| it).count())
        })
        .peer("many/ascent", changes::packages, changes::affected)
        .ours_as("memory/fresh", |size| size.n, |&rows| resident_after(rows, 10, 0))
        .ours_as("memory/replaced", |size| size.n, |&rows| resident_after(rows, 0, 10))
        .finish()
}

fn enter<S: Service>(contest: Contest, name: &str) -> Contest {
    let after_commits = |size| {
        let service = S::new(size);
        let loaded = (0..CHECKS).fold(service.loaded().clone(), |it, at| service.commit(&it, at));
        (service, loaded)
    };
    contest
        .ours_as(&format!("{name}/alone"), S::new, |it| accepted(|at| it.check(it.loaded(), at)))
        .ours_as(&format!("{name}/commits"), S::new, |it| {
            let mut loaded = it.loaded().clone();
            accepted(|at| {
                loaded = it.commit(&loaded, at);
                it.check(&loaded, at)
            })
        })
        .ours_as(&format!("{name}/requests"), after_commits, |(it, loaded)| {
            accepted(|at| it.check(&it.commit(loaded, CHECKS + at % LAG), at))
        })
        .ours_as(&format!("{name}/after"), after_commits, |(it, loaded)| {
            accepted(|at| it.check(loaded, at))
        })
}

fn accepted(check: impl FnMut(usize) -> Result<bool, Error>) -> Result<usize, Error> {
    (0..CHECKS).map(check).map(|verdict| verdict.map(usize::from)).sum()
}

impl Service for Names {
    type Loaded = permit::Loaded;

    fn new(size: Size) -> Self {
        let Drive { members, subgroups, parents, viewers, checks } = inputs::drive(size.n / 5);
        let row = |at: usize| (checks[at * 7 % checks.len()].0.clone(), format!("guest:{at}"));
        let rows = (0..CHECKS + LAG).map(row).collect();
        Self {
            loaded: permit::Inputs { members, subgroups, parents, viewers }.load(),
            checks,
            rows,
        }
    }

    fn loaded(&self) -> &Self::Loaded {
        &self.loaded
    }

    fn check(&self, loaded: &Self::Loaded, number: usize) -> Result<bool, Error> {
        let (item, user) = &self.checks[number % self.checks.len()];
        loaded.may_view(item, user).accepts()
    }

    fn commit(&self, loaded: &Self::Loaded, number: usize) -> Self::Loaded {
        let old = number.checked_sub(LAG).map_or(&[][..], |old| &self.rows[old..=old]);
        loaded.edit().insert_viewers(&self.rows[number..=number]).remove_viewers(old).commit()
    }
}

impl Service for Numbers {
    type Loaded = pairs::Loaded;

    fn new(Size { n, .. }: Size) -> Self {
        let mut rng = Rng(3);
        let pairs = Vec::from_iter((0..n).map(|_| (rng.below(n / 4), rng.below(n))));
        let checks = (0..CHECKS).map(|_| pairs[rng.below(n) as usize]).collect();
        Self { loaded: pairs::Inputs { pairs }.load(), checks }
    }

    fn loaded(&self) -> &Self::Loaded {
        &self.loaded
    }

    fn check(&self, loaded: &Self::Loaded, number: usize) -> Result<bool, Error> {
        let (a, b) = self.checks[number];
        loaded.has(a, b + number as u32 % 2).accepts()
    }

    fn commit(&self, loaded: &Self::Loaded, number: usize) -> Self::Loaded {
        let row = |at: usize| (self.checks[at * 7 % CHECKS].0, u32::MAX - at as u32);
        let old = number.checked_sub(LAG).map(row);
        loaded.edit().insert_pairs([row(number)]).remove_pairs(old.as_slice()).commit()
    }
}

/// Loads the `first` generation of so many `rows`, and replaces each, ten to a commit, so many `times`.
fn resident_after(rows: u32, first: u32, times: u32) -> Result<u64, &'static str> {
    let none: [(&str, &str); 0] = [];
    let numbers = first * rows..(first + 1) * rows;
    let mut loaded = changes::with_rows(numbers, |viewers| {
        permit::Inputs { members: none, subgroups: none, parents: none, viewers }.load()
    });
    for old in (0..times * rows).step_by(10) {
        let edit = changes::with_rows(old..old + 10, |rows| loaded.edit().remove_viewers(rows));
        let new = old + rows..old + rows + 10;
        loaded = changes::with_rows(new, |rows| edit.insert_viewers(rows)).commit();
    }
    changes::resident_kib().ok_or("the system does not report resident memory")
}
