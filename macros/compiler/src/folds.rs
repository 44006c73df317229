//! Primitive recursion: whether every recursion is a fold over a list, and at what rank.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::measure::{Cause, Gauge, Measures};
use crate::resolved::{Constant, Expr, ExprKind, Pattern, PatternKind, Program};
use crate::say::{self, Text};
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::graph::Components;
use consfree_ir::{Class, FunctionId, TypeId};

/// The recursions of a program, held against the definition of a fold.
pub struct Folds<'a> {
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    measures: &'a Measures<'a>,
    faults: Vec<(Span, FunctionId, Fault)>,
    /// The first recursive function whose result has the greatest order, and that result.
    highest: Option<(FunctionId, TypeId)>,
}

/// Why a recursive mention of some function is no fold.
#[derive(Clone, Copy)]
enum Fault {
    /// It stands in this other function.
    Mutual(FunctionId),
    /// It has this many arguments.
    Arity(usize),
    NoTail,
    /// The argument at this position and place is neither unchanged nor the folded list.
    Changed(usize, Span),
    /// It takes the tail at the first position, and an earlier call at the second.
    OtherList(usize, usize),
}

impl<'a> Folds<'a> {
    pub fn of(
        sources: &'a Sources,
        program: &'a Program,
        typing: &'a Typing,
        measures: &'a Measures,
    ) -> Self {
        let mut folds = Self { sources, program, typing, measures, faults: vec![], highest: None };
        let mentions = program.mentions();
        let components = Components::of(&mentions);
        for group in &components.groups {
            match group[..] {
                [only] if components.on_cycle(&mentions, only) => folds.add(only),
                [first, _, ..] => {
                    folds.add_mutual(first, |it| it != first && components.together(first, it));
                }
                _ => {}
            }
        }
        folds
    }

    /// The rank, if the program is primitive recursive.
    pub fn rank(&self) -> Option<u32> {
        let profile = self.measures.profile;
        (profile.deterministic && self.faults.is_empty())
            .then(|| profile.data_order.max(self.result_order()))
    }

    /// The class that the rank proves.
    pub fn class(&self) -> Option<Class> {
        self.rank().map(|rank| match rank {
            0 => Class::L,
            _ if rank % 2 == 0 => Class::space(rank / 2 - 1),
            _ => Class::time(rank / 2),
        })
    }

    /// The variable or the function that sets the rank, unless that is 0.
    pub fn witness(&self) -> Option<Cause> {
        let order = self.result_order();
        let Some((id, result)) = self.highest.filter(|_| order > self.measures.profile.data_order)
        else {
            return self.measures.witness(Gauge::Order);
        };
        let (name, ty) = (&self.program.functions[id].name, self.typing.show(result));
        let fact = say::fold_result(name, ty, order);
        Some(Cause { span: name.span, fact })
    }

    /// Reports each place that breaks the attribute at `attribute`.
    pub fn enforce(&self, attribute: Span, errors: &mut Errors) {
        let (spelling, line) =
            (self.sources.quote_attribute(attribute), self.sources.line(attribute));
        let choices = self.measures.choices().map(|cause| (cause, say::fold_without_choice()));
        let calls =
            self.faults.iter().map(|&(span, callee, fault)| self.describe(span, callee, fault));
        for (Cause { span, fact }, advice) in calls.chain(choices) {
            if errors.is_full() {
                return;
            }
            let error = Error::new(Kind::Restriction, span, fact);
            errors.push(error.note(say::breaks_attribute(&spelling, &line)).help(advice));
        }
    }

    fn result_order(&self) -> u32 {
        self.highest.map_or(0, |(_, result)| self.typing.types.order(result))
    }

