//! Steps 1c and 2: marking statements as confirmed.
//!
//! Each of the paper's steps takes all the statements with one left-hand side together. For the
//! budget, a step is one look at one statement.

use super::matching::{Environment, Variables};
use super::statements::{Block, Case, Node, Statements, Symbol};
use super::values::{Universe, Value};
use crate::Error;
use crate::budget::{Budget, Counted};
use consfree_ir::{Aggregate, Comparison, Expr, ExprKind, FunctionId, Scalar, Type, TypeId};
use std::ops::Range;

pub(super) struct Tableau<'a, 'b> {
    statements: &'a Statements<'a>,
    universe: &'a Universe<'a, 'b>,
    budget: &'b Budget,
    confirmed: Counted<'b, bool>,
    confirmed_count: usize,
    /// What the run before confirmed. Only tests read it.
    assumed: Counted<'b, bool>,
    /// The ext-environment η of the statements at hand.
    eta: Environment,
}

const TRUE: Scalar = Scalar(1);

/// The statements with one left-hand side.
type Row = Range<usize>;
type Done = Result<(), Error>;
/// Treats the statements about a sub-expression under the environment with the given number.
type Step<'a, 'b> = fn(&mut Tableau<'a, 'b>, &Node, usize) -> Done;

impl<'a, 'b> Tableau<'a, 'b> {
    /// A table in which nothing is confirmed.
    pub fn new(statements: &'a Statements, universe: &'a Universe<'a, 'b>) -> Result<Self, Error> {
        let budget = universe.budget();
        let variables = statements.functions.iter().map(|symbol| symbol.variables).max();
        let eta = vec![Value::default(); variables.unwrap_or(0)].into();
        let (confirmed, assumed) =
            (Counted::filled(budget, false, statements.len())?, Counted::new(budget));
        Ok(Self { statements, universe, budget, confirmed, confirmed_count: 0, assumed, eta })
    }

    /// Step 1c, and then step 2 until it confirms no more.
    pub fn saturate(&mut self) -> Done {
        for clause in self.statements.functions.iter().flat_map(|symbol| &symbol.clauses) {
            self.visit_case(clause, 0, Self::variable_or_data)?;
        }
        loop {
            let before = self.confirmed_count;
            self.statements.functions.iter().try_for_each(|symbol| self.pass_over(symbol))?;
            if self.confirmed_count == before {
                return Ok(());
            }
        }
    }

    /// The well-founded meaning of tests, as an alternating fixed point.
    ///
    /// Each run takes what an operand does *not* give from the run before. From too little it
    /// confirms too much, and from that too little again, but no less than two runs ago. When that
    /// lower bound stops growing, it is the answer.
    pub fn alternate(&mut self) -> Done {
        loop {
            let lower_bound = self.confirmed_count;
            self.run_again()?;
            let upper_bound = self.confirmed_count;
            self.run_again()?;
            if [lower_bound, upper_bound].contains(&self.confirmed_count) {
                return Ok(());
            }
        }
    }

    fn run_again(&mut self) -> Done {
        self.assumed = std::mem::replace(&mut self.confirmed, Counted::new(self.budget));
        self.confirmed = Counted::filled(self.budget, false, self.statements.len())?;
        self.confirmed_count = 0;
        self.saturate()
    }

    /// Runs step 2 once over the statements about one function.
    fn pass_over(&mut self, symbol: &Symbol) -> Done {
        self.budget.work(1)?;
        symbol.clauses.iter().try_for_each(|clause| self.visit_case(clause, 0, Self::compound))?;
        self.full_calls(symbol)?;
        symbol.calls.windows(2).rev().try_for_each(|pair| self.partial_calls(pair[0], pair[1]))
    }

