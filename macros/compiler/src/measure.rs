//! Takes the measures, and holds them against the module's attributes.
//!
//! It reads the program as it was written, so nothing that lowering adds can change a measure.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::resolved::{Expr, ExprKind, PatternKind, Program};
use crate::say::{self, Text};
use crate::syntax::Demand;
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::measure::{Control, Node};
use consfree_ir::{FunctionId, Profile, TypeId};

pub use consfree_ir::measure::Gauge;

/// Everything that a measure is taken over, so that a refusal can name its cause.
pub struct Measures<'a> {
    /// The measures, without a class.
    pub profile: Profile,
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    /// For each clause, the variables that hold more than data.
    variables: Vec<Vec<Variable>>,
    control: Control<'a, Expr>,
}

/// A variable or a `_`.
#[derive(Clone, Copy)]
struct Variable {
    span: Span,
    ty: TypeId,
}

/// A fact about the program, and the place that shows it.
pub struct Cause {
    pub span: Span,
    pub fact: Text,
}

impl<'a> Measures<'a> {
    pub fn of(sources: &'a Sources, program: &'a Program, typing: &'a Typing) -> Self {
        let variables = Vec::from_iter(program.clauses().map(|(_, clause)| {
            let binders = clause.all_patterns().filter(|pattern| {
                matches!(pattern.kind, PatternKind::Variable | PatternKind::Wildcard)
            });
            Vec::from_iter(binders.filter_map(|binder| {
                let ty = typing.nodes[binder.id].filter(|&ty| typing.types.order(ty) > 0)?;
                Some(Variable { span: program.spans[binder.id], ty })
            }))
        }));
        let functions = program.functions.iter().map(|function| {
            (function.arity, function.clauses.iter().map(|clause| &clause.body).collect())
        });
        let control = Control::of(&functions.collect());
        let types = Vec::from_iter(variables.iter().flatten().map(|variable| variable.ty));
        let profile = control.profile(&typing.types, &types, Profile::default());
        Self { profile, sources, program, typing, variables, control }
    }

    /// Reports each place that breaks `demand`, which is the attribute at `attribute`.
    pub fn enforce(&self, demand: Demand, attribute: Span, errors: &mut Errors) {
        if errors.is_full() {
            return;
        }
        let profile = self.profile;
        let (causes, advice) = match demand {
            Demand::DataOrder(bound) if profile.data_order > bound => {
                (self.over(Gauge::Order, bound), say::how_order_grows())
            }
            Demand::ArrowDepth(bound) if profile.arrow_depth > bound => {
                (self.over(Gauge::ArrowDepth, bound), say::lower_the_arrow_depth())
            }
            Demand::Unitary if !profile.unitary => {
                (self.over(Gauge::Curried, 0), say::what_is_unitary())
            }
            Demand::Deterministic => (self.choices().collect(), say::use_or()),
            Demand::TailRecursive => (self.recursions().collect(), say::use_an_accumulator()),
            _ => return,
        };
        let (spelling, line) =
            (self.sources.quote_attribute(attribute), self.sources.line(attribute));
        for Cause { span, fact } in causes {
            let error = Error::new(Kind::Restriction, span, fact);
            errors.push(error.note(say::breaks_attribute(&spelling, &line)).help(advice.clone()));
        }
    }

    /// The first variable at which `gauge` is greatest, unless it is 0 at all.
    pub fn witness(&self, gauge: Gauge) -> Option<Cause> {
        self.greatest(gauge).map(|(_, variable)| self.variable(gauge, variable))
    }

    /// Each `choose`, and each form that counts as one.
    pub fn choices(&self) -> impl Iterator<Item = Cause> {
        self.control.choices.iter().map(|expr| {
            let span = Span::at(self.program.spans[expr.id].first);
            let (owner, word) = (self.owner(span, "the program"), &self.sources[span.first].text);
            let fact = match expr.kind {
                ExprKind::Draw(..) => say::uses_draw(owner),
                ExprKind::Test(..) => say::uses_test(owner, word),
                _ => say::uses_choose(owner),
            };
            Cause { span, fact }
        })
    }

    /// Each recursive mention that is not a tail call.
    pub fn recursions(&self) -> impl Iterator<Item = Cause> {
        self.control.recursions.iter().filter_map(|expr| {
            let (span, (callee, arguments)) = (self.program.spans[expr.id], expr.mention()?);
            let (function, call) = (&self.program.functions[callee], self.sources.quote(span));
            let fact = if self.sources.is_generated(span) {
                say::generated_is_not_tail_recursive(self.owner(span, ""))
            } else if arguments == function.arity {
                say::call_is_not_last(call)
            } else {
                let (given, arity) = (count(arguments, "argument"), function.arity);
                say::call_is_not_full(call, given, arity)
            };
            Some(Cause { span, fact })
        })
    }

    /// The counter, machine or generic function that `span` comes from, or else `otherwise`.
    pub fn owner(&self, span: Span, otherwise: &str) -> String {
        match self.sources.copy(span) {
            Some(copy) => format!("`{}`", copy.function),
            None if self.sources.is_generated(span) => {
                say::expansion_of(self.sources.quote(self.sources.written(span))).to_string()
            }
            None => otherwise.into(),
        }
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
            say::generated_variable(self.owner(span, ""))
        } else if let Some(copy) = self.sources.copy(span) {
            say::copied_variable(self.sources.quote(span), &copy.function)
        } else {
            say::written_variable(self.sources.quote(span))
        };
        let value = gauge.of(&self.typing.types, ty);
        let property = match gauge {
            Gauge::Order => say::of_order(value),
            Gauge::ArrowDepth => say::of_arrow_depth(value),
            Gauge::Curried => say::not_unitary(),
        };
        Cause { span, fact: say::variable_has_type(subject, self.typing.show(ty), property) }
    }
}

impl Node for Expr {
    fn chooses(&self) -> bool {
        matches!(self.kind, ExprKind::Choose(_) | ExprKind::Draw(..) | ExprKind::Test(..))
    }

    fn mention(&self) -> Option<(FunctionId, usize)> {
        let ExprKind::Call(function, arguments) = &self.kind else { return None };
        Some((*function, arguments.len()))
    }

    fn parts(&self) -> (Vec<&Self>, usize) {
        use ExprKind::*;
        // A lambda that is called on the spot is a `let`.
        if let Apply(head, arguments) = &self.kind
            && let Lambda(patterns, body) = &head.kind
            && patterns.len() == arguments.len()
        {
            return (arguments.iter().chain([&**body]).collect(), 1);
        }
        let parts = self.children();
        let heirs = match self.kind {
            Choose(_) => parts.len(),
            If(_) | Match(..) | Draw(..) | Cost(_) | Emit(_) => parts.len() - 1,
            Chain(..) => 1,
            Variable(_) | Constant(_) | Fail | Construct(..) | List(..) | Tuple(_) | Call(..)
            | Field(..) | Builtin(..) | Apply(..) | Not(_) | Compare(..) | Lambda(..)
            | Input(_) | Test(..) | Error(_) => 0,
        };
        (parts, heirs)
    }
}
