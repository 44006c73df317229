//! Holds a derivation to the rules of the language.
//!
//! It reads one clause at a time, and takes the result of each call in it from an earlier step. It
//! shares only the built-in operations with what made the derivation. But no derivation can show that an
//! operand has *no* other result, so for that part of a test it asks `decide`.

use super::{Derivation, Reason, Rule, Step, StepId};
use crate::Error;
use crate::budget::Budget;
use crate::data::store::Exporter;
use crate::data::terms::{Compound, Constants, Head, Positions, Term, TermBuilder};
use crate::given::decide_test;
use crate::limits::Limits;
use crate::paper::walk::primitives;
use consfree_ir::{
    Aggregate, Arm, Expr, ExprKind, FunctionId, Id, Origin, Pattern, Program, VariableId,
};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

/// A step of a derivation that does not follow from the rules, or that could not be checked within
/// the limits of the query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    claim: String,
    fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fault {
    Wrong(&'static str),
    Limit(Error),
}

use Fault::Wrong;

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Limit(error)
    }
}

impl Flaw {
    /// The limit that ended the check, if one did. The derivation may then still be right.
    ///
    /// ```
    /// use consfree::{CancelToken, Error};
    ///
    /// consfree::consfree! {
    ///     mod guests {
    ///         pub welcome : [u8] -> u8 -> bool;
    ///         welcome banned guest = !any!(guest == each banned);
    ///     }
    /// }
    ///
    /// let token = CancelToken::new();
    /// let derivation = guests::welcome([1, 2], 3).cancel_on(&token).explain(&true)?.unwrap();
    /// token.cancel();
    /// assert_eq!(derivation.check().unwrap_err().limit(), Some(&Error::Cancelled));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn limit(&self) -> Option<&Error> {
        match &self.fault {
            Wrong(_) => None,
            Fault::Limit(error) => Some(error),
        }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fault {
            Wrong(why) => write!(f, "`{}` does not follow: {why}", self.claim),
            Fault::Limit(error) => write!(f, "`{}` could not be checked: {error}", self.claim),
        }
    }
}

impl std::error::Error for Flaw {}

impl Derivation {
    /// Replays every step against the rules, with a small checker that is independent of the
    /// engine. That takes time in proportion to the derivation.
    ///
    /// A test that is false, and each aggregate, is decided afresh as well. The limits of
    /// the query bound those runs together.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod lists {
    ///         pub last : [u8] -> u8;
    ///         last [x] = x;
    ///         last (_ :: xs) = last xs;
    ///     }
    /// }
    ///
    /// let derivation = lists::last([1, 2]).explain(&2)?.unwrap();
    /// assert_eq!(derivation.check(), Ok(()));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first step that does not follow, which would be a bug in consfree, or the step at which
    /// a [limit](Flaw::limit) was hit.
    pub fn check(&self) -> Result<(), Flaw> {
        self.program.with_room(|| {
            let unlimited = Budget::start(&Limits::default());
            let mut checker = Checker {
                derivation: self,
                program: self.program.ir(),
                terms: TermBuilder::resume(self.terms.clone(), &unlimited),
                exporter: Exporter::new(&self.program, &self.store, &unlimited),
                constants: Constants::new(&unlimited),
                positions: Positions::new(&unlimited),
                budget_for_tests: &Budget::start(&self.limits),
                earlier: &[],
                reasons: [].iter(),
                variables: BTreeMap::new(),
            };
            self.steps.enumerate().try_for_each(|(id, step)| {
                checker.step(id).map_err(|fault| Flaw { claim: self.claim(step), fault })
            })
        })
    }
}

struct Checker<'a> {
    derivation: &'a Derivation,
    program: &'a Program,
    terms: TermBuilder<'a>,
    exporter: Exporter<'a>,
    constants: Constants<'a, 'a>,
    positions: Positions<'a>,
    budget_for_tests: &'a Budget,
    /// The steps before the one at hand, and its reasons that are still unused.
    earlier: &'a [Step],
    reasons: std::slice::Iter<'a, Reason>,
    variables: BTreeMap<VariableId, Term>,
}

