//! The inputs.

use crate::Rng;
pub use crate::relations::inputs::texts;

/// The weight and the worth of each item, and the room.
pub type Knapsack = (Vec<(u32, u32)>, u32);

/// About a quarter of the items fit.
pub fn items(room: u32) -> Knapsack {
    let mut rng = Rng(11);
    ((0..100).map(|_| (1 + rng.below(room / 12), 1 + rng.below(1_000))).collect(), room)
}

pub fn sides(matrices: u32) -> Vec<u32> {
    let mut rng = Rng(12);
    (0..=matrices).map(|_| 1 + rng.below(100)).collect()
}

/// Three weighted edges from each vertex to later ones nearby, with names and rows shuffled.
pub fn dag(n: u32) -> Vec<(u32, u32, u32)> {
    let (mut rng, mut names) = (Rng(13), Vec::from_iter(0..n));
    rng.shuffle(&mut names);
    let mut edges = Vec::from_iter((0..3 * (n - 1)).map(|at| {
        let from = at / 3;
        let to = from + 1 + rng.below((n - 1 - from).min(1_000));
        (names[from as usize], names[to as usize], 1 + rng.below(100))
    }));
    rng.shuffle(&mut edges);
    edges
}
