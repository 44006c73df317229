//! Each recursion with a memo table by hand.

use super::inputs::Knapsack;
use rustc_hash::FxHashMap;
use std::hash::Hash;

type Memo<K> = FxHashMap<K, i64>;

fn memoised<K: Hash + Eq>(
    memo: &mut Memo<K>,
    key: K,
    work: impl FnOnce(&mut Memo<K>) -> i64,
) -> i64 {
    if let Some(&known) = memo.get(&key) {
        return known;
    }
    let found = work(memo);
    memo.insert(key, found);
    found
}

pub fn common((a, b): &(String, String)) -> i64 {
    fn go(a: &[char], b: &[char], memo: &mut Memo<(u32, u32)>) -> i64 {
        let ([x, xs @ ..], [y, ys @ ..]) = (a, b) else { return 0 };
        memoised(memo, (a.len() as u32, b.len() as u32), |memo| {
            if x == y { 1 + go(xs, ys, memo) } else { go(a, ys, memo).max(go(xs, b, memo)) }
        })
    }
    go(&Vec::from_iter(a.chars()), &Vec::from_iter(b.chars()), &mut Memo::default())
}

pub fn knapsack((items, room): &Knapsack) -> i64 {
    fn go(items: &[(u32, u32)], room: u32, memo: &mut Memo<(u32, u32)>) -> i64 {
        let &[(weight, worth), ref rest @ ..] = items else { return 0 };
        memoised(memo, (items.len() as u32, room), |memo| {
            let without = go(rest, room, memo);
            if weight > room {
                without
            } else {
                without.max(i64::from(worth) + go(rest, room - weight, memo))
            }
        })
    }
    go(items, *room, &mut Memo::default())
}

pub fn matrices(sides: &[u32]) -> i64 {
    fn go(sides: &[u32], i: u32, j: u32, memo: &mut Memo<(u32, u32)>) -> i64 {
        let side = |at: u32| i64::from(sides[at as usize]);
        memoised(memo, (i, j), |memo| {
            let split =
                |k| go(sides, i, k, memo) + go(sides, k, j, memo) + side(i) * side(k) * side(j);
            (i + 1..j).map(split).min().unwrap_or(0)
        })
    }
    go(sides, 0, sides.len() as u32 - 1, &mut Memo::default())
}

pub fn longest_path(edges: &[(u32, u32, u32)]) -> i64 {
    fn go(next: &FxHashMap<u32, Vec<(u32, u32)>>, v: u32, memo: &mut Memo<u32>) -> i64 {
        memoised(memo, v, |memo| {
            let ways = next.get(&v).into_iter().flatten();
            ways.map(|&(w, weight)| i64::from(weight) + go(next, w, memo)).fold(0, i64::max)
        })
    }
    let (mut next, mut memo) = (FxHashMap::<u32, Vec<_>>::default(), Memo::default());
    edges.iter().for_each(|&(v, w, weight)| next.entry(v).or_default().push((w, weight)));
    next.keys().map(|&v| go(&next, v, &mut memo)).fold(0, i64::max)
}
