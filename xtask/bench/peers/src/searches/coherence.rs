//! A protocol that keeps caches coherent.

use super::Frontier;
use crate::Size;

pub struct System {
    pub caches: Vec<u8>,
    pub deaf: Vec<u8>,
}

/// No cache is deaf, unless the input is flipped.
pub fn system(Size { n, flip }: Size) -> System {
    System { caches: (0..n as u8).collect(), deaf: Vec::from_iter(flip.then_some(n as u8 - 1)) }
}

/// A state is one word, with a field for each state of a line but the first, and a bit there for each cache.
pub fn can_go_stale(system: &System) -> bool {
    let [reading, writing, shared, modified] = [0, 16, 32, 48].map(|shift| 1_u64 << shift);
    let all = 0xFFFF;
    let hearing = system.deaf.iter().fold(all, |hearing, cache| hearing & !(1 << cache));
    let mut frontier = Frontier::new(0_u64);
    while let Some(state) = frontier.pop() {
        let (sharers, owners) = ((state / shared) & all, state / modified);
        if sharers != 0 && owners != 0 {
            return true;
        }
        for &cache in &system.caches {
            let is = |line: u64| state & line << cache != 0;
            let others = state & !((reading | writing | shared | modified) << cache);
            if is(reading) {
                frontier.push(others & !(all * modified) | (owners * shared) | shared << cache);
            } else if is(writing) {
                frontier.push(others & !(hearing * (shared | modified)) | modified << cache);
            } else if is(modified) {
                frontier.push(others);
            } else {
                frontier.push(others | writing << cache);
                frontier.push(if is(shared) { others } else { others | reading << cache });
            }
        }
    }
    false
}
