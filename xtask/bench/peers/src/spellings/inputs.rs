//! The input of each job, from its size alone.

use crate::Rng;
use crate::relations::inputs::{Names, Pairs};
use rustc_hash::FxHashSet;

pub struct Graph {
    pub nodes: Vec<u32>,
    pub edges: Pairs,
}

pub struct Shop {
    pub customers: Pairs,
    pub parts: Pairs,
    pub orders: Pairs,
    pub items: Pairs,
}

pub struct Drive {
    pub users: Vec<String>,
    pub documents: Vec<String>,
    pub members: Names,
    pub parents: Names,
    pub viewers: Names,
}

pub(super) fn distinct(rows: impl IntoIterator<Item = (u32, u32)>) -> Pairs {
    let mut seen = FxHashSet::default();
    rows.into_iter().filter(|&row| seen.insert(row)).collect()
}

pub(super) fn random_pairs(rng: &mut Rng, below: u32, count: u32) -> Pairs {
    distinct((0..count).map(|_| (rng.below(below), rng.below(below))))
}

/// `2 * n` random edges. A ring of 20 puts vertex 0 in the large component at every size.
pub fn directed(n: u32) -> Graph {
    let ring = (0..20).map(|v| (v, (v + 1) % 20));
    let edges = distinct(random_pairs(&mut Rng(1), n, 2 * n).into_iter().chain(ring));
    Graph { nodes: (0..n).collect(), edges }
}

/// `n` random edges.
pub fn undirected(n: u32) -> Graph {
    Graph { nodes: (0..n).collect(), edges: random_pairs(&mut Rng(3), n, n) }
}

/// A random tree from vertex 0, and `n / 2` more edges.
pub fn flow_graph(n: u32) -> Graph {
    let mut rng = Rng(3);
    let more = random_pairs(&mut rng, n, n / 2);
    let edges = distinct(more.into_iter().chain((1..n).map(|v| (rng.below(v), v))));
    Graph { nodes: (0..n).collect(), edges }
}

/// `n` upward edges among `n / 8` vertices. The k-th busiest has a degree of about k^(-2/3).
pub fn skewed(n: u32) -> Pairs {
    let (mut rng, mut ids) = (Rng(4), Vec::from_iter(0..n / 8));
    rng.shuffle(&mut ids);
    let mut vertex = || {
        let share = f64::from(rng.below(1 << 30)) / f64::from(1 << 30);
        ids[(share.powi(3) * f64::from(n / 8)) as usize]
    };
    let edges = (0..n).map(|_| (vertex(), vertex())).filter(|(a, b)| a != b);
    distinct(edges.map(|(a, b)| (a.min(b), a.max(b))))
}

/// `n` people in 20 generations, each with two parents.
pub fn generations(n: u32) -> Pairs {
    let (mut rng, width) = (Rng(2), n / 20);
    let children = (width..20 * width).flat_map(|child| [child; 2]);
    distinct(children.map(|child| (child, (child / width - 1) * width + rng.below(width))))
}

/// `n` orders of 4 items, `n / 10` customers in 10 nations, and `n / 10` parts of 10 kinds.
pub fn shop(n: u32) -> Shop {
    let mut rng = Rng(5);
    Shop {
        customers: (0..n / 10).map(|customer| (customer, rng.below(10))).collect(),
        parts: (0..n / 10).map(|part| (part, rng.below(10))).collect(),
        orders: (0..n).map(|order| (order, rng.below(n / 10))).collect(),
        items: distinct((0..4 * n).map(|item| (item / 4, rng.below(n / 10)))),
    }
}

/// `n` variables in modules of 200, each with 120 assignments and 60 dereferences.
pub fn modules(n: u32) -> [Pairs; 2] {
    let mut rng = Rng(7);
    [120, 60].map(|count| {
        let module = |first| {
            let pairs = random_pairs(&mut rng, 200, count).into_iter();
            pairs.map(move |(a, b)| (first + a, first + b))
        };
        (0..n / 200).map(|module| 200 * module).flat_map(module).collect()
    })
}

/// `n` documents in a tree of `n / 10` folders, and `n / 2` users in a tree of `n / 50` groups.
pub fn drive(n: u32) -> Drive {
    let (mut rng, folders, groups) = (Rng(9), n / 10, n / 50);
    let (folder, group) = (|i| format!("folder-{i}"), |i| format!("group-{i}"));
    let users = Vec::from_iter((0..n / 2).map(|i| format!("user-{i}")));
    let documents = Vec::from_iter((0..n).map(|i| format!("document-{i}")));
    let mut members = Vec::from_iter((1..groups).map(|g| (group((g - 1) / 8), group(g))));
    let twice = users.iter().flat_map(|user| [user; 2]);
    members.extend(twice.map(|user| (group(rng.below(groups)), user.clone())));
    let mut parents = Vec::from_iter((1..folders).map(|f| (folder(f), folder((f - 1) / 8))));
    parents.extend(documents.iter().map(|it| (it.clone(), folder(rng.below(folders)))));
    let mut viewers = Vec::from_iter((1..folders).map(|f| (folder(f), group(rng.below(groups)))));
    viewers
        .extend(documents.iter().map(|it| (it.clone(), users[rng.below(n / 2) as usize].clone())));
    Drive { users, documents, members, parents, viewers }
}
