//! Holds the steps of `decide`, on growing input, against the degree that the compiler proved.

mod curve;
mod inputs;
mod programs;

use crate::{Rng, Sample};
use consfree::__private::{Optimisation, Tuning, ir_of};
use consfree::{Error, Program, Query, Value};
pub use curve::Effort;
use curve::{Curve, MOST_STEPS, Verdict};
use inputs::Family;
use std::collections::btree_map::{BTreeMap, Entry};
use std::fmt;

/// One seed in this many gives a free [`Sample`], one a program with numbers, and the others a
/// program that is made to grow.
const SAMPLE_PERIOD: u64 = 4;
/// The inputs are written by recursion, and a tree may be one long spine.
const STACK_BYTES: usize = 256 << 20;
const MOST_BYTES: usize = 1 << 30;

/// What a run of the check has seen.
#[derive(Default)]
pub struct Tally {
    /// The programs that have a degree.
    pub programs: usize,
    /// The series of growing inputs.
    pub series: usize,
    /// Those whose steps became too many before they showed their growth.
    pub unsettled: usize,
    /// The number of entries with each proved degree and each measured growth.
    pub entries: BTreeMap<(u32, u32), usize>,
    /// The entries that grow as their degree says once the engine has only its indexes.
    pub tight_when_bare: usize,
}

/// The source of the program of `seed`.
pub fn source(seed: u64) -> String {
    match seed % SAMPLE_PERIOD {
        0 => Sample::new(seed / SAMPLE_PERIOD).source(),
        1 => crate::numbers::source(seed / SAMPLE_PERIOD),
        _ => format!("#![as_written]\n{}", programs::source(Rng::new(seed))),
    }
}

