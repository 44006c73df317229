//! What the language has in place of the things that a Rust programmer reaches for.

use crate::errors::Error;

/// What to write in place of a call of the method `name`.
pub fn instead_of_method(name: &str) -> &'static str {
    instead_of_function(name).unwrap_or(
        "write a function with clauses and apply it, as in `f x`, or take the value apart with a \
         pattern",
    )
}

/// What to write in place of a well-known function or method that does not exist.
pub fn instead_of_function(name: &str) -> Option<&'static str> {
    Some(match name {
        "len" | "length" | "count" | "size" => {
            "a length would be a new number; compare two lengths by a walk down both lists: \
             `longer (_ :: a) (_ :: b) = longer a b; longer a _ = a != [];`"
        }
        "is_empty" => "compare the list with `[]`, or match it",
        "is_some" | "is_none" | "is_ok" | "is_err" | "unwrap" | "unwrap_or" => {
            "`has!(e)` tells whether `e` has a result: `if has!(e) then e else default`"
        }
        _ if is_character_class(name) => {
            "a class of characters is a range pattern: \
             `letter ('a'..='z' | 'A'..='Z') = true; letter _ = false;`"
        }
        "contains" | "contains_key" | "elem" => "the prelude has `member x xs`",
        "get" | "find" => {
            "the prelude has `lookup key pairs`, and `let p <- xs in ...` draws what matches"
        }
        "first" => "the prelude has `head xs` and `tail xs`",
        "starts_with" | "strip_prefix" => {
            "the prelude's `strip prefix xs` gives what follows the prefix"
        }
        "iter" | "into_iter" | "chars" | "any" | "all" | "map" | "filter" => {
            "the prelude has `any P xs` and `all P xs`, and `let x <- xs in ...` draws each item"
        }
        _ => return None,
    })
}

fn is_character_class(name: &str) -> bool {
    const CLASSES: [&str; 10] = [
        "alphabetic",
        "alphanumeric",
        "numeric",
        "digit",
        "hexdigit",
        "lowercase",
        "uppercase",
        "whitespace",
        "punctuation",
        "control",
    ];
    let class = name.strip_prefix("is_ascii_").or(name.strip_prefix("is_"));
    class.is_some_and(|class| CLASSES.contains(&class))
}

/// Whether `name` is a constructor of Rust's `Option` or `Result`.
pub fn is_optional(name: &str) -> bool {
    matches!(name, "Some" | "None" | "Ok" | "Err")
}

/// Adds the two things that stand for `Option` and `Result`.
pub fn instead_of_optional(error: Error) -> Error {
    error
        .note("a program sees no Rust types")
        .help("for a result that may be missing, give the value itself or `fail`, and ask with `has!(e)`")
        .help(
            "for data that may be missing, declare `data Maybe = None | Some u8;`: a body can pass \
             such a value on, and cannot wrap a variable in a new one",
        )
}
