//! Vertex cover by backtracking, with a bit for each vertex. States repeat, but a memo would cost more.

use crate::{Rng, Size};

pub struct Question {
    pub edges: Vec<(u8, u8)>,
    pub guards: Vec<()>,
}

/// N guards for 200 edges among 64 vertices, or one for each vertex if the input is flipped.
pub fn input(Size { n, flip }: Size) -> Question {
    let mut rng = Rng(3);
    let edges = (0..200).map(|_| (rng.below(64) as u8, rng.below(64) as u8)).collect();
    Question { edges, guards: vec![(); if flip { 64 } else { n as usize }] }
}

pub fn can_guard(question: &Question) -> bool {
    fn cover(edges: &[(u8, u8)], guards: usize, has: u64) -> bool {
        let Some(at) = edges.iter().position(|&(a, b)| (has >> a | has >> b) & 1 == 0) else {
            return true;
        };
        let ((a, b), rest) = (edges[at], &edges[at + 1..]);
        guards > 0 && [a, b].iter().any(|v| cover(rest, guards - 1, has | 1 << v))
    }
    cover(&question.edges, question.guards.len(), 0)
}
