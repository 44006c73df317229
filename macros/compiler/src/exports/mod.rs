//! What Rust will see of a program: checks that Rust can take it, and describes it for the emitter.

mod bulk;
mod sorts;
mod tokens;

pub use tokens::{attributes, ident, unspellable};

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::limits::{MAX_RECURSIVE_DEPTH, MAX_RUST_DEPTH, MAX_RUST_TUPLE};
use crate::module::{AliasItem, EntryItem, ExternItem, InputItem, SortItem};
use crate::resolved::{Input, NodeId, Program, Sort, WrittenType};
use crate::say;
use crate::syntax::Name;
use crate::tokens::{Sources, Span};
use crate::wording::count;
use bulk::{Bulk, POINTER, WORD};
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{FunctionId, IdVec, SortId, Type, TypeId};
use proc_macro2::Ident;

/// The items of the Rust module.
pub struct Exports {
    pub sorts: IdVec<SortId, SortItem>,
    pub aliases: Vec<AliasItem>,
    pub inputs: Vec<InputItem>,
    pub output: Option<Option<TypeId>>,
    pub entries: Vec<EntryItem>,
    pub externs: Vec<ExternItem>,
}

pub fn exports(
    sources: &Sources,
    program: &Program,
    typing: &Typing,
    errors: &mut Errors,
) -> Exports {
    let bulks = program.sorts.ids().map(|_| None).collect();
    let mut exporter = Exporter { sources, program, typing, errors, bulks };
    let sorts = exporter.sorts();
    let entries = program.entries.iter().filter_map(|&entry| exporter.entry(entry)).collect();
    let inputs = program.inputs.iter().filter_map(|input| exporter.input(input)).collect();
    let output = program.first_output().map(|node| exporter.output(node));
    let aliases = program.aliases.iter().filter_map(|alias| {
        let is_data = alias.ty.is_none_or(|ty| {
            typing.types.order(ty) == 0 && exporter.bulk(ty, &|_| false).is_some()
        });
        let ident = ident(sources, &alias.name)
            .filter(|_| is_data && !is_ours(&alias.name) && !exporter.is_for_inputs(&alias.name))?;
        Some(AliasItem { ident, docs: attributes(sources, &alias.docs), ty: alias.ty })
    });
    let externs = program.functions.iter().filter_map(|function| {
        let span = sources.unlinted_span(function.name.span.first);
        Some(ExternItem { path: sources.rust_path(function.path?, "_"), span })
    });
    Exports {
        sorts,
        aliases: aliases.collect(),
        inputs,
        output,
        entries,
        externs: externs.collect(),
    }
}

/// Whether the expansion keeps `name` for itself.
fn is_ours(name: &Name) -> bool {
    name.text.starts_with("__consfree") || name.text.starts_with("__Consfree")
}

struct Exporter<'a> {
    sources: &'a Sources,
    program: &'a Program,
    typing: &'a Typing,
    errors: &'a mut Errors,
    /// The bulk of each sort that has been exported.
    bulks: IdVec<SortId, Option<Bulk>>,
}

