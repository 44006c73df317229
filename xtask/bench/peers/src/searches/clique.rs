//! A clique by backtracking, with a bit for each vertex. Only small searches repeat, so it has no memo.

use crate::{Rng, Size};

pub struct Question {
    pub graph: Vec<(u8, Vec<u8>)>,
    pub size: Vec<()>,
}

/// Three pairs in five are joined. The clique is larger than any, unless the input is flipped.
pub fn input(Size { n, flip }: Size) -> Question {
    let (mut rng, mut graph) = (Rng(3), Vec::from_iter((0..n as u8).map(|v| (v, Vec::new()))));
    for (v, w) in (0..n as u8).flat_map(|v| (0..v).map(move |w| (v, w))) {
        if rng.below(10) < 6 {
            graph[usize::from(v)].1.push(w);
            graph[usize::from(w)].1.push(v);
        }
    }
    Question { graph, size: vec![(); if flip { 2 } else { 16 }] }
}

pub fn has_clique(question: &Question) -> bool {
    fn grow(graph: &[(u8, u128)], size: usize, fits: u128) -> bool {
        let takes = |at: usize| {
            fits >> graph[at].0 & 1 == 1 && grow(&graph[at + 1..], size - 1, fits & graph[at].1)
        };
        size == 0 || (0..graph.len()).any(takes)
    }
    let bits = |(v, near): &(u8, Vec<u8>)| (*v, near.iter().fold(0, |bits, w| bits | 1 << w));
    grow(&Vec::from_iter(question.graph.iter().map(bits)), question.size.len(), u128::MAX)
}
