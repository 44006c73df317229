//! From a program without errors to [`consfree_ir`].
//!
//! Lambdas become functions of their free variables, connectives become conditionals, and an
//! expression that repeats a pattern becomes a variable that names the matched value.

use crate::cons_free::{Repeats, Site};
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::limits::MAX_CAPTURES;
use crate::resolved::{self, Constant, NodeId};
use crate::syntax::Connective;
use crate::tokens::{Sources, Span};
use consfree_ir::*;
use std::collections::{HashMap, HashSet};

/// A program that lacks only its profile.
pub struct Lowered {
    pub program: Program,
    /// The name of each function, or the whole of a lambda.
    pub places: IdVec<FunctionId, Span>,
}

/// Lowers a program in which the earlier stages found no error. Only limits can fail here.
pub fn lower(
    sources: &Sources,
    name: &str,
    source: &resolved::Program,
    typing: &Typing,
    repeats: &Repeats,
    errors: &mut Errors,
) -> Lowered {
    let mut lowering = Lowering {
        sources,
        source,
        typing,
        repeats,
        errors,
        repeated: repeats.values().copied().collect(),
        types: Types::clone(&typing.types),
        lambdas: Vec::new(),
        frame: Frame::default(),
    };
    let named: Vec<_> = source.functions.ids().map(|id| lowering.function(id)).collect();
    let (functions, places): (Vec<_>, Vec<_>) = named.into_iter().chain(lowering.lambdas).unzip();
    let (sorts, constructors) = declarations(source);
    let program = Program {
        name: name.into(),
        types: lowering.types,
        sorts,
        constructors,
        functions: functions.into(),
        entries: source.entries.clone(),
        profile: Profile::default(),
    };
    Lowered { program, places: places.into() }
}

fn declarations(
    source: &resolved::Program,
) -> (IdVec<SortId, Sort>, IdVec<ConstructorId, Constructor>) {
    let (mut sorts, mut constructors) = (IdVec::default(), IdVec::default());
    // The constructors are numbered sort by sort.
    for sort in source.sorts.iter() {
        sorts.push(Sort { name: sort.name.to_string(), constructors: sort.constructors.clone() });
        for (variant, &id) in (0..).zip(&sort.constructors) {
            let resolved::Constructor { name, fields, .. } = &source.constructors[id];
            let fields = fields.iter().map(|field| known(field.ty)).collect();
            constructors.push(Constructor { name: name.to_string(), ty: sort.ty, variant, fields });
        }
    }
    (sorts, constructors)
}

/// Only an error hides a type, and a program with an error is not lowered.
fn known(ty: Option<TypeId>) -> TypeId {
    debug_assert!(ty.is_some(), "a type is missing, but there was no error");
    ty.unwrap_or(Types::BOOL)
}

struct Lowering<'a> {
    sources: &'a Sources,
    source: &'a resolved::Program,
    typing: &'a Typing,
    repeats: &'a Repeats,
    errors: &'a mut Errors,
    repeated: HashSet<Site>,
    types: Types,
    lambdas: Vec<(Function, Span)>,
    frame: Frame,
}

/// The variables of the clause or lambda that is being lowered.
#[derive(Default)]
struct Frame {
    variables: IdVec<VariableId, Variable>,
    bound: HashMap<Site, VariableId>,
    /// The sites that it uses and does not bind.
    captured: Vec<Site>,
}

