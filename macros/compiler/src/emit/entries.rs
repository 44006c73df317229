//! A function for each entry, which is a method of `Loaded` if the program has inputs.

use super::docs::{self, documented};
use super::types::RustTypes;
use crate::EntryItem;
use consfree_ir::degree::Degree;
use consfree_ir::{Function, Pattern};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

const CLIPPYS_MOST_ARGUMENTS: usize = 7;

pub(super) fn emit(types: &RustTypes<'_>, degrees: &[Degree]) -> TokenStream {
    let notes = types.module.program.as_ref().map(|program| docs::of_entries(program, degrees));
    let notes = notes.unwrap_or_default();
    let functions = types.module.entries.iter().enumerate().map(|(position, entry)| {
        let docs = documented(&entry.docs, " The query for this entry of the program.");
        let (notes, function) = (notes.get(position), function(types, position, entry));
        quote!(#docs #notes #function)
    });
    functions.collect()
}

fn function(types: &RustTypes<'_>, position: usize, entry: &EntryItem) -> TokenStream {
    let (receiver, source) = match types.module.inputs.is_empty() {
        true => (quote!(), quote!(&PROGRAM)),
        false => (quote!(&self,), quote!(&self.program)),
    };
    let program = types.module.program.as_ref();
    let definition = program.map(|program| &program.functions[program.entries[position]]);
    let names = parameter_names(entry.parameters.len(), definition);
    let parameters: Vec<_> = entry.parameters.iter().map(|&ty| types.wanted(ty)).collect();
    let wanted_result = types.wanted(entry.result);
    let wanted_output = types.module.output.map_or_else(|| quote!(()), |ty| types.wanted(ty));
    let ids = entry.parameters.iter().flatten().map(|ty| ty.0);
    let body = match program {
        Some(_) => quote! {
            let __writer = __consfree::Writer::new(#source);
            #(let __writer = __writer.argument::<#parameters, _>(#ids, &#names);)*
            let __query = __writer.query::<#wanted_result, _, #wanted_output, _>(#source, #position);
            #(__consfree::free_argument::<#parameters, _>(#names);)*
            __query
        },
        None => quote!(#(let _ = #names;)* __consfree::refused()),
    };
    let (ident, result) = (&entry.ident, types.plain(entry.result));
    let output = types.module.output.map(|ty| types.plain(ty)).into_iter();
    // Clippy holds this one lint against a macro's own tokens too.
    let is_wide = names.len() + usize::from(!receiver.is_empty()) > CLIPPYS_MOST_ARGUMENTS;
    let leave = is_wide.then(|| quote!(#[cfg_attr(clippy, allow(clippy::too_many_arguments))]));
    quote! {
        #leave
        pub fn #ident(#receiver #(#names: impl __consfree::Arg<#parameters>),*)
            -> __consfree::Query<#result #(, #output)*>
        {
            #body
        }
    }
}

/// The names that the clauses give the parameters, where Rust can use them, for rustdoc to show.
fn parameter_names(count: usize, function: Option<&Function>) -> Vec<Ident> {
    let mut names: Vec<Ident> = Vec::new();
    for position in 0..count {
        let clauses = function.iter().flat_map(|function| &function.clauses);
        let mut written = clauses.filter_map(|clause| match clause.patterns.get(position)? {
            Pattern::Variable(variable) => Some(clause.variables[*variable].name.as_str()),
            _ => None,
        });
        let usable = |name: &&str| is_plain_name(name) && names.iter().all(|used| used != name);
        let name = written.find(usable).map_or_else(|| format!("_{}", position + 1), str::to_owned);
        names.push(Ident::new(&name, Span::mixed_site()));
    }
    names
}

fn is_plain_name(name: &str) -> bool {
    // syn does not know `gen`, which the edition of this crate reserves.
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
        && name != "gen"
        && syn::parse_str::<Ident>(name).is_ok()
}
