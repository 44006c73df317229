//! The types in the copies of generic functions.
//!
//! A use gets the signature with fresh unknowns for its parameters. Once the plain functions are
//! typed, the clauses are typed again for each use, and so are the copies that those cause. Uses
//! whose parameters are already the same share that work.
//!
//! Generic functions that mention each other are a *family*, which is copied as a whole. Each has
//! one type within a copy of its family, so copying ends.

use super::Inference;
use super::terms::{Mark, Origin, Shape, TermId, Terms};
use crate::errors::Error;
use crate::limits::MAX_COPIED_SIZE;
use crate::resolved::{Function, NodeId, Program, Scheme};
use crate::say;
use crate::tokens::{CopyOrigin, Span};
use consfree_ir::graph::Components;
use consfree_ir::{FunctionId, IdVec, TypeId, ids};
use std::collections::{HashMap, VecDeque};

ids! {
    pub struct CopyId;
}

/// The copies that have no type error. Several may turn out to be alike.
pub struct Copies<T = Option<TypeId>> {
    pub all: IdVec<CopyId, TypedCopy<T>>,
    /// The copy that each use names. A use is a node of a plain function, or of a copy.
    pub uses: HashMap<(Option<CopyId>, NodeId), CopyId>,
}

/// A generic function at one list of types.
pub struct TypedCopy<T> {
    pub function: FunctionId,
    /// The use in a plain function that caused it.
    pub used_at: Span,
    pub arguments: Vec<T>,
    pub ty: T,
    /// The type that each node of the generic function has here.
    pub nodes: Vec<(NodeId, T)>,
}

/// The state of inference that concerns generic functions.
pub(super) struct Copying {
    pub copies: Copies<TermId>,
    families: Vec<Vec<FunctionId>>,
    /// The family of each generic function, unless no types could make it right.
    family_of: HashMap<FunctionId, usize>,
    /// The parameters of the functions in the family that is being typed.
    open: HashMap<FunctionId, Vec<TermId>>,
    /// The uses that have been met in the latest clauses.
    met: Vec<Use>,
    /// What counts towards [`MAX_COPIED_SIZE`].
    size: usize,
}

struct Use {
    node: NodeId,
    function: FunctionId,
    arguments: Vec<TermId>,
}

impl Copying {
    pub fn of(program: &Program) -> Self {
        let is_generic = |&id: &FunctionId| program.functions[id].generic.is_some();
        let mut graph = program.mentions();
        graph.iter_mut().for_each(|callees| callees.retain(is_generic));
        let mut families = Components::of(&graph).groups;
        families.retain(|family| is_generic(&family[0]));
        let copies = Copies { all: IdVec::default(), uses: HashMap::new() };
        let (family_of, open, met, size) = Default::default();
        Self { copies, families, family_of, open, met, size }
    }

    /// Whether `function` is in the family that is being typed.
    pub fn is_open(&self, function: FunctionId) -> bool {
        self.open.contains_key(&function)
    }
}

