//! Holds the steps of `decide`, on growing input, against the degree that the compiler proved.

mod curve;
mod inputs;
mod programs;

use crate::{Rng, Sample};
use consfree::__private::{Tuning, ir_of};
use consfree::{Error, Program};
pub use curve::Effort;
use curve::{Curve, MOST_STEPS, Verdict};
use inputs::Family;
use std::collections::BTreeMap;
use std::fmt;

/// One seed in this many gives a free [`Sample`], and the others a program that is made to grow.
const SAMPLE_PERIOD: u64 = 4;
/// The inputs are written by recursion, and a tree may be one long spine.
const STACK_BYTES: usize = 256 << 20;
const MOST_BYTES: usize = 1 << 30;
/// By default a loop looks at its memo only now and then, so below this size n calls that share
/// one walk still grow as if each made its own.
const SETTLED_SIZE: usize = 2048;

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
}

/// The source of the program of `seed`.
pub fn source(seed: u64) -> String {
    match seed.is_multiple_of(SAMPLE_PERIOD) {
        true => Sample::new(seed / SAMPLE_PERIOD).source(),
        false => programs::source(Rng::new(seed)),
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
        let mut growth = 0;
        for family in Family::ALL {
            for (tuning, settled_size) in
                [(every_call_kept(), 0), (Tuning::default(), SETTLED_SIZE)]
            {
                let run = |size| steps(program, entry, (family, size), tuning);
                let curve = Curve::measure(degree, effort, run).map_err(|it| it.to_string())?;
                let verdict = curve.verdict(degree, settled_size);
                if verdict == Verdict::Faster {
                    let name = &program.entries()[entry];
                    return Err(format!(
                        "`{name}` grows faster than degree {degree} on {family:?} inputs, with \
                         {tuning:?}: {curve:?}"
                    ));
                }
                tally.series += 1;
                tally.unsettled += usize::from(verdict == Verdict::Unsettled);
                if settled_size == 0 {
                    growth = growth.max(curve.growth());
                }
            }
        }
        *tally.entries.entry((degree, growth)).or_default() += 1;
    }
    Ok(())
}

/// The tuning under which small sizes already show the growth.
fn every_call_kept() -> Tuning {
    Tuning::PLAIN
}

fn steps(
    program: &Program,
    entry: usize,
    (family, size): (Family, usize),
    tuning: Tuning,
) -> Result<u64, Error> {
    let ir = ir_of(program);
    let mut salts = 0..;
    let mut value = |ty| family.value(ir, ty, size, salts.next().unwrap_or(0));
    let inputs = Vec::from_iter(ir.inputs.iter().map(|input| (&input.name, value(input.ty))));
    let mut call = ir.functions[ir.entries[entry]].name.clone();
    ir.signature(ir.entries[entry]).0.into_iter().for_each(|ty| call += &format!(" {}", value(ty)));
    let query = program.load(inputs)?.call(&call)?.tuning(tuning);
    match query.max_steps(MOST_STEPS).max_memory(MOST_BYTES).decide_with_statistics() {
        (Ok(_), statistics) => Ok(statistics.steps),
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
        Ok(())
    }
}