impl Exporter<'_> {
    /// Exports each sort after those that it holds.
    fn sorts(&mut self) -> IdVec<SortId, SortItem> {
        let program = self.program;
        let held = |sort: SortId| -> Vec<SortId> {
            let fields = program.sorts[sort]
                .constructors
                .iter()
                .flat_map(|&id| &program.constructors[id].fields);
            let (mut pending, mut sorts): (Vec<_>, _) =
                (fields.filter_map(|field| field.ty).collect(), Vec::new());
            while let Some(ty) = pending.pop() {
                pending.extend(program.types.parts(ty));
                if let Type::Sort(sort) | Type::Extern(sort) = program.types[ty] {
                    sorts.push(sort);
                }
            }
            sorts
        };
        let graph: Graph<SortId> = program.sorts.ids().map(held).collect();
        let components = Components::of(&graph);
        let mut items = Vec::new();
        for group in &components.groups {
            let first = items.len();
            for &sort in group {
                let is_recursive = |other| components.together(sort, other) && self.is_named(other);
                let recursive: Vec<_> =
                    graph[sort].iter().copied().filter(|&other| is_recursive(other)).collect();
                items.push((sort, self.sort(sort, &|other| recursive.contains(&other))));
            }
            let is_exported = group.iter().any(|&sort| program.sorts[sort].path.is_none());
            if is_exported && components.on_cycle(&graph, group[0]) && !self.admit_cycle(group) {
                // Stubs that kept their fields would overflow rustc all the same.
                let variants = items[first..].iter_mut().flat_map(|(_, item)| &mut item.variants);
                variants.for_each(|variant| variant.fields.iter_mut().for_each(|it| it.ty = None));
            }
        }
        items.sort_by_key(|&(sort, _)| sort);
        items.into_iter().map(|(_, item)| item).collect()
    }

    /// Gives sorts that hold each other their common reach, and tells whether Rust can take it.
    ///
    /// rustc meets each sort once, in an order of its own. At worst it goes through all of them,
    /// and leaves the cycle from the last.
    fn admit_cycle(&mut self, group: &[SortId]) -> bool {
        let (mut around, mut beyond) = (0, 0);
        for bulk in group.iter().filter_map(|&sort| self.bulks[sort]) {
            let to_cycle = bulk.to_cycle.unwrap_or(0);
            (around, beyond) = (around + to_cycle, beyond.max(bulk.reach - to_cycle));
        }
        let reach = Some(around + beyond).filter(|&reach| reach <= MAX_RECURSIVE_DEPTH);
        for &sort in group {
            if let Some(bulk) = &mut self.bulks[sort] {
                (bulk.reach, bulk.to_cycle) = (reach.unwrap_or(0), None);
            }
        }
        if reach.is_none() {
            let name = &self.program.sorts[group[0]].name;
            let headline = say::recursion_too_deep(name, around + beyond);
            let error = Error::limit(name.span, headline, MAX_RECURSIVE_DEPTH)
                .note(say::length_of_cycle(count(group.len(), "sort")))
                .note(say::levels_of_cycle());
            self.errors.push(error.help(say::merge_sorts()));
        }
        reach.is_some()
    }

    fn is_named(&self, sort: SortId) -> bool {
        let Sort { name, path, .. } = &self.program.sorts[sort];
        !is_ours(name)
            && (path.is_some() || !self.is_for_inputs(name))
            && ident(self.sources, name).is_some()
    }

    /// Whether the module needs the type `name` for its inputs.
    fn is_for_inputs(&self, name: &Name) -> bool {
        !self.program.inputs.is_empty() && matches!(&*name.text, "Inputs" | "Loaded")
    }

    fn input(&mut self, input: &Input) -> Option<InputItem> {
        let ty = self.admit(input.ty, "an input", &|_| false).unzip().0;
        let (ident, docs) =
            (self.name("an input", &input.name)?, attributes(self.sources, &input.docs));
        Some(InputItem { ident, docs, ty })
    }

    /// The type of the output at `node`. One that is no data has had its error.
    fn output(&mut self, node: NodeId) -> Option<TypeId> {
        let ty = self.typing.nodes[node].filter(|&ty| self.typing.types.order(ty) == 0);
        let written = WrittenType { ty, span: self.program.spans[node] };
        self.admit(written, "an output", &|_| false).unzip().0
    }

    fn entry(&mut self, id: FunctionId) -> Option<EntryItem> {
        let function = &self.program.functions[id];
        let name = &function.name;
        let mut parts = match (&function.signature, self.typing.functions[id]) {
            (Some(parts), _) => parts.clone(),
            (None, ty @ Some(_)) => vec![WrittenType { ty, span: name.span }],
            (None, None) => vec![WrittenType { ty: None, span: name.span }; function.arity + 1],
        };
        // The last part may have more arrows: inferred, in brackets or in an alias.
        if let Some(&WrittenType { ty: Some(last), span }) = parts.last() {
            let (parameters, result) = self.typing.types.split(last, usize::MAX);
            parts.pop();
            parts.extend(
                parameters.into_iter().chain([result]).map(|ty| WrittenType { ty: Some(ty), span }),
            );
        }
        let admit = |part| self.admit(part, "an entry", &|_| false).unzip().0;
        let mut parameters: Vec<_> = parts.into_iter().map(admit).collect();
        let result = parameters.pop()?;
        if &*name.text == "PROGRAM" {
            let error = Error::new(Kind::Name, name.span, say::entry_named_program());
            self.errors.push(error.note(say::static_named_program()));
            return None;
        }
        let (ident, docs) =
            (self.name("an entry", name)?, attributes(self.sources, &function.docs));
        Some(EntryItem { ident, docs, parameters, result })
    }

    fn name(&mut self, what: &str, name: &Name) -> Option<Ident> {
        let ident = ident(self.sources, name);
        if is_ours(name) {
            let error = Error::new(Kind::Name, name.span, say::name_not_allowed(what, name));
            self.errors.push(error.note(say::names_of_expansion()));
            return None;
        } else if ident.is_none() {
            self.errors.push(unspellable(what, name));
        }
        ident
    }

    /// The type with its bulk, if it can cross to Rust in `place`.
    fn admit(
        &mut self,
        written: WrittenType,
        place: &str,
        is_recursive: &dyn Fn(SortId) -> bool,
    ) -> Option<(TypeId, Bulk)> {
        let (ty, span) = (written.ty?, written.span);
        if self.typing.types.order(ty) > 0 {
            self.errors.push(self.not_data(ty, span));
            return None;
        }
        let bulk = self.bulk(ty, is_recursive)?;
        let error = if bulk.longest_tuple > MAX_RUST_TUPLE {
            Error::limit(span, say::rust_tuple_too_long(place), MAX_RUST_TUPLE)
                .note(say::where_traits_end())
                .help(say::nest_the_tuple())
        } else if bulk.depth > MAX_RUST_DEPTH {
            Error::limit(span, say::rust_type_too_deep(place), MAX_RUST_DEPTH)
                .note(say::levels_of_type())
        } else if bulk.reach > MAX_RECURSIVE_DEPTH {
            let headline = say::rust_recursion_too_deep(place);
            Error::limit(span, headline, MAX_RECURSIVE_DEPTH).note(say::levels_of_cycle())
        } else {
            return Some((ty, bulk));
        };
        self.errors.push(error);
        None
    }

    fn not_data(&self, ty: TypeId, span: Span) -> Error {
        let headline = say::entry_has_function(self.typing.show(ty));
        let first = self.program.entries.first().map(|&id| &self.program.functions[id]);
        let is_default = first.is_some_and(|entry| entry.name.span == span);
        let error = Error::new(Kind::Type, span, headline);
        if is_default {
            error.note(say::first_clause_is_entry()).help(say::mark_the_entry())
        } else {
            error.help(say::keep_private())
        }
    }

    /// The bulk of a type of order 0, unless it mentions a sort that Rust does not see.
    fn bulk(&self, ty: TypeId, is_recursive: &dyn Fn(SortId) -> bool) -> Option<Bulk> {
        let parts =
            self.typing.types.parts(ty).into_iter().map(|part| self.bulk(part, is_recursive));
        let holding = Bulk::holding(parts.collect::<Option<Vec<_>>>()?.into_iter());
        match &self.typing.types[ty] {
            &Type::Sort(sort) if is_recursive(sort) => Some(POINTER),
            &(Type::Sort(sort) | Type::Extern(sort)) => self.bulks[sort],
            Type::List(_) => Some(Bulk { width: 1, ..holding }),
            Type::Tuple(parts) => {
                Some(Bulk { longest_tuple: holding.longest_tuple.max(parts.len()), ..holding })
            }
            _ => Some(WORD),
        }
    }
}