impl Lowering<'_> {
    fn function(&mut self, id: FunctionId) -> (Function, Span) {
        let resolved::Function { name, arity, clauses, .. } = &self.source.functions[id];
        let clauses =
            clauses.iter().map(|clause| self.clause(&clause.patterns, &clause.body, clause.span).0);
        let function = Function {
            clauses: clauses.collect(),
            name: name.to_string(),
            origin: if name.text.contains('.') { Origin::Generated } else { Origin::Written },
            ty: known(self.typing.functions[id]),
            arity: *arity,
        };
        (function, name.span)
    }

    /// A clause whose first patterns are for the sites that it captures, and those sites.
    fn clause(
        &mut self,
        patterns: &[resolved::Pattern],
        body: &resolved::Expr,
        span: Span,
    ) -> (Clause, Vec<Site>) {
        let outer = std::mem::take(&mut self.frame);
        let (own, body) = (self.patterns(patterns), self.expression(body));
        let Frame { variables, bound, captured } = std::mem::replace(&mut self.frame, outer);
        if depth(&body) > MAX_EXPR_DEPTH {
            let error = Error::limit(
                Span::at(span.first),
                "this body is nested too deeply",
                MAX_EXPR_DEPTH,
            );
            self.errors.push(
                error.note("each operator and call is a level").help("move a part into a function"),
            );
        }
        let patterns =
            captured.iter().map(|site| Pattern::Variable(bound[site])).chain(own).collect();
        (Clause { variables, patterns, body }, captured)
    }

    fn lambda(
        &mut self,
        id: NodeId,
        patterns: &[resolved::Pattern],
        body: &resolved::Expr,
    ) -> ExprKind {
        let span = self.source.spans[id];
        let (clause, captured) = self.clause(patterns, body, span);
        if captured.len() > MAX_CAPTURES {
            let error = Error::limit(
                Span::at(span.first),
                "this lambda uses too many outer variables",
                MAX_CAPTURES,
            );
            self.errors.push(error.help("gather some in a tuple"));
            return ExprKind::Fail;
        }
        let variable = |site: Site| Expr { ty: self.ty(site.pattern), kind: self.variable(site) };
        let held: Vec<_> = captured.into_iter().map(variable).collect();
        let ty =
            held.iter().rfold(self.ty(id), |to, from| self.types.intern(Type::Arrow(from.ty, to)));
        let function = Function {
            name: self.sources.quote(span),
            origin: Origin::Lambda { captures: held.len() },
            ty,
            arity: clause.patterns.len(),
            clauses: vec![clause],
        };
        self.lambdas.push((function, span));
        ExprKind::Call(FunctionId::new(self.source.functions.len() + self.lambdas.len() - 1), held)
    }

    fn ty(&self, node: NodeId) -> TypeId {
        known(self.typing.nodes[node])
    }

    fn bind(&mut self, site: Site) -> VariableId {
        let span = self.source.spans[site.pattern];
        let written = self.sources[span.first].name().filter(|_| span.first == span.last);
        let variable =
            Variable { name: written.unwrap_or("matched").into(), ty: self.ty(site.pattern) };
        let id = self.frame.variables.push(variable);
        self.frame.bound.insert(site, id);
        id
    }

    fn variable(&mut self, site: Site) -> ExprKind {
        ExprKind::Variable(self.frame.bound.get(&site).copied().unwrap_or_else(|| {
            self.frame.captured.push(site);
            self.bind(site)
        }))
    }

    /// Lowers patterns that stand in no other.
    fn patterns(&mut self, patterns: &[resolved::Pattern]) -> Vec<Pattern> {
        let each = |written: &resolved::Pattern| {
            self.pattern(written, 1).unwrap_or_else(|| {
                let span = Span::at(self.source.spans[written.id].first);
                self.errors.push(Error::limit(
                    span,
                    "this pattern is nested too deeply",
                    MAX_PATTERN_DEPTH,
                ));
                Pattern::Wildcard
            })
        };
        patterns.iter().map(each).collect()
    }

    /// Lowers a pattern that stands at `level`, unless it gets too deep.
    fn pattern(&mut self, pattern: &resolved::Pattern, level: usize) -> Option<Pattern> {
        use resolved::PatternKind as Written;
        let site = Site { pattern: pattern.id, skipped: 0 };
        let alias = self.repeated.contains(&site).then(|| self.bind(site));
        let below = level + 1 + usize::from(alias.is_some());
        if below > MAX_PATTERN_DEPTH {
            return None;
        }
        let mut all = |parts: &[resolved::Pattern]| -> Option<Vec<_>> {
            parts.iter().map(|part| self.pattern(part, below)).collect()
        };
        let lowered = match &pattern.kind {
            Written::Wildcard | Written::Error => Pattern::Wildcard,
            Written::Variable => Pattern::Variable(self.bind(site)),
            &Written::Constant(Constant::Scalar(_, value)) => Pattern::Scalar(value),
            Written::Constant(Constant::String(_, items)) => {
                Pattern::List(items.iter().copied().map(Pattern::Scalar).collect(), None)
            }
            Written::Range(ends) => Pattern::Range(ends[0].1, ends[1].1),
            Written::Constructor(id, fields) => Pattern::Constructor(*id, all(fields)?),
            Written::Tuple(parts) => Pattern::Tuple(all(parts)?),
            Written::Either(alternatives) => Pattern::Either(all(alternatives)?),
            Written::List(items, rest) => self.list_pattern(site, items, rest.as_deref(), below)?,
        };
        Some(match alias {
            Some(variable) => Pattern::Alias(variable, lowered.into()),
            None => lowered,
        })
    }

    /// Lowers the list pattern from `site` on, split where the body repeats a tail of it. Its items
    /// stand at `level`.
    fn list_pattern(
        &mut self,
        site: Site,
        items: &[resolved::Pattern],
        rest: Option<&resolved::Pattern>,
        level: usize,
    ) -> Option<Pattern> {
        let mut lowered = Vec::new();
        for (skipped, item) in items.iter().enumerate().skip(site.skipped) {
            let tail = Site { skipped, ..site };
            if tail != site && self.repeated.contains(&tail) {
                let alias = self.bind(tail);
                let tail = self.list_pattern(tail, items, rest, level + 2)?;
                return Some(Pattern::List(
                    lowered,
                    Some(Pattern::Alias(alias, tail.into()).into()),
                ));
            }
            lowered.push(self.pattern(item, level)?);
        }
        let rest = match rest {
            Some(rest) => Some(self.pattern(rest, level)?.into()),
            None => None,
        };
        Some(Pattern::List(lowered, rest))
    }

    fn expression(&mut self, expr: &resolved::Expr) -> Expr {
        use resolved::ExprKind as Written;
        let ty = self.ty(expr.id);
        if let Some(&site) = self.repeats.get(&expr.id) {
            return Expr { ty, kind: self.variable(site) };
        }
        let kind = match &expr.kind {
            &Written::Variable(pattern) => self.variable(Site { pattern, skipped: 0 }),
            Written::Constant(constant) => self.constant(constant, ty),
            Written::Fail | Written::Error(_) => ExprKind::Fail,
            Written::Construct(id, fields) => ExprKind::Construct(*id, self.all(fields)),
            Written::List(items, rest) => {
                ExprKind::List(self.all(items), rest.as_ref().map(|rest| self.boxed(rest)))
            }
            Written::Tuple(parts) => ExprKind::Tuple(self.all(parts)),
            Written::Call(id, arguments) => ExprKind::Call(*id, self.all(arguments)),
            Written::Apply(head, arguments) => apply(self.boxed(head), self.all(arguments)),
            Written::Choose(operands) => ExprKind::Choose(self.all(operands)),
            Written::Not(operand) => {
                ExprKind::If([self.expression(operand), truth(false), truth(true)].into())
            }
            Written::Chain(connective, operands) => chain(*connective, self.all(operands)).kind,
            Written::Compare(comparison, operands) => {
                ExprKind::Compare(*comparison, self.array(operands))
            }
            Written::If(parts) => ExprKind::If(self.array(parts)),
            Written::Match(value, arms) => ExprKind::Match(self.boxed(value), self.arms(arms)),
            Written::Lambda(patterns, body) => self.lambda(expr.id, patterns, body),
        };
        Expr { ty, kind }
    }

    fn constant(&self, constant: &Constant, ty: TypeId) -> ExprKind {
        match constant {
            &Constant::Scalar(_, value) => ExprKind::Scalar(value),
            Constant::String(_, items) => {
                let ty = known(self.types.parts(ty).pop());
                ExprKind::List(
                    items.iter().map(|&item| Expr { ty, kind: ExprKind::Scalar(item) }).collect(),
                    None,
                )
            }
        }
    }

    fn boxed(&mut self, expr: &resolved::Expr) -> Box<Expr> {
        self.expression(expr).into()
    }

    fn array<const N: usize>(&mut self, exprs: &[resolved::Expr; N]) -> Box<[Expr; N]> {
        exprs.each_ref().map(|expr| self.expression(expr)).into()
    }

    fn all(&mut self, exprs: &[resolved::Expr]) -> Vec<Expr> {
        let mut lowered = Vec::with_capacity(exprs.len());
        for expr in exprs {
            lowered.push(self.expression(expr));
        }
        lowered
    }

    fn arms(&mut self, arms: &[(resolved::Pattern, resolved::Expr)]) -> Vec<Arm> {
        let mut lowered = Vec::with_capacity(arms.len());
        for (pattern, body) in arms {
            let pattern = self.patterns(std::slice::from_ref(pattern)).remove(0);
            lowered.push(Arm { pattern, body: self.expression(body) });
        }
        lowered
    }
}

