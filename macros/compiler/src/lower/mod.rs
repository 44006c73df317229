//! From a program without errors to [`consfree_ir`].
//!
//! Lambdas and the operands of tests become functions of their free variables, connectives become
//! conditionals, and an expression that repeats a pattern becomes a variable that names the matched value.

mod expressions;
mod externs;
mod fields;
mod lines;
mod numbers;
mod patterns;

use crate::cons_free::{Repeats, Site};
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::limits::MAX_CAPTURES;
use crate::resolved::{self, NodeId};
use crate::say::{self, Text};
use crate::syntax::Name;
use crate::tokens::{Sources, Span};
use crate::wording::count;
use consfree_ir::tabulation::Partial;
use consfree_ir::*;
use std::collections::{HashMap, HashSet};

/// A program that lacks only its profile.
pub struct Lowered {
    pub program: Program,
    /// The name of each function, or the whole of a lambda or a test.
    pub places: IdVec<FunctionId, Span>,
    /// Each `cost!` and `emit!`, with the function that it stands in.
    pub effects: Vec<(FunctionId, Span)>,
}

impl Lowered {
    /// The closure that `partial` makes, for a message.
    pub fn closure(&self, partial: Partial) -> Text {
        let Function { name, origin, .. } = &self.program.functions[partial.function];
        match origin {
            Origin::Lambda { .. } => say::lambda_closure(name),
            Origin::Written | Origin::Operand(_) | Origin::Generated => {
                say::partial_closure(name, count(partial.held, "argument"))
            }
        }
    }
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
        externs: Externs::default(),
        files: Vec::new(),
        lifted: Vec::new(),
        effects: Vec::new(),
        frame: Frame::default(),
    };
    let names = source.functions.ids().zip(distinct_names(sources, source));
    let named: Vec<_> = names.map(|(id, name)| lowering.function(id, name)).collect();
    let (functions, places): (Vec<_>, Vec<_>) = named.into_iter().chain(lowering.lifted).unzip();
    let (sorts, constructors) = declarations(source);
    if source.first_output().is_some() {
        // The plan spells an output that builds as a chain of these.
        let word = lowering.types.intern(Type::Int(IntType::U32));
        lowering.types.intern(Type::Tuple(vec![word; 2]));
    }
    let program = Program {
        name: name.into(),
        types: lowering.types,
        sorts,
        constructors,
        functions: functions.into(),
        entries: source.entries.clone(),
        rewriting: Default::default(),
        externs: lowering.externs,
        files: lowering.files,
        profile: Profile::default(),
        inputs: source.inputs.iter().map(input).collect(),
        output: source.first_output().map(|output| known(typing.nodes[output])),
    };
    Lowered { program, places: places.into(), effects: lowering.effects }
}

fn input(input: &resolved::Input) -> Input {
    Input { name: input.name.to_string(), ty: known(input.ty.ty) }
}

/// The name of each function. The copies of `f` are `f`, `f_2` and so on, where those are free.
fn distinct_names(sources: &Sources, source: &resolved::Program) -> Vec<String> {
    let is_copy = |name: &&Name| sources.copy(name.span).is_some();
    let functions = || source.functions.iter().map(|function| &function.name);
    let declared = functions()
        .chain(source.constructors.iter().map(|constructor| &constructor.name))
        .chain(source.inputs.iter().map(|input| &input.name));
    let mut taken: HashSet<_> = declared.map(Name::to_string).collect();
    let mut numbers: HashMap<&str, usize> = HashMap::new();
    let distinct = |name| {
        if !is_copy(&name) {
            return name.to_string();
        }
        let number = numbers.entry(&name.text).or_default();
        loop {
            *number += 1;
            let numbered = format!("{name}_{number}");
            if *number == 1 {
                return name.to_string();
            } else if taken.insert(numbered.clone()) {
                return numbered;
            }
        }
    };
    functions().map(distinct).collect()
}