    /// Checks a function that mentions itself.
    fn add(&mut self, id: FunctionId) {
        let (function, types) = (&self.program.functions[id], &self.typing.types);
        let result = self.typing.functions[id].map(|ty| types.split(ty, function.arity).1);
        if let Some(result) = result.filter(|&it| types.order(it) > self.result_order()) {
            self.highest = Some((id, result));
        }
        let mut fold =
            Fold { program: self.program, id, list: None, views: vec![], faults: vec![] };
        for clause in function.clauses.iter().filter(|it| it.patterns.len() == function.arity) {
            fold.views.clear();
            for (argument, pattern) in clause.patterns.iter().enumerate() {
                fold.see(View { pattern, argument, skipped: 0 });
            }
            fold.scan(&clause.body);
        }
        self.faults.extend(fold.faults.into_iter().map(|(span, fault)| (span, id, fault)));
    }

    /// A whole cycle is one mistake, shown at the first mention that goes round it.
    fn add_mutual(&mut self, id: FunctionId, is_partner: impl Fn(FunctionId) -> bool) {
        let clauses = self.program.functions[id].clauses.iter();
        let fault = |expr: &Expr| match expr.kind {
            ExprKind::Call(callee, _) if is_partner(callee) => {
                Some((self.program.spans[expr.id], callee, Fault::Mutual(id)))
            }
            _ => None,
        };
        self.faults.extend(clauses.flat_map(|clause| clause.body.descendants()).find_map(fault));
    }

    fn describe(&self, span: Span, callee: FunctionId, fault: Fault) -> (Cause, Text) {
        let (functions, call) = (&self.program.functions, self.sources.quote(span));
        let (name, arity) = (&functions[callee].name, functions[callee].arity);
        if self.sources.is_generated(span) {
            let fact = say::generated_is_no_fold(self.measures.owner(span, ""));
            return (Cause { span, fact }, say::recur_on_tail());
        }
        let (why, advice) = match fault {
            Fault::Mutual(caller) => {
                (say::mutually_recursive(&functions[caller].name, name), say::merge_folds())
            }
            Fault::Arity(given) => {
                (say::arity_differs(count(given, "argument"), name, arity), say::give_exact_arity())
            }
            Fault::NoTail => (say::no_tail_argument(), say::recur_on_tail()),
            Fault::Changed(position, argument) => {
                let argument = self.sources.quote(argument);
                (say::argument_changes(position + 1, argument), say::keep_arguments())
            }
            Fault::OtherList(own, earlier) => {
                let (own, earlier) = (own + 1, earlier + 1);
                (say::walks_another_list(own, earlier), say::fold_one_list())
            }
        };
        (Cause { span, fact: say::no_fold(call, why) }, advice)
    }
}

/// The check of one function that mentions itself.
struct Fold<'a> {
    program: &'a Program,
    id: FunctionId,
    /// The position of the list that it folds, once a call has shown that.
    list: Option<usize>,
    /// The patterns in scope that have matched an argument, or a tail of one.
    views: Vec<View<'a>>,
    faults: Vec<(Span, Fault)>,
}

#[derive(Clone, Copy)]
struct View<'a> {
    pattern: &'a Pattern,
    argument: usize,
    /// How many items of the argument come before what it matched.
    skipped: usize,
}

impl<'a> Fold<'a> {
    fn scan(&mut self, expr: &'a Expr) {
        if let ExprKind::Match(value, arms) = &expr.kind {
            self.scan(value);
            for (pattern, body) in arms {
                let outer = self.views.len();
                self.match_on(value, pattern);
                self.scan(body);
                self.views.truncate(outer);
            }
            return;
        }
        if let ExprKind::Call(callee, arguments) = &expr.kind
            && *callee == self.id
            && let Err(fault) = self.check(arguments)
        {
            self.faults.push((self.program.spans[expr.id], fault));
        }
        for child in expr.children() {
            self.scan(child);
        }
    }

