//! Datalog jobs that a program may spell in many ways: their inputs, and the same jobs in Ascent.

pub mod datalog;
pub mod held_out;
pub mod inputs;

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

/// An answer. It displays as its size and a checksum, whatever the order of its rows.
pub struct Rows<T>(pub Vec<T>);

impl<T: Hash> fmt::Display for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let checksum = |row: &T| {
            let mut hasher = DefaultHasher::new();
            row.hash(&mut hasher);
            hasher.finish()
        };
        write!(f, "{}:{:x}", self.0.len(), self.0.iter().map(checksum).fold(0, u64::wrapping_add))
    }
}

/// Enters a program and its peer in Ascent for each job, as `JOB/consfree` and `JOB/ascent`.
#[macro_export]
macro_rules! jobs {
    ($($job:ident: $input:path, $peer:path, |$facts:pat_param| $query:expr;)*) => {
        $crate::Contest::new(200..=10_000_000)$(
            .ours_as(concat!(stringify!($job), "/consfree"), |size| $input(size.n), |$facts| {
                $query.decide().map($crate::spellings::Rows)
            })
            .peer(concat!(stringify!($job), "/ascent"), |size| $input(size.n), |facts| {
                $crate::spellings::Rows($peer(facts))
            })
        )*
        .finish()
    };
}