fn declarations(
    source: &resolved::Program,
) -> (IdVec<SortId, Sort>, IdVec<ConstructorId, Constructor>) {
    let (mut sorts, mut constructors) = (IdVec::default(), IdVec::default());
    // The constructors are numbered sort by sort.
    for sort in source.sorts.iter() {
        sorts.push(Sort { name: sort.name.to_string(), constructors: sort.constructors.clone() });
        for (variant, &id) in (0..).zip(&sort.constructors) {
            let resolved::Constructor { name, fields, form, .. } = &source.constructors[id];
            let fields = fields.iter().map(|field| known(field.ty)).collect();
            let (name, labels) = (name.to_string(), form.names().map(Name::to_string).collect());
            constructors.push(Constructor { name, ty: sort.ty, variant, fields, labels });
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
    externs: Externs,
    files: Vec<String>,
    lifted: Vec<(Function, Span)>,
    effects: Vec<(FunctionId, Span)>,
    frame: Frame,
}

/// The variables of the clause, lambda or test that is being lowered.
#[derive(Default)]
struct Frame {
    variables: IdVec<VariableId, Variable>,
    bound: HashMap<Site, VariableId>,
    /// The sites that it uses and does not bind.
    captured: Vec<Site>,
    /// Its `cost!`s and `emit!`s.
    effects: Vec<Span>,
    records: fields::Records,
    /// The variables that pins of another integer type need, and their values.
    conversions: Vec<(VariableId, Expr)>,
}

impl Lowering<'_> {
    fn function(&mut self, id: FunctionId, distinct_name: String) -> (Function, Span) {
        let resolved::Function { name, arity, clauses, path, .. } = &self.source.functions[id];
        let of_extern = path.map(|_| self.extern_clause(id));
        let clauses = clauses.iter().map(|clause| {
            let (clause, _, effects) = self.clause(&clause.patterns, &clause.body, clause.span);
            self.effects.extend(effects.into_iter().map(|effect| (id, effect)));
            clause
        });
        let function = Function {
            clauses: clauses.chain(of_extern).collect(),
            name: distinct_name,
            origin: if name.text.contains('.') { Origin::Generated } else { Origin::Written },
            ty: known(self.typing.functions[id]),
            arity: *arity,
        };
        (function, name.span)
    }

    /// A clause whose first patterns are for the sites that it captures, those sites, and its
    /// `cost!`s and `emit!`s.
    fn clause(
        &mut self,
        patterns: &[resolved::Pattern],
        body: &resolved::Expr,
        span: Span,
    ) -> (Clause, Vec<Site>, Vec<Span>) {
        let outer = std::mem::take(&mut self.frame);
        let mut own = self.patterns(patterns);
        own.iter().for_each(|parameter| self.frame.records.keep_whole(parameter));
        let body = self.expression(body);
        own.iter_mut().for_each(|pattern| self.frame.records.take_apart(pattern));
        let Frame { variables, bound, captured, effects, .. } =
            std::mem::replace(&mut self.frame, outer);
        if depth(&body) > MAX_EXPR_DEPTH {
            let error = Error::limit(Span::at(span.first), say::body_too_deep(), MAX_EXPR_DEPTH);
            self.errors.push(error.note(say::levels_of_body()).help(say::move_into_function()));
        }
        let patterns =
            captured.iter().map(|site| Pattern::Variable(bound[site])).chain(own).collect();
        (Clause { variables, patterns, body, line: self.line(span) }, captured, effects)
    }

    /// Makes a function of the lambda or the test `id`, and calls it on its free variables. A test
    /// has an `aggregate`, and no patterns.
    fn lift(
        &mut self,
        id: NodeId,
        aggregate: Option<Aggregate>,
        patterns: &[resolved::Pattern],
        body: &resolved::Expr,
    ) -> ExprKind {
        let span = self.source.spans[id];
        let (clause, captured, effects) = self.clause(patterns, body, span);
        if captured.len() > MAX_CAPTURES {
            let what = if aggregate.is_some() { "test" } else { "lambda" };
            let headline = say::too_many_captures(what);
            let error = Error::limit(Span::at(span.first), headline, MAX_CAPTURES);
            self.errors.push(error.help(say::gather_in_tuple()));
            return ExprKind::Fail;
        }
        let variable =
            |site: Site| Expr::new(self.ty(site.pattern), ExprKind::Variable(self.variable(site)));
        let held: Vec<_> = captured.into_iter().map(variable).collect();
        let ty =
            held.iter().rfold(self.ty(id), |to, from| self.types.intern(Type::Arrow(from.ty, to)));
        let function = Function {
            name: self.sources.quote(span),
            origin: aggregate.map_or(Origin::Lambda { captures: held.len() }, Origin::Operand),
            ty,
            arity: clause.patterns.len(),
            clauses: vec![clause],
        };
        let id = FunctionId::new(self.source.functions.len() + self.lifted.len());
        self.lifted.push((function, span));
        self.effects.extend(effects.into_iter().map(|effect| (id, effect)));
        ExprKind::Call(id, held)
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

    fn variable(&mut self, site: Site) -> VariableId {
        self.frame.bound.get(&site).copied().unwrap_or_else(|| {
            self.frame.captured.push(site);
            self.bind(site)
        })
    }
}

fn depth(expr: &Expr) -> usize {
    let (mut level, mut depth) = (vec![expr], 0);
    while !level.is_empty() {
        level = level.into_iter().flat_map(Expr::children).collect();
        depth += 1;
    }
    depth
}