    fn check(&mut self, arguments: &[Expr]) -> Result<(), Fault> {
        if arguments.len() != self.program.functions[self.id].arity {
            return Err(Fault::Arity(arguments.len()));
        }
        let skipped = Vec::from_iter(arguments.iter().enumerate().map(|(position, argument)| {
            self.places(argument).filter(|it| it.0 == position).map(|it| it.1).min()
        }));
        let is_tail = |&position: &usize| matches!(skipped[position], Some(1..));
        let own =
            self.list.into_iter().chain(0..skipped.len()).find(is_tail).ok_or(Fault::NoTail)?;
        let list = *self.list.get_or_insert(own);
        if own != list {
            return Err(Fault::OtherList(own, list));
        }
        match (0..skipped.len()).find(|&it| it != list && skipped[it] != Some(0)) {
            Some(changed) => {
                Err(Fault::Changed(changed, self.program.spans[arguments[changed].id]))
            }
            None => Ok(()),
        }
    }

    fn match_on(&mut self, value: &Expr, pattern: &'a Pattern) {
        if let (ExprKind::Tuple(values), PatternKind::Tuple(parts)) = (&value.kind, &pattern.kind) {
            values.iter().zip(parts).for_each(|(value, part)| self.match_on(value, part));
        }
        let place = self.places(value).next();
        if let Some((argument, skipped)) = place {
            self.see(View { pattern, argument, skipped });
        }
    }

    fn see(&mut self, view: View<'a>) {
        self.views.push(view);
        if let PatternKind::List(items, Some(rest)) = &view.pattern.kind {
            self.see(View { pattern: rest, skipped: view.skipped + items.len(), ..view });
        }
    }

    /// Each argument that `expr` spells, with the number of its items that are left out.
    fn places(&self, expr: &Expr) -> impl Iterator<Item = (usize, usize)> {
        self.views.iter().filter_map(move |view| {
            let further = match (&expr.kind, &view.pattern.kind) {
                (ExprKind::List(items, rest), PatternKind::List(matched, matched_rest)) => {
                    let further = matched.len().checked_sub(items.len())?;
                    spells_list((items, rest), (&matched[further..], matched_rest))
                        .then_some(further)
                }
                _ => spells(expr, view.pattern).then_some(0),
            };
            Some((view.argument, view.skipped + further?))
        })
    }
}

/// Whether `expr` has the very value that `pattern` matched.
fn spells(expr: &Expr, pattern: &Pattern) -> bool {
    match (&expr.kind, &pattern.kind) {
        (&ExprKind::Variable(binder), PatternKind::Variable) => binder == pattern.id,
        (&ExprKind::Variable(binder), &PatternKind::Pin(pinned)) => binder == pinned,
        (ExprKind::Constant(written), PatternKind::Constant(matched)) => match (written, matched) {
            (Constant::Scalar(_, a), Constant::Scalar(_, b)) => a == b,
            (Constant::String(_, a), Constant::String(_, b)) => a == b,
            _ => false,
        },
        (ExprKind::Construct(a, fields), PatternKind::Constructor(b, matched)) => {
            a == b && spell(fields, matched)
        }
        (ExprKind::Tuple(parts), PatternKind::Tuple(matched)) => spell(parts, matched),
        (ExprKind::List(items, rest), PatternKind::List(matched, matched_rest)) => {
            spells_list((items, rest), (matched, matched_rest))
        }
        _ => false,
    }
}

fn spell(exprs: &[Expr], patterns: &[Pattern]) -> bool {
    exprs.len() == patterns.len() && exprs.iter().zip(patterns).all(|(a, b)| spells(a, b))
}

/// The items and the rest of a list.
type List<'a, T> = (&'a [T], &'a Option<Box<T>>);

fn spells_list((items, rest): List<Expr>, (matched, matched_rest): List<Pattern>) -> bool {
    spell(items, matched)
        && match (rest, matched_rest) {
            (Some(rest), Some(matched)) => spells(rest, matched),
            _ => rest.is_none() && matched_rest.is_none(),
        }
}
