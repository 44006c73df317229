//! The practical limit: arrays and word-parallel bitsets, in a hand-picked evaluation order.
use super::inputs::{Gate, Graph, Nfa};
use super::{bits, image, mask, masks};

fn get(set: &[u64], i: usize) -> bool {
    set[i / 64] >> (i % 64) & 1 == 1
}

fn put(set: &mut [u64], i: usize) {
    set[i / 64] |= 1 << (i % 64);
}

/// Row `i` is ends(i); rows are filled right to left.
pub fn ambiguous(w: &[u8]) -> bool {
    let (n, width) = (w.len(), w.len() / 64 + 1);
    let mut ends = vec![0u64; (n + 1) * width];
    for i in (0..n).rev().filter(|&i| w[i] == b'a') {
        let (row, later) = ends[i * width..].split_at_mut(width);
        put(row, i + 1);
        for (k, other) in (i + 1..).zip(later.chunks_exact(width)) {
            if get(row, k) {
                row.iter_mut().zip(other).for_each(|(r, o)| *r |= o);
            }
        }
    }
    get(&ends, n)
}

/// After `k` symbols of `z`, bit `i` of `live` is the state (i, k - i).
pub fn interleave(x: &[u8], y: &[u8], z: &[u8]) -> bool {
    let (n, width) = (z.len(), x.len() / 64 + 1);
    if x.len() + y.len() != n {
        return false;
    }
    let (x_width, y_width) = (width, n / 64 + width + 1);
    let (mut in_x, mut in_y) = (vec![0u64; 256 * x_width], vec![0u64; 256 * y_width]);
    x.iter().enumerate().for_each(|(i, &c)| put(&mut in_x[c as usize * x_width..], i));
    y.iter().enumerate().for_each(|(j, &c)| put(&mut in_y[c as usize * y_width..], n - j));
    let mut live = vec![0u64; width];
    live[0] = 1;
    for (k, &c) in z.iter().enumerate() {
        let xs = &in_x[c as usize * x_width..];
        let ys = &in_y[c as usize * y_width + (n - k) / 64..];
        let mut carry = 0;
        for ((set, xs), ys) in live.iter_mut().zip(xs).zip(ys.windows(2)) {
            let ys = (((ys[1] as u128) << 64 | ys[0] as u128) >> ((n - k) % 64)) as u64;
            let took_x = *set & xs;
            *set = *set & ys | took_x << 1 | carry;
            carry = took_x >> 63;
        }
    }
    get(&live, x.len())
}

/// `at[visited / 2]` is the set of current vertices (vertex 0 is always visited).
pub fn hamilton(graph: &Graph) -> bool {
    let next = masks(graph);
    let mut at = vec![0u32; 1 << (graph.len() - 1)];
    at[0] = 1;
    for half in 0..at.len() {
        for w in bits(image(&next, at[half]) >> 1 & !(half as u32)) {
            at[half | 1 << w] |= 2 << w;
        }
    }
    at[at.len() - 1] != 0
}

/// One table per byte of a set gives its successors on both symbols at once.
pub fn subsets(nfa: &Nfa) -> bool {
    let states = nfa.delta[0].len();
    let mut step = [[0u64; 256]; 4];
    for q in 0..states {
        let both = mask(&nfa.delta[0][q]) as u64 | (mask(&nfa.delta[1][q]) as u64) << 32;
        let (table, bit) = (&mut step[q / 8], 1 << (q % 8));
        (0..bit).for_each(|low| table[bit | low] = table[low] | both);
    }
    let (start, accepting) = (mask(&nfa.start), mask(&nfa.accepting));
    let (mut seen, mut queue, mut done) = (vec![0u64; (1 << states) / 64 + 1], vec![start], 0);
    put(&mut seen, start as usize);
    while let Some(&set) = queue.get(done) {
        if set & accepting == 0 {
            return false;
        }
        let both =
            step.iter().zip(set.to_le_bytes()).fold(0, |m, (table, b)| m | table[b as usize]);
        for next in [both as u32, (both >> 32) as u32] {
            if !get(&seen, next as usize) {
                put(&mut seen, next as usize);
                queue.push(next);
            }
        }
        done += 1;
    }
    true
}

pub fn scan(list: &[bool]) -> bool {
    let (blocks, tail) = list.as_chunks::<64>();
    let lanes = blocks
        .iter()
        .fold([0u8; 64], |odd, block| std::array::from_fn(|i| odd[i] ^ block[i] as u8));
    lanes.into_iter().chain(tail.iter().map(|&b| b as u8)).fold(0, |odd, b| odd ^ b) == 1
}

pub fn circuit(gates: &[Gate]) -> bool {
    let mut value = vec![false; gates.len()];
    for (i, &gate) in gates.iter().enumerate() {
        value[i] = match gate {
            Gate::Leaf(v) => v,
            Gate::And(a, b) => value[a as usize] & value[b as usize],
            Gate::Or(a, b) => value[a as usize] | value[b as usize],
        };
    }
    value[gates.len() - 1]
}
