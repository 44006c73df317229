//! The jobs in Ascent. It has no demand of its own, so a query with a bound argument is specialised
//! to it by hand.

use super::inputs::{Drive, Graph, Shop};
use crate::relations::inputs::{Names, Pairs};
use ascent::{Dual, ascent_run};

pub fn unreached(Graph { nodes, edges }: &Graph) -> Vec<(u32,)> {
    ascent_run! {
        relation edge(u32, u32) = edges.clone();
        relation reach(u32) = vec![(0,)];
        relation dead(u32);
        reach(w) <-- reach(v), edge(v, w);
        dead(v) <-- for &v in nodes, !reach(v);
    }
    .dead
}

pub fn dominators(Graph { nodes, edges }: &Graph) -> Pairs {
    ascent_run! {
        relation edge(u32, u32) = edges.clone();
        relation avoiding(u32, u32);
        relation dom(u32, u32);
        avoiding(d, 0) <-- for &d in &nodes[1..];
        avoiding(d, w) <-- avoiding(d, v), edge(v, w), if w != d;
        dom(d, v) <-- for &d in nodes, for &v in nodes, !avoiding(d, v);
    }
    .dom
}

pub fn strong_components(Graph { nodes, edges }: &Graph) -> Vec<(u32, Dual<u32>)> {
    ascent_run! {
        relation edge(u32, u32) = edges.clone();
        relation path(u32, u32);
        lattice label(u32, Dual<u32>);
        path(v, v) <-- for &v in nodes;
        path(x, z) <-- path(x, y), edge(y, z);
        label(v, Dual(*w)) <-- path(v, w), path(w, v);
    }
    .label
}

pub fn components(Graph { nodes, edges }: &Graph) -> Vec<(u32, Dual<u32>)> {
    ascent_run! {
        relation edge(u32, u32) = edges.clone();
        lattice label(u32, Dual<u32>);
        label(v, Dual(v)) <-- for &v in nodes;
        label(w, *l) <-- label(v, l), edge(v, w);
        label(w, *l) <-- label(v, l), edge(w, v);
    }
    .label
}

/// In the good order: each atom shares a variable with the one before.
pub fn bought(shop: &Shop) -> Pairs {
    ascent_run! {
        relation customer(u32, u32) = shop.customers.clone();
        relation part(u32, u32) = shop.parts.clone();
        relation order(u32, u32) = shop.orders.clone();
        relation item(u32, u32) = shop.items.clone();
        relation bought(u32, u32);
        bought(c, p) <-- customer(c, 1), order(o, c), item(o, p), part(p, 2);
    }
    .bought
}

pub fn triangles(edges: &[(u32, u32)]) -> Vec<(u32, u32, u32)> {
    ascent_run! {
        relation edge(u32, u32) = edges.to_vec();
        relation triangle(u32, u32, u32);
        triangle(a, b, c) <-- edge(a, b), edge(b, c), edge(a, c);
    }
    .triangle
}

pub fn closure(graph: &Graph) -> Pairs {
    ascent_run! {
        relation edge(u32, u32) = graph.edges.clone();
        relation path(u32, u32);
        path(x, y) <-- edge(x, y);
        path(x, z) <-- path(x, y), edge(y, z);
    }
    .path
}

pub fn paths_from_two(graph: &Graph) -> Pairs {
    ascent_run! {
        relation edge(u32, u32) = graph.edges.clone();
        relation path(u32, u32);
        path(x, y) <-- for x in [0, 1], edge(x, y);
        path(x, z) <-- path(x, y), edge(y, z);
    }
    .path
}

pub fn from_zero(graph: &Graph) -> Vec<(u32,)> {
    reached(graph.edges.clone())
}

pub fn to_zero(graph: &Graph) -> Vec<(u32,)> {
    reached(graph.edges.iter().map(|&(a, b)| (b, a)).collect())
}

fn reached(edges: Pairs) -> Vec<(u32,)> {
    ascent_run! {
        relation edge(u32, u32) = edges;
        relation source(u32) = vec![(0,)];
        relation reach(u32);
        reach(y) <-- source(x), edge(x, y);
        reach(z) <-- reach(y), edge(y, z);
    }
    .reach
}

/// The users who can see the eighth document.
pub fn audience(drive: &Drive) -> Vec<String> {
    fn borrowed(rows: &Names) -> Vec<(&str, &str)> {
        rows.iter().map(|(a, b)| (&**a, &**b)).collect()
    }
    fn search<'a>(drive: &'a Drive) -> Vec<(&'a str,)> {
        ascent_run! {
            struct Access<'a>;
            relation parent(&'a str, &'a str) = borrowed(&drive.parents);
            relation viewer(&'a str, &'a str) = borrowed(&drive.viewers);
            relation member(&'a str, &'a str) = borrowed(&drive.members);
            relation above(&'a str) = vec![(&*drive.documents[7],)];
            relation inside(&'a str);
            relation answer(&'a str);
            above(y) <-- above(x), parent(x, y);
            inside(y) <-- above(x), viewer(x, y);
            inside(y) <-- inside(x), member(x, y);
            answer(x) <-- for x in drive.users.iter().map(|it| it.as_str()), inside(x);
        }
        .answer
    }
    search(drive).into_iter().map(|(user,)| user.to_owned()).collect()
}

pub fn aliases([assign, deref]: &[Pairs; 2]) -> Pairs {
    ascent_run! {
        relation assign(u32, u32) = assign.clone();
        relation deref(u32, u32) = deref.clone();
        relation flow(u32, u32);
        relation memory(u32, u32);
        relation alias(u32, u32);
        flow(a, b), flow(a, a), flow(b, b), memory(a, a), memory(b, b) <-- assign(a, b);
        flow(x, y) <-- assign(x, z), memory(z, y);
        flow(x, y) <-- flow(x, z), flow(z, y);
        memory(x, w) <-- deref(y, x), alias(y, z), deref(z, w);
        alias(x, y) <-- flow(z, x), flow(z, y);
        alias(x, y) <-- flow(z, x), memory(z, w), flow(w, y);
    }
    .alias
}

pub fn same_generation(parents: &[(u32, u32)]) -> Pairs {
    ascent_run! {
        relation parent(u32, u32) = parents.to_vec();
        relation sg(u32, u32);
        sg(x, y) <-- parent(x, p), parent(y, p), if x != y;
        sg(x, y) <-- parent(x, p), sg(p, q), parent(y, q);
    }
    .sg
}
