//! Turing machines as clauses, after Kop and Simonsen.
//!
//! No tape is kept. The state, the head and each cell at a time are functions of that time, defined
//! by the time before. The paper asks for the state when the clock ends; we ask at each time in
//! turn and stop at the first verdict, so a generous clock costs nothing.

use super::counters::{self, Counters};
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::say;
use crate::syntax::{CounterBase, Direction, Doubts, Machine, Transition};
use crate::tokens::Sources;
use std::collections::{BTreeMap, BTreeSet};

/// `$` is the machine's name, and `%` its clock's.
const SIMULATION: &str = "
    data $.Move = $.left | $.right;
    $.from cs t = match $.state cs t {
        $.state.accept => true,
        $.state.reject => false,
        _ => if %.equal cs t (%.seed cs) then fail else $.from cs (%.succ cs t),
    };
    $.action cs t = $.transition ($.state cs t) ($.tape cs t ($.head cs t));
    $.state cs t = if %.zero cs t then $.state.start
        else let (_, _, next) = $.action cs (%.pred cs t) in next;
    $.head cs t = if %.zero cs t then t
        else let before = %.pred cs t in match $.action cs before {
            (_, $.left, _) => %.pred cs ($.head cs before),
            (_, $.right, _) => %.succ cs ($.head cs before),
        };
    $.tape cs t p = if %.zero cs t then $.input cs p
        else let before = %.pred cs t in
            if %.equal cs p ($.head cs before)
            then let (written, _, _) = $.action cs before in written
            else $.tape cs before p;
    $.input cs p = if %.zero cs p then $.symbol._ else $.nth cs cs (%.pred cs p);
    $.nth cs [] p = $.symbol._;
    $.nth cs (x :: xs) p = if !%.zero cs p then $.nth cs xs (%.pred cs p)
        else if x then $.symbol.1 else $.symbol.0;
    $.transition state symbol = (symbol, $.right, $.state.reject);
";

/// The definitions for `machine`, with its signature first.
pub fn text(
    sources: &Sources,
    machine: &Machine,
    counters: &Counters,
    doubts: &Doubts,
    errors: &mut Errors,
) -> String {
    check_transitions(sources, &machine.transitions, errors);
    let name = &machine.name;
    let visibility = if machine.is_entry { "pub" } else { "" };
    let mut text = format!("{visibility} r#$ : [bool] -> bool;");
    let clock =
        machine.clock.as_ref().filter(|clock| counters.is_sound(name, clock, doubts, errors));
    let Some(clock) = clock else {
        return format!("{text} r#$ cs = fail;").replace('$', &name.text);
    };
    let clock_name = match &clock.base {
        CounterBase::Named(counter) if clock.steps.is_empty() => counter.to_string(),
        _ => {
            text += &counters::definitions("$.clock", clock);
            "$.clock".into()
        }
    };
    text += "r#$ cs = $.from cs (%.nul cs);";
    text += &table(&machine.transitions);
    text += SIMULATION;
    text.replace('%', &clock_name).replace('$', &name.text)
}

/// The sorts of states and symbols, and a clause for each transition.
fn table(transitions: &[Transition]) -> String {
    let mut states = BTreeSet::from(["start", "accept", "reject"]);
    let mut symbols = BTreeSet::from(["0", "1", "_"]);
    let mut text = String::new();
    for Transition { state, read, write, direction, next } in transitions {
        states.extend([&*state.text, &*next.text]);
        symbols.extend([&*read.text, &*write.text]);
        let direction = match direction {
            Direction::Left => "left",
            Direction::Right => "right",
        };
        text += &format!(
            "$.transition $.state.{state} $.symbol.{read} = \
             ($.symbol.{write}, $.{direction}, $.state.{next});"
        );
    }
    for (sort, prefix, names) in [("State", "state", states), ("Symbol", "symbol", symbols)] {
        let constructors: Vec<_> = names.iter().map(|name| format!("$.{prefix}.{name}")).collect();
        text += &format!("data $.{sort} = {};", constructors.join(" | "));
    }
    text
}

fn check_transitions(sources: &Sources, transitions: &[Transition], errors: &mut Errors) {
    let mut first_spans = BTreeMap::new();
    for Transition { state, read, .. } in transitions {
        let span = state.span.to(read.span);
        let first = *first_spans.entry((&state.text, &read.text)).or_insert(span);
        if matches!(&*state.text, "accept" | "reject") {
            let headline = say::transition_after_stop(state);
            errors.push(Error::new(Kind::Form, state.span, headline));
        } else if first != span {
            let headline = say::two_transitions(state, read);
            let note = say::first_transition(sources.line(first));
            errors.push(Error::new(Kind::Form, span, headline).note(note));
        }
    }
}
