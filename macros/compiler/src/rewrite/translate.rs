//! From the clauses of a function to rules: one for each path to a result.

mod patterns;

use super::effects::{Effect, Effects};
use super::rules::{Atom, Mode, Part, Predicate, Relation, Rule, Terms};
use super::terms::{as_pattern, as_truth, truth, truth_pattern};
use consfree_ir::{
    Arm, Clause, Comparison, Expr, ExprKind, IdVec, Pattern, Program, TypeId, Types, VariableId,
};
use patterns::pin_results;

/// A function with more branches on all its paths together, or with a longer path, stays as it is.
const MOST_ATOMS: usize = 96;

/// The terms of a value, one for each leaf of its type.
type Value = Vec<VariableId>;
/// The paths through an expression, each with its value. There are none if they are too many.
type Ends = Option<Vec<(Path, Value)>>;

#[derive(Clone)]
struct Path {
    variables: IdVec<VariableId, Value>,
    body: Vec<Atom>,
}

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq)]
enum Want {
    Value,
    /// Its value, which is the function's.
    Result,
    /// Only the paths on which it gives this.
    Truth(bool),
}

struct Translator<'a> {
    program: &'a Program,
    effects: &'a Effects<'a>,
    clause: &'a Clause,
    terms: Terms,
    branches: usize,
    /// The paths that give nothing, but may raise an error first.
    dead_ends: Vec<Vec<Atom>>,
}

/// The rules of `predicate` as they are written, unless they are too many.
pub fn translate(program: &Program, effects: &Effects, predicate: Predicate) -> Option<Relation> {
    let function = &program.functions[predicate.function];
    let (parameters, result) = program.types.split(function.ty, function.arity);
    let columns = Predicate::whole(predicate.function).columns(program).0;
    if columns.len() > Mode::MOST_COLUMNS {
        return None;
    }
    let (clause, (terms, branches, dead_ends)) = (function.clauses.first()?, Default::default());
    let mut this = Translator { program, effects, clause, terms, branches, dead_ends };
    let arguments = Vec::from_iter(parameters.iter().map(|&ty| (ty, this.fresh(ty))));
    let head = |value: Value| arguments.iter().flat_map(|it| it.1.clone()).chain(value).collect();
    let want =
        if let Part::Giving(truth) = predicate.part { Want::Truth(truth) } else { Want::Result };
    let cases = Vec::from_iter(function.clauses.iter().map(|clause| &clause.patterns[..]));
    let mut rules = Vec::new();
    for (position, clause) in function.clauses.iter().enumerate() {
        this.clause = clause;
        let start = Path { variables: vec![vec![]; clause.variables.len()].into(), body: vec![] };
        let path = this.enter(&cases[..=position], &arguments, &start)?;
        let ends = this.expr(&clause.body, want, path)?.into_iter();
        rules.extend(ends.map(|(path, value)| Rule { head: head(value), body: path.body }));
    }
    for mut body in std::mem::take(&mut this.dead_ends) {
        if !rules.iter().any(|rule| rule.body.starts_with(&body)) {
            let (ty, value) = match want {
                Want::Truth(_) => (Types::BOOL, None),
                Want::Value | Want::Result => (result, Some(this.fresh(result))),
            };
            let pattern = value.as_ref().map_or(Pattern::Wildcard, |it| this.pattern_of(ty, it));
            body.push(Atom::Let(Expr::new(ty, ExprKind::Fail), pattern));
            rules.push(Rule { head: head(value.unwrap_or_default()), body });
        }
    }
    rules
        .iter()
        .all(|it| it.body.len() <= MOST_ATOMS)
        .then_some(Relation { terms: this.terms, rules })
}

