//! Step 1b: the set X of all statements, counted and then listed.
//!
//! A statement is a position in one table. Those about one function or one sub-expression form a
//! [`Block`], with a row for each left-hand side and a column for each outcome `o`.
//!
//! An ext-environment gives a value to every variable in scope, such that each pattern stands for
//! an extensional value. So it is a choice of one matching value for each pattern, and its number
//! has one digit for each. What a pin meets is no choice, since its variable has a value already; the
//! step that enters an arm compares the two.

use super::MAX_STATEMENTS;
use super::count::Count;
use super::matching::{Environment, Variables, has_pin};
use super::values::{Universe, Value};
use crate::Error;
use crate::budget::{Charge, Counted};
use consfree_ir::{
    Arm, Expr, ExprKind, Function, FunctionId, IdVec, Pattern, Program, TypeId, Types,
};
use std::ops::Range;

pub(super) struct Statements<'a> {
    pub functions: IdVec<FunctionId, Symbol<'a>>,
    len: usize,
    _nodes: Charge<'a>,
}

/// The statements about one defined symbol.
pub(super) struct Symbol<'a> {
    /// The types of the arguments, up to the arity.
    pub arguments: Vec<TypeId>,
    /// At position n, the statements `⊢ f e1 ... en ⇝ o`. There are none where the type of `o` has
    /// a higher order than the program's data order.
    pub calls: Vec<Block>,
    pub clauses: Vec<Case<'a>>,
    /// The most variables in one clause.
    pub variables: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The type of the outcomes.
    pub ty: TypeId,
    pub rows: usize,
    start: usize,
    outcomes: usize,
}

/// A clause, or an arm of a `match` or a draw.
pub(super) struct Case<'a> {
    pub patterns: Vec<Instances<'a>>,
    pub body: Node<'a>,
}

/// A pattern with every value that it matches, in order.
pub(super) struct Instances<'a> {
    pub pattern: &'a Pattern,
    pub ty: TypeId,
    pub values: Counted<'a, Value>,
    pub has_pin: bool,
}

/// A sub-expression `t` with its statements `η ⊢ t ⇝ o`.
pub(super) struct Node<'a> {
    pub expr: &'a Expr,
    pub block: Block,
    /// The value of constant data, or of an input.
    pub constant: Option<Value>,
    /// The direct sub-expressions that have the same environments.
    pub operands: Vec<Node<'a>>,
    pub arms: Vec<Case<'a>>,
}

/// How many statements [`Statements::list`] would give.
pub(super) fn count(program: &Program, universe: &Universe) -> Result<Count, Error> {
    let mut counter = Counter { universe, total: Count::ZERO };
    for function in program.functions.iter() {
        for (rows, ty) in call_blocks(program, function, universe) {
            counter.add(&rows, ty);
        }
        let (arguments, _) = program.types.split(function.ty, function.arity);
        for clause in &function.clauses {
            let environments = counter.all_instances(&clause.patterns, &arguments)?;
            counter.expr(&clause.body, &environments)?;
        }
    }
    Ok(counter.total)
}

impl<'a> Statements<'a> {
    pub fn list<'p: 'a, 'b: 'a>(
        program: &'p Program,
        universe: &mut Universe<'p, 'b>,
    ) -> Result<Self, Error> {
        let mut lister = Lister { nodes: Charge::new(universe.budget(), 0), universe, len: 0 };
        let functions = program.functions.iter().map(|function| lister.symbol(program, function));
        let functions = functions.collect::<Result<_, _>>()?;
        Ok(Self { functions, len: lister.len, _nodes: lister.nodes })
    }

    pub fn len(&self) -> usize {
        self.len
    }
}

impl Block {
    /// The statements with one left-hand side, in the order of their outcomes.
    pub fn row(&self, row: usize) -> Range<usize> {
        let start = self.start + row * self.outcomes;
        start..start + self.outcomes
    }
}

