//! Tokens from the macro's input.

use super::{Place, Sources, Span, TokenKind, Tokens, literal, operator_length};
use crate::errors::Error;
use crate::limits::{MAX_BRACKET_DEPTH, MAX_TOKENS};
use crate::say;
use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree, token_stream};
use std::iter::Peekable;

type Trees = Peekable<token_stream::IntoIter>;

/// A group that is being read.
struct Level {
    trees: Trees,
    /// The position of the opening bracket, and the closing one, unless the group is invisible.
    brackets: Option<(usize, &'static str, proc_macro2::Span)>,
    depth: usize,
    in_attribute: bool,
}

impl Sources {
    /// Adds the tokens of `stream`.
    pub fn add_stream(&mut self, stream: TokenStream) -> Result<Tokens, Error> {
        let start = self.tokens.len();
        let trees = stream.into_iter().peekable();
        let mut levels = vec![Level { trees, brackets: None, depth: 0, in_attribute: false }];
        while let Some(level) = levels.last_mut() {
            match level.trees.next() {
                Some(TokenTree::Group(group)) => {
                    let inner = self.open_group(group, level);
                    levels.extend(inner);
                }
                Some(TokenTree::Punct(first)) => self.add_operators(first, &mut level.trees),
                Some(TokenTree::Ident(ident)) => {
                    let text = ident.to_string();
                    let span = ident.span();
                    if text == "$crate" {
                        // No macro can make this token again, so it is kept.
                        let kept = Group::new(Delimiter::None, TokenTree::from(ident).into());
                        self.push(TokenKind::Punctuation, &text, Place::Macro(span, Some(kept)));
                    } else {
                        self.push(TokenKind::Word, &text, Place::Macro(span, None));
                    }
                }
                Some(TokenTree::Literal(token)) => {
                    let (text, place) = (token.to_string(), Place::Macro(token.span(), None));
                    self.push(literal::token(&text, || Some(token)), &text, place);
                }
                None => {
                    if let Some((open, text, span)) = levels.pop().and_then(|done| done.brackets) {
                        self.push_close(open, text, Place::Macro(span, None));
                    }
                }
            }
            if self.tokens.len() > MAX_TOKENS {
                return Err(self.too_many_tokens());
            }
        }
        Ok(start..self.tokens.len())
    }

    pub(super) fn too_many_tokens(&self) -> Error {
        Error::limit(Span::at(self.tokens.len() - 1), say::too_many_tokens(), MAX_TOKENS)
    }

    fn open_group(&mut self, group: Group, outer: &Level) -> Option<Level> {
        let in_attribute = outer.in_attribute || self.ends_with_attribute_mark();
        let trees = group.stream().into_iter().peekable();
        let (open, close) = match group.delimiter() {
            Delimiter::None if in_attribute || !is_compound_operand(&group) => {
                return Some(Level { trees, brackets: None, depth: outer.depth, in_attribute });
            }
            Delimiter::None | Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
        };
        let close_span = group.span_close();
        let place = Place::Macro(group.span_open(), Some(group));
        if outer.depth == MAX_BRACKET_DEPTH {
            self.push(TokenKind::TooDeep, open, place);
            return None;
        }
        let brackets = Some((self.push(TokenKind::Open(0), open, place), close, close_span));
        Some(Level { trees, brackets, depth: outer.depth + 1, in_attribute })
    }

    fn ends_with_attribute_mark(&self) -> bool {
        match &self.tokens[..] {
            [.., hash, bang] if bang.is("!") => hash.is("#"),
            [.., hash] => hash.is("#"),
            [] => false,
        }
    }

    /// Adds a run of punctuation, with the characters of each operator joined.
    fn add_operators(&mut self, first: Punct, trees: &mut Trees) {
        let mut run = vec![first];
        while run.last().is_some_and(|last| last.spacing() == Spacing::Joint)
            && let Some(TokenTree::Punct(next)) =
                trees.next_if(|tree| matches!(tree, TokenTree::Punct(_)))
        {
            run.push(next);
        }
        let symbols: String = run.iter().map(Punct::as_char).collect();
        let mut start = 0;
        while start < run.len() {
            let end = start + operator_length(&symbols[start..]);
            let place = Place::Macro(run[start].span(), None);
            self.push(TokenKind::Punctuation, &symbols[start..end], place);
            start = end;
        }
    }
}

/// Whether a `macro_rules!` fragment is an expression or a pattern that must stay in one piece, as
/// `-7` and `a || b` must. Visibilities, names, types and items are read through.
fn is_compound_operand(fragment: &Group) -> bool {
    let symbols = fragment.stream().into_iter().filter_map(|tree| match tree {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    });
    let symbols: String = symbols.collect();
    symbols.contains(['-', '!', '&', '|', '<', '>', '=']) && !symbols.contains([';', '#'])
}
