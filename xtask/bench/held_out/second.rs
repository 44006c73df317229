//! A protocol that keeps N caches coherent. A state is a function from caches to the state of their line.

use peers::searches::Frontier;
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        data Line = Invalid | Reading | Writing | Shared | Modified;
        input caches : [u8];
        /// The caches that miss the news of a write.
        input deaf : [u8];

        /// Can one cache have modified the line while another shares it?
        pub can_go_stale : bool;
        can_go_stale = run (|_| Invalid);

        run Of = is_stale Of || (let cache <- caches in run (step cache (Of cache) Of));
        is_stale Of = any (|c| Of c == Modified) caches && any (|c| Of c == Shared) caches;

        step cache Invalid Of = set cache (choose Reading Writing) Of;
        step cache Reading Of = |c| if c == cache || Of c == Modified then Shared else Of c;
        step cache Writing Of = |c| if c == cache then Modified else after_write c (Of c);
        step cache Shared Of = set cache (choose Writing Invalid) Of;
        step cache Modified Of = set cache Invalid Of;

        set cache line Of c = if c == cache then line else Of c;
        after_write c line =
            if (line == Shared || line == Modified) && !member c deaf then Invalid else line;
    }
}

struct System {
    caches: Vec<u8>,
    deaf: Vec<u8>,
}

fn main() -> ExitCode {
    Contest::new(2..=16)
        .ours(system, |System { caches, deaf }| {
            program::Inputs { caches, deaf }.load().can_go_stale().accepts()
        })
        .peer("hashed", system, can_go_stale)
        .finish()
}

/// No cache is deaf, unless the input is flipped.
fn system(Size { n, flip }: Size) -> System {
    System { caches: (0..n as u8).collect(), deaf: Vec::from_iter(flip.then_some(n as u8 - 1)) }
}

/// A state is one word, with a field for each state of a line but the first, and a bit there for each cache.
fn can_go_stale(system: &System) -> bool {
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