impl<'a> Checker<'a> {
    fn step(&mut self, id: StepId) -> Result<(), Fault> {
        let step = &self.derivation.steps[id];
        self.earlier = self.derivation.steps.split_at(id.index()).0;
        self.reasons = step.reasons.iter();
        self.variables.clear();
        let (function, arguments) = self.parts(step.call)?;
        let value = match step.rule {
            Rule::Query => self.application(function, Vec::new(), arguments.clone())?,
            Rule::Refuted => self.terms.boolean(false),
            Rule::Total => step.result,
            Rule::Clause(claimed) => {
                let clauses = &self.program.functions[function].clauses;
                let first = clauses.iter().position(|it| self.fit_all(&it.patterns, &arguments));
                if first != Some(claimed as usize) {
                    return Err(Wrong("that is not the first clause that matches"));
                }
                self.value(&clauses[claimed as usize].body)?
            }
        };
        if self.reasons.next().is_some() {
            return Err(Wrong("it lists a call or a choice that the clause does not make"));
        }
        if value != step.result {
            return Err(Wrong("the clause gives another result"));
        }
        self.test(step, function, &arguments)
    }

    /// What a step must meet besides, if it is about a test.
    fn test(&mut self, step: &Step, function: FunctionId, arguments: &[Term]) -> Result<(), Fault> {
        let is_refuted = step.rule == Rule::Refuted;
        match self.program.functions[function].origin {
            Origin::Operand(Aggregate::Sum) => {}
            _ if step.rule == Rule::Total => return Err(Wrong("only a sum is added up")),
            Origin::Operand(Aggregate::Any) if self.terms.is_true(step.result) => return Ok(()),
            Origin::Operand(Aggregate::Any) => {}
            _ if is_refuted => return Err(Wrong("only a false test needs no derivation")),
            Origin::Operand(Aggregate::Min | Aggregate::Max) => {}
            Origin::Written | Origin::Lambda { .. } | Origin::Generated => return Ok(()),
        }
        let (program, budget) = (&self.derivation.program, self.budget_for_tests);
        match decide_test(program, function, arguments, &mut self.terms, budget)? {
            None => Err(Wrong("the test has no result")),
            Some(result) if result == step.result => Ok(()),
            Some(_) => Err(Wrong("the test has another result")),
        }
    }

    fn parts(&self, closure: Term) -> Result<(FunctionId, Vec<Term>), Fault> {
        let Head::Closure(function, 0) = self.terms.head(closure) else {
            return Err(Wrong("it applies what is no function"));
        };
        Ok((function, self.terms.children(closure).to_vec()))
    }

    fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Vec<Term>, Fault> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn value(&mut self, expr: &'a Expr) -> Result<Term, Fault> {
        match &expr.kind {
            ExprKind::Variable(variable) => Ok(self.variables[variable]),
            ExprKind::Scalar(scalar) => Ok(self.terms.scalar(expr.ty, *scalar)),
            ExprKind::Input(input) => Ok(self.exporter.input(*input, &mut self.terms)?),
            ExprKind::Fail => Err(Wrong("the clause fails")),
            ExprKind::Construct(..) | ExprKind::List(..) | ExprKind::Tuple(_) => {
                self.compound(expr)
            }
            ExprKind::Compare(comparison, sides) => {
                let sides = self.values(&**sides)?;
                let holds =
                    comparison.holds(self.terms.compare(sides[0], sides[1]), Ordering::Equal);
                Ok(self.terms.boolean(holds))
            }
            ExprKind::Primitive(primitive, operands) => {
                let operands = self.values(operands)?;
                let Self { program, terms, positions, .. } = self;
                let value = primitives::apply(
                    program,
                    (None, expr),
                    *primitive,
                    &operands,
                    terms,
                    positions,
                )?;
                value.ok_or(Wrong("a number is out of range"))
            }
            ExprKind::Call(function, arguments) => {
                let arguments = self.values(arguments)?;
                self.application(*function, Vec::new(), arguments)
            }
            ExprKind::Apply(head, arguments) => {
                let head = self.value(head)?;
                let ((function, held), more) = (self.parts(head)?, self.values(arguments)?);
                self.application(function, held, more)
            }
            // The step for the operand's call claims the result of the test.
            ExprKind::Test(_, operand) => self.value(operand),
            ExprKind::If(parts) => {
                let condition = self.value(&parts[0])?;
                self.value(if self.terms.is_true(condition) { &parts[1] } else { &parts[2] })
            }
            ExprKind::Match(value, arms) => {
                let value = self.value(value)?;
                let arm = arms.iter().find(|arm| self.fits(&arm.pattern, value));
                self.value(&arm.ok_or(Wrong("no arm matches"))?.body)
            }
            ExprKind::Choose(operands) => match self.reasons.next() {
                Some(&Reason::Choice { taken, of })
                    if taken < of && of as usize == operands.len() =>
                {
                    self.value(&operands[taken as usize])
                }
                _ => Err(Wrong("a choice is missing, or is not one of the operands")),
            },
            ExprKind::Draw(list, arm) => self.draw(list, arm),
            ExprKind::Cost(parts) | ExprKind::Emit(parts) => {
                self.value(&parts[0])?;
                self.value(&parts[1])
            }
        }
    }

