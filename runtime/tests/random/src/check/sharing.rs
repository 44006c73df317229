//! Holds a `Batch` against its queries, each run alone.

use super::ensure;
use crate::ast::Call;
use crate::{Rng, Sample, source};
use consfree::{Batch, Error, Program, Query, Value};
use std::fmt::Debug;

const QUERIES: usize = 6;
const STEPS: u64 = 4_000;

/// Runs calls of `sample`, with their arguments mixed, alone and together on `program`, which has
/// its inputs. Gives the number of answers that were compared.
///
/// # Errors
/// A description of the first disagreement.
pub fn check_batch(sample: &Sample, program: &Program) -> Result<usize, String> {
    let mut rng = Rng::new(sample.source().len() as u64);
    let mixed = |_| {
        let entry = rng.pick(&sample.calls).entry;
        let alike = Vec::from_iter(sample.calls.iter().filter(|call| call.entry == entry));
        let arguments =
            (0..alike[0].arguments.len()).map(|at| rng.pick(&alike).arguments[at].clone());
        source::call(&sample.program, &Call { entry, arguments: arguments.collect() })
    };
    let count = if sample.calls.is_empty() { 0 } else { QUERIES };
    let calls = Vec::from_iter((0..count).map(mixed));
    let decided = agree(program, &calls, Query::decide, Batch::decide)?;
    Ok(decided + agree(program, &calls, Query::accepts, Batch::accepts)?)
}

/// The batch has the answers of the queries that have one, and the error of each that has not.
fn agree<A: PartialEq + Debug>(
    program: &Program,
    calls: &[String],
    alone: fn(&Query<Value>) -> Result<A, Error>,
    together: fn(&Batch<Value>) -> Result<Vec<A>, Error>,
) -> Result<usize, String> {
    let (mut queries, mut expected, mut failing) = (Vec::new(), Vec::new(), None);
    for call in calls {
        let query = program.call(call).map_err(|error| error.to_string())?;
        match alone(&query.clone().max_steps(STEPS)) {
            Ok(answer) => {
                queries.push(query);
                expected.push(answer);
            }
            Err(Error::StepLimit { .. }) => {}
            Err(error) => failing = Some((query, error)),
        }
    }
    let run = |queries: &[Query<Value>]| {
        together(&Batch::from_iter(queries.iter().cloned()).max_steps(4 * STEPS * QUERIES as u64))
    };
    let found = run(&queries);
    ensure(found.as_ref() == Ok(&expected), || {
        format!("a batch of {calls:?} gives {found:?}, and its queries {expected:?}")
    })?;
    if let Some((query, error)) = failing {
        queries.push(query);
        let found = run(&queries);
        let kind = std::mem::discriminant;
        ensure(found.as_ref().err().map(kind) == Some(kind(&error)), || {
            format!("a batch of {calls:?} gives {found:?}, and one of its queries {error:?}")
        })?;
    }
    Ok(expected.len())
}
