//! The counting modules of Kop and Simonsen, as clauses.
//!
//! Besides its five public functions, each counter has `nul`, the number 0. `pred` stays at 0 and
//! `succ` at the top. Both `succ` and `equal` work digit by digit, where the paper counts through
//! the range. All recursion is tail recursion, so a counter does not spoil a space bound.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_COUNTER_DEPTH;
use crate::say;
use crate::syntax::{Construction, Counter, CounterBase, CounterStep, Doubts, Name};
use crate::tokens::Sources;
use crate::wording::did_you_mean;
use std::collections::BTreeMap;

/// In the templates `$` is the counter's name, and `%` that of the counter it is built on.
const SIGNATURES: &str = "
    $.seed : [bool] -> $.Num;
    $.nul : [bool] -> $.Num;
    $.pred : [bool] -> $.Num -> $.Num;
    $.succ : [bool] -> $.Num -> $.Num;
    $.zero : [bool] -> $.Num -> bool;
    $.equal : [bool] -> $.Num -> $.Num -> bool;
";

/// A number is the function from a position to its bit. The largest position is least significant.
const EXP: &str = "
    type $.Num = %.Num -> bool;
    $.seed cs k = true;
    $.nul cs k = false;
    $.flip cs F k i = if %.equal cs k i then !F i else F i;
    $.pred cs F = $.borrow cs F (%.seed cs);
    $.borrow cs F k = if F k then $.flip cs F k
        else if %.zero cs k then $.nul cs
        else $.borrow cs ($.flip cs F k) (%.pred cs k);
    $.succ cs F = $.carry cs F (%.seed cs);
    $.carry cs F k = if !F k then $.flip cs F k
        else if %.zero cs k then $.seed cs
        else $.carry cs ($.flip cs F k) (%.pred cs k);
    $.zero cs F = $.clear cs F (%.seed cs);
    $.clear cs F k = !F k && (%.zero cs k || $.clear cs F (%.pred cs k));
    $.equal cs F G = $.agree cs F G (%.seed cs);
    $.agree cs F G k = F k == G k && (%.zero cs k || $.agree cs F G (%.pred cs k));
";

/// A number is a function that, given a bit, chooses among the positions that have it. Position 0
/// is among the results for both bits, and is not part of the number.
const PSI: &str = "
    type $.Num = bool -> %.Num;
    $.base k b = k;
    $.set bit k F b = if b == bit then choose k (F b) else F b;
    $.bit cs F k = let b = choose true false in if %.equal cs (F b) k then b else fail;
    $.seed cs = $.fill cs true (%.seed cs) ($.base (%.nul cs));
    $.nul cs = $.fill cs false (%.seed cs) ($.base (%.nul cs));
    $.fill cs bit k G = if %.zero cs k then G else $.fill cs bit (%.pred cs k) ($.set bit k G);
    $.pred cs F = $.ripple cs true F (%.seed cs) ($.base (%.nul cs));
    $.succ cs F = $.ripple cs false F (%.seed cs) ($.base (%.nul cs));
    $.ripple cs last F k G = if %.zero cs k then F
        else if $.bit cs F k == last then $.copy cs F (%.pred cs k) ($.set (!last) k G)
        else $.ripple cs last F (%.pred cs k) ($.set last k G);
    $.copy cs F k G = if %.zero cs k then G
        else $.copy cs F (%.pred cs k) ($.set ($.bit cs F k) k G);
    $.zero cs F = $.clear cs F (%.seed cs);
    $.clear cs F k = %.zero cs k || !$.bit cs F k && $.clear cs F (%.pred cs k);
    $.equal cs F G = $.agree cs F G (%.seed cs);
    $.agree cs F G k =
        %.zero cs k || $.bit cs F k == $.bit cs G k && $.agree cs F G (%.pred cs k);
";

/// Another name for a counter.
const SAME: &str = "
    type $.Num = %.Num;
    $.seed cs = %.seed cs;
    $.nul cs = %.nul cs;
    $.pred cs i = %.pred cs i;
    $.succ cs i = %.succ cs i;
    $.zero cs i = %.zero cs i;
    $.equal cs i j = %.equal cs i j;
";

/// The declared counters.
pub struct Counters<'a> {
    declared: BTreeMap<&'a str, (&'a Name, &'a Counter)>,
}

/// Why a counter cannot be built.
enum Fault<'a> {
    Unknown(&'a Name),
    Cycle,
    TooDeep,
    /// A counter that it is built on has the fault, and the error.
    Inherited,
}

impl<'a> Counters<'a> {
    /// Checks the declarations. The names of those that cannot be built become doubts.
    pub fn check(
        sources: &Sources,
        constructions: &'a [Construction],
        doubts: &mut Doubts,
        errors: &mut Errors,
    ) -> Self {
        let mut counters = Self { declared: BTreeMap::new() };
        for construction in constructions {
            let Construction::Counter(name, counter) = construction else { continue };
            let (first, _) = *counters.declared.entry(&name.text).or_insert((name, counter));
            if first.span != name.span {
                errors.push(Error::twice(sources, "counter", name, first.span));
            }
        }
        let declared = counters.declared.values();
        let broken =
            declared.filter(|(name, counter)| !counters.is_sound(name, counter, doubts, errors));
        let broken: Vec<_> = broken.map(|(name, _)| name.text.clone()).collect();
        doubts.names.extend(broken);
        counters
    }

    pub fn names(&self) -> Vec<Name> {
        self.declared.values().map(|(name, _)| (*name).clone()).collect()
    }

