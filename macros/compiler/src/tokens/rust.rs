//! The paths that a program names, as Rust's tokens again.

use super::{Sources, Span, TokenKind};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};

impl Sources {
    /// The tokens of `path`, in which each lifetime but `'static` becomes `lifetime`.
    pub fn rust_path(&self, path: Span, lifetime: &str) -> TokenStream {
        self.rust_tokens(path.first..path.last + 1, lifetime)
    }

    /// `path` without its generic arguments, if it is a plain path that a variant can follow.
    pub fn bare_path(&self, path: Span) -> Option<TokenStream> {
        let mut end =
            (path.first..=path.last).find(|&at| self[at].is("<")).unwrap_or(path.last + 1);
        end -= usize::from(end > path.first && self[end - 1].is("::"));
        let is_plain =
            |at: usize| self[at].word().is_some() || self[at].is("::") || self[at].is("$crate");
        (end > path.first && (path.first..end).all(is_plain))
            .then(|| self.rust_tokens(path.first..end, "_"))
    }

    fn rust_tokens(&self, tokens: super::Tokens, lifetime: &str) -> TokenStream {
        let mut trees: Vec<TokenTree> = Vec::new();
        for position in self.top_level(tokens) {
            let (token, span) = (&self[position], self.rust_span(position));
            let first = trees.len();
            match (&token.kind, self.rust_group(position)) {
                (&TokenKind::Open(close), group) => {
                    let written =
                        if token.is("[") { Delimiter::Bracket } else { Delimiter::Parenthesis };
                    let inside = self.rust_tokens(position + 1..close, lifetime);
                    trees.push(Group::new(group.map_or(written, Group::delimiter), inside).into());
                }
                (_, Some(kept)) => {
                    trees.extend(kept.stream());
                    continue;
                }
                (TokenKind::Word, _) if self[position - 1].is("'") && !token.is("static") => {
                    trees.push(Ident::new(lifetime, span).into());
                }
                (TokenKind::Punctuation, _) if token.is("'") => {
                    trees.push(Punct::new('\'', Spacing::Joint).into());
                }
                _ => trees.extend(token.text.parse::<TokenStream>().unwrap_or_default()),
            }
            trees[first..].iter_mut().for_each(|tree| tree.set_span(span));
        }
        trees.into_iter().collect()
    }
}
