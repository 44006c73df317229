//! Takes the measures, and holds them against the module's attributes.
//!
//! It reads the program as it was written, so nothing that lowering adds can change a measure.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::resolved::{Expr, ExprKind, PatternKind, Program};
use crate::syntax::Demand;
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::graph::Components;
use consfree_ir::{FunctionId, Profile, TypeId, Types};

// The advice for each broken attribute.
const ORDER: &str = "data has order 0, and a function has a higher order than its arguments";
const ARROW_DEPTH: &str = "a function of a tuple has fewer arrows than one of its parts in turn";
const UNITARY: &str = "a unitary variable holds data, or a function from one argument to data";
const DETERMINISTIC: &str = "to try one test and then another, write `a || b`";
const TAIL_RECURSIVE: &str = "carry the work so far in an argument, so that the call comes last";

/// Everything that a measure is taken over, so that a refusal can name its cause.
pub struct Measures<'a> {
    /// The measures, without a class.
    pub profile: Profile,
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    /// For each clause, the variables that hold more than data.
    variables: Vec<Vec<Variable>>,
    choices: Vec<Span>,
    recursions: Vec<Recursion>,
}

/// A variable or a `_`.
#[derive(Clone, Copy)]
struct Variable {
    span: Span,
    ty: TypeId,
}

/// A recursive mention that is not a tail call.
struct Recursion {
    span: Span,
    callee: FunctionId,
    arguments: usize,
}

/// A fact about the program, and the place that shows it.
pub struct Cause {
    pub span: Span,
    pub fact: String,
}

/// A property of variables' types.
#[derive(Clone, Copy)]
pub enum Gauge {
    Order,
    ArrowDepth,
    /// 1 for a type that is not unitary.
    Curried,
}

impl Gauge {
    fn of(self, types: &Types, ty: TypeId) -> u32 {
        match self {
            Self::Order => types.order(ty),
            Self::ArrowDepth => types.arrow_depth(ty),
            Self::Curried => (!types.is_unitary(ty)).into(),
        }
    }
}

impl<'a> Measures<'a> {
    pub fn of(sources: &'a Sources, program: &'a Program, typing: &'a Typing) -> Self {
        let (profile, variables, choices, recursions) = Default::default();
        let mut measures =
            Self { profile, sources, program, typing, variables, choices, recursions };
        let components = Components::of(&program.mentions());
        for (function, clause) in program.clauses() {
            let binders = clause.all_patterns().filter(|pattern| {
                matches!(pattern.kind, PatternKind::Variable | PatternKind::Wildcard)
            });
            let variables = binders.filter_map(|binder| {
                let ty = typing.nodes[binder.id].filter(|&ty| typing.types.order(ty) > 0)?;
                Some(Variable { span: program.spans[binder.id], ty })
            });
            measures.variables.push(variables.collect());
            measures.scan(&clause.body, |callee| components.together(function, callee));
        }
        let greatest = |gauge| measures.greatest(gauge).map_or(0, |(value, _)| value);
        let mut profile = Profile::default();
        profile.data_order = greatest(Gauge::Order);
        profile.arrow_depth = greatest(Gauge::ArrowDepth);
        profile.unitary = greatest(Gauge::Curried) == 0;
        profile.deterministic = measures.choices.is_empty();
        profile.tail_recursive = measures.recursions.is_empty();
        Self { profile, ..measures }
    }

    /// Reports each place that breaks `demand`, which is the attribute at `attribute`.
    pub fn enforce(&self, demand: Demand, attribute: Span, errors: &mut Errors) {
        if errors.is_full() {
            return;
        }
        let profile = self.profile;
        let (causes, advice) = match demand {
            Demand::DataOrder(bound) if profile.data_order > bound => {
                (self.over(Gauge::Order, bound), ORDER)
            }
            Demand::ArrowDepth(bound) if profile.arrow_depth > bound => {
                (self.over(Gauge::ArrowDepth, bound), ARROW_DEPTH)
            }
            Demand::Unitary if !profile.unitary => (self.over(Gauge::Curried, 0), UNITARY),
            Demand::Deterministic => (self.choices().collect(), DETERMINISTIC),
            Demand::TailRecursive => (self.recursions().collect(), TAIL_RECURSIVE),
            _ => return,
        };
        let (spelling, line) =
            (self.sources.quote_attribute(attribute), self.sources.line(attribute));
        for Cause { span, fact } in causes {
            let error = Error::new(Kind::Restriction, span, fact);
            errors.push(error.note(format!("that breaks `{spelling}` on {line}")).help(advice));
        }
    }

