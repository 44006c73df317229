//! Serial Ascent, demand-driven. Inputs are read in place rather than loaded into relations.
//! Where every call is a tail call, the demand relation alone decides the answer.
use super::inputs::{Gate, Graph, Nfa};
use super::{bits, image, mask, masks};
use ascent::ascent_run;

pub fn ambiguous(w: &[u8]) -> bool {
    let run = ascent_run! {
        relation call(u32) = vec![(0,)];
        relation ends(u32, u32);
        ends(i, i + 1) <-- call(i), if w.get(*i as usize) == Some(&b'a');
        ends(i, j) <-- ends(i, k), ends(k, j);
        call(k) <-- ends(_, k);
    };
    run.ends.contains(&(0, w.len() as u32))
}

pub fn interleave(x: &[u8], y: &[u8], z: &[u8]) -> bool {
    let fits = |s: &[u8], at: u32, k: u32| {
        s.get(at as usize).is_some_and(|c| z.get(k as usize) == Some(c))
    };
    let run = ascent_run! {
        relation call(u32, u32) = vec![(0, 0)];
        call(i + 1, j) <-- call(i, j), if fits(x, *i, i + j);
        call(i, j + 1) <-- call(i, j), if fits(y, *j, i + j);
    };
    x.len() + y.len() == z.len() && run.call.last() == Some(&(x.len() as u32, y.len() as u32))
}

pub fn hamilton(graph: &Graph) -> bool {
    let next = masks(graph);
    let run = ascent_run! {
        relation call(u32, u32) = vec![(0, 1)];
        call(w, visited | 1 << w) <-- call(v, visited), for w in bits(next[*v as usize] & !visited);
    };
    run.call.iter().any(|&(_, visited)| visited == (1 << graph.len()) - 1)
}

pub fn subsets(nfa: &Nfa) -> bool {
    let (delta, accepting) = (nfa.delta.each_ref().map(|d| masks(d)), mask(&nfa.accepting));
    let run = ascent_run! {
        relation call(u32) = vec![(mask(&nfa.start),)];
        call(image(rows, *set)) <-- call(set), for rows in &delta;
    };
    run.call.iter().all(|(set,)| set & accepting != 0)
}

pub fn scan(list: &[bool]) -> bool {
    let run = ascent_run! {
        relation call(u32, bool) = vec![(0, false)];
        call(i + 1, odd ^ b) <-- call(i, odd), if let Some(b) = list.get(*i as usize);
    };
    run.call.last() == Some(&(list.len() as u32, true))
}

/// Joins are kept binary: the obvious three-way join takes quadratic time.
pub fn circuit(gates: &[Gate]) -> bool {
    let root = gates.len() as u32 - 1;
    let run = ascent_run! {
        relation call(u32) = vec![(root,)];
        relation needs_left(u32, u32);
        relation needs_right(u32, u32, bool);
        relation value(u32, bool);
        call(a), call(b) <-- call(i), if let Gate::And(a, b) | Gate::Or(a, b) = gates[*i as usize];
        needs_left(a, i) <-- call(i), if let Gate::And(a, _) | Gate::Or(a, _) = gates[*i as usize];
        value(i, v) <-- call(i), if let Gate::Leaf(v) = gates[*i as usize];
        needs_right(b, i, u) <--
            value(a, u), needs_left(a, i), if let Gate::And(_, b) | Gate::Or(_, b) = gates[*i as usize];
        value(i, if let Gate::And(..) = gates[*i as usize] { u & v } else { u | v }) <--
            value(b, v), needs_right(b, i, u);
    };
    run.value.contains(&(root, true))
}
