//! The inputs of the workloads, the same jobs as a user would write them without consfree, and the
//! harness that times them.

pub mod changes;
mod contest;
pub mod recognisers;
pub mod recurrences;
pub mod recursions;
pub mod relations;
pub mod searches;
pub mod spellings;

pub use contest::Contest;

/// Which input of a workload to make.
#[derive(Clone, Copy)]
pub struct Size {
    pub n: u32,
    /// Alters the input so that the answer is the opposite. Where that is a count, it has no effect.
    pub flip: bool,
}

/// A linear congruential generator, so that inputs are the same everywhere.
pub struct Rng(pub u64);

impl Rng {
    pub fn below(&mut self, n: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 >> 33) % u64::from(n)) as u32
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|i| items.swap(i, self.below(i as u32 + 1) as usize));
    }
}
