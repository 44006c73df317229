//! What the language has in place of the things that a Rust programmer reaches for.

use crate::errors::Error;
use crate::say::{self, Text};

/// What to write in place of a call of the method `name`.
pub fn instead_of_method(name: &str) -> Text {
    instead_of_function(name).unwrap_or(say::instead_of_any_method())
}

/// What to write in place of a well-known function or method that does not exist.
pub fn instead_of_function(name: &str) -> Option<Text> {
    Some(match name {
        "len" | "length" | "count" | "size" => say::instead_of_len(),
        "is_empty" => say::instead_of_is_empty(),
        "is_some" | "is_none" | "is_ok" | "is_err" | "unwrap" | "unwrap_or" => {
            say::instead_of_unwrap()
        }
        _ if is_character_class(name) => say::instead_of_character_class(),
        "contains" | "contains_key" | "elem" => say::instead_of_contains(),
        "get" | "find" => say::instead_of_get(),
        "first" => say::instead_of_first(),
        "starts_with" | "strip_prefix" => say::instead_of_starts_with(),
        "iter" | "into_iter" | "chars" | "any" | "all" | "map" | "filter" => {
            say::instead_of_iterators()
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

/// What to write in place of Rust's `name<parameters>`.
pub fn instead_of_generic_type(name: &str, parameters: Option<&str>) -> Text {
    let item = parameters.unwrap_or("T");
    match name {
        "Vec" | "VecDeque" | "HashSet" | "BTreeSet" => say::write_a_list(item),
        "HashMap" | "BTreeMap" => say::write_a_list(format!("({})", parameters.unwrap_or("K, V"))),
        "Option" => say::option_is_list(item),
        "Box" | "Rc" | "Arc" => say::pointer_is_unseen(item),
        _ => say::forms_of_types(),
    }
}

/// Adds the two things that stand for `Option` and `Result`.
pub fn instead_of_optional(error: Error) -> Error {
    error.note(say::no_rust_types()).help(say::missing_result()).help(say::missing_data())
}
