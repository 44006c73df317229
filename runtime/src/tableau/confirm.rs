//! Steps 1c and 2: marking statements as confirmed.
//!
//! Each step takes all the statements with one left-hand side together. A step of the meter is one
//! look at one statement.

use super::statements::{Block, Case, Node, Statements, Symbol};
use super::values::{Universe, Value};
use crate::Error;
use crate::limits::Meter;
use consfree_ir::{Comparison, Expr, ExprKind, FunctionId, IdVec, Type, TypeId, VariableId};
use std::ops::Range;

pub(super) struct Tableau<'a> {
    statements: &'a Statements<'a>,
    universe: &'a Universe<'a>,
    meter: Meter<'a>,
    confirmed: Vec<bool>,
    changed: bool,
    /// The ext-environment η of the statements at hand.
    eta: IdVec<VariableId, Value>,
}

/// The statements with one left-hand side.
type Row = Range<usize>;
type Done = Result<(), Error>;
/// Treats the statements about a sub-expression under the environment with the given number.
type Step<'a> = fn(&mut Tableau<'a>, &Node, usize) -> Done;

impl<'a> Tableau<'a> {
    /// The table after step 1c.
    pub fn prepare(
        statements: &'a Statements,
        universe: &'a Universe,
        mut meter: Meter<'a>,
    ) -> Result<Self, Error> {
        meter.poll(|| statements.bytes() + universe.bytes())?;
        let variables = statements.functions.iter().map(|symbol| symbol.variables).max();
        let eta = vec![Value::default(); variables.unwrap_or(0)].into();
        let confirmed = vec![false; statements.len()];
        let mut tableau = Self { statements, universe, meter, confirmed, changed: false, eta };
        for clause in statements.functions.iter().flat_map(|symbol| &symbol.clauses) {
            tableau.visit_case(clause, 0, Self::variable_or_data)?;
        }
        Ok(tableau)
    }

    /// Runs step 2 once over all statements, and says whether it confirmed any.
    pub fn iterate(&mut self) -> Result<bool, Error> {
        for symbol in self.statements.functions.iter() {
            for clause in &symbol.clauses {
                self.visit_case(clause, 0, Self::compound)?;
            }
            self.full_calls(symbol)?;
            for n in (0..symbol.arguments.len()).rev() {
                self.partial_calls(symbol.calls[n], symbol.calls[n + 1])?;
            }
        }
        Ok(std::mem::take(&mut self.changed))
    }

    /// Each `o` for which `⊢ f e1 ... en ⇝ o` is confirmed.
    pub fn results(&mut self, f: FunctionId, arguments: &[Value]) -> Result<Vec<Value>, Error> {
        let symbol = &self.statements.functions[f];
        let block = symbol.calls[arguments.len()];
        if block.rows == 0 {
            return Ok(Vec::new());
        }
        self.outcomes(block.row(self.universe.join(&symbol.arguments, arguments).0))
    }

    /// Step 1c: `η ⊢ x ⇝ o` if `η(x) ⊒ o`, and `η ⊢ d ⇝ d` for data.
    fn variable_or_data(&mut self, t: &Node, eta: usize) -> Done {
        match t.expr.kind {
            ExprKind::Variable(x) => self.confirm_below(t.block.row(eta), t.block.ty, self.eta[x]),
            _ => self.confirm(t.block.row(eta), t.constant),
        }
    }

    /// Step 2a: `⊢ f e1 ... en ⇝ O` if for each `(e, u)` in `O` there is a `u' ⊒ u` with
    /// `⊢ f e1 ... en e ⇝ u'`.
    fn partial_calls(&mut self, block: Block, longer: Block) -> Done {
        let universe = self.universe;
        let Type::Arrow(from, to) = universe.types[block.ty] else { return Ok(()) };
        for row in 0..block.rows {
            let arguments = longer.rows.min(universe.size(from));
            let known = (0..arguments).map(|e| self.outcomes(longer.row(row * arguments + e)));
            let known = known.collect::<Result<Vec<_>, _>>()?;
            self.confirm_if(block.row(row), |o| {
                let mut pairs = universe.pairs(to, o);
                pairs.all(|(e, u)| known[e.0].iter().any(|&larger| universe.covers(to, larger, u)))
            })?;
        }
        Ok(())
    }

