//! The Rust type for each type of data.

use crate::Module;
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{IdVec, SortId, Type, TypeId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) struct RustTypes<'m> {
    pub module: &'m Module,
    mentions: Graph<SortId>,
    components: Components<SortId>,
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
            let fields = sort
                .variants
                .iter()
                .flat_map(|variant| variant.fields.iter().flat_map(|it| &it.ty));
            fields.flat_map(|&field| inside[field].clone()).collect()
        };
        let mentions: Graph<SortId> = module.sorts.iter().map(mentioned).collect();
        Self { module, components: Components::of(&mentions), mentions }
    }

    pub fn is_recursive(&self, sort: SortId) -> bool {
        self.components.on_cycle(&self.mentions, sort)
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

    /// The type as an argument or a result.
    pub fn plain(&self, ty: Option<TypeId>) -> TokenStream {
        self.within(ty, None)
    }

    /// The type as a field of `owner`, where any sort that can hold `owner` again is in an `Arc`.
    pub fn within(&self, ty: Option<TypeId>, owner: Option<SortId>) -> TokenStream {
        let types = &self.module.types;
        match ty.map(|ty| &types[ty]) {
            None | Some(Type::Arrow(..)) => quote!(__ConsfreeUnknown),
            Some(Type::Bool) => quote!(bool),
            Some(Type::Char) => quote!(char),
            Some(Type::Int(int)) => {
                let name = format_ident!("{}", int.name());
                quote!(#name)
            }
            Some(&Type::List(item)) if types[item] == Type::Char => quote!(__consfree::String),
            Some(&Type::List(item)) => {
                let item = self.within(Some(item), owner);
                quote!(__consfree::Vec<#item>)
            }
            Some(Type::Tuple(parts)) => {
                let parts = parts.iter().map(|&part| self.within(Some(part), owner));
                quote!((#(#parts,)*))
            }
            Some(&(Type::Sort(sort) | Type::Extern(sort))) => {
                let ident = &self.module.sorts[sort].ident;
                let shared = owner.is_some_and(|owner| self.components.together(owner, sort));
                if shared { quote!(__consfree::Arc<#ident>) } else { quote!(#ident) }
            }
        }
    }
}
