//! The Rust type for each type of data.

use crate::{Module, SortForm};
use consfree_ir::graph::{Components, Graph, reachable};
use consfree_ir::{IdVec, SortId, Type, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub(super) struct RustTypes<'m> {
    pub module: &'m Module,
    mentions: Graph<SortId>,
    components: Components<SortId>,
    /// Whether each sort can be in a result or an output.
    returned: IdVec<SortId, bool>,
    /// For each exported sort, the `data .. for` sorts that it holds, itself or through others of
    /// its kind. Those are its type parameters, so each derive holds as far as they allow.
    parameters: IdVec<SortId, Vec<SortId>>,
}

/// Where a type is written.
#[derive(Clone, Copy)]
enum Place {
    /// As the parameter of `Arg` or `Data`.
    Wanted,
    /// As a result or an alias.
    Plain,
    /// As a field of this exported sort.
    Field(SortId),
}

impl<'m> RustTypes<'m> {
    pub fn of(module: &'m Module) -> Self {
        let mut inside: IdVec<TypeId, Vec<SortId>> = IdVec::default();
        for ty in module.types.ids() {
            let parts = module.types.parts(ty).into_iter();
            let mut sorts: Vec<SortId> = parts.flat_map(|part| inside[part].clone()).collect();
            sorts.extend(if let Type::Sort(sort) = module.types[ty] { Some(sort) } else { None });
            sorts.sort_unstable();
            sorts.dedup();
            inside.push(sorts);
        }
        let mentioned = |sort: &crate::SortItem| {
            let fields = sort.variants.iter().flat_map(|variant| &variant.fields);
            fields.flat_map(|field| field.ty).flat_map(|ty| inside[ty].clone()).collect()
        };
        let mentions: Graph<SortId> = module.sorts.iter().map(mentioned).collect();
        let results =
            module.entries.iter().map(|entry| entry.result).chain(module.output).flatten();
        // A module with errors never runs.
        let results = results.filter(|_| module.program.is_some());
        let returned = reachable(&mentions, results.flat_map(|ty| inside[ty].clone()));
        let components = Components::of(&mentions);
        let parameters = parameters(module, &mentions, &components);
        Self { module, mentions, components, returned, parameters }
    }

    pub fn is_recursive(&self, sort: SortId) -> bool {
        self.components.on_cycle(&self.mentions, sort)
    }

    pub fn is_returned(&self, sort: SortId) -> bool {
        self.returned[sort]
    }

    /// Whether an `extern fn` gives `sort`.
    pub fn is_answer(&self, sort: SortId) -> bool {
        let mut functions = self.module.program.iter().flat_map(|it| &it.externs.declared);
        functions.any(|function| self.module.types[function.result] == Type::Sort(sort))
    }

    /// Whether each constructor of `sort` has fields, and only scalars in them.
    pub fn is_flat(&self, sort: SortId) -> bool {
        let (sort, types) = (&self.module.sorts[sort], &self.module.types);
        let is_scalar = |leaf| matches!(types[leaf], Type::Bool | Type::Char | Type::Int(_));
        let is_flat = |ty| types.leaves(ty).into_iter().all(is_scalar);
        sort.form != SortForm::Extern
            && sort.variants.iter().all(|variant| {
                !variant.fields.is_empty()
                    && variant.fields.iter().all(|it| it.ty.is_some_and(is_flat))
            })
    }

    /// Whether an error has left some item without a type.
    pub fn has_unknown(&self) -> bool {
        let variants = self.module.sorts.iter().flat_map(|sort| &sort.variants);
        let entries = self.module.entries.iter();
        let signatures = entries.flat_map(|entry| entry.parameters.iter().chain([&entry.result]));
        let aliases = self.module.aliases.iter().map(|alias| &alias.ty);
        variants
            .flat_map(|variant| &variant.fields)
            .map(|field| &field.ty)
            .chain(signatures)
            .chain(aliases)
            .chain(self.module.inputs.iter().map(|input| &input.ty))
            .chain(&self.module.output)
            .any(Option::is_none)
    }

    /// The type as a result.
    pub fn plain(&self, ty: Option<TypeId>) -> TokenStream {
        self.spell(ty, Place::Plain)
    }

    /// The `T` in `Arg<T>` and `Data<T>`. It names each of the user's types by its marker.
    pub fn wanted(&self, ty: Option<TypeId>) -> TokenStream {
        self.spell(ty, Place::Wanted)
    }

