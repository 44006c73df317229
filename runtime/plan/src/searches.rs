//! Finds the functions that search a list, however they are written.
//!
//! A *search* does nothing with an item that lacks some key but call itself on the rest of the
//! list, with all else unchanged. So it may jump to the next item that has the key. To find such a
//! key, each comparison that the function makes of its first item is assumed to fail in turn, and
//! the clauses are run on that assumption alone.

use crate::constants::as_pattern;
use crate::thresholds::MOST_KEY_CANDIDATES;
use consfree_ir::{
    Comparison, ConstructorId, Expr, ExprKind, FunctionId, IdVec, Pattern, Program, Scalar, Type,
    TypeId, VariableId,
};

/// How a function searches one of its arguments.
pub(crate) struct ListSearch {
    /// The position of that argument.
    pub list: usize,
    /// What every item that matters matches. Its pins count through `pinned`.
    pub item: Pattern,
    pub pinned: IdVec<VariableId, ArgumentPart>,
}

/// A part of an argument.
#[derive(Clone, PartialEq)]
pub(crate) struct ArgumentPart {
    pub argument: usize,
    pub path: Vec<Selector>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Selector {
    Part(usize),
    Field(ConstructorId, usize),
    Head,
    Tail,
}

/// That the part of the item at `path` is `wanted`.
#[derive(Clone, PartialEq)]
struct Demand {
    path: Vec<Selector>,
    wanted: Expected,
}

#[derive(Clone, PartialEq)]
enum Expected {
    Equal(ArgumentPart),
    Matching(Pattern),
}

/// What is known of an expression, or of a match.
#[derive(Clone, Copy, PartialEq)]
enum Behaviour {
    /// It has just the results of the function on the rest of the list.
    Skips,
    Fails,
    Is(bool),
    /// It has one result, at no cost.
    Harmless,
    Unknown,
}

pub(crate) fn search_of(program: &Program, id: FunctionId) -> Option<ListSearch> {
    let function = &program.functions[id];
    let (types, _) = program.types.split(function.ty, function.arity);
    types.iter().enumerate().find_map(|(list, &ty)| {
        let Type::List(item_type) = program.types[ty] else { return None };
        let trial =
            |failed| Trial { program, id, list, failed, met: Vec::new(), places: IdVec::default() };
        let mut survey = trial(None);
        survey.clauses();
        let mut search = ListSearch { list, item: Pattern::Wildcard, pinned: IdVec::default() };
        for demand in &survey.met {
            if trial(Some(demand.clone())).clauses() == Behaviour::Skips {
                search.add(program, item_type, demand);
            }
        }
        (search.item != Pattern::Wildcard).then_some(search)
    })
}

impl ListSearch {
    /// Narrows the pattern, unless it says something of that part already.
    fn add(&mut self, program: &Program, mut ty: TypeId, demand: &Demand) -> Option<()> {
        let mut pattern = &mut self.item;
        for &step in &demand.path {
            let (types, at, constructor) = match step {
                Selector::Part(at) => (program.types.parts(ty), at, None),
                Selector::Field(id, at) => (program.constructors[id].fields.clone(), at, Some(id)),
                Selector::Head | Selector::Tail => return None,
            };
            if *pattern == Pattern::Wildcard {
                let parts = vec![Pattern::Wildcard; types.len()];
                *pattern = match constructor {
                    Some(id) => Pattern::Constructor(id, parts),
                    None => Pattern::Tuple(parts),
                };
            }
            if matches!(*pattern, Pattern::Constructor(id, _) if Some(id) != constructor) {
                return None;
            }
            let (Pattern::Tuple(parts) | Pattern::Constructor(_, parts)) = pattern else {
                return None;
            };
            (pattern, ty) = (&mut parts[at], types[at]);
        }
        (*pattern == Pattern::Wildcard).then(|| {
            *pattern = match &demand.wanted {
                Expected::Equal(place) => Pattern::Pin(self.pinned.push(place.clone())),
                Expected::Matching(constant) => constant.clone(),
            };
        })
    }
}

impl ArgumentPart {
    fn then(&self, step: Selector) -> Self {
        Self { argument: self.argument, path: [&self.path[..], &[step]].concat() }
    }
}

/// A run of a function on a list that has an item.
struct Trial<'p> {
    program: &'p Program,
    id: FunctionId,
    list: usize,
    /// The demand that the item is assumed to fail.
    failed: Option<Demand>,
    /// The demands that the function was seen to make.
    met: Vec<Demand>,
    places: IdVec<VariableId, Option<ArgumentPart>>,
}

