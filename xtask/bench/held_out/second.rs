//! A ferry that takes N travellers over a river. A state is a function from travellers to places.

use peers::searches::Frontier;
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        data Place = Near | Aboard | Far;

        /// Given each traveller with those beside whom they will not sit: can all get across?
        pub can_cross : [(u8, [u8])] -> [u8] -> bool;
        can_cross travellers afraid = ferry travellers afraid Near (|_| Near);

        ferry travellers afraid bank At = if all (|(t, _)| At t == Far) travellers then true else choose
            (ferry travellers afraid (opposite bank) At)
            (let (t, rivals) <- travellers in
                if At t == Aboard then ferry travellers afraid bank (put t bank At)
                else At t == bank && !member t afraid && !any (|r| At r == Aboard) rivals
                    && ferry travellers afraid bank (put t Aboard At));

        put t place At u = if u == t then place else At u;
        opposite Near = Far;
        opposite Far = Near;
    }
}

struct Party {
    travellers: Vec<(u8, Vec<u8>)>,
    afraid: Vec<u8>,
}

fn main() -> ExitCode {
    Contest::new(2..=31)
        .ours(party, |it| program::can_cross(&it.travellers, &it.afraid).accepts())
        .peer("hashed", party, can_cross)
        .finish()
}

/// The travellers are rivals in pairs. The last is afraid of the water, unless the input is flipped.
fn party(Size { n, flip }: Size) -> Party {
    let n = n as u8;
    let travellers = (0..n).map(|t| (t, Vec::from_iter((t ^ 1 < n).then_some(t ^ 1)))).collect();
    Party { travellers, afraid: Vec::from_iter((!flip).then_some(n - 1)) }
}

/// A state has a bit for each who is aboard, one for each who is across, and one for the ferry.
fn can_cross(party: &Party) -> bool {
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
