//! Turns the equalities of a rule into shared variables, and the patterns that take a drawn item
//! apart into a part of the draw's own. Neither reaches across a barrier.

use super::effects::Effects;
use super::rules::{Atom, Rule, Terms};
use super::terms::{are_disjoint, as_pattern};
use consfree_ir::{ExprKind, Pattern, VariableId};

/// Simplifies `rule`, whose first `arguments` columns are bound when it starts. Says whether it
/// can still hold.
pub fn simplify(effects: &Effects, terms: &Terms, rule: &mut Rule, arguments: usize) -> bool {
    let mut position = 0;
    while position < rule.body.len() {
        let barrier = rule.body[..position].iter().rposition(|atom| atom.is_barrier(effects));
        // Where each variable first stands: 0 among the arguments, and then one more than its atom.
        let first_place = |rule: &Rule, variable: VariableId| {
            let is_given =
                terms.value(variable).is_some() || rule.head[..arguments].contains(&variable);
            let atom = || rule.body.iter().position(|it| it.variables().contains(&variable));
            if is_given { 0 } else { atom().map_or(0, |at| at + 1) }
        };
        let is_local = |place: usize| barrier.is_none_or(|barrier| place > barrier + 1);
        match rule.body[position].clone() {
            Atom::Equal(left, right) => {
                let rank = |it| (terms.value(it).is_none(), first_place(rule, it));
                let (kept, lost) =
                    if rank(left) <= rank(right) { (left, right) } else { (right, left) };
                if kept == lost || terms.value(lost).is_none() && is_local(first_place(rule, lost))
                {
                    rule.body.remove(position);
                    rule.replace(lost, kept);
                    continue;
                }
                let literals = [kept, lost].map(|it| terms.value(it).and_then(as_pattern));
                if barrier.is_none()
                    && matches!(&literals, [Some(a), Some(b)] if are_disjoint(a, b))
                {
                    return false;
                }
            }
            Atom::Let(value, pattern) => {
                if let ExprKind::Variable(item) = value.kind
                    && let place @ 1.. = first_place(rule, item)
                    && is_local(place)
                    && matches!(pattern, Pattern::Constructor(..) | Pattern::List(..))
                    && rule.body[position].needs_and_gives()[0] == [item]
                    && let Atom::Draw(_, drawn) = &mut rule.body[place - 1]
                    && let Some(equalities) = refine(drawn, item, &pattern)
                {
                    rule.body.splice(position..=position, equalities);
                    continue;
                }
            }
            Atom::Draw(..) | Atom::Call(..) => {}
        }
        position += 1;
    }
    true
}

/// Narrows the part of `drawn` that binds `item` to `pattern`. Gives what is left to check.
fn refine(drawn: &mut Pattern, item: VariableId, pattern: &Pattern) -> Option<Vec<Atom>> {
    match drawn {
        Pattern::Variable(it) if *it == item => {
            *drawn = Pattern::Alias(item, pattern.clone().into());
            Some(Vec::new())
        }
        Pattern::Alias(it, inner) if *it == item => {
            let (mut both, mut equalities) = ((**inner).clone(), Vec::new());
            intersect(&mut both, pattern, &mut equalities)?;
            **inner = both;
            Some(equalities)
        }
        _ => drawn.children_mut().into_iter().find_map(|inner| refine(inner, item, pattern)),
    }
}

/// Makes `own` match only what `other` matches too, given `equalities`, if the two have one shape.
fn intersect(own: &mut Pattern, other: &Pattern, equalities: &mut Vec<Atom>) -> Option<()> {
    use Pattern::{Constructor, Tuple, Variable, Wildcard};
    match (&*own, other) {
        (_, Wildcard) => {}
        (Wildcard, _) => *own = other.clone(),
        (&Variable(a), &Variable(b)) => equalities.push(Atom::Equal(a, b)),
        (Constructor(a, _), Constructor(b, _)) if a != b => return None,
        (Constructor(..), Constructor(..)) | (Tuple(_), Tuple(_)) => {
            let mut pairs = own.children_mut().into_iter().zip(other.children());
            pairs.try_for_each(|(own, other)| intersect(own, other, equalities))?;
        }
        _ => return None,
    }
    Some(())
}