    fn compound(&mut self, expr: &'a Expr) -> Result<Term, Fault> {
        if let Some(constant) = self.constants.value(expr, &mut self.terms)? {
            return Ok(constant);
        }
        let compound = Compound::of(expr).expect("the caller has matched its form");
        let operands = self.values(compound.operands())?;
        Ok(compound.build(&operands, &mut self.terms)?)
    }

    fn draw(&mut self, list: &'a Expr, arm: &'a Arm) -> Result<Term, Fault> {
        let (found, claimed) = if let ExprKind::Input(input) = list.kind {
            let (position, item) = self.claimed_draw()?;
            (self.exporter.input_item(input, position, &mut self.terms)?, item)
        } else if let Some((ends, inclusive)) = list.as_range() {
            let (ends, (position, item)) = (self.values(ends)?, self.claimed_draw()?);
            let number = primitives::numbers(&self.terms, [ends[0], ends[1]], inclusive)
                .nth(position as usize);
            (number.map(|number| primitives::nat(self.program, &mut self.terms, number)), item)
        } else {
            let (list, (position, item)) = (self.value(list)?, self.claimed_draw()?);
            (self.positions.item(&self.terms, list, position)?, item)
        };
        if found != Some(claimed) {
            return Err(Wrong("the list does not have the drawn item there"));
        }
        if !self.fits(&arm.pattern, claimed) {
            return Err(Wrong("the drawn item does not match"));
        }
        self.value(&arm.body)
    }

    fn claimed_draw(&mut self) -> Result<(u32, Term), Fault> {
        let Some(&Reason::Draw { position, item }) = self.reasons.next() else {
            return Err(Wrong("a draw is missing"));
        };
        Ok((position, item))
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
        let Some(&Reason::Call(id)) = self.reasons.next() else {
            return Err(Wrong("a call has no step"));
        };
        match self.earlier.get(id.index()) {
            None => Err(Wrong("it rests on itself, or on a later step")),
            Some(step) if step.call != call => {
                Err(Wrong("it rests on another call than the clause makes"))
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
            Pattern::Wildcard => true,
            Pattern::Variable(variable) | Pattern::Alias(variable, _) => {
                self.variables.insert(*variable, value);
                pattern.children().iter().all(|inner| self.fits(inner, value))
            }
            Pattern::Pin(variable) => self.variables[variable] == value,
            Pattern::Scalar(wanted) => scalar == Some(*wanted),
            Pattern::Range(low, high) => scalar.is_some_and(|it| *low <= it && it <= *high),
            Pattern::Tuple(parts) => self.fit_all(parts, &children),
            Pattern::Constructor(id, fields) => {
                self.terms.head(value) == Head::Constructor(*id) && self.fit_all(fields, &children)
            }
            Pattern::Either(options) => options.iter().any(|option| self.fits(option, value)),
            Pattern::List(items, rest) => {
                let after = items.iter().try_fold(value, |list, item| {
                    let (first, others) = self.terms.split_first(list)?;
                    self.fits(item, first).then_some(others)
                });
                match (after, rest) {
                    (None, _) => false,
                    (Some(after), Some(rest)) => self.fits(rest, after),
                    (Some(after), None) => self.terms.head(after) == Head::Nil,
                }
            }
        }
    }
}
