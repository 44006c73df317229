//! A knight's path by backtracking, with a bit for each square. States repeat, but a memo would cost more.

use crate::Size;

pub struct Question {
    pub moves: Vec<(u8, u8)>,
    pub start: u8,
    pub steps: Vec<()>,
}

/// A board of 4 by N squares has no tour from an inner line. Flipped, a path of N moves will do.
pub fn input(Size { n, flip }: Size) -> Question {
    let squares = 4 * n as u8;
    let pairs = (0..squares).flat_map(|a| (0..squares).map(move |b| (a, b)));
    let moves =
        pairs.filter(|&(a, b)| (a % 4).abs_diff(b % 4) * (a / 4).abs_diff(b / 4) == 2).collect();
    Question {
        moves,
        start: 5,
        steps: vec![(); if flip { n as usize } else { usize::from(squares) - 1 }],
    }
}

pub fn can_tour(question: &Question) -> bool {
    fn tour(next: &[Vec<u8>], at: u8, steps: usize, seen: u64) -> bool {
        let goes_on = |&to: &u8| seen >> to & 1 == 0 && tour(next, to, steps - 1, seen | 1 << to);
        steps == 0 || next[usize::from(at)].iter().any(goes_on)
    }
    let mut next = vec![Vec::new(); 64];
    question.moves.iter().for_each(|&(from, to)| next[usize::from(from)].push(to));
    tour(&next, question.start, question.steps.len(), 1 << question.start)
}
