//! From ordered rules back to functions.

mod clauses;

use super::cost::FEW_ROWS;
use super::effects::is_operand;
use super::order::Order;
use super::rules::{Atom, Mode, Part, Predicate, Rule, Terms};
use super::search::{Plan, Version};
use super::terms::{
    as_pattern, assemble, binding, free_variables, pattern_of, truth, truth_pattern,
};
use clauses::{clause, is_a_binder, tree};
use consfree_ir::{
    Aggregate, Comparison, Expr, ExprKind, Function, FunctionId, Id, IntType, Origin, Pattern,
    Primitive, Program, Rewriting, Scalar, Type, TypeId, Types, VariableId,
};
use rustc_hash::FxHashMap;

/// A step of a rule, which the rest of the rule stands inside.
#[derive(Clone, PartialEq)]
enum Line {
    Let(Expr, Pattern),
    Draw(Expr, Pattern),
}

/// The lines of a rule, and its result.
type Lines = (Vec<Line>, Expr);

struct Generator<'a> {
    program: &'a Program,
    types: Types,
    /// The function that is added for each version. The others are written functions.
    ids: FxHashMap<(Predicate, Mode), FunctionId>,
    /// The operands of the tests that are added. They come after all the versions.
    operands: Vec<(FunctionId, Function)>,
    /// The written function that is being rewritten, and the terms of its rules.
    source: FunctionId,
    terms: Terms,
    bound: Vec<VariableId>,
}

/// The functions for `versions`, and the types with all that those need. A version takes the place
/// of its written function if it `is_in_place`.
pub fn generate(
    program: &Program,
    versions: &[Version],
    is_in_place: impl Fn(&Version) -> bool,
) -> (Rewriting, Types) {
    let planned = || versions.iter().filter_map(|it| Some((it, it.plan.as_ref()?)));
    let added = planned().filter(|it| !is_in_place(it.0)).map(|it| (it.0.predicate, it.0.mode));
    let ids = added.zip((program.functions.len()..).map(FunctionId::new)).collect();
    let (operands, terms, bound) = Default::default();
    let types = program.types.clone();
    let mut generator =
        Generator { program, types, ids, operands, source: FunctionId(0), terms, bound };
    let mut rewriting = Rewriting::default();
    for (version, plan) in planned() {
        let list =
            if is_in_place(version) { &mut rewriting.replaced } else { &mut rewriting.added };
        list.push((version.predicate.function, generator.function(version, plan)));
    }
    rewriting.added.extend(generator.operands);
    (rewriting, generator.types)
}

