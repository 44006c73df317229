//! Draws, pins, tests, costs and outputs.

use super::{Generator, Scope};
use crate::ast::{Aggregate, Clause, Data, Expr, Name, Pattern, Tag, Type};

/// Mostly small, so that ties and cycles of cost 0 are common.
const WEIGHTS: [i128; 10] = [0, 0, 0, 1, 1, 1, 2, 3, 7, 1 << 40];

impl Generator {
    /// `let p <- xs in body`, mostly over a list that is at hand.
    pub(super) fn draw(&mut self, scope: &Scope, body: impl Fn(&mut Self, &Scope) -> Expr) -> Expr {
        let lists = scope.known.iter().filter_map(|known| match &known.ty {
            Type::List(item) => Some((known.expr.clone(), (**item).clone())),
            _ => None,
        });
        let lists = Vec::from_iter(lists);
        let (list, item) = if lists.is_empty() || self.rng.chance(15) {
            let item = self.rng.pick(&self.palette.data);
            (self.expr(&Type::list(&item), 1, scope), item)
        } else {
            self.rng.pick(&lists)
        };
        Expr::Draw(list.into(), self.pinned_arm(&item, scope, body).into())
    }

    /// The inside of a `let`, whose pattern has a pin wherever chance and the scope allow.
    pub(super) fn pinned_arm(
        &mut self,
        ty: &Type,
        outer: &Scope,
        body: impl Fn(&mut Self, &Scope) -> Expr,
    ) -> Clause {
        let mut scope = outer.clone();
        let patterns = vec![self.pinned(ty, 0, outer, &mut scope)];
        Clause { patterns, body: body(self, &scope) }
    }

    fn pinned(&mut self, ty: &Type, level: usize, outer: &Scope, scope: &mut Scope) -> Pattern {
        let pins = outer.known.iter().filter_map(|known| match known.expr {
            Expr::Variable(name) if known.ty == *ty && ty.is_data() => Some(name),
            _ => None,
        });
        let pins: Vec<Name> = pins.collect();
        if !pins.is_empty() && self.rng.chance(if level == 0 { 25 } else { 55 }) {
            let pin = Pattern::Pin(self.rng.pick(&pins));
            let has_other = self.rng.chance(10);
            return if has_other { Pattern::Either(vec![pin, self.closed(ty, 1)]) } else { pin };
        }
        match ty {
            Type::Tuple(_) | Type::Sort(_) if level < 2 && self.rng.chance(85) => {
                let (tag, fields) = self.rng.pick(&self.palette.constructors(ty));
                let parts = fields.iter().map(|field| self.pinned(field, level + 1, outer, scope));
                Pattern::Node(tag, parts.collect())
            }
            _ if self.rng.chance(15) => self.refutable(ty, 1, scope),
            _ => self.irrefutable(ty, scope),
        }
    }

    /// How likely a test is, where a `ty` is wanted.
    pub(super) fn test_weight(&self, ty: &Type) -> usize {
        match ty {
            Type::Bool => self.style.tests,
            _ if ty.is_scalar() => self.style.tests / 2,
            _ => 0,
        }
    }

    /// A test of type `ty`. It gets its `operand` for a type and a scope that holds only data.
    pub(super) fn test(
        &mut self,
        ty: &Type,
        outer: &Scope,
        operand: impl Fn(&mut Self, &Type, &Scope) -> Expr,
    ) -> Expr {
        use Aggregate::*;
        let aggregate = match ty {
            Type::Bool => self.rng.weighted(&[(8, Any), (5, All), (5, Has), (1, Min), (1, Max)]),
            _ => self.rng.pick(&[Min, Max]),
        };
        let has_other_type = aggregate == Has && self.rng.chance(70);
        let ty = if has_other_type { self.palette.any(&mut self.rng) } else { ty.clone() };
        let mut scope = outer.clone();
        scope.known.retain(|known| known.ty.is_data());
        let (types, _) = self.plans[self.current].ty.split(usize::MAX);
        for (parameter, ty) in scope.parameters.iter_mut().zip(types) {
            parameter.take_if(|_| !ty.is_data());
        }
        scope.may_pay = self.payers > 0;
        let body = operand(self, &ty, &scope);
        Expr::Test(aggregate, Clause { patterns: Vec::new(), body }.into())
    }

    /// `body` under a cost, an output, or both.
    pub(super) fn priced(&mut self, mut body: Expr, scope: &Scope) -> Expr {
        let (pays, emits) = self.rng.pick(&[(true, false), (false, true), (true, true)]);
        if let Some(output) = self.output.clone().filter(|_| emits) {
            let depth = usize::from(self.rng.chance(20));
            body = Expr::Emit([self.expr(&output, depth, scope), body].into());
        }
        if !pays {
            return body;
        }
        let mut types = self.palette.data.clone();
        types.retain(|ty| matches!(ty, Type::Int(name, _) if name.starts_with('u')));
        let weight = if !types.is_empty() && self.rng.chance(50) {
            let ty = self.rng.pick(&types);
            self.expr(&ty, 1, scope)
        } else {
            Data::leaf(Tag::Int(self.rng.pick(&WEIGHTS), "u64")).to_expr()
        };
        Expr::Cost([weight, body].into())
    }
}
