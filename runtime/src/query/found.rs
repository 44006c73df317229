//! The ways to run a query whose results the command writes straight from their words.

use super::run::Run;
use crate::data::found::Found;
use crate::{Error, Query, Statistics, Value};
use consfree_ir::{TypeId, Types};

#[doc(hidden)]
impl Query<Value> {
    /// As `decide_with_statistics`.
    pub fn find_results(&self) -> (Result<Found, Error>, Statistics) {
        self.with_statistics(|run| {
            let (words, count) = run.decide()?;
            Ok(run.found(self.result_type(), words.into_vec(), count))
        })
    }

    /// As `cheapest_with_statistics`.
    pub fn find_costs(&self) -> (Result<Found, Error>, Statistics) {
        self.with_statistics(|run| {
            let (words, costs) = run.cheapest()?;
            let found = run.found(self.result_type(), words.into_vec(), costs.len());
            Ok(Found { costs: Some(costs.into_vec()), ..found })
        })
    }

    /// As `witness_with_statistics`.
    pub fn find_outputs(&self, result: &Value) -> (Result<Option<Found>, Error>, Statistics) {
        self.with_statistics(|run| {
            let sought = self.sought(run, result)?;
            let Some((words, count)) = run.witness(sought.as_ref())? else { return Ok(None) };
            Ok(Some(match run.program.ir().output {
                Some(ty) => run.found(ty, words.into_vec(), count),
                None => run.found(Types::BOOL, Vec::new(), 0),
            }))
        })
    }

    /// The results of one run of this query, as words again.
    pub fn as_found(&self, results: &[Value]) -> Result<Found, Error> {
        self.call.run(|run| {
            let store = Value::all_to_store(results, run.program, run.budget)?;
            let found = run.found(self.result_type(), store.arguments().to_vec(), results.len());
            Ok(Found { store, ..found })
        })
    }

    /// The type of the results.
    pub fn result_type(&self) -> TypeId {
        self.call.result_type()
    }
}

impl Run<'_> {
    fn found(&self, ty: TypeId, words: Vec<u32>, count: usize) -> Found {
        Found {
            program: self.program.clone(),
            store: self.store.clone(),
            words,
            ty,
            count,
            costs: None,
        }
    }
}