    /// Step 2b: `⊢ f e1 ... ek ⇝ o` if `η ⊢ s ⇝ o`, for the first clause that matches.
    fn full_calls(&mut self, symbol: &Symbol) -> Done {
        let block = symbol.calls[symbol.arguments.len()];
        (0..block.rows).try_for_each(|row| {
            let arguments = self.universe.split(&symbol.arguments, Value(row));
            self.first_match(block.row(row), &symbol.clauses, 0, &arguments)
        })
    }

    /// Steps 2c to 2g, and two like them for `match` and for comparisons.
    fn compound(&mut self, t: &Node, eta: usize) -> Done {
        let (row, ty) = (t.block.row(eta), t.block.ty);
        match &t.expr.kind {
            ExprKind::If(_) => self.for_operands(&t.operands[..1], eta, |this, condition| {
                let condition = this.universe.datum(t.operands[0].block.ty, condition[0]);
                let is_true = this.universe.terms.as_scalar(condition).is_some_and(|it| it.0 != 0);
                this.copy(row.clone(), t.operands[if is_true { 1 } else { 2 }].block.row(eta))
            }),
            ExprKind::Choose(_) => {
                t.operands.iter().try_for_each(|s| self.copy(row.clone(), s.block.row(eta)))
            }
            ExprKind::Tuple(_) => self.for_operands(&t.operands, eta, |this, parts| {
                let tuple = this.universe.join(&this.universe.types.parts(ty), parts);
                this.confirm(row.clone(), [tuple])
            }),
            ExprKind::Apply(head, _) => self.variable_application(t, eta, head),
            ExprKind::Call(f, _) => self.symbol_application(t, eta, *f),
            ExprKind::Match(..) => self.for_operands(&t.operands, eta, |this, value| {
                this.first_match(row.clone(), &t.arms, eta, value)
            }),
            ExprKind::Compare(comparison, _) => self.comparison(t, eta, *comparison),
            _ => Ok(()),
        }
    }

    /// Step 2f: `η ⊢ x s1 ... sn ⇝ o` if each `η ⊢ si ⇝ ei`, and `η(x)(e1, ..., en) ∋ o' ⊒ o`.
    fn variable_application(&mut self, t: &Node, eta: usize, head: &Expr) -> Done {
        let ExprKind::Variable(x) = head.kind else {
            unreachable!("normalisation leaves only variables at the head")
        };
        self.for_operands(&t.operands, eta, |this, arguments| {
            this.confirm_applied(t.block.row(eta), head.ty, this.eta[x], arguments)
        })
    }

    /// Step 2g: `η ⊢ f s1 ... sn ⇝ o` if each `η ⊢ si ⇝ ei`, and either `⊢ f e1 ... en ⇝ o`, or
    /// `⊢ f e1 ... ek ⇝ u` for the arity k and `u(ek+1, ..., en) ∋ o' ⊒ o`.
    fn symbol_application(&mut self, t: &Node, eta: usize, f: FunctionId) -> Done {
        let symbol = &self.statements.functions[f];
        let k = symbol.arguments.len().min(t.operands.len());
        self.for_operands(&t.operands, eta, |this, arguments| {
            let (taken, extra) = arguments.split_at(k);
            let outcomes = this.results(f, taken)?;
            if extra.is_empty() {
                return this.confirm(t.block.row(eta), outcomes);
            }
            let ty = symbol.calls[k].ty;
            outcomes.iter().try_for_each(|&u| this.confirm_applied(t.block.row(eta), ty, u, extra))
        })
    }

    fn comparison(&mut self, t: &Node, eta: usize, comparison: Comparison) -> Done {
        let (universe, ty) = (self.universe, t.operands[0].block.ty);
        let scalar = |ty, value| universe.terms.as_scalar(universe.datum(ty, value));
        self.for_operands(&t.operands, eta, |this, sides| {
            let holds = match comparison {
                Comparison::Equal | Comparison::NotEqual => comparison.holds(sides[0], sides[1]),
                _ => comparison.holds(scalar(ty, sides[0]), scalar(ty, sides[1])),
            };
            let is_answer = |o| scalar(t.block.ty, o).is_some_and(|it| (it.0 != 0) == holds);
            this.confirm_if(t.block.row(eta), is_answer)
        })
    }

    fn first_match(&mut self, row: Row, cases: &[Case], outer: usize, values: &[Value]) -> Done {
        self.spend(cases.len())?;
        let mut bodies =
            cases.iter().map(|case| (case.body.block, case.environment(outer, values)));
        match bodies.find_map(|(block, eta)| Some(block.row(eta?))) {
            Some(body) => self.copy(row, body),
            None => Ok(()),
        }
    }

