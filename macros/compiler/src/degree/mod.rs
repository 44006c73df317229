//! Proves that `decide` takes O(n^k) steps, where n is the size of the arguments and inputs.
//!
//! The engine works each distinct call out a bounded number of times. Within one call, code runs
//! again only for each item of a draw and for each result of another call. So the steps are, up to
//! a constant factor, the number of distinct (call, items and results so far) at the busiest place
//! in the program. The manual's page on bounds lists what this takes from the engine.
//!
//! Every count is a power of n, and is held as its exponent. No rule may be used round a cycle of
//! calls unless it only copies values: a constant factor on each lap is no constant.
//!
//! | module | finds |
//! |---|---|
//! | `ranges` | how many values each type has |
//! | `routines` | who calls whom, with the applying of a closure as a call |
//! | `trace` | for each routine a `body`: which values follow from which |
//! | `cover` | the cheapest values from which some others all follow |
//! | `results` | how many results a call has, callees first |
//! | `rows` | the columns that come from one row of the input, and so count once |
//! | `descent` | the recursions through tests that cannot go round in a circle |
//! | `threads` | lists that a recursion walks down, alone or in step |
//! | `recursion` | how many calls a recursive component makes of itself |
//! | `work` | the calls and the work beneath each entry, callers first |
//! | `reason` | the words for the busiest place |
//! | `demand` | the refusal of a `degree` attribute that is not proved |

mod body;
mod cover;
mod demand;
mod descent;
mod place;
mod ranges;
mod reason;
mod recursion;
mod results;
mod routines;
mod rows;
mod shape;
mod threads;
mod trace;
mod work;

use consfree_ir::Program;
use consfree_ir::degree::{self, Degree};
use consfree_ir::tabulation::Tabulation;
use rows::Rows;
use std::borrow::Cow;

pub(crate) use demand::{enforce, unbounded};

/// The degree of each entry of a cons-free `program`, as it runs. There is none if a type is
/// tabulated, or if an exponent is too large for its type.
pub fn of_entries(program: &Program) -> Option<Vec<Degree>> {
    let written = as_written(program)?;
    let Cow::Owned(rewritten) = program.rewritten() else { return Some(written) };
    // Where the two agree, the reason in the user's own names is the better.
    let lower = |(old, new): (Degree, Degree)| if new.exponent < old.exponent { new } else { old };
    Some(written.into_iter().zip(as_written(&rewritten)?).map(lower).collect())
}

/// As [`of_entries`], but leaving the program's rewriting aside.
pub(crate) fn as_written(program: &Program) -> Option<Vec<Degree>> {
    let tabulation = Tabulation::of(program);
    if !tabulation.nestings.is_empty() {
        return None;
    }
    let mut routines = routines::Routines::of(program, tabulation.partials);
    let mut bodies = results::trace_all(&routines, &Rows::default());
    // What the first trace shows of the whole program makes a second one tighter.
    let rows = Rows::of(&routines, &bodies);
    let descending = Vec::from_iter((0..routines.components.len()).filter(|&position| {
        let component = &routines.components[position];
        component.has_circular_tests && descent::descends(&routines, &bodies, component)
    }));
    if !rows.is_empty() || !descending.is_empty() {
        routines.close_tests(&descending);
        bodies = results::trace_all(&routines, &rows);
    }
    let busiest = work::of_entries(&routines, &bodies);
    let degrees = program.entries.iter().zip(busiest).map(|(&entry, busiest)| {
        let (name, reason) = (&program.functions[entry].name, reason::reason(&routines, &busiest));
        let advice = reason::advice(&busiest).into_iter().map(String::from).collect();
        degree::new(name.clone(), busiest.exponent(), reason, advice)
    });
    degrees.map(|degree| Some(degree).filter(|it| it.exponent < u32::MAX)).collect()
}

/// The exponent of a product of counts. `u32::MAX` stands for any that is too large.
fn product(exponents: impl IntoIterator<Item = u32>) -> u32 {
    exponents.into_iter().fold(0, u32::saturating_add)
}
