//! Each table filled by loops.

use super::inputs::Knapsack;

pub fn common((a, b): &(String, String)) -> i64 {
    let (a, b) = (Vec::from_iter(a.chars()), Vec::from_iter(b.chars()));
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            table[i + 1][j + 1] =
                if x == y { 1 + table[i][j] } else { table[i][j + 1].max(table[i + 1][j]) };
        }
    }
    table[a.len()][b.len()]
}

pub fn knapsack((items, room): &Knapsack) -> i64 {
    let room = *room as usize;
    let mut table = vec![vec![0; room + 1]; items.len() + 1];
    for (i, &(weight, worth)) in items.iter().enumerate() {
        for left in 0..=room {
            let with =
                left.checked_sub(weight as usize).map(|rest| i64::from(worth) + table[i][rest]);
            table[i + 1][left] = table[i][left].max(with.unwrap_or(0));
        }
    }
    table[items.len()][room]
}

pub fn matrices(sides: &[u32]) -> i64 {
    let (n, side) = (sides.len(), |at: usize| i64::from(sides[at]));
    let mut table = vec![vec![0; n]; n];
    for i in (0..n).rev() {
        for j in i + 2..n {
            let split = |k: usize| table[i][k] + table[k][j] + side(i) * side(k) * side(j);
            table[i][j] = (i + 1..j).map(split).min().unwrap_or(0);
        }
    }
    table[0][n - 1]
}

/// In Kahn's order.
pub fn longest_path(edges: &[(u32, u32, u32)]) -> i64 {
    let n = edges.iter().map(|&(v, w, _)| v.max(w) as usize + 1).max().unwrap_or(0);
    let (mut next, mut waits, mut lengths) = (vec![Vec::new(); n], vec![0u32; n], vec![0; n]);
    for &(v, w, weight) in edges {
        next[v as usize].push((w as usize, i64::from(weight)));
        waits[w as usize] += 1;
    }
    let mut ready = Vec::from_iter((0..n).filter(|&v| waits[v] == 0));
    while let Some(v) = ready.pop() {
        for &(w, weight) in &next[v] {
            lengths[w] = i64::max(lengths[w], lengths[v] + weight);
            waits[w] -= 1;
            ready.extend((waits[w] == 0).then_some(w));
        }
    }
    lengths.into_iter().fold(0, i64::max)
}