impl Case<'_> {
    /// The number of the environment that extends `outer` by matching `values`, if they match.
    /// `outer` is the number of `eta`.
    pub fn environment(
        &self,
        universe: &Universe,
        (outer, eta): (usize, &Environment),
        values: &[Value],
    ) -> Option<usize> {
        (self.body.block.rows > 0).then_some(())?;
        self.patterns.iter().zip(values).try_fold(outer, |number, (it, &(mut value))| {
            if it.has_pin {
                universe
                    .matches(it.pattern, it.ty, value, &mut Variables::Pin(eta))
                    .then_some(())?;
                value = universe.without_pins(it.pattern, it.ty, value);
            }
            Some(number * it.values.len() + it.values.binary_search(&value).ok()?)
        })
    }
}

/// For each n up to the arity, the number of rows `f e1 ... en` and the type of their outcomes.
fn call_blocks(
    program: &Program,
    function: &Function,
    universe: &Universe,
) -> Vec<(Count, TypeId)> {
    let blocks = (0..=function.arity).map(|n| {
        let (arguments, ty) = program.types.split(function.ty, n);
        let rows = arguments.iter().map(|&argument| universe.count(argument)).product();
        let is_proper = program.types.order(ty) <= program.profile.data_order;
        (if is_proper { rows } else { Count::ZERO }, ty)
    });
    blocks.collect()
}

/// The sub-expressions of `expr` outside its arms. The head of an application is not one, and no
/// step looks inside constant data.
fn operands(expr: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &expr.kind {
        Scalar(_) | Construct(..) | List(..) | Input(_) | Variable(_) | Fail => Vec::new(),
        Apply(_, arguments) => arguments.iter().collect(),
        Match(value, _) | Draw(value, _) => vec![value],
        Tuple(_) | Call(..) | If(_) | Choose(_) | Compare(..) | Test(..) | Cost(_) | Emit(_)
        | Primitive(..) => expr.children(),
    }
}

/// The arms of a `match` or a draw, each with the type that its pattern meets.
fn arms<'a>(types: &Types, expr: &'a Expr) -> Vec<(&'a Arm, TypeId)> {
    if let ExprKind::Match(value, arms) = &expr.kind {
        arms.iter().map(|arm| (arm, value.ty)).collect()
    } else if let ExprKind::Draw(list, arm) = &expr.kind {
        vec![(arm, types.parts(list.ty)[0])]
    } else {
        Vec::new()
    }
}

/// The type of the items, if `expr` is a draw. Its values count as statements, because they are all
/// numbered and tried against the pattern, however few of them match.
fn drawn_type(types: &Types, expr: &Expr) -> Option<TypeId> {
    let ExprKind::Draw(list, _) = &expr.kind else { return None };
    types.parts(list.ty).pop()
}

fn for_each_match(
    universe: &Universe,
    pattern: &Pattern,
    ty: TypeId,
    mut each: impl FnMut(Value),
) -> Result<(), Error> {
    for value in universe.values(ty) {
        universe.budget().spend(1)?;
        if universe.matches(pattern, ty, value, &mut Variables::Ignore)
            && universe.without_pins(pattern, ty, value) == value
        {
            each(value);
        }
    }
    Ok(())
}

struct Counter<'a, 'p, 'b> {
    universe: &'a Universe<'p, 'b>,
    total: Count,
}

impl Counter<'_, '_, '_> {
    /// Counts a block, and says whether it has any statement.
    fn add(&mut self, rows: &Count, ty: TypeId) -> bool {
        let statements = rows.clone() * self.universe.count(ty);
        self.total = self.total.clone() + statements.clone();
        statements != Count::ZERO
    }

    fn expr(&mut self, expr: &Expr, environments: &Count) -> Result<(), Error> {
        self.universe.budget().work(1)?;
        if !self.add(environments, expr.ty) {
            return Ok(());
        }
        operands(expr).into_iter().try_for_each(|operand| self.expr(operand, environments))?;
        if let Some(item) = drawn_type(self.universe.types, expr) {
            self.add(&Count::of(1), item);
        }
        for (arm, ty) in arms(self.universe.types, expr) {
            let inner = environments.clone() * self.instances(&arm.pattern, ty)?;
            self.expr(&arm.body, &inner)?;
        }
        Ok(())
    }

    fn all_instances(&mut self, patterns: &[Pattern], types: &[TypeId]) -> Result<Count, Error> {
        patterns.iter().zip(types).map(|(pattern, &ty)| self.instances(pattern, ty)).product()
    }

    fn instances(&mut self, pattern: &Pattern, ty: TypeId) -> Result<Count, Error> {
        let (universe, all) = (self.universe, self.universe.count(ty));
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) => Ok(all),
            Pattern::Pin(_) => Ok(all.min(Count::of(1))),
            Pattern::Tuple(parts) => self.all_instances(parts, &universe.types.parts(ty)),
            // Too many tuples to try: the whole pattern counts as `_`.
            Pattern::Either(_) if all.exceeds(MAX_STATEMENTS) => Ok(all),
            Pattern::Either(_)
            | Pattern::Alias(..)
            | Pattern::Scalar(_)
            | Pattern::Range(..)
            | Pattern::Constructor(..)
            | Pattern::List(..) => {
                let mut count = 0;
                for_each_match(universe, pattern, ty, |_| count += 1)?;
                Ok(Count::of(count))
            }
        }
    }
}

