//! The subset construction on an automaton with many states.

use super::Frontier;
use crate::{Rng, Size};

/// The automaton remembers this many letters, so it has 2^MEMORY sets of states.
const MEMORY: usize = 15;

/// It starts in state 0.
pub struct Nfa {
    pub states: usize,
    pub edges: Vec<(u8, char, u8)>,
    pub finals: Vec<u8>,
}

/// State 0 loops, and on `a` also enters several chains, whose states are numbered at random.
/// State 0 accepts, unless the input is flipped.
pub fn input(Size { n, flip }: Size) -> Nfa {
    let mut others = Vec::from_iter((1..n).map(|state| state as u8));
    Rng(7).shuffle(&mut others);
    let mut edges = vec![(0, 'a', 0), (0, 'b', 0)];
    for chain in others.chunks(MEMORY) {
        edges.push((0, 'a', chain[0]));
        edges.extend(chain.windows(2).flat_map(|pair| ['a', 'b'].map(|c| (pair[0], c, pair[1]))));
    }
    Nfa { states: n as usize, edges, finals: vec![if flip { others[0] } else { 0 }] }
}

pub fn rejects_some(nfa: &Nfa) -> bool {
    match nfa.states {
        ..=64 => search::<1>(nfa),
        65..=128 => search::<2>(nfa),
        _ => search::<4>(nfa),
    }
}

fn search<const WORDS: usize>(nfa: &Nfa) -> bool {
    let put = |set: &mut [u64; WORDS], state: u8| set[usize::from(state / 64)] |= 1 << (state % 64);
    let (mut start, mut finals) = ([0; WORDS], [0; WORDS]);
    put(&mut start, 0);
    nfa.finals.iter().for_each(|&state| put(&mut finals, state));
    let mut delta = [vec![[0; WORDS]; nfa.states], vec![[0; WORDS]; nfa.states]];
    for &(from, letter, to) in &nfa.edges {
        put(&mut delta[usize::from(letter == 'b')][usize::from(from)], to);
    }
    let mut frontier = Frontier::new(start);
    while let Some(set) = frontier.pop() {
        if set.iter().zip(finals).all(|(word, finals)| word & finals == 0) {
            return true;
        }
        for rows in &delta {
            let mut next = [0; WORDS];
            for (at, mut word) in set.into_iter().enumerate() {
                while word != 0 {
                    let row = rows[at * 64 + word.trailing_zeros() as usize];
                    next.iter_mut().zip(row).for_each(|(next, row)| *next |= row);
                    word &= word - 1;
                }
            }
            frontier.push(next);
        }
    }
    false
}