/// Checks `count` programs that have a degree, from the seed `first` on.
///
/// # Errors
/// The first program whose steps grow too fast, with those steps.
pub fn check_programs(first: u64, count: usize, effort: Effort) -> Result<Tally, String> {
    let check_all = || {
        let (mut tally, mut seed) = (Tally::default(), first);
        while tally.programs < count {
            let text = source(seed);
            let blame = |fault: String| format!("seed {seed}: {fault}\n{text}");
            let program = Program::parse(&text).map_err(|error| blame(error.to_string()))?;
            if let Some(degrees) = program.degrees() {
                let exponents = Vec::from_iter(degrees.iter().map(|degree| degree.exponent));
                check(&program, &exponents, effort, &mut tally).map_err(blame)?;
            }
            seed = seed.wrapping_add(1);
        }
        Ok(tally)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = thread.spawn_scoped(scope, check_all).map_err(|error| error.to_string())?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs each entry of `program` on each family of inputs, and holds it to its one of `degrees`.
///
/// # Errors
/// The steps that grow too fast.
pub fn check(
    program: &Program,
    degrees: &[u32],
    effort: Effort,
    tally: &mut Tally,
) -> Result<(), String> {
    tally.programs += 1;
    for (entry, &degree) in degrees.iter().enumerate() {
        let (mut exact, mut bare) = (0, 0);
        for family in Family::ALL {
            let mut queries = BTreeMap::new();
            for engine in [Engine::Bare, Engine::EveryEntry, Engine::Default] {
                let run = |size| match queries.entry(size) {
                    Entry::Occupied(known) => steps(known.get(), engine),
                    Entry::Vacant(new) => {
                        steps(new.insert(query(program, entry, family, size)?), engine)
                    }
                };
                let (curve, verdict) = Curve::measure((degree, engine.settled_size()), effort, run)
                    .map_err(|error| error.to_string())?;
                if verdict == Verdict::Faster {
                    let name = &program.entries()[entry];
                    return Err(format!(
                        "`{name}` grows faster than degree {degree} on {family:?} inputs, with the \
                         {engine:?} engine: {curve:?}"
                    ));
                }
                tally.series += 1;
                tally.unsettled += usize::from(verdict == Verdict::Unsettled);
                match engine {
                    Engine::Bare => bare = curve.growth().max(bare),
                    Engine::EveryEntry => exact = curve.growth().max(exact),
                    Engine::Default => {}
                }
            }
        }
        tally.tight_when_bare += usize::from(bare >= degree);
        *tally.entries.entry((degree, exact)).or_default() += 1;
    }
    Ok(())
}

/// The ways in which each series runs.
#[derive(Clone, Copy, Debug)]
enum Engine {
    /// As users run it.
    Default,
    /// Every call has an entry in a memo, so that small sizes already show the growth.
    EveryEntry,
    /// Indexes and rewriting are the only optimisations, since the proof needs no other.
    Bare,
}

impl Engine {
    fn tuning(self) -> Tuning {
        let is_off = |optimisation: &&Optimisation| match self {
            Self::Default => false,
            Self::EveryEntry => {
                matches!(optimisation, Optimisation::FewEntries | Optimisation::Sampling)
            }
            Self::Bare => !matches!(optimisation, Optimisation::Indexes | Optimisation::Rewriting),
        };
        Optimisation::ALL.iter().filter(is_off).fold(Tuning::default(), |all, &it| all.without(it))
    }

    /// Below this size, steps may rise too steeply and yet be within their degree. By default a
    /// loop looks at its memo only now and then, so short walks down one list are not shared.
    fn settled_size(self) -> usize {
        match self {
            Self::Default => 2048,
            Self::EveryEntry | Self::Bare => 0,
        }
    }
}

fn query(
    program: &Program,
    entry: usize,
    family: Family,
    size: usize,
) -> Result<Query<Value>, Error> {
    let ir = ir_of(program);
    let mut salts = 0..;
    let mut value = |ty| family.value(ir, ty, size, salts.next().unwrap_or(0));
    let inputs = Vec::from_iter(ir.inputs.iter().map(|input| (&input.name, value(input.ty))));
    let mut call = ir.functions[ir.entries[entry]].name.clone();
    ir.signature(ir.entries[entry]).0.into_iter().for_each(|ty| call += &format!(" {}", value(ty)));
    program.load(inputs)?.call(&call)
}

fn steps(query: &Query<Value>, engine: Engine) -> Result<u64, Error> {
    let query = query.clone().tuning(engine.tuning());
    match query.max_steps(MOST_STEPS).max_memory(MOST_BYTES).decide_with_statistics() {
        (Ok(_) | Err(Error::Arithmetic { .. } | Error::Circular { .. }), statistics) => {
            Ok(statistics.steps)
        }
        (Err(Error::StepLimit { .. }), _) => Ok(MOST_STEPS),
        (Err(error), _) => Err(error),
    }
}

impl Tally {
    /// How many entries have a proved degree and a measured growth that satisfy `holds`.
    pub fn count(&self, holds: impl Fn(u32, u32) -> bool) -> usize {
        self.entries.iter().filter(|(it, _)| holds(it.0, it.1)).map(|(_, count)| count).sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, series, unsettled, .. } = self;
        writeln!(f, "{programs} programs, {series} series, {unsettled} of them unsettled")?;
        writeln!(f, "degree  entries  grow so  one less  two or more less")?;
        let mut degrees = Vec::from_iter(self.entries.keys().map(|&(degree, _)| Some(degree)));
        degrees.dedup();
        for row in degrees.into_iter().chain([None]) {
            let count = |gaps: std::ops::Range<u32>| {
                self.count(|degree, growth| {
                    row.is_none_or(|it| it == degree)
                        && gaps.contains(&degree.saturating_sub(growth))
                })
            };
            let name = row.map_or("all".into(), |degree| degree.to_string());
            let [all, equal, near, far] = [0..u32::MAX, 0..1, 1..2, 2..u32::MAX].map(count);
            writeln!(f, "{name:>6}  {all:>7}  {equal:>7}  {near:>8}  {far:>16}")?;
        }
        writeln!(
            f,
            "with no optimisation but indexes and rewriting, {} grow so",
            self.tight_when_bare
        )
    }
}
