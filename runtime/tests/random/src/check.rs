//! Holds every way to run a program against the reference, and against each other.

mod batch;
mod costs;
mod counts;
mod edits;
mod normal_form;
mod refutations;
mod sharing;
mod shrink;
mod trial;
mod tunings;

pub use batch::{check_seeds, conclude, run_batch, survey_seeds};
pub use counts::Counts;
pub use edits::{EditCounts, check_edits};
pub use normal_form::check_normal_form;
pub use sharing::check_batch;
pub use tunings::tunings;

use crate::Sample;
use crate::reference::Meaning;
use consfree::__private::ir_of;
use consfree::{Error, Program, Value};
use consfree_ir::tabulation::Tabulation;
use trial::Trial;

/// The commits that are made to the inputs of each sample.
const EDITS: usize = 4;

type Verdict = Result<(), String>;

/// Runs every call of `sample` on `program`, which was compiled from its source, in every way.
///
/// The reference recurses, so this needs a stack of some megabytes.
///
/// # Errors
/// A description of the first disagreement.
pub fn check(sample: &Sample, program: &Program) -> Result<Counts, String> {
    let normal = program.normalise();
    check_normal_form(program, &normal)?;
    let (printed, printed_normal) = (reparse(program)?, reparse(&normal)?);
    check_normal_form(program, &printed_normal)?;
    let variants = [
        ("normalised", loaded(sample, &normal)?),
        ("printed", loaded(sample, &printed)?),
        ("both", loaded(sample, &printed_normal)?),
    ];

    let program = &loaded(sample, program)?;
    if !sample.is_long {
        check_edits(sample, program, EDITS, &mut EditCounts::default())?;
        check_batch(sample, program)?;
    }
    let is_tabulated = !Tabulation::of(ir_of(program)).nestings.is_empty();
    let mut counts = Counts::of_program(sample, program, is_tabulated);
    let mut decided = Vec::new();
    for (call, text) in sample.calls.iter().zip(sample.calls()) {
        let query = program.call(&text).map_err(|error| format!("`{text}` is refused: {error}"))?;
        let mut trial = Trial {
            sample,
            call,
            query,
            meaning: Meaning::of(&sample.program, call, sample.patience),
            is_deterministic: program.profile().deterministic,
            is_tabulated,
            lines_before: lines_before(sample, program),
            counts: Counts::default(),
        };
        let results = trial.run(&text, &variants).map_err(|fault| format!("`{text}`: {fault}"))?;
        match results {
            Some(results) => decided.push((trial, text, results)),
            None => counts += trial.counts,
        }
    }
    // A result of another call of the same entry has the right type to be a non-result.
    let all = Vec::from_iter(decided.iter().map(|it| (it.0.call.entry, it.2.clone())));
    for (mut trial, text, results) in decided {
        let mut others = all.iter().filter(|it| it.0 == trial.call.entry).flat_map(|it| &it.1);
        let stranger = others.find(|value| !results.contains(value));
        trial.why_not(&results, stranger).map_err(|fault| format!("`{text}`: {fault}"))?;
        if let Some(stranger) = stranger {
            trial.refute(stranger).map_err(|fault| format!("`{text}`: {fault}"))?;
        }
        counts += trial.counts;
    }
    Ok(counts)
}

/// `program` with the inputs of `sample`, if it has any.
///
/// # Errors
/// Why they are refused.
pub fn loaded(sample: &Sample, program: &Program) -> Result<Program, String> {
    let inputs = sample.inputs();
    if inputs.is_empty() {
        return Ok(program.clone());
    }
    let texts = inputs.iter().map(|(name, text)| (name.as_str(), text.as_str()));
    program.load(texts).map_err(|error| format!("the inputs are refused: {error}"))
}

/// How many lines stand before the source of `sample` in the file that `program` was compiled from.
fn lines_before(sample: &Sample, program: &Program) -> usize {
    let ir = ir_of(program);
    let entry = &ir.functions[ir.entries[0]];
    let is_its_clause =
        |line: &str| line.starts_with(&format!("{} ", entry.name)) && line.contains(" = ");
    let position = sample.source().lines().position(is_its_clause).expect("an entry has a clause");
    entry.clauses[0].line.number as usize - 1 - position
}

fn reparse(program: &Program) -> Result<Program, String> {
    let text = program.to_string();
    Program::parse(&text)
        .map_err(|error| format!("the printed program is refused: {error}\n{text}"))
}

/// Whether the run ended, in which case it has the `expected` results.
fn agree(run: &str, found: Result<Vec<Value>, Error>, expected: &[Value]) -> Result<bool, String> {
    let Some(found) = finished(found)? else { return Ok(false) };
    let (found, expected) = (texts(&found), texts(expected));
    ensure(found == expected, || format!("{run} gives {found:?}, and decide {expected:?}"))?;
    Ok(true)
}

/// The answer, or `None` if the steps ran out.
fn finished<T>(outcome: Result<T, Error>) -> Result<Option<T>, String> {
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Error::StepLimit { .. }) => Ok(None),
        Err(error) => Err(format!("unexpected error: {error}")),
    }
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

fn texts(values: &[Value]) -> Vec<String> {
    values.iter().map(Value::to_string).collect()
}
