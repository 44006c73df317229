//! The impls by which the Rust type of a sort is written into a store and read back.
//!
//! The user's own type is checked by these and by nothing else, so each token that rustc could
//! object to stands at the part of the declaration that it comes from.

use super::types::RustTypes;
use crate::{FieldItem, Member, SortForm, SortItem, VariantItem};
use consfree_ir::SortId;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

/// One sort, and the names that its impls use.
struct Conversions<'a> {
    types: &'a RustTypes<'a>,
    id: SortId,
    sort: &'a SortItem,
    /// The parameter of `Arg` and `Data`.
    wanted: TokenStream,
    /// The Rust type with any lifetimes, and with none but `'static`.
    given: TokenStream,
    owned: TokenStream,
    span: Span,
}

pub(super) fn emit(types: &RustTypes<'_>, id: SortId, sort: &SortItem) -> TokenStream {
    let (wanted, owned) = (types.wanted_sort(id), types.plain_sort(id));
    let given = sort.path.as_ref().map_or(&owned, |path| &path.borrowed).clone();
    let span = sort.ident.as_ref().map_or_else(Span::call_site, Ident::span);
    let conversions = Conversions { types, id, sort, wanted, given, owned, span };
    let impls = match sort.form {
        SortForm::Extern => conversions.of_extern(),
        SortForm::Enum | SortForm::Struct => {
            let (fields, argument) = (conversions.fields(), conversions.argument());
            let result = types.is_returned(id).then(|| conversions.result());
            let answer = types.is_answer(id).then(|| conversions.answer());
            quote!(#fields #argument #result #answer)
        }
    };
    let item = conversions.item();
    quote!(#impls #item)
}

/// For each sort, what builds its nodes, if it is recursive and is handed back.
pub(super) fn builders(types: &RustTypes<'_>) -> Vec<TokenStream> {
    let builder = |id| match types.is_recursive(id) && types.is_returned(id) {
        true => {
            let (wanted, owned) = (types.wanted_sort(id), types.plain_sort(id));
            quote!(__consfree::Some(__consfree::build::<#wanted, #owned> as __consfree::Builder))
        }
        false => quote!(__consfree::None),
    };
    types.module.sorts.ids().map(builder).collect()
}

impl Conversions<'_> {
    fn of_extern(&self) -> TokenStream {
        let Self { wanted, owned, span, .. } = self;
        let new = quote_spanned!(*span=> __consfree::ExternType::new());
        quote! {
            const _: () = {
                const TYPE: __consfree::ExternType<#owned> = #new;

                impl __consfree::Arg<#wanted> for #owned {
                    #[inline]
                    fn write<'a>(&'a self, __writer: &mut __consfree::Writer<'a>, __slot: __consfree::Slot) {
                        (TYPE.write)(self, __writer, __slot);
                    }
                }

                impl __consfree::Data<#wanted> for #owned {
                    fn read(__reader: &__consfree::Reader<'_>, __value: __consfree::Encoded<'_>) -> Self {
                        (TYPE.read)(__reader, __value)
                    }
                }
            };
        }
    }

    /// The impl that takes a value apart.
    fn fields(&self) -> TokenStream {
        let Self { wanted, given, span, .. } = self;
        let arms = self.sort.variants.iter().zip(0_u32..).map(|(variant, number)| {
            let pattern = self.pattern(variant);
            let fields = variant.fields.iter().enumerate().map(|(at, it)| self.hand_over(at, it));
            quote!(#pattern => { __fields.variant(#number); #(#fields)* })
        });
        // A declaration with an error need not fit the user's type.
        let is_sound = self.sort.path.is_none() || self.types.module.program.is_some();
        let body = is_sound.then(|| quote_spanned!(*span=> match __this { #(#arms)* }));
        quote! {
            #[doc(hidden)]
            impl __consfree::Sort<#wanted> for #given {
                const FIELDS: for<'a> fn(&'a Self, &mut __consfree::Fields<'_, 'a>) =
                    |__this, __fields| { #body };
            }
        }
    }

    /// The impl by which an `extern fn` may give the type.
    fn answer(&self) -> TokenStream {
        let Self { wanted, owned, span, .. } = self;
        let arms = self.sort.variants.iter().zip(0_i64..).map(|(variant, number)| {
            let pattern = self.pattern(variant);
            quote!(#pattern => #number,)
        });
        let body = quote_spanned!(*span=> match __this { #(#arms)* });
        quote! {
            #[doc(hidden)]
            impl __consfree::Answer<#wanted> for #owned {
                const POSITION: fn(&Self) -> i64 = |__this| #body;
            }
        }
    }

    fn pattern(&self, variant: &VariantItem) -> TokenStream {
        let Some(ident) = &variant.ident else { return quote!(_) };
        // rustc names a missing field only in a pattern that it takes for the user's own.
        let span = if self.sort.path.is_some() { variant.span } else { ident.span() };
        let path = self.path(ident, Ident::new("Self", span));
        let stored = variant.fields.iter().enumerate();
        let stored = stored.filter(|(_, field)| !matches!(field.member, Member::Method(_)));
        let mut parts = vec![quote_spanned!(ident.span()=> _); variant.positions];
        for (at, field) in stored.clone() {
            if let Member::Position(position) = field.member {
                parts[position] = binding(at, field).into_token_stream();
            }
        }
        if !self.has_braces(variant) {
            return if parts.is_empty() { path } else { quote_spanned!(span=> #path(#(#parts),*)) };
        }
        let fields = match variant.has_names {
            true => Vec::from_iter(
                stored.map(|(at, field)| (member(field), binding(at, field).into_token_stream())),
            ),
            false => (0..).map(|position| number(position, span)).zip(parts).collect(),
        };
        let fields = fields.iter().map(|(member, part)| quote!(#member: #part,));
        // Where a variant is also built, that code reports the fields that are missing.
        let is_built = self.sort.form == SortForm::Enum && self.types.is_returned(self.id);
        let rest = (variant.has_rest || is_built).then(|| quote_spanned!(ident.span()=> ..));
        quote_spanned!(span=> #path { #(#fields)* #rest })
    }

    /// Whether the variant is written with braces. Only those can match one that is
    /// `non_exhaustive`, leave out a private field, or follow an alias of a struct.
    fn has_braces(&self, variant: &VariantItem) -> bool {
        variant.has_names || variant.has_rest || self.sort.form == SortForm::Struct
    }

    fn hand_over(&self, at: usize, field: &FieldItem) -> TokenStream {
        let (wanted, value, span) = (self.types.wanted(field.ty), binding(at, field), field.span);
        if let Member::Method(method) = &field.member {
            return quote_spanned!(span=> __fields.temporary::<#wanted, _>(__this.#method()););
        }
        match self.types.wanted_item(field.ty).filter(|_| self.sort.path.is_some()) {
            Some(item) => {
                quote_spanned!(span=> __fields.list_of::<#item, _>(#value).hand_over(__fields);)
            }
            None => quote_spanned!(span=> __fields.field::<#wanted, _>(#value);),
        }
    }

    fn argument(&self) -> TokenStream {
        let Self { wanted, given, .. } = self;
        let put = self.types.is_flat(self.id).then(|| {
            quote! {
                #[inline]
                fn put(&self, __row: &mut __consfree::FlatRow<'_>) {
                    __row.sort::<#wanted, Self>(self);
                }
            }
        });
        let is_recursive = self.types.is_recursive(self.id);
        // The user's own type is dropped in the user's own way.
        let (hold, free) = match self.sort.path {
            Some(_) => (quote!(), quote!()),
            None => {
                let hold = quote!(
                    fn hold(&self, __held: &mut __consfree::Held) {
                        __held.fields(self);
                    }
                );
                let shared = quote! {
                    fn hold_shared(__node: &__consfree::Arc<Self>, __held: &mut __consfree::Held) {
                        __consfree::Free::hold(__node, __held);
                    }
                };
                (quote!(#hold #shared), quote!(impl __consfree::Free for #given { #hold }))
            }
        };
        quote! {
            #free

            impl __consfree::Arg<#wanted> for #given {
                const IS_RECURSIVE: bool = #is_recursive;

                #[inline]
                fn write<'a>(&'a self, __writer: &mut __consfree::Writer<'a>, __slot: __consfree::Slot) {
                    __writer.sort::<#wanted, Self>(__slot, self);
                }

                #put
                #hold
            }
        }
    }

    /// The impl by which a list may hold the type, or any pointer to it.
    fn item(&self) -> TokenStream {
        let wanted = &self.wanted;
        let context = quote!(__writer: &mut __consfree::Writer<'a>, __slot: __consfree::Slot);
        let list = self.types.is_flat(self.id).then(|| {
            quote! {
                fn write_list<'a>(
                    __items: impl ::core::iter::ExactSizeIterator<Item = &'a __ConsfreeItem>,
                    #context
                ) where
                    __ConsfreeItem: 'a,
                {
                    __writer.flat_sorts::<Self, _>(__slot, __items);
                }
            }
        });
        quote! {
            #[doc(hidden)]
            impl<__ConsfreeItem: __consfree::Arg<#wanted>> __consfree::Item<__ConsfreeItem> for #wanted {
                fn write_item<'a>(__item: &'a __ConsfreeItem, #context) {
                    __consfree::Arg::<Self>::write(__item, __writer, __slot);
                }

                fn hold_item(__item: &__ConsfreeItem, __held: &mut __consfree::Held) {
                    __consfree::Arg::<Self>::hold(__item, __held);
                }

                #list
            }
        }
    }

    /// The impls that make a value from its row.
    fn result(&self) -> TokenStream {
        let Self { wanted, owned, .. } = self;
        let arms = self.sort.variants.iter().zip(0_u32..).filter_map(|(variant, number)| {
            let ident = variant.ident.as_ref()?;
            let value = self.value(variant, ident);
            let is_last = number as usize + 1 == self.sort.variants.len();
            Some(if is_last { quote!(_ => #value,) } else { quote!(#number => #value,) })
        });
        let gate = match self.sort.path {
            Some(_) => quote!({ let _fits = <#owned as __consfree::Sort<#wanted>>::FIELDS; 0 }),
            None => quote!(0),
        };
        let context = quote!(__reader: &__consfree::Reader<'_>, __value: __consfree::Encoded<'_>);
        let body = quote! {
            type __ConsfreeGate = [(); #gate];
            type __ConsfreeSelf = __consfree::Checked<__ConsfreeGate, #owned>;
            match __reader.variant(__value) { #(#arms)* }
        };
        let (build, read) = match self.types.is_recursive(self.id) {
            true => (
                quote! {
                    #[doc(hidden)]
                    impl __consfree::Build<#wanted> for #owned {
                        fn build(#context) -> Self { #body }
                    }
                },
                quote!(__reader.node::<#wanted, Self>(__value)),
            ),
            false => (quote!(), body),
        };
        quote! {
            #build

            #[doc(hidden)]
            impl __consfree::Data<#wanted> for #owned {
                fn read(#context) -> Self { #read }
            }
        }
    }

    /// The expression that builds a variant. If the declaration does not fit, taking the value
    /// apart has said so, and the gate keeps this from saying it again.
    fn value(&self, variant: &VariantItem, ident: &Ident) -> TokenStream {
        let span = variant.span.resolved_at(Span::call_site());
        let fields = variant.fields.iter().enumerate().map(|(at, field)| {
            let wanted = self.types.wanted(field.ty);
            quote_spanned! {field.span=>
                __reader.field::<__consfree::Checked<__ConsfreeGate, #wanted>, _>(__value, #at)
            }
        });
        let path = match self.sort.form {
            SortForm::Struct => quote_spanned!(span=> __ConsfreeSelf),
            SortForm::Enum | SortForm::Extern => self.path(ident, Ident::new("Self", span)),
        };
        if self.has_braces(variant) {
            let members = variant.fields.iter().map(member);
            return quote_spanned!(span=> #path { #(#members: #fields),* });
        }
        let fields = (!variant.fields.is_empty()).then(|| quote_spanned!(span=> (#(#fields),*)));
        quote_spanned!(span=> __consfree::checked::<__ConsfreeGate, _>(#path) #fields)
    }

    /// The path of a variant, or for a struct `this`, which is `Self`.
    fn path(&self, variant: &Ident, this: Ident) -> TokenStream {
        let bare = self.sort.path.as_ref().and_then(|path| path.bare.as_ref());
        match (self.sort.form, bare) {
            (SortForm::Struct, _) => quote!(#this),
            (_, Some(bare)) => quote_spanned!(variant.span()=> #bare::#variant),
            (_, None) => quote_spanned!(variant.span()=> #this::#variant),
        }
    }
}

/// The name or the number of a field.
fn member(field: &FieldItem) -> TokenStream {
    match &field.member {
        Member::Name(name) | Member::Method(name) => quote!(#name),
        &Member::Position(position) => number(position, field.span),
    }
}

fn number(position: usize, span: Span) -> TokenStream {
    let mut number = Literal::usize_unsuffixed(position);
    number.set_span(span);
    quote!(#number)
}

fn binding(at: usize, field: &FieldItem) -> Ident {
    format_ident!("__field{at}", span = field.span)
}
