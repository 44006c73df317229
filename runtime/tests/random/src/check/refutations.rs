//! Holds each stop of a refutation against what the reference met.

use super::trial::Trial;
use super::{Verdict, ensure, finished};
use crate::reference::Entry;
use consfree::{Reason, Stop, Value};

/// Among endless closures, a refutation would go on far longer than the reference can follow.
const STEPS: u64 = 3_000;
/// Of the stops of a refutation, this many at each end are confirmed.
const STOPS_AT_EACH_END: usize = 8;

impl Trial<'_> {
    /// `why_not` must refute `stranger`, or say why there is no result at all, and refute no result.
    pub(super) fn why_not(&mut self, results: &[Value], stranger: Option<&Value>) -> Verdict {
        let query = self.within(STEPS);
        for result in results.iter().step_by(results.len().div_ceil(2).max(1)) {
            let found = finished(query.why_not(result))?.flatten();
            ensure(found.is_none(), || format!("{result} is a result, yet is refuted"))?;
        }
        let found = match stranger {
            Some(stranger) => query.why_not(stranger),
            None if results.is_empty() => query.why_none(),
            None => return Ok(()),
        };
        let Some(refutation) = finished(found)? else { return Ok(()) };
        let refutation = refutation.ok_or("what is no result has no refutation")?;
        let fault = |what: &str| format!("{what}, in\n{refutation}");
        ensure(!refutation.is_complete() || !refutation.stops().is_empty(), || fault("no stop"))?;
        if !self.meaning.is_exact || self.sample.is_long {
            return Ok(());
        }
        let source = "\n".repeat(self.lines_before) + &self.sample.source();
        let (entries, has_cycle) = self.meaning.journal();
        let furthest = refutation.furthest().into_iter().flat_map(|it| it.stops.first());
        let (first, rest) =
            refutation.stops().split_at(refutation.stops().len().min(STOPS_AT_EACH_END));
        for stop in first.iter().chain(rest.iter().rev().take(STOPS_AT_EACH_END)).chain(furthest) {
            ensure(is_on_its_line(stop, &source), || fault(&format!("`{stop}` is misplaced")))?;
            let (name, arguments) =
                (function(&stop.function), Vec::from_iter(stop.arguments.iter().map(spell)));
            let is_its_call = |entry: &&Entry| {
                if entry.is_in_query {
                    return name == Some(&format!("f{}", self.call.entry));
                }
                entry.function.as_deref() == name
                    && (name.is_none() || entry.arguments == arguments)
            };
            let is_real = match stop.reason {
                Reason::Cycle { .. } => has_cycle,
                _ => entries
                    .iter()
                    .filter(is_its_call)
                    .any(|entry| confirms(entry, stop, &arguments)),
            };
            ensure(is_real, || fault(&format!("the rules never come to `{stop}`")))?;
            self.counts.stops += 1;
        }
        Ok(())
    }
}

/// The name of the function, without the number of a copy, unless it is a lambda or a test.
fn function(name: &str) -> Option<&str> {
    let plain =
        name.rsplit_once('_').filter(|(_, it)| it.parse::<u32>().is_ok()).map_or(name, |it| it.0);
    (!name.contains(['|', '!'])).then_some(plain)
}

/// Each clause of a random program has a line to itself.
fn is_on_its_line(stop: &Stop, source: &str) -> bool {
    let line = stop.line.and_then(|number| source.lines().nth(number as usize - 1));
    match (line, function(&stop.function)) {
        (Some(line), Some(name)) => line.starts_with(&format!("{name} ")) && line.contains(" = "),
        (Some(line), None) => line.contains(['|', '!']),
        (None, name) => name.is_some_and(|name| !source.contains(&format!("\n{name} "))),
    }
}

fn confirms(entry: &Entry, stop: &Stop, arguments: &[String]) -> bool {
    let sight = &*entry.sight;
    let is_seen = match &stop.reason {
        Reason::NoRow { .. } => {
            ["no row", "member gives [false]", "lookup gives []"].contains(&sight)
                || sight.starts_with("each gives")
        }
        // The reference does not count the outer variables of a lambda among its arguments.
        Reason::NoClause { .. } => {
            sight == format!("unmatched {}", entry.arguments.join(" "))
                && arguments.ends_with(&entry.arguments)
        }
        Reason::NoMatch { value, .. } => sight == format!("unmatched {}", spell(value)),
        Reason::Fail => sight == "fail",
        Reason::Comparison { left, operator, right, holds } => {
            sight == format!("{} {operator} {} is {holds}", spell(left), spell(right))
        }
        Reason::Test { holds, .. } => {
            sight == format!("test gives [{}]", holds.map_or(String::new(), |it| it.to_string()))
        }
        Reason::Prelude { call, result } => {
            let name = function(call.split(' ').next().unwrap_or_default()).unwrap_or_default();
            let result = format!("[{}]", result.as_ref().map_or(String::new(), spell));
            sight.starts_with(&format!("{name} gives ")) && sight.contains(&result)
        }
        // The operand of `all!(e)` is `!e`, and the reference has no such function.
        Reason::OtherResult(_) if stop.function.contains('!') => sight.starts_with("result"),
        Reason::OtherResult(value) => sight == format!("result {}", spell(value)),
        _ => false,
    };
    let mut values = stop.values.iter().filter(|(name, _)| name[1..].parse::<usize>().is_ok());
    let has_no_scope = matches!(stop.reason, Reason::OtherResult(_) | Reason::Prelude { .. })
        || sight.contains(" gives [") && !sight.starts_with("test");
    is_seen
        && (has_no_scope
            || values.all(|(name, it)| entry.variables.contains(&(name.clone(), spell(it)))))
}

/// A value as the journal spells it.
fn spell(value: &Value) -> String {
    let text = value.to_string();
    let is_scalar =
        value.as_bool().is_some() || text.starts_with('\'') || text.parse::<i128>().is_ok();
    if is_scalar {
        return text;
    } else if value.is_function() {
        return "function".into();
    }
    let parts = Vec::from_iter(value.parts().iter().map(spell)).join(" ");
    format!("{}({parts})", value.constructor().unwrap_or_default())
}
