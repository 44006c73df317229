//! Subgraph isomorphism by backtracking, with a matrix of bits for the host.

use crate::{Rng, Size};

pub struct Question {
    pub edges: Vec<(u8, u8)>,
    pub hosts: Vec<u8>,
    pub pattern: Vec<(u8, Vec<u8>)>,
}

/// A ring of seven in a bipartite graph on N vertices. Flipped, a ring of four.
pub fn input(Size { n, flip }: Size) -> Question {
    let (mut rng, n, last) = (Rng(1), n as u8, if flip { 3 } else { 6 });
    let pairs = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
    let joined = pairs.filter(|(a, b)| (a + b) % 2 == 1 && rng.below(10) < 4);
    let earlier = |v: u8| v.checked_sub(1).into_iter().chain((v == last).then_some(0)).collect();
    Question {
        edges: joined.flat_map(|(a, b)| [(a, b), (b, a)]).collect(),
        hosts: (0..n).collect(),
        pattern: (0..=last).map(|v| (v, earlier(v))).collect(),
    }
}

pub fn embeds(question: &Question) -> bool {
    fn place(
        hosts: &[u8],
        near: &[u64],
        pattern: &[(u8, Vec<u8>)],
        at: &mut [u8],
        used: u64,
    ) -> bool {
        let [(v, earlier), rest @ ..] = pattern else { return true };
        hosts.iter().any(|&host| {
            let is_near = |&u: &u8| near[usize::from(at[usize::from(u)])] >> host & 1 == 1;
            used >> host & 1 == 0 && earlier.iter().all(is_near) && {
                at[usize::from(*v)] = host;
                place(hosts, near, rest, at, used | 1 << host)
            }
        })
    }
    let mut near = [0; 64];
    question.edges.iter().for_each(|&(a, b)| near[usize::from(a)] |= 1 << b);
    place(&question.hosts, &near, &question.pattern, &mut [0; 16], 0)
}