    /// The definitions for the declaration `name = counter`, which has none if it has an error.
    pub fn text(&self, name: &Name, counter: &Counter) -> String {
        let is_first = self.declared[&*name.text].0.span == name.span;
        if !is_first || self.fault(name, counter).is_some() {
            return String::new();
        }
        definitions(&name.text, counter)
    }

    /// Whether the counter of the declaration `name` can be built. If not, there is an error.
    pub fn is_sound(
        &self,
        name: &Name,
        counter: &Counter,
        doubts: &Doubts,
        errors: &mut Errors,
    ) -> bool {
        match self.fault(name, counter) {
            None => return true,
            Some(Fault::Unknown(inner)) if !doubts.cover(&inner.text) && !errors.is_full() => {
                let error = Error::new(Kind::Name, inner.span, say::unknown_counter(inner));
                errors
                    .push(error.help_if(did_you_mean(&inner.text, self.declared.keys().copied())));
            }
            Some(Fault::Cycle) => {
                let headline = say::counter_cycle(name);
                errors.push(Error::new(Kind::Name, name.span, headline));
            }
            Some(Fault::TooDeep) => {
                errors.push(Error::limit(name.span, say::counters_too_deep(), MAX_COUNTER_DEPTH));
            }
            Some(_) => {}
        }
        false
    }

    /// Follows the counters that `counter` is built on. Of those that share a fault, one owns it.
    fn fault(&self, name: &Name, counter: &'a Counter) -> Option<Fault<'a>> {
        let own_depth = counter.steps.len().max(1);
        let (mut current, mut depth, mut is_earliest) = (counter, own_depth, true);
        let mut passed = Vec::new();
        while let CounterBase::Named(inner) = &current.base {
            let Some(&(declared, next)) = self.declared.get(&*inner.text) else {
                return Some(if passed.is_empty() {
                    Fault::Unknown(inner)
                } else {
                    Fault::Inherited
                });
            };
            if declared.span == name.span && is_earliest {
                return Some(Fault::Cycle);
            }
            depth += next.steps.len().max(1);
            if passed.contains(&declared.span) || depth - own_depth > MAX_COUNTER_DEPTH {
                // A cycle too long to see the end of is too deep, and someone has to say so.
                let is_cycle = passed.contains(&declared.span);
                return Some(if is_cycle || !is_earliest {
                    Fault::Inherited
                } else {
                    Fault::TooDeep
                });
            }
            is_earliest &= name.span < declared.span;
            passed.push(declared.span);
            current = next;
        }
        (depth > MAX_COUNTER_DEPTH).then_some(Fault::TooDeep)
    }
}

/// The definitions of a counter called `name`, and of the unnamed ones inside it.
pub fn definitions(name: &str, counter: &Counter) -> String {
    let mut text = String::new();
    let mut name = name.to_string();
    let mut add = |template: &str, name: &str, inner: &str| {
        text += &[SIGNATURES, template].concat().replace('$', name).replace('%', inner);
    };
    for (index, step) in counter.steps.iter().enumerate() {
        let inner = match &counter.base {
            CounterBase::Named(base) if index + 1 == counter.steps.len() => base.to_string(),
            _ => format!("{name}.inner"),
        };
        let template = match step {
            CounterStep::Exp => EXP,
            CounterStep::Psi => PSI,
        };
        add(template, &name, &inner);
        name = inner;
    }
    match &counter.base {
        &CounterBase::Poly { factor, degree } => add(&poly(factor, degree), &name, ""),
        CounterBase::Named(base) if counter.steps.is_empty() => add(SAME, &name, &base.text),
        CounterBase::Named(_) => {}
    }
    text
}

/// A number is a tuple of digits, each the length of a list. The first is a suffix of a constant of
/// length `factor - 1`, and the `degree` others are suffixes of the input.
fn poly(factor: usize, degree: usize) -> String {
    // A tuple with variables before the digit `at`, `here` there, and `after` in each later place.
    let digits = |at: usize, here: &str, after: &str| {
        let digit = |index: usize| match index.cmp(&at) {
            std::cmp::Ordering::Less => format!("d{index}"),
            std::cmp::Ordering::Equal => here.into(),
            std::cmp::Ordering::Greater => after.into(),
        };
        format!("({})", (0..=degree).map(digit).collect::<Vec<_>>().join(", "))
    };
    let (nul, any) = (digits(0, "[]", "[]"), digits(degree + 1, "", ""));
    let mut text = format!(
        "type $.Num = {};
        $.top = [{}];
        $.seed cs = {};
        $.nul cs = {nul};
        $.zero cs {nul} = true;
        $.zero cs i = false;
        $.equal cs i j = i == j;
        $.longer (x :: xs) digit = if xs == digit then x :: xs else $.longer xs digit;",
        digits(0, "[bool]", "[bool]"),
        "false, ".repeat(factor - 1),
        digits(0, "$.top", "cs"),
    );
    let mut succ = format!("$.succ cs {any} =");
    for at in (0..=degree).rev() {
        text +=
            &format!("$.pred cs {} = {};", digits(at, "_ :: rest", "[]"), digits(at, "rest", "cs"));
        let largest = if at == 0 { "$.top" } else { "cs" };
        let next = digits(at, &format!("$.longer {largest} d{at}"), "[]");
        succ += &format!(" if d{at} != {largest} then {next} else");
    }
    format!("{text} $.pred cs i = i; {succ} {any};")
}