/// A lambda that is applied on the spot gives a call as the head.
fn apply(head: Box<Expr>, arguments: Vec<Expr>) -> ExprKind {
    match head.kind {
        ExprKind::Call(function, mut held) => {
            held.extend(arguments);
            ExprKind::Call(function, held)
        }
        _ => ExprKind::Apply(head, arguments),
    }
}

fn truth(value: bool) -> Expr {
    Expr { ty: Types::BOOL, kind: ExprKind::Scalar(Scalar(value.into())) }
}

/// Nests the operands to the right. A long chain is first bracketed into runs, which keeps it
/// shallow and leaves its last operand in tail position.
fn chain(connective: Connective, mut operands: Vec<Expr>) -> Expr {
    const RUN: usize = 16;
    while operands.len() > RUN {
        let mut rest = operands.into_iter().peekable();
        let run =
            || rest.peek().is_some().then(|| chain(connective, rest.by_ref().take(RUN).collect()));
        operands = std::iter::from_fn(run).collect();
    }
    let nested = operands.into_iter().rev().reduce(|rest, first| {
        let parts = match connective {
            Connective::And => [first, rest, truth(false)],
            Connective::Or => [first, truth(true), rest],
        };
        Expr { ty: Types::BOOL, kind: ExprKind::If(parts.into()) }
    });
    nested.unwrap_or_else(|| truth(connective == Connective::And))
}

fn depth(expr: &Expr) -> usize {
    let (mut level, mut depth) = (vec![expr], 0);
    while !level.is_empty() {
        level = level.into_iter().flat_map(Expr::children).collect();
        depth += 1;
    }
    depth
}
