//! Proves that no clause builds data.
//!
//! A constructor application must be constant, repeat a part of a pattern, or be put out. Patterns and
//! expressions are interned as shapes over *resolved* variables, so a rebound name gives another
//! shape. A pin has the shape of its variable. Several patterns can therefore have one shape, and a
//! repeat must stand in the scope of one of them.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::limits::MAX_ERRORS;
use crate::resolved::{Clause, Constant, Expr, ExprKind, NodeId, Pattern, PatternKind, Program};
use crate::say;
use crate::tokens::{Sources, Span};
use consfree_ir::{ConstructorId, Id, Scalar, ids};
use std::collections::{HashMap, HashSet};

/// For each expression that repeats a part of a pattern, that part.
pub type Repeats = HashMap<NodeId, Site>;

/// A pattern, or what is left of a list pattern after its first items.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    pub pattern: NodeId,
    pub skipped: usize,
}

pub fn check(
    sources: &Sources,
    program: &Program,
    typing: &Typing,
    errors: &mut Errors,
) -> Repeats {
    let mut repeats = Repeats::new();
    let functions = program.templates.iter().chain(program.functions.iter());
    for clause in functions.flat_map(|function| &function.clauses) {
        let shapes = &mut Shapes::of_clause(program, clause);
        // Each expression comes with whether it is a part of data that has been refused.
        let mut pending = vec![(&clause.body, false)];
        let put_out = parts_of_outputs(&clause.body);
        while let Some((expr, mut is_refused)) = pending.pop() {
            match expr.kind {
                ExprKind::Construct(..) | ExprKind::List(..) if is_refused => {}
                ExprKind::Construct(..) | ExprKind::List(..) if is_constant(expr) => continue,
                ExprKind::Construct(..) | ExprKind::List(..) => {
                    let site = shapes.site_of(expr, program.spans[expr.id]);
                    // `[(x, 1)]` can be spelled alike at two types.
                    let (ty, original) =
                        (typing.nodes[expr.id], site.and_then(|site| typing.nodes[site.pattern]));
                    if let Some(site) =
                        site.filter(|_| ty.zip(original).is_none_or(|(a, b)| a == b))
                    {
                        repeats.insert(expr.id, site);
                        continue;
                    }
                    if put_out.contains(&expr.id) {
                        pending.extend(expr.children().into_iter().rev().map(|it| (it, false)));
                        continue;
                    }
                    // What is wrong at any type has been said of the generic function itself.
                    let is_news = site.is_some() || sources.copy(clause.span).is_none();
                    if is_news && !errors.is_full() && !has_other_error(program, typing, expr) {
                        errors.push(refusal(sources, program, clause, expr, site.is_some()));
                    }
                    is_refused = true;
                }
                ExprKind::Tuple(_) => {}
                _ => is_refused = false,
            }
            pending.extend(expr.children().into_iter().rev().map(|child| (child, is_refused)));
        }
    }
    repeats
}

/// The expressions whose values become parts of outputs, and which no program can therefore read.
fn parts_of_outputs(body: &Expr) -> HashSet<NodeId> {
    use ExprKind::*;
    let emits = body.descendants().filter(|expr| matches!(expr.kind, Emit(_)));
    let mut pending = Vec::from_iter(emits.map(|it| it.children()[0]));
    let mut parts = HashSet::new();
    while let Some(expr) = pending.pop() {
        parts.insert(expr.id);
        let read = match expr.kind {
            Construct(..) | List(..) | Tuple(_) | Choose(_) => 0,
            If(_) | Match(..) | Draw(..) | Cost(_) | Emit(_) => 1,
            _ => continue,
        };
        pending.extend(expr.children().into_iter().skip(read));
    }
    parts
}

fn is_constant(expr: &Expr) -> bool {
    use ExprKind::*;
    expr.descendants()
        .all(|part| matches!(part.kind, Constant(_) | Construct(..) | List(..) | Tuple(_)))
}

/// Whether `expr` may be a repeat or a constant once another error is mended.
fn has_other_error(program: &Program, typing: &Typing, expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(part) = pending.pop() {
        match &part.kind {
            ExprKind::Construct(..) | ExprKind::List(..) | ExprKind::Tuple(_) => {
                pending.extend(part.children())
            }
            ExprKind::Error(_) => return true,
            _ => {}
        }
    }
    let span = program.spans[expr.id];
    typing.mistyped.iter().take(MAX_ERRORS).any(|&mistake| span.contains(mistake))
}

fn refusal(
    sources: &Sources,
    program: &Program,
    clause: &Clause,
    expr: &Expr,
    is_retyped: bool,
) -> Error {
    let span = program.spans[expr.id];
    let built = match expr.kind {
        ExprKind::Construct(id, _) => {
            format!("`{}`", program.sorts[program.constructors[id].sort].name)
        }
        _ => "list".into(),
    };
    let source = sources.quote(span);
    let mut error =
        Error::new(Kind::Cons, span, say::builds_data(&source, built)).note(say::why_no_building());
    let is_twin = |pattern: &&Pattern| {
        let other = program.spans[pattern.id];
        other.first < span.first
            && other.last - other.first == span.last - span.first
            && sources.quote(other) == source
    };
    if let Some(twin) = clause.all_patterns().find(is_twin).filter(|_| !source.ends_with("...")) {
        let reason = if is_retyped { say::twin_is_retyped() } else { say::twin_is_rebound() };
        let line = sources.line(program.spans[twin.id]);
        error = error.note(say::twin_pattern(line, reason));
    }
    let is_wrapper = matches!(&expr.kind, ExprKind::Construct(id, fields)
        if fields.len() == 1 && ["Some", "Ok"].contains(&&*program.constructors[*id].name.text));
    let pinned = if let ExprKind::Construct(id, fields) = &expr.kind
        && let [field @ Expr { kind: ExprKind::Variable(_), .. }] = &fields[..]
        && !source.contains('{')
    {
        Some(say::match_the_wrapper(
            &program.constructors[*id].name,
            sources.quote(program.spans[field.id]),
        ))
    } else {
        None
    };
    error
        .help_if(is_wrapper.then_some(say::return_the_field()).or(pinned))
        .help(say::return_a_suffix())
        .help(say::repeat_the_pattern())
        .help(say::use_a_tuple())
        .help(say::use_a_function_as_set())
        .help(say::use_outputs())
}

