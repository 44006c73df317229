//! Pieces of messages: counts, near names and types.

use crate::say::{self, Text};
use consfree_ir::spelling::{self, Layer};

/// "1 field" or "2 fields".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A question that offers the candidate nearest to `name`, if one is near enough to be a slip.
pub fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<Text> {
    spelling::nearest(name, candidates).map(say::did_you_mean)
}

/// The type that `view` unfolds from `root`, cut short if it is long.
pub fn show_layers<T: Copy>(root: T, view: &dyn Fn(T) -> Layer<T>) -> String {
    const LONGEST_TYPE: usize = 160;
    spelling::show_layers(root, LONGEST_TYPE, view)
}
