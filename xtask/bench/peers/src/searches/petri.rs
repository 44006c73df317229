//! The markings of a Petri net, with a bit for each place.

use super::{Frontier, bits};
use crate::Size;

pub struct Net {
    pub transitions: Vec<(Vec<u8>, Vec<u8>)>,
    pub start: Vec<u8>,
    pub bad: Vec<u8>,
}

/// N diners, who take both forks at once. It is bad for two neighbours to eat, or if the input is flipped,
/// for two who are not.
pub fn input(Size { n, flip }: Size) -> Net {
    let (n, mut transitions) = (n as u8, Vec::new());
    for seat in 0..n {
        let (idle, eating) =
            (vec![3 * seat, 3 * ((seat + 1) % n), 3 * seat + 1], vec![3 * seat + 2]);
        transitions.extend([(idle.clone(), eating.clone()), (eating, idle)]);
    }
    let start = (0..n).flat_map(|seat| [3 * seat, 3 * seat + 1]).collect();
    Net { transitions, start, bad: vec![2, if flip { 8 } else { 5 }] }
}

pub fn can_mark(net: &Net) -> bool {
    let transitions = Vec::from_iter(
        net.transitions.iter().map(|(from, to)| (bits::<u128>(from), bits::<u128>(to))),
    );
    let (bad, mut frontier) = (bits::<u128>(&net.bad), Frontier::new(bits::<u128>(&net.start)));
    while let Some(has) = frontier.pop() {
        if has & bad == bad {
            return true;
        }
        for &(from, to) in transitions.iter().filter(|it| has & it.0 == it.0) {
            frontier.push(has & !from | to);
        }
    }
    false
}