ids! {
    struct ShapeId;
}

#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Variable(NodeId),
    Scalar(Scalar),
    Nil,
    Cons(ShapeId, ShapeId),
    Constructor(ConstructorId, Vec<ShapeId>),
    Tuple(Vec<ShapeId>),
}

/// The shapes of one clause.
#[derive(Default)]
struct Shapes {
    ids: HashMap<Shape, ShapeId>,
    /// The sites of each shape, each with the body that is its scope.
    sites: HashMap<ShapeId, Vec<(Site, Span)>>,
}

impl Shapes {
    fn of_clause(program: &Program, clause: &Clause) -> Self {
        let mut shapes = Self::default();
        let mut add = |pattern: &Pattern, body: &Expr| {
            shapes.of_pattern(pattern, program.spans[body.id]);
        };
        clause.patterns.iter().for_each(|pattern| add(pattern, &clause.body));
        for expr in clause.body.descendants() {
            match &expr.kind {
                ExprKind::Match(_, arms) => arms.iter().for_each(|arm| add(&arm.0, &arm.1)),
                ExprKind::Draw(_, arm) => add(&arm.0, &arm.1),
                ExprKind::Lambda(patterns, body) => patterns.iter().for_each(|it| add(it, body)),
                _ => {}
            }
        }
        shapes
    }

    /// The innermost site that `expr`, which is at `span`, spells again.
    fn site_of(&mut self, expr: &Expr, span: Span) -> Option<Site> {
        let shape = self.of_expr(expr)?;
        let mut sites = self.sites.get(&shape)?.iter();
        sites.rfind(|(_, scope)| scope.contains(span)).map(|&(site, _)| site)
    }

    /// Notes the sites in `pattern`, and gives its shape if an expression can spell it.
    fn of_pattern(&mut self, pattern: &Pattern, scope: Span) -> Option<ShapeId> {
        // Any one alternative may not have matched.
        if matches!(pattern.kind, PatternKind::Either(_)) {
            return None;
        }
        let mut parts: Vec<_> =
            pattern.children().into_iter().map(|part| self.of_pattern(part, scope)).collect();
        let site = |skipped| (Site { pattern: pattern.id, skipped }, scope);
        match &pattern.kind {
            PatternKind::Variable => Some(self.intern(Shape::Variable(pattern.id))),
            &PatternKind::Pin(binder) => Some(self.intern(Shape::Variable(binder))),
            PatternKind::Constant(constant) => Some(self.of_constant(constant)),
            PatternKind::Tuple(_) => {
                Some(self.intern(Shape::Tuple(parts.into_iter().collect::<Option<_>>()?)))
            }
            PatternKind::Constructor(id, _) => {
                let shape =
                    self.intern(Shape::Constructor(*id, parts.into_iter().collect::<Option<_>>()?));
                self.sites.entry(shape).or_default().push(site(0));
                Some(shape)
            }
            PatternKind::List(_, rest) => {
                let mut shape =
                    if rest.is_some() { parts.pop()?? } else { self.intern(Shape::Nil) };
                for (skipped, item) in parts.into_iter().enumerate().rev() {
                    shape = self.intern(Shape::Cons(item?, shape));
                    self.sites.entry(shape).or_default().push(site(skipped));
                }
                Some(shape)
            }
            _ => None,
        }
    }

    /// The shape of `expr`, if a pattern can spell it.
    fn of_expr(&mut self, expr: &Expr) -> Option<ShapeId> {
        let mut all = |parts: &[Expr]| {
            parts.iter().map(|part| self.of_expr(part)).collect::<Option<Vec<_>>>()
        };
        let shape = match &expr.kind {
            &ExprKind::Variable(binder) => Shape::Variable(binder),
            ExprKind::Constant(constant) => return Some(self.of_constant(constant)),
            ExprKind::Tuple(parts) => Shape::Tuple(all(parts)?),
            ExprKind::Construct(id, fields) => Shape::Constructor(*id, all(fields)?),
            ExprKind::List(items, rest) => {
                let items = all(items)?;
                let rest = match rest {
                    Some(rest) => self.of_expr(rest)?,
                    None => self.intern(Shape::Nil),
                };
                return Some(self.prepend(items, rest));
            }
            _ => return None,
        };
        Some(self.intern(shape))
    }

    fn of_constant(&mut self, constant: &Constant) -> ShapeId {
        match constant {
            &Constant::Scalar(_, value) => self.intern(Shape::Scalar(value)),
            Constant::String(_, items) => {
                let items = items.iter().map(|&item| self.intern(Shape::Scalar(item))).collect();
                let nil = self.intern(Shape::Nil);
                self.prepend(items, nil)
            }
        }
    }

    fn prepend(&mut self, items: Vec<ShapeId>, rest: ShapeId) -> ShapeId {
        items.into_iter().rfold(rest, |rest, item| self.intern(Shape::Cons(item, rest)))
    }

    fn intern(&mut self, shape: Shape) -> ShapeId {
        let next = ShapeId::new(self.ids.len());
        *self.ids.entry(shape).or_insert(next)
    }
}