impl Generator<'_> {
    fn function(&mut self, &Version { predicate, mode, .. }: &Version, plan: &Plan) -> Function {
        (self.source, self.terms) = (predicate.function, plan.relation.terms.clone());
        let (parameters, result) = self.signature(predicate, mode);
        let columns = predicate.columns(self.program).0;
        let given = Vec::from_iter((0..columns.len()).filter(|&it| mode.gives(it)));
        let leaves = Vec::from_iter(given.iter().map(|&it| self.terms.fresh(columns[it])));
        let mut rules = Vec::new();
        for (rule, order) in plan.relation.rules.iter().zip(&plan.orders) {
            let (mut rule, mut lines) = (rule.clone(), Vec::new());
            for (&column, &leaf) in given.iter().zip(&leaves) {
                let term = rule.head[column];
                if self.terms.value(term).is_some() || leaves.contains(&term) {
                    lines.push(self.equal(leaf, term));
                } else {
                    self.terms.0[leaf].name =
                        self.terms.0[leaf].name.take().or(self.terms.0[term].name.clone());
                    rule.replace(term, leaf);
                }
            }
            let mut orders = vec![(None, order)];
            if let Some(written) = &order.if_few {
                let is_few = self.has_few_rows(&rule, written, &leaves);
                let line = |holds| Some(Line::Let(is_few.clone(), truth_pattern(holds)));
                orders = vec![(line(true), written), (line(false), order)];
            }
            for (condition, order) in orders {
                let mut lines = Vec::from_iter(lines.iter().cloned().chain(condition));
                self.bound.clone_from(&leaves);
                self.add_lines(&rule, order, &mut lines);
                rules.push(self.finish_rule(lines, result, &mode.split(&rule.head)[1]));
            }
        }
        let (mut body, mut patterns, mut rest) = (tree(rules, result), Vec::new(), &leaves[..]);
        for &ty in &parameters {
            let own;
            (own, rest) = rest.split_at(self.types.leaves(ty).len());
            let mut pattern = pattern_of(&self.types, ty, own);
            // The operand of a test has a variable for each parameter.
            if is_operand(self.program, self.source) && matches!(pattern, Pattern::Tuple(_)) {
                let whole = self.terms.fresh(ty);
                let parts = std::mem::replace(&mut pattern, Pattern::Variable(whole));
                body = binding(parts, self.terms.expr(whole), body);
            }
            patterns.push(pattern);
        }
        let written = &self.program.functions[self.source];
        let (name, origin) = match self.ids.contains_key(&(predicate, mode)) {
            true => (self.name(predicate, mode, columns.len()), Origin::Generated),
            false => (written.name.clone(), written.origin.clone()),
        };
        self.with_one_clause(name, origin, &parameters, patterns, body)
    }

    /// The parameters and the result of the function for a version. One that finds no column has the
    /// result `true` where it holds, and whether it also has `false` means nothing.
    fn signature(&mut self, predicate: Predicate, mode: Mode) -> (Vec<TypeId>, TypeId) {
        if !self.ids.contains_key(&(predicate, mode)) {
            let written = &self.program.functions[predicate.function];
            return self.types.split(written.ty, written.arity);
        }
        let [given, found] = mode.split(&predicate.columns(self.program).0);
        let result = match found[..] {
            [] => Types::BOOL,
            [only] => only,
            _ => self.types.intern(Type::Tuple(found)),
        };
        (given, result)
    }

    /// A name such as `path_fb`, with a letter for each column: `b` if it is bound, `f` if it is free.
    fn name(&self, predicate: Predicate, mode: Mode, columns: usize) -> String {
        let written = &self.program.functions[predicate.function];
        let stem = match written.origin {
            Origin::Written | Origin::Generated => &written.name,
            Origin::Lambda { .. } => "lambda",
            Origin::Operand(_) => "test",
        };
        let letters =
            String::from_iter((0..columns).map(|it| if mode.gives(it) { 'b' } else { 'f' }));
        match predicate.part {
            Part::All | Part::Giving(true) => format!("{stem}_{letters}"),
            Part::Giving(false) => format!("not_{stem}_{letters}"),
            Part::Keys => format!("{stem}_keys"),
        }
    }

    fn add_lines(&mut self, rule: &Rule, order: &Order, lines: &mut Vec<Line>) {
        let mut outside = None;
        for (step, &(position, mode)) in order.steps.iter().enumerate() {
            if order.exists == Some(step) {
                outside = Some(lines.len());
            }
            let (value, mut pattern) = match &rule.body[position] {
                &Atom::Equal(left, right) => {
                    lines.push(self.equal(left, right));
                    continue;
                }
                Atom::Draw(list, pattern) => (self.terms.expr(*list), pattern.clone()),
                Atom::Let(value, pattern) => (value.clone(), pattern.clone()),
                Atom::Call(callee, columns) => self.call(*callee, mode, columns),
            };
            let mut repeats = Vec::new();
            self.pin(&mut pattern, self.bound.len(), &mut repeats);
            let is_draw = matches!(rule.body[position], Atom::Draw(..));
            lines.push(if is_draw {
                Line::Draw(value, pattern)
            } else {
                Line::Let(value, pattern)
            });
            lines.extend(repeats);
        }
        if let Some(outside) = outside {
            let test = self.test(
                Aggregate::Any,
                tree(vec![(lines.split_off(outside), truth(true))], Types::BOOL),
            );
            lines.push(Line::Let(test, truth_pattern(true)));
        }
    }

    /// Whether each product of `order` is with few rows, where only the `parameters` are bound.
    fn has_few_rows(&mut self, rule: &Rule, order: &Order, parameters: &[VariableId]) -> Expr {
        let int = self.types.intern(Type::Int(IntType::Int));
        let number = |value| Expr::new(int, ExprKind::Scalar(Scalar(value)));
        let conditions = order.products.iter().map(|&step| {
            let mut lines = Vec::new();
            self.bound = parameters.to_vec();
            self.add_lines(rule, &Order { steps: vec![step], ..Order::default() }, &mut lines);
            if let Line::Let(call, _) = &mut lines[0] {
                *call = Expr::new(
                    call.ty,
                    ExprKind::Primitive(Primitive::Distinct, vec![call.clone()]),
                );
            }
            let count = self.test(Aggregate::Sum, tree(vec![(lines, number(1))], int));
            let sides = [count, number(FEW_ROWS as i128)];
            Expr::new(Types::BOOL, ExprKind::Compare(Comparison::LessOrEqual, sides.into()))
        });
        let both =
            |first, rest| Expr::new(Types::BOOL, ExprKind::If([first, rest, truth(false)].into()));
        conditions.reduce(both).unwrap_or_else(|| truth(true))
    }

    fn finish_rule(&self, mut lines: Vec<Line>, ty: TypeId, found: &[VariableId]) -> Lines {
        let is_check = found.is_empty() && ty == Types::BOOL;
        let (result, pattern) = match is_check {
            true => (truth(true), truth_pattern(true)),
            false => {
                (self.terms.assemble(&self.types, ty, found), pattern_of(&self.types, ty, found))
            }
        };
        match lines
            .pop_if(|it| matches!(it, Line::Let(value, own) if value.ty == ty && *own == pattern && !is_a_binder(value)))
        {
            Some(Line::Let(tail, _)) => (lines, tail),
            Some(Line::Draw(..)) | None => (lines, result),
        }
    }

    /// The call, and the pattern for its results.
    fn call(&mut self, callee: Predicate, mode: Mode, columns: &[VariableId]) -> (Expr, Pattern) {
        let ([given, found], (parameters, ty)) =
            (mode.split(columns), self.signature(callee, mode));
        let mut leaves = given.iter().map(|&it| self.terms.expr(it));
        let mut leaf = |_| leaves.next().expect("a term for each given column");
        let arguments = parameters.iter().map(|&it| assemble(&self.types, it, &mut leaf)).collect();
        let added = self.ids.get(&(callee, mode)).copied();
        let mut kind = ExprKind::Call(added.unwrap_or(callee.function), arguments);
        if added.is_none() && is_operand(self.program, callee.function) {
            kind = ExprKind::Test(Aggregate::Any, Expr::new(ty, kind).into());
        }
        let pattern = match callee.part {
            Part::Giving(wanted) if added.is_none() => truth_pattern(wanted),
            _ if added.is_some() && found.is_empty() => truth_pattern(true),
            _ => pattern_of(&self.types, ty, &found),
        };
        (Expr::new(ty, kind), pattern)
    }

    /// Pins each variable of `pattern` that is among the first `outside` to be bound, and binds the
    /// others. One that cannot be pinned is compared afterwards, by one of the `repeats`.
    fn pin(&mut self, pattern: &mut Pattern, outside: usize, repeats: &mut Vec<Line>) {
        let is_known = |it| self.terms.value(it).is_some() || self.bound[..outside].contains(&it);
        if let Pattern::Variable(variable) = *pattern
            && is_known(variable)
        {
            *pattern =
                self.terms.value(variable).and_then(as_pattern).unwrap_or(Pattern::Pin(variable));
            return;
        } else if let Pattern::Variable(variable) | Pattern::Alias(variable, _) = pattern {
            if is_known(*variable) || self.bound.contains(variable) {
                let copy = self.terms.fresh(self.terms.0[*variable].ty);
                repeats.push(self.equal(std::mem::replace(variable, copy), copy));
            }
            self.bound.push(*variable);
        }
        pattern.children_mut().into_iter().for_each(|inner| self.pin(inner, outside, repeats));
    }

    fn equal(&self, left: VariableId, right: VariableId) -> Line {
        let kind = ExprKind::Compare(
            Comparison::Equal,
            [left, right].map(|it| self.terms.expr(it)).into(),
        );
        Line::Let(Expr::new(Types::BOOL, kind), truth_pattern(true))
    }

    /// The `aggregate` of `body`.
    fn test(&mut self, aggregate: Aggregate, mut body: Expr) -> Expr {
        let (ty, mut outer) = (body.ty, free_variables(&mut body));
        outer.retain(|&it| self.terms.value(it).is_none());
        let arguments = Vec::from_iter(outer.iter().map(|&it| self.terms.expr(it)));
        let parameters = Vec::from_iter(arguments.iter().map(|it| it.ty));
        let patterns = outer.into_iter().map(Pattern::Variable).collect();
        let (name, origin) =
            (self.program.functions[self.source].name.clone(), Origin::Operand(aggregate));
        let operand = self.with_one_clause(name, origin, &parameters, patterns, body);
        let id =
            FunctionId::new(self.program.functions.len() + self.ids.len() + self.operands.len());
        self.operands.push((self.source, operand));
        let call = Expr::new(ty, ExprKind::Call(id, arguments));
        Expr::new(ty, ExprKind::Test(aggregate, call.into()))
    }

    fn with_one_clause(
        &mut self,
        name: String,
        origin: Origin,
        parameters: &[TypeId],
        patterns: Vec<Pattern>,
        body: Expr,
    ) -> Function {
        let arrow = |result, &parameter: &TypeId| self.types.intern(Type::Arrow(parameter, result));
        let ty = parameters.iter().rev().fold(body.ty, arrow);
        Function {
            name,
            origin,
            ty,
            arity: parameters.len(),
            clauses: vec![clause(&mut self.terms, patterns, body)],
        }
    }
}