    /// [`wanted`](Self::wanted) for the items of `ty`, if that is a list and no text.
    pub fn wanted_item(&self, ty: Option<TypeId>) -> Option<TokenStream> {
        let Type::List(item) = self.module.types[ty?] else { return None };
        (self.module.types[item] != Type::Char).then(|| self.wanted(Some(item)))
    }

    /// The type as a field of `owner`, where any sort that can hold `owner` again is in an `Arc`.
    pub fn within(&self, ty: Option<TypeId>, owner: SortId) -> TokenStream {
        self.spell(ty, Place::Field(owner))
    }

    pub fn plain_sort(&self, sort: SortId) -> TokenStream {
        self.spell_sort(sort, Place::Plain)
    }

    pub fn wanted_sort(&self, sort: SortId) -> TokenStream {
        self.spell_sort(sort, Place::Wanted)
    }

    /// The type parameters of an exported sort, with their defaults.
    pub fn parameters(&self, sort: SortId) -> Option<TokenStream> {
        let held = &self.parameters[sort];
        let (names, defaults) =
            (held.iter().map(|&it| self.parameter(it)), held.iter().map(|&it| self.plain_sort(it)));
        (!held.is_empty()).then(|| quote!(<#(#names = #defaults),*>))
    }

    fn parameter(&self, sort: SortId) -> &Option<Ident> {
        &self.module.sorts[sort].ident
    }

    fn spell(&self, ty: Option<TypeId>, place: Place) -> TokenStream {
        let types = &self.module.types;
        match ty.map(|ty| &types[ty]) {
            None | Some(Type::Arrow(..)) => quote!(__ConsfreeUnknown),
            Some(Type::Bool) => quote!(bool),
            Some(Type::Char) => quote!(char),
            Some(Type::Int(int)) => {
                let name = format_ident!("{}", int.in_rust().name());
                quote!(#name)
            }
            Some(&Type::List(item)) if types[item] == Type::Char => quote!(__consfree::String),
            Some(&Type::List(item)) => {
                let item = self.spell(Some(item), place);
                quote!(__consfree::Vec<#item>)
            }
            Some(Type::Tuple(parts)) => {
                let parts = parts.iter().map(|&part| self.spell(Some(part), place));
                quote!((#(#parts,)*))
            }
            Some(&(Type::Sort(sort) | Type::Extern(sort))) => self.spell_sort(sort, place),
        }
    }

    fn spell_sort(&self, id: SortId, place: Place) -> TokenStream {
        let (sort, ident) = (&self.module.sorts[id], &self.module.sorts[id].ident);
        match (&sort.path, place) {
            (Some(_), Place::Wanted) => quote!(__consfree_types::#ident),
            (Some(_), Place::Field(_)) if sort.form != SortForm::Extern => quote!(#ident),
            (Some(path), Place::Plain | Place::Field(_)) => path.owned.clone(),
            (None, Place::Wanted | Place::Plain) => quote!(#ident),
            (None, Place::Field(owner)) => {
                let arguments = self.parameters[id].iter().map(|&it| self.parameter(it));
                let ty = match self.parameters[id].is_empty() {
                    true => quote!(#ident),
                    false => quote!(#ident<#(#arguments),*>),
                };
                if self.components.together(owner, id) { quote!(__consfree::Arc<#ty>) } else { ty }
            }
        }
    }
}

fn parameters(
    module: &Module,
    mentions: &Graph<SortId>,
    components: &Components<SortId>,
) -> IdVec<SortId, Vec<SortId>> {
    let is_exported = |sort: &SortId| module.sorts[*sort].path.is_none();
    let mut parameters: IdVec<SortId, Vec<SortId>> = mentions.ids().map(|_| Vec::new()).collect();
    // Each group comes after those that it holds, and is gone through until nothing changes.
    for group in &components.groups {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &sort in group.iter().filter(|sort| is_exported(sort)) {
                let of_field = |held: &SortId| match is_exported(held) {
                    true => parameters[*held].clone(),
                    false => vec![*held],
                };
                let mut held = Vec::from_iter(mentions[sort].iter().flat_map(of_field));
                held.sort_unstable();
                held.dedup();
                has_changed |= held.len() > parameters[sort].len();
                parameters[sort] = held;
            }
        }
    }
    parameters
}
