//! The Rust that passes over the items which a table rules out.

use super::spelling::{parent_with, register};
use super::straight::Context;
use consfree_ir::TypeId;
use consfree_plan::{Reg, Sieve};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The bits for the rows of a list of type `ty`.
pub(super) fn for_rows(context: Context<'_>, sieve: &Sieve, TypeId(ty): TypeId) -> TokenStream {
    let (ahead, list) = (register(sieve.ahead), register(sieve.item));
    let bits = bits(context, sieve, &quote!(#list), &quote!(m.rows(#ty, #list)));
    let (of, table) = (sieve.parent.ty.0, register(sieve.parent.table));
    quote!(if !ahead::is_spent(#ahead) { #ahead } else if m.is_probe(#of, #table) { ahead::ANY } else { #bits })
}

/// What comes before an alternative is taken from `cursor`, and what comes after. Only a goal
/// chooses, so its table is no probe.
pub(super) fn around_taking(
    context: Context<'_>,
    sieve: &Sieve,
    cursor: &Ident,
) -> [TokenStream; 2] {
    let ahead = register(sieve.ahead);
    let name = if sieve.name_words == 1 { quote!(#cursor.next) } else { quote!(source, first) };
    let bits = bits(context, sieve, &name, &quote!(#cursor));
    let before = quote! {
        if ahead::is_spent(#ahead) {
            #ahead = match m.name(&#cursor) { Some([source, first]) => { #bits } None => ahead::ANY };
            #cursor.skip(&mut #ahead);
        }
    };
    [before, quote!(#ahead = ahead::without(#ahead, 1); #cursor.skip(&mut #ahead);)]
}

/// New bits for the `items` that have this `name`.
fn bits(
    context: Context<'_>,
    sieve: &Sieve,
    name: &TokenStream,
    items: &TokenStream,
) -> TokenStream {
    let (guard, parent) = (sieve.guard.0, parent_with(&sieve.parent, name));
    let argument = |reg: Reg| {
        let name = register(reg);
        match reg {
            _ if reg == sieve.item => quote!(item,),
            _ if reg == sieve.parent.table => quote!(probe?,),
            _ if sieve.inputs.contains(&reg) => quote!(#name,),
            _ => quote!(0,),
        }
    };
    let parameters = (0..context.plan.procs[sieve.guard].laps().0).map(Reg);
    let run = context.call(sieve.guard, &parameters.map(argument).collect());
    let bits = quote! {
        match m.sift(&#parent) {
            Some(bits) => bits,
            None => {
                let items = #items;
                m.count_towards_sieve(#guard, &#parent, items, &mut move |m, probe, item| #run)
            }
        }
    };
    if sieve.drops_false {
        quote!(if m.ignores_false() { #bits } else { ahead::ONE })
    } else {
        bits
    }
}
