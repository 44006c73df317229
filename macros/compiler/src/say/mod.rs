//! Every sentence that the compiler says about a program.
//!
//! An error is made only of [`Text`]s, and only a listed [`Message`] gives one. So the UI tests can
//! check that they show them all.

use std::fmt;

/// A message with its holes filled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(String);

/// A headline, a note, a piece of advice, or a clause of one of those.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    /// The name of the function that says it.
    pub name: &'static str,
    /// The words, with a `{name}` for each hole, as in a format string.
    pub template: &'static str,
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Declares a function for each message, and lists them.
macro_rules! messages {
    ($($name:ident($($hole:ident),*) = $template:literal;)*) => {
        $(pub fn $name($($hole: impl std::fmt::Display),*) -> super::Text {
            super::Text(format!($template $(, $hole = $hole)*))
        })*

        pub(super) const LISTED: &[super::Message] =
            &[$(super::Message { name: stringify!($name), template: $template }),*];
    };
}

mod bounds;
mod exports;
mod habits;
mod mistakes;
mod names;
mod numbers;
mod records;
mod restrictions;
mod syntax;
mod types;
mod warnings;

pub use self::{
    bounds::*, exports::*, habits::*, mistakes::*, names::*, numbers::*, records::*,
    restrictions::*, syntax::*, types::*, warnings::*,
};

impl Message {
    /// Every message.
    pub fn all() -> impl Iterator<Item = Self> {
        let topics = [
            bounds::LISTED,
            exports::LISTED,
            habits::LISTED,
            mistakes::LISTED,
            names::LISTED,
            numbers::LISTED,
            records::LISTED,
            restrictions::LISTED,
            syntax::LISTED,
            types::LISTED,
            warnings::LISTED,
        ];
        topics.into_iter().flatten().copied()
    }
}
