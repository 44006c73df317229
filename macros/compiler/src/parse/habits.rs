//! Messages for what a Rust programmer writes out of habit. They are asked only once the grammar
//! has failed, so none takes a name or a form away.

use super::cursor::Parser;
use crate::errors::Error;
use crate::say;
use crate::tokens::{Span, Token, TokenKind};

/// The error for a token that is wrong wherever the grammar does not take it.
pub fn of_any_place(parser: &Parser) -> Option<Error> {
    let symbol = &*parser.peek()?.text;
    Some(match symbol {
        "#" if parser.is_ahead(1, "[") && parser.is_ahead(2, "doc") => {
            parser.refuse(say::stray_doc_comment()).help(say::plain_comment())
        }
        "'" => parser.refuse(say::stray_quote()).help(say::forms_of_quotes()),
        "&" if parser.is_ahead(1, "str") => {
            parser.refuse(say::no_str()).help(say::instead_of_str())
        }
        "&" => parser.refuse(say::no_ampersand()).help(say::instead_of_ampersand()),
        "@" => parser.refuse(say::no_at_pattern()).help(say::instead_of_at_pattern()),
        ".." => parser.refuse(say::no_two_dots()).help(say::instead_of_two_dots()),
        "\\" => parser.refuse(say::no_backslash()).help(say::form_of_lambda()),
        _ => return None,
    })
}

/// The error for a token that cannot follow an operand.
pub fn after_operand(parser: &Parser) -> Option<Error> {
    let token = parser.peek()?;
    let symbol = &*token.text;
    let is_group = |token: &Token| matches!(token.kind, TokenKind::Open(_));
    let previous = &parser.sources[parser.position - 1];
    Some(match symbol {
        "+" if parser.is_ahead(1, "+") => {
            parser.refuse(say::no_joining()).help(say::instead_of_joining())
        }
        "^" | "*" => {
            let symbol = if symbol == "*" { "**" } else { symbol };
            parser.refuse(say::no_power(symbol)).help(say::instead_of_power())
        }
        "!" if previous.name().is_some() && parser.ahead(1).is_some_and(is_group) => parser
            .refuse(say::rust_macro(&previous.text))
            .note(say::forms_with_bang())
            .help(say::instead_of_macros())
            .help_if(parser.is_ahead(1, "(").then_some(say::bracket_the_negation())),
        "!" | "|" | "if" | "let" | "match" | "choose" => parser
            .refuse(say::argument_needs_brackets(symbol))
            .help_if((symbol == "|").then_some(say::or_has_two_bars())),
        "=" => parser.refuse(say::stray_equals()).help(say::instead_of_equals()),
        ":" => parser.refuse(say::stray_colon()).help(say::instead_of_colon()),
        "." if parser.ahead(1)?.text.starts_with(|c: char| c.is_ascii_digit()) => {
            parser.refuse(say::numbered_field()).help(say::match_the_tuple())
        }
        _ => return None,
    })
}

/// The error for `use path`, with the declarations that bring its last name in.
fn of_use(parser: &Parser) -> Error {
    let error = parser.refuse(say::rust_item("use"));
    let last = parser.end - 1;
    let end = if parser.sources[last - 1].is("as") { last - 2 } else { last };
    let path =
        parser.sources.quote(Span { first: parser.position + 1, last: end }).replace(' ', "");
    match parser.sources[last].name() {
        Some(name) if name.starts_with(char::is_uppercase) => {
            error.help(say::form_of_extern_type(name, &path)).help(say::read_the_type(name, &path))
        }
        _ => error
            .help(say::form_of_data_for())
            .help(say::form_of_extern_fn())
            .help(say::instead_of_use()),
    }
}

/// The error for an item that is Rust, given a parser at its first word.
pub fn of_item(parser: &Parser) -> Option<Error> {
    let word = &*parser.peek()?.text;
    let has_brace =
        || parser.sources.top_level(parser.remaining()).any(|at| parser.sources[at].is("{"));
    let advice = match word {
        "fn" if parser.ahead(1)?.name().is_some() && !parser.is_ahead(2, "=") => {
            say::instead_of_fn()
        }
        "enum" | "struct" if has_brace() || word == "struct" => say::instead_of_enum(),
        "const" | "static" if parser.is_ahead(2, ":") => say::instead_of_const(),
        "let" => say::instead_of_const(),
        "use" if parser.is_ahead(2, "::") => return Some(of_use(parser)),
        "impl" | "trait" | "mod" if has_brace() => say::instead_of_impl(),
        _ if parser.is_ahead(1, "!") => {
            let headline = say::rust_macro(word);
            return Some(parser.refuse(headline).help(say::instead_of_include()));
        }
        _ => return None,
    };
    let reading = matches!(word, "enum" | "struct").then(say::form_of_data_for);
    Some(parser.refuse(say::rust_item(word)).help(advice).help_if(reading))
}
