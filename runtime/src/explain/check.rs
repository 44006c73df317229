//! Holds a derivation to the rules of the language.
//!
//! It shares no evaluation with what made the derivation. It reads one clause at a time, and takes
//! the result of each call in it from an earlier step.

use super::{Derivation, Reason, Step, StepId};
use crate::terms::{Head, Term, Terms};
use consfree_ir::{Expr, ExprKind, FunctionId, Pattern, Program, VariableId};
use std::collections::BTreeMap;
use std::fmt;

/// A step of a derivation that does not follow from the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    claim: String,
    fault: Fault,
}

type Fault = &'static str;

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` does not follow: {}", self.claim, self.fault)
    }
}

impl std::error::Error for Flaw {}

impl Derivation {
    /// Replays every step against the rules, with a small checker that is independent of the
    /// engine.
    ///
    /// # Errors
    ///
    /// The first step that does not follow. That would be a bug in consfree.
    pub fn check(&self) -> Result<(), Flaw> {
        let mut terms = self.terms.clone();
        self.program.with_room(|| {
            self.steps.enumerate().try_for_each(|(id, step)| {
                let (program, variables) = (self.program.ir(), BTreeMap::new());
                let (earlier, reasons) =
                    (self.steps.split_at(id.0 as usize).0, step.reasons.iter());
                let mut checker =
                    Checker { program, terms: &mut terms, earlier, reasons, variables };
                checker.step(step).map_err(|fault| Flaw { claim: self.claim(step), fault })
            })
        })
    }
}

struct Checker<'a> {
    program: &'a Program,
    terms: &'a mut Terms,
    earlier: &'a [Step],
    reasons: std::slice::Iter<'a, Reason>,
    variables: BTreeMap<VariableId, Term>,
}

impl Checker<'_> {
    fn step(&mut self, step: &Step) -> Result<(), Fault> {
        let (function, arguments) = self.parts(step.call)?;
        let value = match step.clause {
            None => self.application(function, Vec::new(), arguments)?,
            Some(claimed) => {
                let clauses = &self.program.functions[function].clauses;
                if clauses.iter().position(|it| self.fit_all(&it.patterns, &arguments))
                    != Some(claimed)
                {
                    return Err("that is not the first clause that matches");
                }
                self.value(&clauses[claimed].body)?
            }
        };
        match self.reasons.next() {
            Some(_) => Err("it lists a call or a choice that the clause does not make"),
            None if value != step.result => Err("the clause gives another result"),
            None => Ok(()),
        }
    }

    fn parts(&self, closure: Term) -> Result<(FunctionId, Vec<Term>), Fault> {
        match self.terms.head(closure) {
            Head::Closure(function, 0) => Ok((function, self.terms.children(closure).to_vec())),
            _ => Err("it applies what is no function"),
        }
    }

    fn values<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<Term>, Fault> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn value(&mut self, expr: &Expr) -> Result<Term, Fault> {
        match &expr.kind {
            ExprKind::Variable(variable) => Ok(self.variables[variable]),
            ExprKind::Fail => Err("the clause fails"),
            ExprKind::If(parts) => {
                let holds = self.value(&parts[0])? == self.terms.boolean(true);
                self.value(if holds { &parts[1] } else { &parts[2] })
            }
            ExprKind::Match(value, arms) => {
                let value = self.value(value)?;
                let arm = arms.iter().find(|arm| self.fits(&arm.pattern, value));
                self.value(&arm.ok_or("no arm matches")?.body)
            }
            ExprKind::Choose(operands) => match self.reasons.next() {
                Some(&Reason::Choice { taken, of })
                    if taken < of && of as usize == operands.len() =>
                {
                    self.value(&operands[taken as usize])
                }
                _ => Err("a choice is missing, or is not one of the operands"),
            },
            _ => {
                let operands = self.values(expr.children())?;
                self.combined(expr, operands)
            }
        }
    }

    fn combined(&mut self, expr: &Expr, mut operands: Vec<Term>) -> Result<Term, Fault> {
        Ok(match expr.kind {
            ExprKind::Scalar(scalar) => self.terms.scalar(expr.ty, scalar),
            ExprKind::Construct(id, _) => {
                self.terms.make(expr.ty, Head::Constructor(id), &operands)
            }
            ExprKind::List(_, ref rest) => {
                let rest = operands.pop_if(|_| rest.is_some());
                self.terms.list(expr.ty, &operands, rest)
            }
            ExprKind::Compare(comparison, _) => {
                let key = |term| (self.terms.as_scalar(term), term);
                self.terms.boolean(comparison.holds(key(operands[0]), key(operands[1])))
            }
            ExprKind::Call(function, _) => self.application(function, Vec::new(), operands)?,
            ExprKind::Apply(..) => {
                let (function, held) = self.parts(operands.remove(0))?;
                self.application(function, held, operands)?
            }
            _ => self.terms.make(expr.ty, Head::Tuple, &operands),
        })
    }

    /// The value of `function`, which has `held` already, applied to `more`.
    fn application(
        &mut self,
        mut function: FunctionId,
        mut held: Vec<Term>,
        mut more: Vec<Term>,
    ) -> Result<Term, Fault> {
        loop {
            let definition = &self.program.functions[function];
            held.extend(more.drain(..more.len().min(definition.arity - held.len())));
            let ty = self.program.types.split(definition.ty, held.len()).1;
            let mut value = self.terms.make(ty, Head::Closure(function, 0), &held);
            if held.len() == definition.arity {
                value = self.premise(value)?;
            }
            if more.is_empty() {
                return Ok(value);
            }
            (function, held) = self.parts(value)?;
        }
    }

    fn premise(&mut self, call: Term) -> Result<Term, Fault> {
        let Some(&Reason::Call(StepId(position))) = self.reasons.next() else {
            return Err("a call has no step");
        };
        match self.earlier.get(position as usize) {
            None => Err("it rests on itself, or on a later step"),
            Some(step) if step.call != call => {
                Err("it rests on another call than the clause makes")
            }
            Some(step) => Ok(step.result),
        }
    }

    fn fit_all(&mut self, patterns: &[Pattern], values: &[Term]) -> bool {
        patterns.len() == values.len()
            && patterns.iter().zip(values).all(|(it, &value)| self.fits(it, value))
    }

    fn fits(&mut self, pattern: &Pattern, value: Term) -> bool {
        let (scalar, children) = (self.terms.as_scalar(value), self.terms.children(value).to_vec());
        match pattern {
            consfree_ir::Pattern::Pin(_) => todo!(),
            Pattern::Wildcard => true,
            Pattern::Variable(variable) | Pattern::Alias(variable, _) => {
                self.variables.insert(*variable, value);
                pattern.children().iter().all(|inner| self.fits(inner, value))
            }
            Pattern::Scalar(wanted) => scalar == Some(*wanted),
            Pattern::Range(low, high) => scalar.is_some_and(|it| *low <= it && it <= *high),
            Pattern::Tuple(parts) => self.fit_all(parts, &children),
            Pattern::Constructor(id, fields) => {
                self.terms.head(value) == Head::Constructor(*id) && self.fit_all(fields, &children)
            }
            Pattern::Either(options) => options.iter().any(|option| self.fits(option, value)),
            Pattern::List(items, rest) => {
                let first: Vec<Term> = self.terms.items(value).take(items.len()).collect();
                let after = first.iter().fold(value, |list, _| self.terms.children(list)[1]);
                let ends = self.terms.head(after) == Head::Nil;
                self.fit_all(items, &first) && rest.as_ref().map_or(ends, |it| self.fits(it, after))
            }
        }
    }
}
