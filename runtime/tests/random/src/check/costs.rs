//! Least costs and witnesses.

use super::trial::Trial;
use super::{Verdict, ensure, finished, texts};
use crate::reference::Wanted;
use consfree::__private::Strategy;
use consfree::{Error, Query, Value};
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Of a query's results, this many of the dearest have their witness checked on the usual run.
/// Every other run checks that of the dearest.
const WITNESSES: usize = 6;

/// What `cheapest` gave on the usual run.
pub struct Costs {
    pairs: Vec<(Value, u64)>,
    /// The results and outputs that the reference has been asked about.
    checked: RefCell<BTreeSet<(String, Vec<String>)>>,
}

impl Costs {
    fn dearest(&self) -> Vec<&(Value, u64)> {
        let mut pairs = Vec::from_iter(&self.pairs);
        pairs.sort_by_key(|&&(_, cost)| std::cmp::Reverse(cost));
        pairs
    }
}

impl Trial<'_> {
    /// The costs, if the program has any and they can be compared further.
    pub(super) fn cheapest(&mut self, results: &[Value]) -> Result<Option<Costs>, String> {
        let least =
            Vec::from_iter(self.expected().into_iter().zip(self.meaning.costs.values().copied()));
        let (is_exact, found) = (self.meaning.is_exact, self.usual().cheapest());
        if found == Err(Error::CostOverflow) {
            let overflows = least.iter().any(|&(_, cost)| cost > u64::MAX.into());
            ensure(overflows || !is_exact, || format!("costs overflow, yet are {least:?}"))?;
            return Ok(None);
        }
        let Some(pairs) = finished(found)? else { return Ok(None) };
        let has_results = pairs.iter().map(|pair| &pair.0).eq(results);
        ensure(has_results, || format!("cheapest gives {pairs:?}, and decide {results:?}"))?;
        // A reference that is cut off may have missed a cheaper way.
        let is_least = |(result, cost): &(Value, u64)| {
            let (result, cost) = (result.to_string(), u128::from(*cost));
            let known = least.iter().find(|known| known.0 == result);
            known.is_none_or(|known| cost == known.1 || cost < known.1 && !is_exact)
        };
        let fault = || format!("cheapest gives {pairs:?}, and the rules {least:?}");
        ensure(pairs.iter().all(is_least), fault)?;
        self.counts.cheapest += 1;
        self.counts.priced += usize::from(is_exact && pairs.iter().any(|&(_, cost)| cost > 0));

        let costs = Costs { pairs, checked: RefCell::default() };
        let has_costs = self.sample.program.output.is_some();
        for pair in costs.dearest().into_iter().take(if has_costs { WITNESSES } else { 1 }) {
            self.witness("the usual run", &self.usual(), pair, &costs)?;
        }
        if has_costs && self.is_tabulated {
            self.same_costs_and_a_witness(
                "the run on tables",
                &self.usual().strategy(Strategy::Tables),
                &costs,
            )?;
        }
        Ok(has_costs.then_some(costs))
    }

    pub(super) fn same_costs_and_a_witness(
        &mut self,
        run: &str,
        query: &Query<Value>,
        costs: &Costs,
    ) -> Verdict {
        self.same_costs(run, query, costs)?;
        costs.dearest().first().map_or(Ok(()), |pair| self.witness(run, query, pair, costs))
    }

    pub(super) fn same_costs(&mut self, run: &str, query: &Query<Value>, costs: &Costs) -> Verdict {
        let found = finished(query.cheapest()).map_err(|fault| format!("{run}: {fault}"))?;
        let Some(found) = found else { return Ok(()) };
        let fault = || format!("{run}: cheapest gives {found:?}, and not {:?}", costs.pairs);
        self.counts.cheapest += 1;
        ensure(found == costs.pairs, fault)
    }

    pub(super) fn no_witness(&mut self, stranger: &Value) -> Verdict {
        match self.usual().witness(stranger) {
            Err(Error::CostOverflow) => Ok(()),
            found => {
                let outputs = finished(found)?.flatten();
                ensure(outputs.is_none(), || format!("{stranger} is no result, yet has a witness"))
            }
        }
    }

    fn witness(
        &mut self,
        run: &str,
        query: &Query<Value>,
        (result, cost): &(Value, u64),
        costs: &Costs,
    ) -> Verdict {
        let found = finished(query.witness(result)).map_err(|fault| format!("{run}: {fault}"))?;
        let Some(found) = found else { return Ok(()) };
        let outputs = texts(&found.ok_or_else(|| format!("{run}: {result} has no witness"))?);
        let result = result.to_string();
        let fault = |flaw| format!("{run}: the witness of {result} is {outputs:?}, but {flaw}");
        if self.sample.program.output.is_none() {
            return ensure(outputs.is_empty(), || fault("the program puts out nothing"));
        }
        let is_new = costs.checked.borrow_mut().insert((result.clone(), outputs.clone()));
        if !is_new || !self.meaning.is_exact {
            return Ok(());
        }
        let mut is_derived = |minds_repeats| {
            let wanted = Wanted { cost: (*cost).into(), outputs: &outputs, minds_repeats };
            self.meaning.has_witness(&result, wanted)
        };
        match is_derived(false) {
            None => self.counts.unconfirmed += 1,
            Some(false) => return Err(fault("no cheapest derivation puts that out")),
            // To cut a repeat out of a derivation that puts nothing out changes no output.
            Some(true) if !outputs.is_empty() && is_derived(true) == Some(false) => {
                return Err(fault("in its derivation a call with its result repeats"));
            }
            Some(true) => {
                self.counts.witnesses += 1;
                self.counts.long_witnesses += usize::from(outputs.len() > 1);
            }
        }
        Ok(())
    }
}
