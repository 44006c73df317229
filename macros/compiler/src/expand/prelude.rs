//! The generic functions that every program may use.

use crate::errors::Errors;
use crate::parse;
use crate::syntax::{Definition, DefinitionKind, Doubts, Name};
use crate::tokens::{Provenance, Sources};
use std::collections::BTreeSet;

/// The name and the text of each function. None mentions another, so a program may hide any.
pub const FUNCTIONS: [(&str, &str); 13] = [
    (
        "each",
        "each<T> : [T] -> T;
         each (x :: xs) = choose x (each xs);",
    ),
    (
        "member",
        "member<T> : T -> [T] -> bool;
         member x [] = false;
         member x (y :: ys) = x == y || member x ys;",
    ),
    (
        "lookup",
        "lookup<K, V> : K -> [(K, V)] -> V;
         lookup k ((j, v) :: r) = if j == k then v else lookup k r;",
    ),
    (
        "any",
        "any<T> : (T -> bool) -> [T] -> bool;
         any P [] = false;
         any P (x :: xs) = P x || any P xs;",
    ),
    (
        "all",
        "all<T> : (T -> bool) -> [T] -> bool;
         all P [] = true;
         all P (x :: xs) = P x && all P xs;",
    ),
    (
        "head",
        "head<T> : [T] -> T;
         head (x :: _) = x;",
    ),
    (
        "tail",
        "tail<T> : [T] -> [T];
         tail (_ :: xs) = xs;",
    ),
    (
        "suffix",
        "suffix<T> : [T] -> [T];
         suffix xs = choose xs (let _ :: r = xs in suffix r);",
    ),
    (
        "strip",
        "strip<T> : [T] -> [T] -> [T];
         strip [] s = s;
         strip (x :: xs) (y :: s) = if x == y then strip xs s else fail;",
    ),
    (
        "min",
        "min<T> : T -> T -> T;
         min a b = if b < a then b else a;",
    ),
    (
        "max",
        "max<T> : T -> T -> T;
         max a b = if b < a then a else b;",
    ),
    (
        "empty",
        "empty<T> : T -> bool;
         empty _ = false;",
    ),
    (
        "insert",
        "insert<T> : T -> (T -> bool) -> T -> bool;
         insert x S y = x == y || S y;",
    ),
];

/// The definitions of the functions that the program mentions, and does not declare in any way.
pub fn wanted(
    sources: &mut Sources,
    definitions: &[Definition],
    counters: &[Name],
    doubts: &Doubts,
    errors: &mut Errors,
) -> Vec<Definition> {
    let (mut declared, mut mentioned) = (BTreeSet::new(), BTreeSet::new());
    declared.extend(counters.iter().map(|counter| &*counter.text));
    for Definition { name, kind, .. } in definitions {
        declared.insert(&*name.text);
        match kind {
            DefinitionKind::Data(variants, _) => {
                declared.extend(variants.iter().map(|variant| &*variant.name.text));
            }
            DefinitionKind::Clause(_, body) if !sources.is_generated(body.span) => {
                let tokens = body.span.first..=body.span.last;
                mentioned.extend(tokens.filter_map(|position| sources[position].name()));
            }
            _ => {}
        }
    }
    let is_wanted =
        |name| mentioned.contains(name) && !declared.contains(name) && !doubts.cover(name);
    let text = String::from_iter(FUNCTIONS.iter().filter(|it| is_wanted(it.0)).map(|it| it.1));
    let tokens = sources.add_text(&text, Provenance::Prelude).unwrap_or_default();
    parse::body(sources, tokens, errors).definitions
}