impl Translator<'_> {
    fn expr(&mut self, expr: &Expr, want: Want, mut path: Path) -> Ends {
        use ExprKind::*;
        if path.body.len() > MOST_ATOMS {
            return None;
        }
        match &expr.kind {
            Variable(variable) => {
                let value = path.variables[*variable].clone();
                self.give(value, want, path)
            }
            Scalar(_) | Construct(..) | List(..) | Input(_) if self.is_constant(expr) => {
                let value = vec![self.terms.constant(expr.clone())];
                self.give(value, want, path)
            }
            Fail => self.give_up(path),
            Tuple(parts) => self.all(parts, path),
            If(parts) if self.splits(expr, want) => self.conditional(parts, want, path),
            Match(value, arms) if self.splits(expr, want) => self.matching(value, arms, want, path),
            Choose(operands) => {
                let mut ends = Vec::new();
                for operand in operands {
                    let path = self.branch(&path)?;
                    ends.extend(self.expr(operand, want, path)?);
                }
                Some(ends)
            }
            Draw(list, arm) if list.as_range().is_none() => {
                let lists = self.expr(list, Want::Value, path);
                self.then(lists, |this, mut path, list| {
                    let pattern = this.pattern(&arm.pattern, &mut path);
                    path.body.push(Atom::Draw(list[0], pattern));
                    this.expr(&arm.body, want, path)
                })
            }
            Cost(parts) | Emit(parts) => {
                let own = [parts[0].clone(), truth(true)].into();
                let kind = if matches!(expr.kind, Cost(_)) { Cost(own) } else { Emit(own) };
                let effect = self.copy(&Expr::new(Types::BOOL, kind), &mut path);
                path.body.push(Atom::Let(effect, Pattern::Wildcard));
                self.expr(&parts[1], want, path)
            }
            Compare(comparison, operands) => self.comparison(*comparison, operands, want, path),
            Call(function, arguments) if self.is_relational(expr) => {
                let arguments = self.all(arguments, path);
                self.then(arguments, |this, mut path, arguments| {
                    let value = this.fresh(expr.ty);
                    let columns = [arguments, value.clone()].concat();
                    path.body.push(Atom::Call(Predicate::whole(*function), columns));
                    this.give(value, want, path)
                })
            }
            Scalar(_) | Construct(..) | List(..) | Input(_) | If(_) | Match(..) | Call(..)
            | Apply(..) | Test(..) | Draw(..) | Primitive(..) => {
                let copy = self.copy(expr, &mut path);
                self.evaluate(copy, want, path)
            }
        }
    }

    /// Ends `path` with `value`, which is known.
    fn give(&mut self, value: Value, want: Want, mut path: Path) -> Ends {
        let Want::Truth(wanted) = want else { return Some(vec![(path, value)]) };
        match self.terms.value(value[0]).and_then(as_truth) {
            Some(found) if found != wanted => return self.give_up(path),
            Some(_) => {}
            None => path.body.push(Atom::Equal(value[0], self.terms.constant(truth(wanted)))),
        }
        Some(vec![(path, Vec::new())])
    }

    fn give_up(&mut self, mut path: Path) -> Ends {
        if let Some(last) = path.body.iter().rposition(|it| it.has(self.effects, Effect::Raises)) {
            path.body.truncate(last + 1);
            self.dead_ends.push(path.body);
        }
        Some(Vec::new())
    }

    /// Ends `path` with the results of `expr`, which is over terms.
    fn evaluate(&mut self, expr: Expr, want: Want, mut path: Path) -> Ends {
        let value = self.fresh(expr.ty);
        let pattern = self.pattern_of(expr.ty, &value);
        path.body.push(Atom::Let(expr, pattern));
        self.give(value, want, path)
    }

    fn then(&mut self, ends: Ends, mut next: impl FnMut(&mut Self, Path, Value) -> Ends) -> Ends {
        let mut all = Vec::new();
        for (path, value) in ends? {
            all.extend(next(self, path, value)?);
        }
        Some(all)
    }

    /// The values of `exprs`, side by side.
    fn all(&mut self, exprs: &[Expr], path: Path) -> Ends {
        exprs.iter().try_fold(vec![(path, Vec::new())], |ends, expr| {
            self.then(Some(ends), |this, path, before| {
                let mut ends = this.expr(expr, Want::Value, path)?;
                ends.iter_mut().for_each(|end| end.1 = [&before[..], &end.1].concat());
                Some(ends)
            })
        })
    }

    fn branch(&mut self, path: &Path) -> Option<Path> {
        self.branches += 1;
        (self.branches <= MOST_ATOMS).then(|| path.clone())
    }

    /// Whether to follow the branches of `expr` apart. A value that is merely computed stays whole.
    fn splits(&self, expr: &Expr, want: Want) -> bool {
        let mut branches = expr.children().into_iter().skip(1);
        let is_straight = match want {
            Want::Truth(wanted) => branches.filter(|it| !excludes(it, wanted)).count() <= 1,
            Want::Value => branches.by_ref().filter(|it| it.kind != ExprKind::Fail).count() <= 1,
            Want::Result => true,
        };
        is_straight
            || self.effects.of_expr(expr, Effect::Searches)
            || matches!(want, Want::Truth(wanted) if may_equate(expr, wanted))
    }

    fn conditional(&mut self, [condition, yes, no]: &[Expr; 3], want: Want, path: Path) -> Ends {
        let mut ends = Vec::new();
        for (holds, branch, other) in [(true, yes, no), (false, no, yes)] {
            let mut start = Some(vec![(self.branch(&path)?, Vec::new())]);
            // `a || b` is true if `a` is or if `b` is, provided that `a` always has a result.
            let is_absorbed = matches!(want, Want::Truth(it) if as_truth(other) == Some(it))
                && self.effects.is_harmless(condition)
                && !self.effects.of_expr(branch, Effect::Raises)
                && !self.effects.of_expr(branch, Effect::Pays);
            let is_dead = match want {
                Want::Truth(wanted) => excludes(branch, wanted),
                Want::Value | Want::Result => branch.kind == ExprKind::Fail,
            };
            let is_skipped = is_dead && !self.effects.of_expr(condition, Effect::Raises);
            if !is_skipped && (!is_absorbed || as_truth(branch).is_some()) {
                start = self
                    .then(start, |this, path, _| this.expr(condition, Want::Truth(holds), path));
            }
            ends.extend(self.then(start, |this, path, _| this.expr(branch, want, path))?);
        }
        Some(ends)
    }

    fn comparison(&mut self, how: Comparison, sides: &[Expr; 2], want: Want, path: Path) -> Ends {
        let values = self.all(sides, path);
        self.then(values, |this, mut path, both| {
            let (left, right) = both.split_at(both.len() / 2);
            let compared = [left, right].map(|side| this.expr_of(sides[0].ty, side));
            let whole = Expr::new(Types::BOOL, ExprKind::Compare(how, compared.into()));
            let if_equal = how == Comparison::Equal;
            let mut ends = Vec::new();
            if !if_equal && how != Comparison::NotEqual
                || want == Want::Value
                || want == Want::Truth(!if_equal)
            {
                return this.evaluate(whole, want, path);
            } else if want == Want::Result {
                let mut differs = this.branch(&path)?;
                differs.body.push(Atom::Let(whole, truth_pattern(!if_equal)));
                ends.push((differs, vec![this.terms.constant(truth(!if_equal))]));
            }
            path.body.extend(left.iter().zip(right).map(|(&a, &b)| Atom::Equal(a, b)));
            let value = vec![this.terms.constant(truth(if_equal))];
            ends.extend(this.give(value, want, path)?);
            Some(ends)
        })
    }

    fn matching(&mut self, value: &Expr, arms: &[Arm], want: Want, path: Path) -> Ends {
        let cases = Vec::from_iter(arms.iter().map(|arm| std::slice::from_ref(&arm.pattern)));
        let values = self.expr(value, Want::Value, path);
        self.then(values, |this, path, terms| {
            let mut ends = Vec::new();
            for (position, arm) in arms.iter().enumerate() {
                let mut inside =
                    this.enter(&cases[..=position], &[(value.ty, terms.clone())], &path)?;
                if arms.len() == 1 && this.is_relational(value) {
                    pin_results(&mut inside, path.body.len(), &terms);
                }
                ends.extend(this.expr(&arm.body, want, inside)?);
            }
            Some(ends)
        })
    }

    fn fresh(&mut self, ty: TypeId) -> Value {
        self.program.types.leaves(ty).into_iter().map(|leaf| self.terms.fresh(leaf)).collect()
    }

    fn expr_of(&self, ty: TypeId, value: &[VariableId]) -> Expr {
        self.terms.assemble(&self.program.types, ty, value)
    }

    fn pattern_of(&self, ty: TypeId, value: &[VariableId]) -> Pattern {
        super::terms::pattern_of(&self.program.types, ty, value)
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        let is_input = matches!(expr.kind, ExprKind::Input(_));
        self.program.types.leaves(expr.ty) == [expr.ty] && (is_input || as_pattern(expr).is_some())
    }

    /// Whether `expr` is a full call of a function that is narrow enough to have modes.
    fn is_relational(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Call(function, arguments)
            if arguments.len() == self.program.functions[*function].arity
                && Predicate::whole(*function).columns(self.program).0.len() <= Mode::MOST_COLUMNS)
    }
}