impl Trial<'_> {
    fn clauses(&mut self) -> Behaviour {
        self.first_match(&self.program.functions[self.id].clauses, |trial, clause| {
            trial.places = vec![None; clause.variables.len()].into();
            let places = (0..).map(|argument| ArgumentPart { argument, path: Vec::new() });
            (trial.all_match(clause.patterns.iter().zip(places)), &clause.body)
        })
    }

    /// What every case that can be the first to match has in common.
    fn first_match<'c, C>(
        &mut self,
        cases: &'c [C],
        enter: impl Fn(&mut Self, &'c C) -> (Behaviour, &'c Expr),
    ) -> Behaviour {
        let mut common = None;
        for case in cases {
            let (matches, body) = enter(self, case);
            if matches != Behaviour::Is(false) {
                let outcome = self.run(body);
                let outcome = either(common.unwrap_or(outcome), outcome);
                if matches == Behaviour::Is(true) || outcome == Behaviour::Unknown {
                    return outcome;
                }
                common = Some(outcome);
            }
        }
        either(common.unwrap_or(Behaviour::Fails), Behaviour::Fails)
    }

    fn run(&mut self, expr: &Expr) -> Behaviour {
        match &expr.kind {
            &ExprKind::Scalar(Scalar(value)) if expr.ty == consfree_ir::Types::BOOL => {
                Behaviour::Is(value != 0)
            }
            ExprKind::Variable(_)
            | ExprKind::Input(_)
            | ExprKind::Scalar(_)
            | ExprKind::Construct(..)
            | ExprKind::List(..) => Behaviour::Harmless,
            ExprKind::Fail => Behaviour::Fails,
            ExprKind::If(parts) => self.conditional(parts),
            ExprKind::Compare(comparison, operands) => self.comparison(*comparison, operands),
            ExprKind::Choose(operands) => {
                let outcomes = operands.iter().map(|operand| self.run(operand));
                let live = outcomes.filter(|&outcome| outcome != Behaviour::Fails);
                live.reduce(
                    |a, b| if a == b && a != Behaviour::Harmless { a } else { Behaviour::Unknown },
                )
                .unwrap_or(Behaviour::Fails)
            }
            ExprKind::Match(value, arms) => match self.place(value) {
                Some(place) => self.first_match(arms, |trial, arm| {
                    (trial.matches(&arm.pattern, &place), &arm.body)
                }),
                None => Behaviour::Unknown,
            },
            ExprKind::Call(id, arguments) if *id == self.id && self.moves_on(arguments) => {
                Behaviour::Skips
            }
            ExprKind::Call(..)
            | ExprKind::Tuple(_)
            | ExprKind::Apply(..)
            | ExprKind::Draw(..)
            | ExprKind::Test(..)
            | ExprKind::Cost(_)
            | ExprKind::Primitive(..)
            | ExprKind::Emit(_) => Behaviour::Unknown,
        }
    }

    fn conditional(&mut self, [condition, yes, no]: &[Expr; 3]) -> Behaviour {
        match self.run(condition) {
            Behaviour::Is(holds) => self.run(if holds { yes } else { no }),
            Behaviour::Harmless => either(self.run(yes), self.run(no)),
            Behaviour::Skips => match (self.run(yes), self.run(no)) {
                (Behaviour::Is(true), Behaviour::Is(false)) => Behaviour::Skips,
                _ => Behaviour::Unknown,
            },
            stuck @ (Behaviour::Fails | Behaviour::Unknown) => stuck,
        }
    }

    fn comparison(&mut self, comparison: Comparison, [left, right]: &[Expr; 2]) -> Behaviour {
        let is_harmless = |outcome| matches!(outcome, Behaviour::Harmless | Behaviour::Is(_));
        if !is_harmless(self.run(left)) || !is_harmless(self.run(right)) {
            return Behaviour::Unknown;
        }
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        for (part, other) in [(left, right), (right, left)].into_iter().filter(|_| is_equality) {
            let wanted = self.place(other).map(Expected::Equal);
            if let Some(wanted) = wanted.or_else(|| as_pattern(other).map(Expected::Matching))
                && self.place(part).is_some_and(|place| self.refutes(&place, wanted))
            {
                return Behaviour::Is(comparison == Comparison::NotEqual);
            }
        }
        Behaviour::Harmless
    }

    /// Whether `arguments` are the function's own, with the list less its first item.
    fn moves_on(&self, arguments: &[Expr]) -> bool {
        let is_own = |(argument, expr)| {
            let path = Vec::from_iter((argument == self.list).then_some(Selector::Tail));
            self.place(expr) == Some(ArgumentPart { argument, path })
        };
        arguments.len() == self.program.functions[self.id].arity
            && arguments.iter().enumerate().all(is_own)
    }

    fn place(&self, expr: &Expr) -> Option<ArgumentPart> {
        let ExprKind::Variable(variable) = expr.kind else { return None };
        self.places[variable].clone()
    }

    fn matches(&mut self, pattern: &Pattern, place: &ArgumentPart) -> Behaviour {
        let constant = is_literal(pattern).then(|| Expected::Matching(pattern.clone()));
        if constant.is_some_and(|wanted| self.refutes(place, wanted)) {
            return Behaviour::Is(false);
        }
        match pattern {
            Pattern::Wildcard => Behaviour::Is(true),
            Pattern::Variable(variable) => {
                self.places[*variable] = Some(place.clone());
                Behaviour::Is(true)
            }
            Pattern::Alias(variable, inner) => {
                self.places[*variable] = Some(place.clone());
                self.matches(inner, place)
            }
            Pattern::Pin(variable) => match self.places[*variable].clone() {
                Some(other) if self.refutes(place, Expected::Equal(other.clone())) => {
                    Behaviour::Is(false)
                }
                _ => Behaviour::Harmless,
            },
            Pattern::Scalar(_) | Pattern::Range(..) | Pattern::Either(_) => Behaviour::Harmless,
            Pattern::Tuple(parts) => {
                self.all_match(parts.iter().zip((0..).map(|at| place.then(Selector::Part(at)))))
            }
            Pattern::Constructor(id, fields) => {
                let variant = Pattern::Constructor(*id, vec![Pattern::Wildcard; fields.len()]);
                if self.refutes(place, Expected::Matching(variant)) {
                    return Behaviour::Is(false);
                }
                let places = (0..).map(|at| place.then(Selector::Field(*id, at)));
                both(Behaviour::Harmless, self.all_match(fields.iter().zip(places)))
            }
            Pattern::List(items, rest) => self.list_matches(items, rest.as_deref(), place),
        }
    }

    fn list_matches(
        &mut self,
        items: &[Pattern],
        rest: Option<&Pattern>,
        list: &ArgumentPart,
    ) -> Behaviour {
        let is_searched = list.argument == self.list && list.path.is_empty();
        let shape = match (items.len(), rest) {
            (0, _) if is_searched => Behaviour::Is(false),
            (1, Some(_)) if is_searched => Behaviour::Is(true),
            _ => Behaviour::Harmless,
        };
        let (mut outcome, mut suffix) = (shape, list.clone());
        for (at, item) in items.iter().enumerate() {
            // The places down a long pattern would take quadratic room, and none is a key.
            if at == MOST_KEY_CANDIDATES {
                return outcome;
            }
            outcome = both(outcome, self.matches(item, &suffix.then(Selector::Head)));
            suffix = suffix.then(Selector::Tail);
        }
        rest.map_or(outcome, |rest| both(outcome, self.matches(rest, &suffix)))
    }

    fn all_match<'q>(
        &mut self,
        parts: impl Iterator<Item = (&'q Pattern, ArgumentPart)>,
    ) -> Behaviour {
        parts.map(|(pattern, place)| self.matches(pattern, &place)).fold(Behaviour::Is(true), both)
    }

    /// Whether `place` is assumed not to be `wanted`. Notes the demand, if it could be a key.
    fn refutes(&mut self, place: &ArgumentPart, wanted: Expected) -> bool {
        let Some(path) = place.path.strip_prefix(&[Selector::Head]) else { return false };
        let is_at_hand = |other: &ArgumentPart| {
            other.argument != self.list
                && other.path.iter().all(|it| matches!(it, Selector::Part(_)))
        };
        if place.argument != self.list
            || path.iter().any(|step| matches!(step, Selector::Head | Selector::Tail))
            || matches!(&wanted, Expected::Equal(other) if !is_at_hand(other))
        {
            return false;
        }
        let demand = Demand { path: path.to_vec(), wanted };
        let is_failed = self.failed.as_ref() == Some(&demand);
        if self.met.len() < MOST_KEY_CANDIDATES && !self.met.contains(&demand) {
            self.met.push(demand);
        }
        is_failed
    }
}

/// Whether `pattern` is a literal: a scalar, or a text.
fn is_literal(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Scalar(_) => true,
        Pattern::List(items, rest) => rest.is_none() && items.iter().all(is_literal),
        Pattern::Constructor(..)
        | Pattern::Tuple(_)
        | Pattern::Wildcard
        | Pattern::Variable(_)
        | Pattern::Alias(..)
        | Pattern::Pin(_)
        | Pattern::Range(..)
        | Pattern::Either(_) => false,
    }
}

/// What is known of one of two outcomes, when it is not known which.
fn either(a: Behaviour, b: Behaviour) -> Behaviour {
    match (a, b) {
        _ if a == b => a,
        (Behaviour::Is(_) | Behaviour::Harmless, Behaviour::Is(_) | Behaviour::Harmless) => {
            Behaviour::Harmless
        }
        _ => Behaviour::Unknown,
    }
}

/// Whether two patterns both match.
fn both(a: Behaviour, b: Behaviour) -> Behaviour {
    if a == Behaviour::Is(false) || b == Behaviour::Is(true) { a } else { b }
}