    /// The first variable at which `gauge` is greatest, unless it is 0 at all.
    pub fn witness(&self, gauge: Gauge) -> Option<Cause> {
        self.greatest(gauge).map(|(_, variable)| self.variable(gauge, variable))
    }

    /// Each `choose`.
    pub fn choices(&self) -> impl Iterator<Item = Cause> {
        self.choices.iter().map(|&span| Cause {
            span,
            fact: format!("{} uses `choose`", self.owner(span, "the program")),
        })
    }

    /// Each recursive mention that is not a tail call.
    pub fn recursions(&self) -> impl Iterator<Item = Cause> {
        self.recursions.iter().map(|&Recursion { span, callee, arguments }| {
            let (function, call) = (&self.program.functions[callee], self.sources.quote(span));
            let fact = if self.sources.is_generated(span) {
                format!("{} is not tail recursive", self.owner(span, ""))
            } else if arguments == function.arity {
                format!("the recursive call `{call}` is not in tail position")
            } else {
                let (given, arity) = (count(arguments, "argument"), function.arity);
                format!("`{call}` is recursive and has {given}, but a tail call has {arity}")
            };
            Cause { span, fact }
        })
    }

    /// The counter or machine that generated `span`, or else `otherwise`.
    pub fn owner(&self, span: Span, otherwise: &str) -> String {
        if !self.sources.is_generated(span) {
            return otherwise.into();
        }
        format!("the expansion of `{}`", self.sources.quote(self.sources.written(span)))
    }

    /// The first variable of each clause at which `gauge` is over `bound`.
    fn over(&self, gauge: Gauge, bound: u32) -> Vec<Cause> {
        let is_over = |variable: &&Variable| gauge.of(&self.typing.types, variable.ty) > bound;
        let firsts = self.variables.iter().filter_map(|clause| clause.iter().find(is_over));
        firsts.map(|&variable| self.variable(gauge, variable)).collect()
    }

    fn greatest(&self, gauge: Gauge) -> Option<(u32, Variable)> {
        let all = self.variables.iter().flatten();
        let gauged = all.map(|&variable| (gauge.of(&self.typing.types, variable.ty), variable));
        gauged.filter(|&(value, _)| value > 0).min_by_key(|&(value, _)| std::cmp::Reverse(value))
    }

    fn variable(&self, gauge: Gauge, Variable { span, ty }: Variable) -> Cause {
        let subject = if self.sources.is_generated(span) {
            format!("a variable in {}", self.owner(span, ""))
        } else {
            format!("the variable `{}`", self.sources.quote(span))
        };
        let value = gauge.of(&self.typing.types, ty);
        let property = match gauge {
            Gauge::Order => format!("of order {value}"),
            Gauge::ArrowDepth => format!("of arrow depth {value}"),
            Gauge::Curried => "which is not unitary".into(),
        };
        Cause {
            span,
            fact: format!("{subject} has the type `{}`, {property}", self.typing.show(ty)),
        }
    }

    /// Notes the choices in a body, and the mentions of `is_recursive` functions that are not tail
    /// calls.
    fn scan(&mut self, body: &Expr, is_recursive: impl Fn(FunctionId) -> bool) {
        let mut pending = vec![(body, true)];
        while let Some((expr, is_tail)) = pending.pop() {
            let span = self.program.spans[expr.id];
            let mut children = expr.children();
            // The children from this one on inherit tail position.
            let first_heir = match &expr.kind {
                ExprKind::Choose(_) => {
                    self.choices.push(Span::at(span.first));
                    0
                }
                ExprKind::If(_) | ExprKind::Match(..) => 1,
                ExprKind::Chain(..) => children.len() - 1,
                &ExprKind::Call(callee, ref arguments) => {
                    let arguments = arguments.len();
                    let function = &self.program.functions[callee];
                    if is_recursive(callee) && !(is_tail && arguments == function.arity) {
                        self.recursions.push(Recursion { span, callee, arguments });
                    }
                    arguments
                }
                // A lambda that is called on the spot is a `let`.
                ExprKind::Apply(head, arguments) => match &head.kind {
                    ExprKind::Lambda(patterns, body) if patterns.len() == arguments.len() => {
                        children = arguments.iter().chain([&**body]).collect();
                        arguments.len()
                    }
                    _ => children.len(),
                },
                _ => children.len(),
            };
            let placed = children.into_iter().enumerate().rev();
            pending.extend(placed.map(|(index, child)| (child, is_tail && index >= first_heir)));
        }
    }
}
