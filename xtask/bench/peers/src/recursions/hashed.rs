//! What a competent user writes: the plain recursion with an FxHashMap memo, or a worklist.
use super::inputs::{Gate, Graph, Nfa};
use super::{bits, image, mask, masks};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

type Memo<K, V = bool> = FxHashMap<K, V>;

/// The left recursion becomes a worklist over the ends found so far.
pub fn ambiguous(w: &[u8]) -> bool {
    fn ends(w: &[u8], i: u32, memo: &mut Memo<u32, Rc<[u32]>>) -> Rc<[u32]> {
        if let Some(known) = memo.get(&i) {
            return known.clone();
        }
        let mut todo = if w.get(i as usize) == Some(&b'a') { vec![i + 1] } else { vec![] };
        let mut found: FxHashSet<u32> = todo.iter().copied().collect();
        while let Some(k) = todo.pop() {
            todo.extend(ends(w, k, memo).iter().filter(|&&j| found.insert(j)));
        }
        memo.entry(i).or_insert(found.into_iter().collect()).clone()
    }
    ends(w, 0, &mut Memo::default()).contains(&(w.len() as u32))
}

pub fn interleave(x: &[u8], y: &[u8], z: &[u8]) -> bool {
    fn go(x: &[u8], y: &[u8], z: &[u8], memo: &mut Memo<(u32, u32)>) -> bool {
        let Some((c, rest)) = z.split_first() else { return x.is_empty() && y.is_empty() };
        let key = (x.len() as u32, y.len() as u32);
        if let Some(&known) = memo.get(&key) {
            return known;
        }
        let answer = x.first() == Some(c) && go(&x[1..], y, rest, memo)
            || y.first() == Some(c) && go(x, &y[1..], rest, memo);
        memo.insert(key, answer);
        answer
    }
    go(x, y, z, &mut Memo::default())
}

pub fn hamilton(graph: &Graph) -> bool {
    fn go(next: &[u32], v: u32, visited: u32, memo: &mut Memo<(u32, u32)>) -> bool {
        if let Some(&known) = memo.get(&(v, visited)) {
            return known;
        }
        let answer = visited == (1 << next.len()) - 1
            || bits(next[v as usize] & !visited).any(|w| go(next, w, visited | 1 << w, memo));
        memo.insert((v, visited), answer);
        answer
    }
    go(&masks(graph), 0, 1, &mut Memo::default())
}

pub fn subsets(nfa: &Nfa) -> bool {
    let (delta, accepting) = (nfa.delta.each_ref().map(|d| masks(d)), mask(&nfa.accepting));
    let mut todo = vec![mask(&nfa.start)];
    let mut seen: FxHashSet<u32> = todo.iter().copied().collect();
    while let Some(set) = todo.pop() {
        if set & accepting == 0 {
            return false;
        }
        todo.extend(delta.iter().map(|rows| image(rows, set)).filter(|&next| seen.insert(next)));
    }
    true
}

/// The memo never hits: this is the price of tabling what needs no table.
pub fn scan(list: &[bool]) -> bool {
    fn go(list: &[bool], i: u32, odd: bool, memo: &mut Memo<(u32, bool)>) -> bool {
        if let Some(&known) = memo.get(&(i, odd)) {
            return known;
        }
        let answer = list.get(i as usize).map_or(odd, |&b| go(list, i + 1, odd ^ b, memo));
        memo.insert((i, odd), answer);
        answer
    }
    go(list, 0, false, &mut Memo::default())
}

pub fn circuit(gates: &[Gate]) -> bool {
    fn go(gates: &[Gate], i: u32, memo: &mut Memo<u32>) -> bool {
        if let Some(&known) = memo.get(&i) {
            return known;
        }
        let answer = match gates[i as usize] {
            Gate::Leaf(v) => v,
            Gate::And(a, b) => go(gates, a, memo) & go(gates, b, memo),
            Gate::Or(a, b) => go(gates, a, memo) | go(gates, b, memo),
        };
        memo.insert(i, answer);
        answer
    }
    go(gates, gates.len() as u32 - 1, &mut Memo::default())
}