    /// Each `o` for which `⊢ f e1 ... en ⇝ o` is confirmed.
    pub fn results(
        &mut self,
        f: FunctionId,
        arguments: &[Value],
    ) -> Result<Counted<'b, Value>, Error> {
        let symbol = &self.statements.functions[f];
        let block = symbol.calls[arguments.len()];
        if block.rows == 0 {
            return Ok(Counted::new(self.budget));
        }
        self.outcomes(block.row(self.universe.join(&symbol.arguments, arguments).0))
    }

    /// Step 1c: `η ⊢ x ⇝ o` if `η(x) ⊒ o`, and `η ⊢ d ⇝ d` for data.
    fn variable_or_data(&mut self, t: &Node, eta: usize) -> Done {
        if let ExprKind::Variable(x) = t.expr.kind {
            return self.confirm_below(t.block.row(eta), t.block.ty, self.eta[x]);
        }
        self.confirm(t.block.row(eta), t.constant)
    }

    /// Step 2a: `⊢ f e1 ... en ⇝ O` if for each `(e, u)` in `O` there is a `u' ⊒ u` with
    /// `⊢ f e1 ... en e ⇝ u'`.
    fn partial_calls(&mut self, block: Block, longer: Block) -> Done {
        let universe = self.universe;
        let Type::Arrow(from, to) = universe.types[block.ty] else { return Ok(()) };
        for row in 0..block.rows {
            let arguments = longer.rows.min(universe.size(from));
            let mut known = Counted::with_capacity(self.budget, arguments)?;
            for e in 0..arguments {
                known.push(self.outcomes(longer.row(row * arguments + e))?);
            }
            let covers =
                |larger, u| universe.budget().goes_on_after(1) && universe.covers(to, larger, u);
            self.confirm_if(block.row(row), |o| {
                let mut pairs = universe.pairs(to, o);
                pairs.all(|(e, u)| known[e.0].iter().any(|&larger| covers(larger, u)))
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

    /// Steps 2c to 2g, and others like them for the forms that the paper does not have.
    fn compound(&mut self, t: &Node, eta: usize) -> Done {
        let (row, ty) = (t.block.row(eta), t.block.ty);
        match &t.expr.kind {
            ExprKind::If(_) => self.for_operands(&t.operands[..1], eta, |this, condition| {
                let is_true = this.scalar(t.operands[0].block.ty, condition[0]) == TRUE;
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
            ExprKind::Draw(list, _) => self.for_operands(&t.operands, eta, |this, value| {
                let universe = this.universe;
                universe.terms.items(universe.datum(list.ty, value[0])).try_for_each(|item| {
                    this.first_match(row.clone(), &t.arms, eta, &[universe.value(item)])
                })
            }),
            ExprKind::Test(aggregate, _) => self.test(row, &t.operands[0], eta, *aggregate),
            ExprKind::Primitive(..) => unreachable!("a program with numbers is refused"),
            ExprKind::Cost(_) | ExprKind::Emit(_) => {
                if self.outcomes(t.operands[0].block.row(eta))?.is_empty() {
                    return Ok(());
                }
                self.copy(row, t.operands[1].block.row(eta))
            }
            ExprKind::Variable(_)
            | ExprKind::Scalar(_)
            | ExprKind::Construct(..)
            | ExprKind::List(..)
            | ExprKind::Input(_)
            | ExprKind::Fail => Ok(()),
        }
    }

    /// `any!` gives `true` if its operand does, and `false` if that is not assumed. `min!` gives each
    /// result of its operand below which none is assumed, and `max!` likewise.
    fn test(&mut self, row: Row, operand: &Node, eta: usize, aggregate: Aggregate) -> Done {
        let (ty, premises) = (operand.block.ty, operand.block.row(eta));
        let (mut least, mut greatest) = (None, None);
        for (o, statement) in premises.clone().enumerate() {
            self.budget.spend(1)?;
            if self.assumed[statement] {
                let result = self.scalar(ty, Value(o));
                (least, greatest) =
                    (Some(result.min(least.unwrap_or(result))), greatest.max(Some(result)));
            }
        }
        for (o, statement) in premises.enumerate() {
            let (result, is_given) = (self.scalar(ty, Value(o)), self.confirmed[statement]);
            let holds = match aggregate {
                Aggregate::Any if result == TRUE => is_given,
                Aggregate::Any => greatest != Some(TRUE),
                Aggregate::Min => is_given && least.is_none_or(|least| result <= least),
                Aggregate::Sum => unreachable!("a program with numbers is refused"),
                Aggregate::Max => is_given && greatest.is_none_or(|greatest| result >= greatest),
            };
            self.budget.spend(1)?;
            self.confirm(row.clone(), holds.then_some(Value(o)))?;
        }
        Ok(())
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
                return this.confirm(t.block.row(eta), outcomes.iter().copied());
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
                Comparison::Less
                | Comparison::LessOrEqual
                | Comparison::Greater
                | Comparison::GreaterOrEqual => {
                    comparison.holds(scalar(ty, sides[0]), scalar(ty, sides[1]))
                }
            };
            let is_answer = |o| scalar(t.block.ty, o).is_some_and(|it| (it.0 != 0) == holds);
            this.confirm_if(t.block.row(eta), is_answer)
        })
    }

    fn first_match(&mut self, row: Row, cases: &[Case], outer: usize, values: &[Value]) -> Done {
        cases.iter().try_for_each(|_| self.budget.spend(1))?;
        let environment = |case: &Case| case.environment(self.universe, (outer, &self.eta), values);
        let mut bodies = cases.iter().map(|case| (case.body.block, environment(case)));
        match bodies.find_map(|(block, eta)| Some(block.row(eta?))) {
            Some(body) => self.copy(row, body),
            None => Ok(()),
        }
    }

    /// Runs `step` on every sub-expression of `case`, under every ext-environment that extends
    /// `eta` by its patterns.
    fn visit_case(&mut self, case: &Case, eta: usize, step: Step<'a, 'b>) -> Done {
        let patterns = &case.patterns;
        let choices = Vec::from_iter(patterns.iter().map(|pattern| &*pattern.values));
        let mut number = eta * choices.iter().map(|values| values.len()).product::<usize>();
        for_each_combination(&choices, |values| {
            for (it, &value) in patterns.iter().zip(values) {
                self.universe.matches(
                    it.pattern,
                    it.ty,
                    value,
                    &mut Variables::Bind(&mut self.eta),
                );
            }
            number += 1;
            self.budget.work(1)?;
            self.visit(&case.body, number - 1, step)
        })
    }

    fn visit(&mut self, t: &Node, eta: usize, step: Step<'a, 'b>) -> Done {
        if t.block.rows == 0 {
            return Ok(());
        }
        t.operands.iter().try_for_each(|operand| self.visit(operand, eta, step))?;
        t.arms.iter().try_for_each(|arm| self.visit_case(arm, eta, step))?;
        self.budget.spend(1)?;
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
        for_each_combination(&Vec::from_iter(outcomes.iter().map(|it| &**it)), |values| {
            self.budget.spend(1)?;
            each(self, values)
        })
    }

    fn outcomes(&mut self, row: Row) -> Result<Counted<'b, Value>, Error> {
        let mut outcomes = Counted::new(self.budget);
        for (o, &confirmed) in self.confirmed[row].iter().enumerate() {
            self.budget.spend(1)?;
            if confirmed {
                outcomes.push(Value(o));
            }
        }
        Ok(outcomes)
    }

    fn copy(&mut self, row: Row, premises: Row) -> Done {
        let outcomes = self.outcomes(premises)?;
        self.confirm(row, outcomes.iter().copied())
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
            self.budget.spend(1)?;
            if !self.confirmed[statement] && holds(Value(o)) {
                self.confirmed[statement] = true;
                self.confirmed_count += 1;
            }
        }
        Ok(())
    }

    fn confirm(&mut self, row: Row, outcomes: impl IntoIterator<Item = Value>) -> Done {
        outcomes.into_iter().try_for_each(|o| {
            let is_new = !std::mem::replace(&mut self.confirmed[row.start + o.0], true);
            self.confirmed_count += usize::from(is_new);
            self.budget.spend(1)
        })
    }

    fn scalar(&self, ty: TypeId, value: Value) -> Scalar {
        let scalar = self.universe.terms.as_scalar(self.universe.datum(ty, value));
        scalar.expect("conditions and the operands of tests are scalars")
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
