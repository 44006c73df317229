//! The places of travellers who cross a river, packed in a word.

use super::Frontier;
use crate::Size;

pub struct Party {
    pub travellers: Vec<(u8, Vec<u8>)>,
    pub afraid: Vec<u8>,
}

/// The travellers are rivals in pairs. The last is afraid of the water, unless the input is flipped.
pub fn input(Size { n, flip }: Size) -> Party {
    let n = n as u8;
    let travellers = (0..n).map(|t| (t, Vec::from_iter((t ^ 1 < n).then_some(t ^ 1)))).collect();
    Party { travellers, afraid: Vec::from_iter((!flip).then_some(n - 1)) }
}

/// A state has a bit for each who is aboard, one for each who is across, and one for the ferry.
pub fn can_cross(party: &Party) -> bool {
    const FERRY: u64 = 1 << 63;
    let bits = |list: &[u8]| list.iter().fold(0_u64, |bits, t| bits | 1 << t);
    let rivals = party.travellers.iter().map(|(t, rivals)| (1_u64 << t, bits(rivals)));
    let (travellers, afraid) = (Vec::from_iter(rivals), bits(&party.afraid));
    let goal = travellers.iter().fold(0, |goal, (aboard, _)| goal | aboard << 32);
    let mut frontier = Frontier::new(0_u64);
    while let Some(state) = frontier.pop() {
        if state & !FERRY == goal {
            return true;
        }
        frontier.push(state ^ FERRY);
        for &(aboard, rivals) in &travellers {
            let far = aboard << 32;
            let bank = if state & FERRY == 0 { 0 } else { far };
            let may_board = state & far == bank && afraid & aboard == 0 && state & rivals == 0;
            if state & aboard != 0 || may_board {
                frontier.push(state ^ aboard ^ bank);
            }
        }
    }
    false
}
