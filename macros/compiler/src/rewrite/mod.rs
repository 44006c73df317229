//! Rewrites a checked program as a Datalog compiler would, so that a job is fast however it is spelled.
//!
//! A function is a relation between its arguments and its result, and each path through it is a rule.
//! The rules are simplified and ordered, and a call may get a copy of its callee that starts from the
//! columns that the caller knows: the magic-sets transformation, with a memo table as the magic set.
//! A function stays as it is written unless the estimates show a clear gain.
//!
//! Each written function keeps its results, least costs and outputs, and raises the same errors.
//!
//! | module | job |
//! |---|---|
//! | `effects` | what each function may do besides giving results |
//! | `translate` | from clauses to `rules` |
//! | `simplify` | equalities become shared variables |
//! | `relations` | the simplest rules of each predicate: with known results, views and walks down lists |
//! | `order` | the order of one rule's atoms and the modes of its calls, by their `cost` |
//! | `search` | a plan for each predicate in each mode |
//! | `generate` | from ordered rules to functions |

mod cost;
mod effects;
mod generate;
mod order;
mod relations;
mod rules;
mod search;
mod simplify;
mod terms;
mod translate;

use crate::degree;
use consfree_ir::tabulation::Tabulation;
use consfree_ir::{Aggregate, ExprKind, FunctionId, IdVec, MAX_EXPR_DEPTH, Program};
use effects::Effects;
use relations::Relations;
use search::{Ambition, Version};
use std::cell::LazyCell;

/// The cons-free `program` with its [`rewriting`](Program::rewriting), which raises no entry's degree.
pub fn rewrite(program: &Program) -> Option<Program> {
    let (effects, written) = (Effects::of(program), LazyCell::new(|| degree::as_written(program)));
    let mut ambitions = first_ambitions(program, &effects);
    for lower in [Ambition::Joins, Ambition::Pins, Ambition::Nothing, Ambition::Nothing] {
        let candidate = attempt(program, &effects, &ambitions)?;
        let Some(written) = &*written else { return Some(candidate) };
        let proved = degree::as_written(&candidate.rewritten())?;
        let entries = program.entries.iter().zip(written.iter().zip(proved));
        let mut risen = entries.filter(|(_, (old, new))| new.exponent > old.exponent).peekable();
        if risen.peek().is_none() {
            return Some(candidate);
        }
        effects
            .beneath(risen.map(|it| *it.0))
            .for_each(|it| ambitions[it] = ambitions[it].min(lower));
    }
    None
}

/// The operand of a sum must keep its ways, and the engine unfolds code on tables in its own way. So
/// these only get pins for their draws.
fn first_ambitions(program: &Program, effects: &Effects) -> IdVec<FunctionId, Ambition> {
    let mut ambitions: IdVec<FunctionId, _> = vec![Ambition::Calls; program.functions.len()].into();
    for (id, function) in program.functions.enumerate() {
        if function.origin.aggregate() == Some(Aggregate::Sum) {
            ambitions[id] = Ambition::Pins;
        }
    }
    let tabulated = Tabulation::of(program).tabulated;
    let takes_a_table = |&id: &FunctionId| {
        let parameters = program.types.split(program.functions[id].ty, usize::MAX).0;
        parameters.into_iter().flat_map(|ty| program.types.leaves(ty)).any(|ty| tabulated[ty])
    };
    for id in effects.beneath(program.functions.ids().filter(takes_a_table)) {
        let mut parts = program.functions[id].clauses.iter().flat_map(|it| it.body.descendants());
        let draws = parts.any(|it| matches!(it.kind, ExprKind::Draw(..)));
        ambitions[id] = if draws { Ambition::Pins } else { Ambition::Nothing };
    }
    ambitions
}

/// The program with its rewriting, if anything is worth rewriting.
fn attempt(
    program: &Program,
    effects: &Effects,
    ambitions: &IdVec<FunctionId, Ambition>,
) -> Option<Program> {
    let versions = search::choose_versions(Relations::new(program, effects), ambitions);
    versions.iter().find(|version| version.plan.is_some())?;
    let relations = Relations::new(program, effects);
    let is_in_place = |&Version { predicate, mode, .. }: &Version| {
        predicate == relations.asked(predicate.function) && mode == predicate.columns(program).1
    };
    let (rewriting, types) = generate::generate(program, &versions, is_in_place);
    let candidate = Program { rewriting, types, ..program.clone() };
    let rewritten = candidate.rewritten();
    // The two share one layout, so they must agree on which functions are tables.
    let suits = Tabulation::of(&rewritten).tabulated == Tabulation::of(&candidate).tabulated
        && rewritten.depth() <= MAX_EXPR_DEPTH.max(program.depth());
    suits.then_some(candidate)
}