impl Inference<'_> {
    /// The type of `function` where `node` mentions it.
    pub(super) fn mention(&mut self, node: NodeId, function: FunctionId) -> TermId {
        if self.program.functions[function].generic.is_none() {
            return self.functions[function];
        }
        let (arguments, ty) = match self.copying.open.get(&function) {
            Some(arguments) => (arguments.clone(), self.functions[function]),
            None => {
                let arguments = self.unknown_arguments(function);
                let ty = self.instantiate(function, &arguments, self.program.spans[node]);
                (arguments, ty)
            }
        };
        self.copying.met.push(Use { node, function, arguments });
        ty
    }

    /// Types every copy that the plain functions cause.
    pub(super) fn copy_generics(&mut self) {
        let mut pending = VecDeque::from_iter(self.copying.met.drain(..).map(|it| (None, it)));
        self.check_templates();
        let mut known: HashMap<(FunctionId, Vec<Mark>), Option<CopyId>> = HashMap::new();
        while let Some((within, used)) = pending.pop_front() {
            let used_at = match within {
                Some(copy) => self.copying.copies.all[copy].used_at,
                None => self.program.spans[used.node],
            };
            let Some(marks) = self.terms.marks(&used.arguments) else {
                self.overflow(used_at);
                continue;
            };
            if !marks.contains(&Mark::Error) && self.spend(marks.len(), used_at) {
                let entry = known.entry((used.function, marks));
                let copy = *entry.or_insert_with(|| self.copy_family(&used, used_at, &mut pending));
                self.copying.copies.uses.extend(copy.map(|copy| ((within, used.node), copy)));
            }
        }
    }

    /// Reports, in the generic functions themselves, the mistakes that every copy would have.
    fn check_templates(&mut self) {
        let output = self.output;
        for index in 0..self.copying.families.len() {
            let (family, mistakes) = (self.copying.families[index].clone(), self.mistyped.len());
            self.output = self.terms.unknown();
            self.type_family(&family, None, self.program.functions[family[0]].name.span);
            if self.mistyped.len() == mistakes {
                self.copying.family_of.extend(family.iter().map(|&function| (function, index)));
            }
        }
        self.copying.met.clear();
        self.output = output;
    }

    /// Types a copy of the family that `used` names, and adds the uses in it to `pending`.
    fn copy_family(
        &mut self,
        used: &Use,
        used_at: Span,
        pending: &mut VecDeque<(Option<CopyId>, Use)>,
    ) -> Option<CopyId> {
        let family = self.copying.families[*self.copying.family_of.get(&used.function)?].clone();
        let clauses = family.iter().flat_map(|&id| &self.program.functions[id].clauses);
        let tokens = clauses.flat_map(|clause| clause.span.first..=clause.span.last);
        if !self.spend(tokens.map(|position| self.sources[position].text.len()).sum(), used_at) {
            return None;
        }
        let (earlier, mistakes) = (std::mem::take(self.errors), self.mistyped.len());
        let copies = self.type_family(&family, Some(used), used_at);
        let met = std::mem::take(&mut self.copying.met);
        if let Some(error) = std::mem::replace(self.errors, earlier).into_first() {
            let function = &self.program.functions[used.function];
            let shown = used.arguments.iter().map(|&argument| self.show(argument));
            let origin = copy_origin(function, shown, used_at);
            self.mistyped.truncate(mistakes);
            self.report(used_at, error.in_copy(self.sources, &origin));
            return None;
        }
        let (mut ids, mut owners) = (HashMap::new(), HashMap::new());
        for copy in copies {
            let id = self.copying.copies.all.next_id();
            ids.insert(copy.function, id);
            owners.extend(copy.nodes.iter().map(|&(node, _)| (node, id)));
            self.copying.copies.all.push(copy);
        }
        for inner in met {
            let within = owners.get(&inner.node).copied();
            match ids.get(&inner.function) {
                Some(&copy) => _ = self.copying.copies.uses.insert((within, inner.node), copy),
                None => pending.push_back((within, inner)),
            }
        }
        ids.get(&used.function).copied()
    }

    /// Types the clauses of `family`, with unknown parameters but for those that `used` gives.
    fn type_family(
        &mut self,
        family: &[FunctionId],
        used: Option<&Use>,
        used_at: Span,
    ) -> Vec<TypedCopy<TermId>> {
        for &function in family {
            let arguments = match used.filter(|used| used.function == function) {
                Some(used) => used.arguments.clone(),
                None => self.unknown_arguments(function),
            };
            self.functions[function] = self.instantiate(function, &arguments, used_at);
            self.copying.open.insert(function, arguments);
        }
        let mark = self.number_mark();
        self.group(family);
        self.settle_numbers(mark);
        self.refuse_waiting_fields();
        // The generic functions themselves keep no types.
        let take = |term: &mut TermId| std::mem::replace(term, Terms::ERROR);
        let copy = |&function: &FunctionId| {
            let nodes = self.program.functions[function].clauses.iter().flat_map(|clause| {
                let patterns = clause.all_patterns().map(|pattern| pattern.id);
                patterns.chain(clause.body.descendants().map(|expr| expr.id))
            });
            TypedCopy {
                function,
                used_at,
                arguments: self.copying.open.remove(&function).unwrap_or_default(),
                ty: take(&mut self.functions[function]),
                nodes: nodes.map(|node| (node, take(&mut self.nodes[node]))).collect(),
            }
        };
        family.iter().map(copy).collect()
    }

    fn unknown_arguments(&mut self, function: FunctionId) -> Vec<TermId> {
        let generic = self.program.functions[function].generic.iter();
        generic.flat_map(|generic| &generic.parameters).map(|_| self.terms.unknown()).collect()
    }

    /// The signature of `function`, with `arguments` for its parameters.
    fn instantiate(&mut self, function: FunctionId, arguments: &[TermId], at: Span) -> TermId {
        let Function { name, generic, .. } = &self.program.functions[function];
        let Some(generic) = generic.as_ref().filter(|_| self.spend(0, at)) else {
            return Terms::ERROR;
        };
        let (origin, before) =
            (Origin { role: "the signature of", span: name.span }, self.terms.len());
        let ty = self.substitute(&generic.scheme, arguments, origin);
        if self.spend(self.terms.len() - before, at) { ty } else { Terms::ERROR }
    }

    fn substitute(&mut self, scheme: &Scheme, arguments: &[TermId], origin: Origin) -> TermId {
        let mut all = |parts: &[Scheme]| -> Vec<TermId> {
            parts.iter().map(|part| self.substitute(part, arguments, origin)).collect()
        };
        let shape = match scheme {
            &Scheme::Parameter(position) => return arguments[position],
            &Scheme::Fixed(Some(ty)) => return self.terms.of_type(&self.program.types, ty, origin),
            Scheme::Fixed(None) => return Terms::ERROR,
            Scheme::List(item) => Shape::List(self.substitute(item, arguments, origin)),
            Scheme::Tuple(parts) => Shape::Tuple(all(parts).into()),
            Scheme::Arrows(parts) => {
                let parts = all(parts).into_iter().rev();
                let arrow = |to, from| self.terms.known(Shape::Arrow(from, to), origin);
                return parts.reduce(arrow).unwrap_or(Terms::ERROR);
            }
        };
        self.terms.known(shape, origin)
    }

    /// Counts `size` towards the limit on copies, and tells whether that still holds.
    fn spend(&mut self, size: usize, span: Span) -> bool {
        let before = self.copying.size;
        self.copying.size += size;
        if before <= MAX_COPIED_SIZE && self.copying.size > MAX_COPIED_SIZE {
            let headline = say::copies_too_large();
            let note = say::size_of_copies();
            self.errors.push(Error::limit(span, headline, MAX_COPIED_SIZE).note(note));
        }
        self.copying.size <= MAX_COPIED_SIZE
    }
}

/// The origin of the copy of `function` whose parameters stand for the types `shown`.
pub fn copy_origin(
    function: &Function,
    shown: impl Iterator<Item = String>,
    used_at: Span,
) -> CopyOrigin {
    let parameters = function.generic.iter().flat_map(|generic| &generic.parameters);
    let pairs = parameters.zip(shown).map(|(parameter, ty)| format!("`{parameter} = {ty}`"));
    let arguments = Vec::from_iter(pairs).join(", ");
    CopyOrigin { used_at, function: function.name.text.clone(), arguments }
}
