//! What Rust will see of a program: checks that Rust can take it, and describes it for the emitter.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::infer::Typing;
use crate::limits::{MAX_RECURSIVE_DEPTH, MAX_RUST_DEPTH, MAX_RUST_TUPLE, MAX_SORT_WIDTH};
use crate::module::{AliasItem, EntryItem, InputItem, SortItem, VariantItem};
use crate::resolved::{Constructor, Input, NodeId, Program, WrittenType};
use crate::say;
use crate::syntax::{Docs, Name};
use crate::tokens::{Literal, Sources, Span, TokenKind, comments};
use crate::wording::count;
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{FunctionId, IdVec, SortId, Type, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use std::collections::HashSet;

/// The items of the Rust module.
pub struct Exports {
    pub sorts: IdVec<SortId, SortItem>,
    pub aliases: Vec<AliasItem>,
    pub inputs: Vec<InputItem>,
    pub output: Option<Option<TypeId>>,
    pub entries: Vec<EntryItem>,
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
    Exports { sorts, aliases: aliases.collect(), inputs, output, entries }
}

/// The identifier for `name`, unless Rust has none.
pub fn ident(sources: &Sources, name: &Name) -> Option<Ident> {
    if name.text.contains('.') || matches!(&*name.text, "self" | "Self" | "super" | "crate") {
        return None;
    }
    let span = sources.unlinted_span(name.span.first);
    // syn does not count `gen`, which is a keyword from the 2024 edition on.
    let is_keyword = &*name.text == "gen" || syn::parse_str::<Ident>(&name.text).is_err();
    Some(if is_keyword { Ident::new_raw(&name.text, span) } else { Ident::new(&name.text, span) })
}

/// The refusal of a name that Rust has no identifier for.
pub fn unspellable(what: &str, name: &Name) -> Error {
    Error::new(Kind::Name, name.span, say::name_not_allowed(what, name))
        .note(say::rust_allows_no_such_name())
}

/// The attributes that open at `brackets`, as outer attributes.
pub fn attributes(sources: &Sources, brackets: &Docs) -> TokenStream {
    let attribute = |&bracket: &usize| {
        let span = sources.unlinted_span(bracket);
        match doc_text(sources, bracket) {
            Some(doc) => quote_spanned!(span=> #[doc = #doc]),
            // A text passes on nothing but doc comments.
            None => sources
                .rust_group(bracket)
                .map(|it| quote_spanned!(span=> # #it))
                .unwrap_or_default(),
        }
    };
    brackets.iter().map(attribute).collect()
}

/// The text of the attribute that opens at `bracket`, if that is `doc = "..."`.
fn doc_text(sources: &Sources, bracket: usize) -> Option<proc_macro2::Literal> {
    let is_doc = sources.after(bracket) == bracket + 5 && sources[bracket + 1].is("doc");
    let TokenKind::Literal(Literal::Text(text)) = &is_doc.then(|| &sources[bracket + 3])?.kind
    else {
        return None;
    };
    // rustc hands over a comment as an attribute, and only its source tells the two apart.
    let is_block = text.contains('\n')
        && sources.is_from_macro(Span::at(bracket))
        && sources.rust_span(bracket + 3).source_text().is_none_or(|it| it.starts_with("/*"));
    let text = if is_block { comments::without_stars(text) } else { text.to_string() };
    let mut literal = proc_macro2::Literal::string(&text);
    literal.set_span(sources.unlinted_span(bracket + 3));
    Some(literal)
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

/// What a type asks of rustc.
#[derive(Clone, Copy, Default)]
struct Bulk {
    /// Lists, tuples and sorts inside each other. rustc recurses over them.
    depth: usize,
    /// The same, on through recursive fields. rustc's drop check goes that far.
    reach: usize,
    /// The levels down to a sort of the cycle that is being exported, if one is held.
    to_cycle: Option<usize>,
    /// The scalars and pointers in a value.
    width: usize,
    longest_tuple: usize,
}

const WORD: Bulk = Bulk { depth: 0, reach: 0, to_cycle: None, width: 1, longest_tuple: 0 };
/// A sort of the cycle that is being exported, in its `Arc`.
const POINTER: Bulk = Bulk { reach: 1, to_cycle: Some(1), ..WORD };

impl Bulk {
    /// The bulk of a value that holds all of `parts`.
    fn holding(parts: impl Iterator<Item = Self>) -> Self {
        parts.fold(Self { depth: 1, reach: 1, ..Self::default() }, |whole, part| Self {
            depth: whole.depth.max(part.depth + 1),
            reach: whole.reach.max(part.reach + 1),
            to_cycle: whole.to_cycle.max(part.to_cycle.map(|levels| levels + 1)),
            width: whole.width + part.width,
            longest_tuple: whole.longest_tuple.max(part.longest_tuple),
        })
    }

    /// The bulk of a value that is either `self` or `other`.
    fn or(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            reach: self.reach.max(other.reach),
            to_cycle: self.to_cycle.max(other.to_cycle),
            width: self.width.max(other.width),
            longest_tuple: self.longest_tuple.max(other.longest_tuple),
        }
    }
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
                if let Type::Sort(sort) = program.types[ty] {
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
            if components.on_cycle(&graph, group[0]) && !self.admit_cycle(group) {
                // Stubs that kept their fields would overflow rustc all the same.
                let variants = items[first..].iter_mut().flat_map(|(_, item)| &mut item.variants);
                variants.for_each(|variant| variant.fields.fill(None));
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
        let name = &self.program.sorts[sort].name;
        !is_ours(name) && !self.is_for_inputs(name) && ident(self.sources, name).is_some()
    }

    /// Whether the module needs the type `name` for its inputs.
    fn is_for_inputs(&self, name: &Name) -> bool {
        !self.program.inputs.is_empty() && matches!(&*name.text, "Inputs" | "Loaded")
    }

    fn sort(&mut self, id: SortId, is_recursive: &dyn Fn(SortId) -> bool) -> SortItem {
        let sort = &self.program.sorts[id];
        let docs = attributes(self.sources, &sort.docs);
        let is_taken = self.is_for_inputs(&sort.name);
        if is_taken {
            let headline = say::sort_named_as_inputs(&sort.name);
            let error = Error::new(Kind::Name, sort.name.span, headline);
            self.errors.push(error.note(say::structs_for_inputs()));
        }
        let is_hidden = is_taken || self.sources.is_generated(sort.name.span);
        let Some(ident) = (!is_hidden).then(|| self.name("a sort", &sort.name)).flatten() else {
            return SortItem { ident: None, docs, variants: Vec::new() };
        };
        let (mut variants, mut whole, mut names) = (Vec::new(), WORD, HashSet::new());
        for constructor in sort.constructors.iter().map(|&id| &self.program.constructors[id]) {
            let (fields, bulk) = self.fields(constructor, is_recursive);
            whole = whole.or(bulk);
            let docs = attributes(self.sources, &constructor.docs);
            let ident = self.name("a constructor", &constructor.name);
            let ident = ident.filter(|_| names.insert(&constructor.name.text));
            variants.extend(ident.map(|ident| VariantItem { ident, docs, fields }));
        }
        if variants.is_empty() {
            // Every constructor has an error. The emitter expects a sort to have values.
            let (ident, docs) = (Ident::new("__consfree", ident.span()), quote!(#[doc(hidden)]));
            variants.push(VariantItem { ident, docs, fields: Vec::new() });
        }
        self.bulks[id] = Some(whole);
        SortItem { ident: Some(ident), docs, variants }
    }

    fn fields(
        &mut self,
        constructor: &Constructor,
        is_recursive: &dyn Fn(SortId) -> bool,
    ) -> (Vec<Option<TypeId>>, Bulk) {
        let admit = |&field| self.admit(field, "a field", is_recursive).unzip();
        let (fields, bulks): (Vec<_>, Vec<_>) = constructor.fields.iter().map(admit).unzip();
        let bulk = Bulk::holding(bulks.into_iter().flatten());
        if bulk.width <= MAX_SORT_WIDTH {
            return (fields, bulk);
        }
        let headline = say::constructor_too_wide();
        let note = say::fields_held_in_place();
        self.errors.push(Error::limit(constructor.name.span, headline, MAX_SORT_WIDTH).note(note));
        (vec![None; fields.len()], WORD)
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
            &Type::Sort(sort) => self.bulks[sort],
            Type::List(_) => Some(Bulk { width: 1, ..holding }),
            Type::Tuple(parts) => {
                Some(Bulk { longest_tuple: holding.longest_tuple.max(parts.len()), ..holding })
            }
            _ => Some(WORD),
        }
    }
}
