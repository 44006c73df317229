//! Three-colouring by backtracking over one array. No state repeats, so it needs no memo.

use crate::{Rng, Size};

/// Each vertex is joined to two that come before it, or at times one. The last four are joined
/// only to each other: all of them, or all but one pair if the input is flipped.
pub fn input(Size { n, flip }: Size) -> Vec<(u8, Vec<u8>)> {
    let (mut rng, clique) = (Rng(8), n - 4);
    let mut edges =
        Vec::from_iter((1..clique).flat_map(|v| [(v, rng.below(v)), (v, rng.below(v))]));
    let pairs = (clique..n).flat_map(|v| (clique..v).map(move |w| (v, w)));
    edges.extend(pairs.skip(usize::from(flip)));
    edges.dedup();
    let mut graph = Vec::from_iter((0..n as u8).map(|v| (v, Vec::new())));
    for (v, w) in edges {
        graph[v as usize].1.push(w as u8);
        graph[w as usize].1.push(v as u8);
    }
    graph
}

pub fn colourable(graph: &[(u8, Vec<u8>)]) -> bool {
    fn paint(graph: &[(u8, Vec<u8>)], colours: &mut [Option<u8>]) -> bool {
        let [(v, neighbours), rest @ ..] = graph else { return true };
        for colour in [Some(0), Some(1), Some(2)] {
            if neighbours.iter().all(|&w| colours[usize::from(w)] != colour) {
                colours[usize::from(*v)] = colour;
                if paint(rest, colours) {
                    return true;
                }
            }
        }
        colours[usize::from(*v)] = None;
        false
    }
    paint(graph, &mut vec![None; graph.len()])
}
