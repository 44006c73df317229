//! Six jobs on which the rewriting stage was not tuned: the input of each, and its rules in Ascent.

use super::inputs::{distinct, random_pairs};
use crate::Rng;
use crate::relations::inputs::{Code, Pairs};
use ascent::ascent_run;

pub fn pointers(code: &Code) -> Pairs {
    ascent_run! {
        relation copy(u32, u32) = code.copies.clone();
        relation load(u32, u32) = code.loads.clone();
        relation store(u32, u32) = code.stores.clone();
        relation points(u32, u32) = distinct(code.addresses.iter().copied());
        points(a, o) <-- copy(a, b), points(b, o);
        points(a, o) <-- load(a, b), points(b, p), points(p, o);
        points(p, o) <-- store(a, b), points(a, p), points(b, o);
    }
    .points
}

/// The flows, reads and writes of `n` statements, in functions of 100 with 20 variables each.
pub fn statements(n: u32) -> [Pairs; 3] {
    let mut rng = Rng(11);
    let mut flows = Pairs::from_iter((1..n).filter(|to| to % 100 > 0).map(|to| (to - 1, to)));
    flows.extend((0..n).step_by(5).map(|from| (from, from / 100 * 100 + rng.below(100))));
    let mut accesses = || (0..n).map(|at| (at, at / 100 * 20 + rng.below(20))).collect();
    [distinct(flows), accesses(), accesses()]
}

pub fn dead_stores([flows, reads, writes]: &[Pairs; 3]) -> Pairs {
    ascent_run! {
        relation flow(u32, u32) = flows.clone();
        relation write(u32, u32) = writes.clone();
        relation live(u32, u32) = reads.clone();
        relation live_after(u32, u32);
        relation dead(u32, u32);
        live_after(p, v) <-- live(q, v), flow(p, q);
        live(p, v) <-- live_after(p, v), !write(p, v);
        dead(p, v) <-- write(p, v), !live_after(p, v);
    }
    .dead
}

/// `n` assemblies, each of three with lower numbers. The last tenth are products.
pub fn assemblies(n: u32) -> (Vec<u32>, Pairs) {
    let mut rng = Rng(12);
    let uses = (100..n).flat_map(|whole| [whole; 3]).map(|whole| (whole, rng.below(whole)));
    ((n - n / 10..n).collect(), distinct(uses))
}

/// The products that contain part 7.
pub fn recall((products, uses): &(Vec<u32>, Pairs)) -> Vec<(u32,)> {
    ascent_run! {
        relation uses(u32, u32) = uses.clone();
        relation contains(u32);
        relation recalled(u32);
        contains(whole) <-- uses(whole, 7);
        contains(whole) <-- contains(middle), uses(whole, middle);
        recalled(product) <-- for &product in products, contains(product);
    }
    .recalled
}

/// The homes of `n` people in 10 towns, and five whom each follows.
pub fn people(n: u32) -> [Pairs; 2] {
    let mut rng = Rng(13);
    [(0..n).map(|person| (person, rng.below(10))).collect(), random_pairs(&mut rng, n, 5 * n)]
}

/// The suggestions in town 3.
pub fn suggestions([homes, follows]: &[Pairs; 2]) -> Pairs {
    ascent_run! {
        relation home(u32, u32) = homes.clone();
        relation follows(u32, u32) = follows.clone();
        relation suggested(u32, u32);
        suggested(a, b) <-- home(a, 3), follows(a, idol), follows(b, idol), home(b, 3),
            if a != b, !follows(a, b);
    }
    .suggested
}

pub struct Methods {
    pub methods: Vec<u32>,
    pub mains: Vec<u32>,
    pub calls: Pairs,
    pub overrides: Pairs,
}

/// `n` methods with two calls each. A quarter override an earlier one, and 20 are entry points.
pub fn methods(n: u32) -> Methods {
    let mut rng = Rng(14);
    Methods {
        methods: (0..n).collect(),
        mains: (0..20).map(|_| rng.below(n)).collect(),
        calls: random_pairs(&mut rng, n, 2 * n),
        overrides: (4..n).step_by(4).map(|method| (method, rng.below(method))).collect(),
    }
}

pub fn dead_code(code: &Methods) -> Vec<(u32,)> {
    ascent_run! {
        relation call(u32, u32) = code.calls.clone();
        relation overrides(u32, u32) = code.overrides.clone();
        relation target(u32);
        relation used(u32);
        relation unused(u32);
        used(m) <-- for &m in &code.mains;
        target(callee) <-- used(m), call(m, callee);
        target(other) <-- target(m), overrides(other, m);
        used(m) <-- target(m);
        unused(m) <-- for &m in &code.methods, !used(m);
    }
    .unused
}

/// `n` packages that each need three older ones. One in a hundred has an advisory.
pub fn registry(n: u32) -> (Vec<u32>, Pairs, Pairs) {
    let mut rng = Rng(15);
    let needs = distinct((1..n).flat_map(|new| [new; 3]).map(|new| (new, rng.below(new))));
    let advisories = (0..n / 100).map(|_| (rng.below(n), rng.below(1000)));
    ((0..n).collect(), needs, distinct(advisories))
}

pub fn severity((_, needs, advisories): &(Vec<u32>, Pairs, Pairs)) -> Pairs {
    ascent_run! {
        relation needs(u32, u32) = needs.clone();
        lattice worst(u32, u32);
        worst(p, score) <-- for &(p, score) in advisories;
        worst(p, *score) <-- worst(q, score), needs(p, q);
    }
    .worst
}
