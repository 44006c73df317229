//! Patterns, draws and conditions: what they bind, and which values they show to be equal.

use super::super::body::{Factor, NodeId};
use super::super::place::Depth;
use super::{Tracer, Value};
use consfree_ir::{Comparison, Expr, ExprKind, Pattern, Primitive, Scalar, Type, TypeId};

impl Tracer<'_> {
    /// Goes on where `pattern` has matched `value`, of type `ty`.
    pub(super) fn bind(&mut self, pattern: &Pattern, ty: TypeId, value: &[NodeId]) {
        let program = self.routines.program;
        match pattern {
            Pattern::Wildcard | Pattern::Range(..) | Pattern::Either(_) => {}
            Pattern::Variable(variable) => self.variables[*variable] = value.to_vec(),
            Pattern::Alias(variable, inner) => {
                self.variables[*variable] = value.to_vec();
                self.bind(inner, ty, value);
            }
            Pattern::Pin(variable) => self.equate(ty, value, &self.variables[*variable].clone()),
            Pattern::Scalar(_) => self.equate(ty, value, &[NodeId::LITERAL]),
            Pattern::Tuple(parts) => {
                for (part, (ty, value)) in parts.iter().zip(self.parts(ty, value)) {
                    self.bind(part, ty, value);
                }
            }
            Pattern::Constructor(constructor, fields) => {
                for (field, &ty) in fields.iter().zip(&program.constructors[*constructor].fields) {
                    self.bind_inside(field, ty, value[0], Depth::Below);
                }
            }
            Pattern::List(items, rest) => {
                let item_type = program.types.parts(ty)[0];
                items.iter().for_each(|it| self.bind_inside(it, item_type, value[0], Depth::Below));
                if let Some(rest) = rest {
                    self.bind_inside(rest, ty, value[0], Depth::Tails(items.len() as u32));
                }
            }
        }
    }

    /// Goes on once for each item of `list` that `pattern` matches.
    pub(super) fn draw(&mut self, list: &Expr, pattern: &Pattern) {
        let (whole, ty) = (self.value(list)[0], self.routines.program.types.parts(list.ty)[0]);
        let place = self.body.nodes[whole].place.inside(Depth::Below);
        let position = self.chosen(1, place);
        let item = self.value_in(position, ty, place);
        let before = self.path.fact;
        // A range has no index.
        if !matches!(list.kind, ExprKind::Primitive(Primitive::Range { .. }, _)) {
            self.match_key(pattern, ty, &item);
        }
        self.multiply(vec![position], vec![Factor::Draw(self.name(list))], false);
        self.path.fact = before;
        self.bind(pattern, ty, &item);
    }

    /// Goes on where `condition` has turned out to be `truth`.
    pub(super) fn assume(&mut self, condition: &Expr, truth: bool) {
        if let ExprKind::Compare(comparison, operands) = &condition.kind {
            let equal = if truth { Comparison::Equal } else { Comparison::NotEqual };
            if *comparison == equal
                && let [Some(left), Some(right)] = operands.each_ref().map(|it| self.at_hand(it))
            {
                self.equate(operands[0].ty, &left, &right);
            }
        } else if let ExprKind::If(parts) = &condition.kind {
            // This is how `!`, `&&` and `||` arrive: one branch is a literal that rules it out.
            let [first, yes, no] = &**parts;
            let opposite = ExprKind::Scalar(Scalar((!truth).into()));
            if no.kind == opposite || yes.kind == opposite {
                self.assume(first, no.kind == opposite);
                self.assume(if no.kind == opposite { yes } else { no }, truth);
            }
        }
    }

    fn bind_inside(&mut self, pattern: &Pattern, ty: TypeId, whole: NodeId, depth: Depth) {
        if !matches!(pattern, Pattern::Wildcard | Pattern::Scalar(_)) {
            let part = self.value_in(whole, ty, self.body.nodes[whole].place.inside(depth));
            self.bind(pattern, ty, &part);
        }
    }

    /// Matches only the pins that an index looks up: those that no constructor or list hides.
    fn match_key(&mut self, pattern: &Pattern, ty: TypeId, value: &[NodeId]) {
        if let Pattern::Tuple(parts) = pattern {
            for (part, (ty, value)) in parts.iter().zip(self.parts(ty, value)) {
                self.match_key(part, ty, value);
            }
        } else if let Pattern::Pin(_) = pattern {
            self.bind(pattern, ty, value);
        }
    }

    fn equate(&mut self, ty: TypeId, left: &[NodeId], right: &[NodeId]) {
        let ranges = &self.routines.ranges;
        for ((&column, &left), &right) in ranges.columns(ty).iter().zip(left).zip(right) {
            if ranges.is_one_if_equal(column) {
                self.learn(vec![left], right);
                self.learn(vec![right], left);
            }
        }
    }

    /// The value of `expr`, if it takes no work. Constant data is left out, since the engine
    /// matches it as a pattern and does not look for the copies of it.
    fn at_hand(&self, expr: &Expr) -> Option<Value> {
        match &expr.kind {
            ExprKind::Variable(variable) => Some(self.variables[*variable].clone()),
            ExprKind::Scalar(_) => Some(self.filled(expr.ty, NodeId::LITERAL)),
            ExprKind::Tuple(parts) => {
                Some(parts.iter().map(|it| self.at_hand(it)).collect::<Option<Vec<_>>>()?.concat())
            }
            _ => None,
        }
    }

    /// The type and the value of each part of a tuple.
    fn parts<'v>(&self, ty: TypeId, mut value: &'v [NodeId]) -> Vec<(TypeId, &'v [NodeId])> {
        let Type::Tuple(parts) = &self.routines.program.types[ty] else { return Vec::new() };
        let part = |&ty| {
            let own;
            (own, value) = value.split_at(self.routines.ranges.columns(ty).len());
            (ty, own)
        };
        parts.iter().map(part).collect()
    }

    fn name(&self, list: &Expr) -> Option<String> {
        match list.kind {
            ExprKind::Variable(variable) => Some(self.clause?.variables[variable].name.clone()),
            ExprKind::Input(input) => Some(self.routines.program.inputs[input].name.clone()),
            _ => None,
        }
    }
}
