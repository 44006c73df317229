//! Generic functions: the prelude as the manual defines it, and a few that a program declares.

use crate::ast::{Clause, Type};
use crate::notation;
use std::sync::LazyLock;

pub struct Generic {
    pub name: &'static str,
    pub is_prelude: bool,
    pub parameters: usize,
    pub ty: Type,
    pub clauses: Vec<Clause>,
    pub chooses: bool,
}

/// The name, type and clauses of each. The names of those outside the prelude start with `own_`.
#[rustfmt::skip]
pub const DEFINITIONS: [(&str, &str, &str); 16] = [
    ("each", "(-> (list T) T)", "(:: x xs) = (choose x (each xs));"),
    ("member", "(-> T (list T) bool)", "x [] = false; x (:: y ys) = (|| (== x y) (member x ys));"),
    ("lookup", "(-> T (list (, T U)) U)", "k (:: (, j v) r) = (if (== j k) v (lookup k r));"),
    ("any", "(-> (-> T bool) (list T) bool)", "P [] = false; P (:: x xs) = (|| (P x) (any P xs));"),
    ("all", "(-> (-> T bool) (list T) bool)", "P [] = true; P (:: x xs) = (&& (P x) (all P xs));"),
    ("head", "(-> (list T) T)", "(:: x _) = x;"),
    ("tail", "(-> (list T) (list T))", "(:: _ xs) = xs;"),
    ("suffix", "(-> (list T) (list T))", "xs = (choose xs (let (:: _ r) xs (suffix r)));"),
    ("strip", "(-> (list T) (list T) (list T))", "[] s = s; (:: x xs) (:: y s) = (if (== x y) (strip xs s) fail);"),
    ("empty", "(-> T bool)", "_ = false;"),
    ("insert", "(-> T (-> T bool) T bool)", "x S y = (|| (== x y) (S y));"),
    ("own_last", "(-> T (list T) T)", "x [] = x; _ (:: x xs) = (own_last x xs);"),
    ("own_after", "(-> T (list T) (list T))", "k [] = []; k (:: x xs) = (if (== x k) xs (own_after k xs));"),
    ("own_image", "(-> T (list (, T U)) U)", "k pairs = (draw (, ^k v) pairs v);"),
    ("own_twice", "(-> (-> T T) T T)", "F x = (F (F x));"),
    ("own_update", "(-> T U (-> T U) T U)", "k v F j = (if (== j k) v (F j));"),
];

/// The functions of [`DEFINITIONS`], in that order.
pub static LIBRARY: LazyLock<[Generic; 16]> = LazyLock::new(|| {
    DEFINITIONS.map(|(name, ty, clauses)| Generic {
        name,
        is_prelude: !name.starts_with("own_"),
        parameters: 1 + usize::from(ty.contains('U')),
        ty: notation::ty(ty, &[("T", Type::Parameter(0)), ("U", Type::Parameter(1))]),
        clauses: notation::clauses(clauses),
        chooses: clauses.contains("choose") || clauses.contains("draw"),
    })
});
