//! A clause whose name is misspelled, and so defines a function of its own.

use super::Subject;
use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::say;
use crate::syntax::{Definition, DefinitionKind};
use consfree_ir::spelling;
use std::collections::BTreeSet;

/// Refuses each function that is never used, has no signature, stands beside the clauses of
/// another, and is spelled nearly like it.
pub fn check(subject: Subject, definitions: &[Definition], errors: &mut Errors) {
    let mut stray = stray_functions(subject);
    let clauses = definitions.iter().filter(|it| {
        matches!(it.kind, DefinitionKind::Clause(..)) && subject.is_users(it.name.span)
    });
    let names = Vec::from_iter(clauses.map(|clause| &clause.name));
    for pair in names.windows(2) {
        for (name, neighbour) in [(pair[1], pair[0]), (pair[0], pair[1])] {
            if stray.contains(&*name.text) && is_slip(&name.text, &neighbour.text) {
                let error =
                    Error::new(Kind::Mistake, name.span, say::stray_clause(name, neighbour));
                errors.push(
                    error
                        .help(say::respell_the_clause(neighbour))
                        .help(say::sign_the_function(name)),
                );
                stray.remove(&*name.text);
                break;
            }
        }
    }
}

/// The functions without a signature that are no entry, and that no other function mentions.
fn stray_functions<'a>(Subject { sources, program, .. }: Subject<'a>) -> BTreeSet<&'a str> {
    let unsigned = program.functions.iter().filter(|function| function.signature.is_none());
    let written = unsigned.filter(|function| sources.copy(function.name.span).is_none());
    let mut stray = BTreeSet::from_iter(written.map(|function| &*function.name.text));
    let mentions = program.mentions();
    let callees =
        mentions.enumerate().flat_map(|(id, all)| all.iter().filter(move |&&it| it != id));
    for &used in callees.chain(&program.entries) {
        stray.remove(&*program.functions[used].name.text);
    }
    // A generic function that has no copy still mentions others.
    for clause in program.templates.iter().flat_map(|template| &template.clauses) {
        let words = (clause.span.first..=clause.span.last).filter_map(|at| sources[at].word());
        words.for_each(|word| _ = stray.remove(word));
    }
    stray
}

fn is_slip(name: &str, other: &str) -> bool {
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    letters(name) != letters(other) && spelling::nearest(name, [other]).is_some()
}
