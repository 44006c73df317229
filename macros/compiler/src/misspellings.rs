//! Warns of a pattern variable that was probably meant as a constructor, and matches everything.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::resolved::{Clause, ExprKind, NodeId, PatternKind, Program};
use crate::tokens::Sources;
use crate::wording::did_you_mean;
use consfree_ir::Type;

/// Shorter names are all near each other.
const SHORTEST_NAME: usize = 3;

/// The variables that have a capital, are never used, and are spelled nearly as a constructor of
/// their own type.
pub fn find(sources: &Sources, program: &Program, typing: &Typing) -> Errors {
    let mut warnings = Errors::default();
    for (_, clause) in program.clauses() {
        for pattern in clause.all_patterns() {
            let span = program.spans[pattern.id];
            if matches!(pattern.kind, PatternKind::Variable)
                && !warnings.is_full()
                && let Some(Type::Sort(sort)) = typing.nodes[pattern.id].map(|ty| &typing.types[ty])
                && let name = &*sources[span.first].text
                && name.starts_with(char::is_uppercase)
                && name.len() >= SHORTEST_NAME
                && let constructors = program.sorts[*sort].constructors.iter()
                && let names = constructors.map(|&id| &*program.constructors[id].name.text)
                && let Some(advice) = did_you_mean(name, names)
                && !is_used(clause, pattern.id)
            {
                let headline = format!("`{name}` is no constructor, so it matches every value");
                warnings
                    .push(Error::new(Kind::Name, span, headline).help(advice).help("or write `_`"));
            }
        }
    }
    warnings
}

fn is_used(clause: &Clause, variable: NodeId) -> bool {
    clause.body.descendants().any(|it| matches!(it.kind, ExprKind::Variable(id) if id == variable))
}
