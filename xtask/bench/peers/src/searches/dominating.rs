//! A dominating set by backtracking, with a bit for each vertex. A state takes a few instructions.

use super::bits;
use crate::{Rng, Size};

pub struct Question {
    pub near: Vec<(u8, Vec<u8>)>,
    pub budget: Vec<()>,
}

/// N of 60 vertices with about 110 edges. Flipped, all of them.
pub fn input(Size { n, flip }: Size) -> Question {
    let (mut rng, mut near) = (Rng(1), Vec::from_iter((0..60).map(|v| (v, vec![v]))));
    for _ in 0..110 {
        let (v, w) = (rng.below(60) as usize, rng.below(60) as usize);
        if !near[v].1.contains(&(w as u8)) {
            near[v].1.push(w as u8);
            near[w].1.push(v as u8);
        }
    }
    Question { near, budget: vec![(); if flip { 60 } else { n as usize }] }
}

pub fn dominates(question: &Question) -> bool {
    fn watch(near: &[(u8, Vec<u8>)], sets: &[u64], budget: usize, seen: u64) -> bool {
        let Some((_, watchers)) = near.get(seen.trailing_ones() as usize) else { return true };
        budget > 0
            && watchers.iter().any(|&w| watch(near, sets, budget - 1, seen | sets[usize::from(w)]))
    }
    let sets = Vec::from_iter(question.near.iter().map(|(_, around)| bits(around)));
    watch(&question.near, &sets, question.budget.len(), 0)
}
