//! Set cover by backtracking, with a bit for each item.

use super::bits;
use crate::{Rng, Size};

pub struct Question {
    pub items: Vec<u8>,
    pub sets: Vec<Vec<u8>>,
    pub budget: Vec<()>,
}

/// N of 60 sets, with five of 60 items each. Flipped, all of them.
pub fn input(Size { n, flip }: Size) -> Question {
    let mut rng = Rng(1);
    let set = |own: u8| (0..4).map(|_| rng.below(60) as u8).chain([own]).collect();
    let budget = vec![(); if flip { 60 } else { n as usize }];
    Question { items: (0..60).collect(), sets: (0..60).map(set).collect(), budget }
}

pub fn covers(question: &Question) -> bool {
    fn cover(items: &[u8], sets: &[u64], budget: usize, has: u64) -> bool {
        let Some(at) = items.iter().position(|x| has >> x & 1 == 0) else { return true };
        let takes = |set: &u64| {
            set >> items[at] & 1 == 1 && cover(&items[at + 1..], sets, budget - 1, has | set)
        };
        budget > 0 && sets.iter().any(takes)
    }
    let sets = Vec::from_iter(question.sets.iter().map(|set| bits(set)));
    cover(&question.items, &sets, question.budget.len(), 0)
}