struct Lister<'u, 'p, 'b> {
    universe: &'u mut Universe<'p, 'b>,
    len: usize,
    nodes: Charge<'b>,
}

impl<'p, 'b> Lister<'_, 'p, 'b> {
    fn symbol<'a>(&mut self, program: &Program, function: &'p Function) -> Result<Symbol<'a>, Error>
    where
        'p: 'a,
        'b: 'a,
    {
        let (arguments, _) = program.types.split(function.ty, function.arity);
        let calls = call_blocks(program, function, self.universe).into_iter();
        let calls = Vec::from_iter(calls.map(|(rows, ty)| self.block(rows.saturated(), ty)));
        let is_called = calls[function.arity].rows > 0;
        let clauses = function.clauses.iter().filter(|_| is_called);
        let clauses = clauses.map(|it| self.case(&it.patterns, &arguments, &it.body, 1));
        let clauses = clauses.collect::<Result<_, _>>()?;
        let variables = function.clauses.iter().map(|clause| clause.variables.len()).max();
        Ok(Symbol { arguments, calls, clauses, variables: variables.unwrap_or(0) })
    }

    /// A block without outcomes gets no rows either, so that no step has to visit it.
    fn block(&mut self, rows: usize, ty: TypeId) -> Block {
        let outcomes = if rows == 0 { 0 } else { self.universe.size(ty) };
        let rows = if outcomes == 0 { 0 } else { rows };
        let start = self.len;
        self.len += rows * outcomes;
        Block { ty, rows, start, outcomes }
    }

    fn case<'a>(
        &mut self,
        patterns: &'p [Pattern],
        types: &[TypeId],
        body: &'p Expr,
        mut environments: usize,
    ) -> Result<Case<'a>, Error>
    where
        'p: 'a,
        'b: 'a,
    {
        let mut instances = Vec::with_capacity(patterns.len());
        for (pattern, &ty) in patterns.iter().zip(types) {
            let mut values = Counted::new(self.universe.budget());
            for_each_match(self.universe, pattern, ty, |value| values.push(value))?;
            environments *= values.len();
            self.nodes.add(size_of::<Instances>());
            instances.push(Instances { pattern, ty, values, has_pin: has_pin(pattern) });
        }
        Ok(Case { patterns: instances, body: self.node(body, environments)? })
    }

    fn node<'a>(&mut self, expr: &'p Expr, environments: usize) -> Result<Node<'a>, Error>
    where
        'p: 'a,
        'b: 'a,
    {
        let block = self.block(environments, expr.ty);
        let constant = self.universe.constant(expr)?;
        let mut node = Node { expr, block, constant, operands: Vec::new(), arms: Vec::new() };
        self.nodes.add(size_of::<Case>());
        self.universe.budget().work(1)?;
        if block.rows == 0 {
            return Ok(node);
        }
        let (operands, arms) = (operands(expr), arms(self.universe.types, expr));
        if let Some(item) = drawn_type(self.universe.types, expr) {
            self.block(1, item);
        }
        node.operands.reserve_exact(operands.len());
        node.arms.reserve_exact(arms.len());
        for operand in operands {
            node.operands.push(self.node(operand, environments)?);
        }
        for (arm, ty) in arms {
            let pattern = std::slice::from_ref(&arm.pattern);
            node.arms.push(self.case(pattern, &[ty], &arm.body, environments)?);
        }
        Ok(node)
    }
}
