//! The pebble game on a pyramid of N rows. A position is the set of vertices with a pebble, and the
//! number of pebbles in hand.

use peers::searches::Frontier;
use peers::{Contest, Size};
use std::process::ExitCode;

consfree::consfree! {
    mod program {
        input vertices : [(u8, [u8])]; // each with those that it rests on
        input counts : [(u8, u8)];     // a number and the next

        /// Given the pebbles in hand: can one be put on this vertex?
        pub reaches : u8 -> u8 -> bool;
        reaches hand top = play hand top (|_| false);

        play hand top On = On top || (let (v, beneath) <- vertices in
            if On v then play (lookup hand counts) top (|w| w != v && On w)
            else all On beneath && (let (less, ^hand) <- counts in play less top (|w| w == v || On w)));
    }
}

struct Pyramid {
    /// The top comes first.
    vertices: Vec<(u8, Vec<u8>)>,
    pebbles: u8,
}

fn main() -> ExitCode {
    Contest::new(2..=10)
        .ours(pyramid, |it| {
            let counts = Vec::from_iter((0..it.pebbles).map(|n| (n, n + 1)));
            program::Inputs { vertices: &it.vertices, counts }
                .load()
                .reaches(it.pebbles, 0)
                .accepts()
        })
        .peer("hashed", pyramid, reaches)
        .finish()
}

/// The top needs N + 1 pebbles, and only the flipped input has so many.
fn pyramid(Size { n, flip }: Size) -> Pyramid {
    let rows = n as u8;
    let at = |row: u8, column: u8| row * (row + 1) / 2 + column;
    let vertex = |row, column| {
        let beneath = (column..column + 2).filter(|_| row + 1 < rows);
        (at(row, column), beneath.map(|column| at(row + 1, column)).collect())
    };
    let places = (0..rows).flat_map(|row| (0..=row).map(move |column| (row, column)));
    let vertices = places.map(|(row, column)| vertex(row, column)).collect();
    Pyramid { vertices, pebbles: rows + u8::from(flip) }
}

fn reaches(pyramid: &Pyramid) -> bool {
    let bits = |list: &[u8]| list.iter().fold(0_u64, |bits, v| bits | 1 << v);
    let vertices = pyramid.vertices.iter().map(|(v, beneath)| (1_u64 << v, bits(beneath)));
    let (vertices, mut frontier) = (Vec::from_iter(vertices), Frontier::new(0_u64));
    while let Some(on) = frontier.pop() {
        if on & 1 == 1 {
            return true;
        }
        let has_spare = on.count_ones() < pyramid.pebbles.into();
        for &(vertex, beneath) in &vertices {
            if on & vertex != 0 || has_spare && on & beneath == beneath {
                frontier.push(on ^ vertex);
            }
        }
    }
    false
}