/// Whether it is plain that `expr` does nothing, and never gives `wanted`.
fn excludes(expr: &Expr, wanted: bool) -> bool {
    expr.kind == ExprKind::Fail || as_truth(expr) == Some(!wanted)
}

/// Whether some way for `expr` to give `wanted` may show two values to be equal.
fn may_equate(expr: &Expr, wanted: bool) -> bool {
    if let ExprKind::If(parts) = &expr.kind {
        let ways = [true, false].into_iter().zip(&parts[1..]).filter(|it| !excludes(it.1, wanted));
        let mut ways = ways.collect::<Vec<_>>();
        // Where one branch gives it at once, the other does not depend on the condition.
        let is_absorbed = ways.iter().any(|it| as_truth(it.1).is_some());
        ways.retain(|&(holds, branch)| match as_truth(branch) {
            Some(_) => may_equate(&parts[0], holds),
            None => may_equate(branch, wanted) || !is_absorbed && may_equate(&parts[0], holds),
        });
        return !ways.is_empty();
    }
    let equality = if wanted { Comparison::Equal } else { Comparison::NotEqual };
    matches!(expr.kind, ExprKind::Compare(comparison, _) if comparison == equality)
        || matches!(expr.kind, ExprKind::Call(..) | ExprKind::Match(..))
}
