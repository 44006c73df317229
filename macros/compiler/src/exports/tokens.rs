//! The user's names and attributes as Rust's tokens.

use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::say;
use crate::syntax::{Docs, Name};
use crate::tokens::{Literal, Sources, Span, TokenKind, comments};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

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
