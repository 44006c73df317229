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
//! | `threads` | lists that a recursion walks down, alone or in step |
//! | `recursion` | how many calls a recursive component makes of itself |
//! | `work` | the calls and the work beneath each entry, callers first |
//! | `reason` | the words for the busiest place |

mod body;
mod cover;
mod place;
mod ranges;
mod reason;
mod recursion;
mod results;
mod routines;
mod shape;
mod threads;
mod trace;
mod work;

use crate::Program;
use crate::tabulation::Tabulation;
use std::fmt;

/// A proved bound on the steps that `decide` takes on one entry. It displays as `O(n^2)`, where n
/// is the size of the arguments and inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Degree {
    /// The name of the entry.
    pub entry: String,
    /// The k of O(n^k).
    pub exponent: u32,
    /// Where the most work is, in the program's own names: one line of Markdown, with no full stop.
    /// Its wording may change between releases.
    pub reason: String,
    advice: Vec<&'static str>,
}

/// The degree of each entry of a cons-free `program`. There is none if a type is tabulated, or if
/// an exponent is too large for its type.
pub fn of_entries(program: &Program) -> Option<Vec<Degree>> {
    let tabulation = Tabulation::of(program);
    if !tabulation.nestings.is_empty() {
        return None;
    }
    let routines = routines::Routines::of(program, tabulation.partials);
    let bodies = results::trace_all(&routines);
    let busiest = work::of_entries(&routines, &bodies);
    let degrees = program.entries.iter().zip(busiest).map(|(&entry, busiest)| Degree {
        entry: program.functions[entry].name.clone(),
        exponent: busiest.exponent(),
        reason: reason::reason(&routines, &busiest),
        advice: reason::advice(&busiest),
    });
    degrees.map(|degree| Some(degree).filter(|it| it.exponent < u32::MAX)).collect()
}

/// The first of the greatest degrees, which is that of the program.
pub fn greatest(degrees: &[Degree]) -> Option<&Degree> {
    degrees.iter().rev().max_by_key(|degree| degree.exponent)
}

/// The greatest exponent of `degrees`.
pub fn exponent(degrees: &[Degree]) -> u32 {
    greatest(degrees).map_or(0, |degree| degree.exponent)
}

/// Changes to the program that could lower `degree`.
pub fn advice(degree: &Degree) -> &[&'static str] {
    &degree.advice
}

/// An exponent, which displays as `O(n^k)`.
#[derive(Clone, Copy, Debug)]
pub struct BigO(pub u32);

impl fmt::Display for BigO {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            0 => f.pad("O(1)"),
            1 => f.pad("O(n)"),
            exponent => f.pad(&format!("O(n^{exponent})")),
        }
    }
}

impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        BigO(self.exponent).fmt(f)
    }
}

/// The exponent of a product of counts. `u32::MAX` stands for any that is too large.
fn product(exponents: impl IntoIterator<Item = u32>) -> u32 {
    exponents.into_iter().fold(0, u32::saturating_add)
}
