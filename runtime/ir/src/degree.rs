//! The degree of the polynomial that bounds a run. The compiler proves it.

use crate::wire::Wire;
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
    advice: Vec<String>,
}

crate::wire_structs!(Degree { entry, exponent, reason, advice });

/// The degree of `entry`. This is no method, since users see the type.
pub fn new(entry: String, exponent: u32, reason: String, advice: Vec<String>) -> Degree {
    Degree { entry, exponent, reason, advice }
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
pub fn advice(degree: &Degree) -> &[String] {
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