    /// Runs `step` on every sub-expression of `case`, under every ext-environment that extends
    /// `eta` by its patterns.
    fn visit_case(&mut self, case: &Case, eta: usize, step: Step<'a>) -> Done {
        let patterns = &case.patterns;
        let choices = Vec::from_iter(patterns.iter().map(|pattern| &*pattern.values));
        let mut number = eta * choices.iter().map(|values| values.len()).product::<usize>();
        for_each_combination(&choices, |values| {
            for (it, &value) in patterns.iter().zip(values) {
                self.universe.matches(it.pattern, it.ty, value, &mut |x, e| self.eta[x] = e);
            }
            number += 1;
            self.visit(&case.body, number - 1, step)
        })
    }

    fn visit(&mut self, t: &Node, eta: usize, step: Step<'a>) -> Done {
        if t.block.rows == 0 {
            return Ok(());
        }
        t.operands.iter().try_for_each(|operand| self.visit(operand, eta, step))?;
        t.arms.iter().try_for_each(|arm| self.visit_case(arm, eta, step))?;
        self.spend(1)?;
        step(self, t, eta)
    }

    /// Calls `each` for all `e1 ... en` such that every `η ⊢ si ⇝ ei` is confirmed.
    fn for_operands(
        &mut self,
        operands: &[Node],
        eta: usize,
        mut each: impl FnMut(&mut Self, &[Value]) -> Done,
    ) -> Done {
        let outcomes = operands.iter().map(|operand| self.outcomes(operand.block.row(eta)));
        let outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
        for_each_combination(&Vec::from_iter(outcomes.iter().map(Vec::as_slice)), |values| {
            self.spend(1)?;
            each(self, values)
        })
    }

    fn outcomes(&mut self, row: Row) -> Result<Vec<Value>, Error> {
        self.spend(row.len())?;
        let marks = self.confirmed[row].iter().enumerate();
        Ok(marks.filter(|(_, confirmed)| **confirmed).map(|(o, _)| Value(o)).collect())
    }

    fn copy(&mut self, row: Row, premises: Row) -> Done {
        let outcomes = self.outcomes(premises)?;
        self.confirm(row, outcomes)
    }

    /// Confirms each `o` with `u(arguments) ∋ o' ⊒ o`. The type of `u` is `ty`.
    fn confirm_applied(&mut self, row: Row, ty: TypeId, u: Value, arguments: &[Value]) -> Done {
        let (_, result) = self.universe.types.split(ty, arguments.len());
        let mut larger = self.universe.apply(ty, u, arguments).into_iter();
        larger.try_for_each(|larger| self.confirm_below(row.clone(), result, larger))
    }

    fn confirm_below(&mut self, row: Row, ty: TypeId, larger: Value) -> Done {
        let universe = self.universe;
        match universe.types.order(ty) {
            0 => self.confirm(row, [larger]),
            _ => self.confirm_if(row, |o| universe.covers(ty, larger, o)),
        }
    }

    fn confirm_if(&mut self, row: Row, holds: impl Fn(Value) -> bool) -> Done {
        for (o, statement) in row.enumerate() {
            self.spend(1)?;
            if !self.confirmed[statement] && holds(Value(o)) {
                (self.confirmed[statement], self.changed) = (true, true);
            }
        }
        Ok(())
    }

    fn confirm(&mut self, row: Row, outcomes: impl IntoIterator<Item = Value>) -> Done {
        outcomes.into_iter().try_for_each(|o| {
            self.changed |= !std::mem::replace(&mut self.confirmed[row.start + o.0], true);
            self.spend(1)
        })
    }

    fn spend(&mut self, steps: usize) -> Done {
        self.meter.spend(steps as u64, || self.statements.bytes() + self.universe.bytes())
    }
}

/// Calls `each` with every way to take one value from each of `choices`, in lexicographic order.
fn for_each_combination(choices: &[&[Value]], mut each: impl FnMut(&[Value]) -> Done) -> Done {
    let firsts = choices.iter().map(|values| values.first().copied());
    let Some(mut values) = firsts.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let mut digits = vec![0; choices.len()];
    loop {
        each(&values)?;
        let has_next = |&place: &usize| digits[place] + 1 < choices[place].len();
        let Some(place) = (0..choices.len()).rfind(has_next) else { return Ok(()) };
        digits[place] += 1;
        digits[place + 1..].fill(0);
        for place in place..choices.len() {
            values[place] = choices[place][digits[place]];
        }
    }
}
