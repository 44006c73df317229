//! Messages for what a Rust programmer writes out of habit. They are asked only once the grammar
//! has failed, so none takes a name or a form away.

use super::cursor::Parser;
use crate::errors::Error;
use crate::substitutes::instead_of_method;
use crate::tokens::{Literal, Token, TokenKind};

const NO_ARITHMETIC: &str = "compare numbers with `==` and `<`, map them with `match`, and count \
                             with the suffixes of a list or with a `counter`";

pub const GUARDED_ARM: &str = "move the later arms to a function `rest`, and write \
                               `match x { p => if c then a else rest x, _ => rest x }`";
pub const GUARDED_CLAUSE: &str = "a clause has no guard: move the later clauses to a function \
    `rest`, and write `f x = match x { p => if c then a else rest x, _ => rest x };`";

/// The error for the `.` of `p.0`, if that is next.
pub fn of_field(parser: &Parser) -> Option<Error> {
    let is_numbered = parser.ahead(1)?.text.starts_with(|c: char| c.is_ascii_digit());
    (parser.at(".") && is_numbered).then(|| {
        parser
            .refuse("a tuple has no numbered fields")
            .help("a part of a tuple is taken by a pattern: `let (a, b) = pair in ...`")
    })
}

/// The error for a token that is wrong wherever the grammar does not take it.
pub fn of_any_place(parser: &Parser) -> Option<Error> {
    let symbol = &*parser.peek()?.text;
    Some(match symbol {
        "#" if parser.is_ahead(1, "[") && parser.is_ahead(2, "doc") => parser
            .refuse("a doc comment here documents nothing")
            .help("write `//` for a plain comment"),
        "'" => parser
            .refuse("this `'` does not enclose one character")
            .help("a character is `'a'`, a text is `\"abc\"`, and a name has no `'`"),
        "&" if parser.is_ahead(1, "str") => parser
            .refuse("there are no references")
            .help("a text is `[char]`, for which the Rust side can pass a `&str`"),
        "&" => parser
            .refuse("there are no references and no bit operations")
            .help("values are shared without `&`; a slice is `[T]`, and \"and\" is `&&`"),
        "@" => parser
            .refuse("there are no `@` patterns")
            .help("a body may repeat its pattern, as in `f (x :: xs) = x :: xs;`"),
        ".." => parser
            .refuse("`..` is not a pattern or a range")
            .help("the rest of a list is `x :: rest`, and a range is `low..=high`"),
        "\\" => parser.refuse("`\\` does not start a lambda").help("write `|x| body`"),
        _ => return None,
    })
}

/// The error for a token that cannot follow an operand.
pub fn after_operand(parser: &Parser) -> Option<Error> {
    let token = parser.peek()?;
    let symbol = &*token.text;
    let is_integer = |token: &Token| matches!(token.kind, TokenKind::Literal(Literal::Int(..)));
    let is_group = |token: &Token| matches!(token.kind, TokenKind::Open(_));
    let previous = &parser.sources[parser.position - 1];
    Some(match symbol {
        "+" if parser.is_ahead(1, "+") => parser
            .refuse("lists cannot be joined: that would build data")
            .help("return the rest of the input instead, or carry both lists in a tuple"),
        "+" | "-" | "*" | "/" | "%" | "^" => {
            let is_sign = symbol == "-" && parser.ahead(1).is_some_and(is_integer);
            parser
                .refuse(format!("there is no arithmetic: `{symbol}` would build a new number"))
                .help(NO_ARITHMETIC)
                .help_if(is_sign.then_some("a negative argument needs brackets: `f (-7)`"))
        }
        "!" if previous.name().is_some() && parser.ahead(1).is_some_and(is_group) => parser
            .refuse(format!("a program cannot call the Rust macro `{}!`", previous.text))
            .note("the forms with a `!` are `any!`, `all!`, `has!`, `min!`, `max!`, `cost!` and `emit!`")
            .help("a list is `[a, b]`, `matches!` is a `match`, and \"no result\" is `fail`")
            .help_if(parser.is_ahead(1, "(").then_some("a negated argument is `f (!(x))`")),
        "!" | "|" | "if" | "let" | "match" | "choose" => parser
            .refuse(format!("an argument that starts with `{symbol}` needs brackets around it"))
            .help_if((symbol == "|").then_some("\"or\" is `||`")),
        "=" => parser
            .refuse("`=` cannot stand in an expression")
            .help("write `==` to compare; if a new clause has begun, a `;` is missing before it"),
        ":" => parser
            .refuse("`:` cannot stand in an expression")
            .help("a list is `x :: xs`; if a signature has begun, a `;` is missing before it"),
        "." => of_field(parser).unwrap_or_else(|| {
            let method = parser.ahead(1).map_or("", |token| &token.text);
            parser.refuse("there are no methods and no fields").help(instead_of_method(method))
        }),
        _ => return None,
    })
}

/// The error for an item that is Rust, given a parser at its first word.
pub fn of_item(parser: &Parser) -> Option<Error> {
    let word = &*parser.peek()?.text;
    let has_brace =
        || parser.sources.top_level(parser.remaining()).any(|at| parser.sources[at].is("{"));
    let advice = match word {
        "fn" if parser.ahead(1)?.name().is_some() && !parser.is_ahead(2, "=") => {
            "write a signature and clauses: `pub f : bool -> bool;` and then `f x = !x;`"
        }
        "enum" | "struct" if has_brace() || word == "struct" => {
            "declare a sort: `data Tree = Leaf | Node Tree u8 Tree;`"
        }
        "const" | "static" if parser.is_ahead(2, ":") => {
            "write a clause without patterns: `n = 7;`"
        }
        "let" => "write a clause without patterns: `n = 7;`",
        "use" if parser.is_ahead(2, "::") => {
            "a program sees no Rust items; share clauses with `include \"path.cf\";`"
        }
        "impl" | "trait" | "mod" if has_brace() => "put Rust items outside the macro",
        _ if parser.is_ahead(1, "!") => {
            let headline = format!("a program cannot call the Rust macro `{word}!`");
            return Some(parser.refuse(headline).help("a file is read by `include \"path.cf\";`"));
        }
        _ => return None,
    };
    Some(parser.refuse(format!("`{word}` starts a Rust item, and this is not Rust")).help(advice))
}
