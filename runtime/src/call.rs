//! Reads the text given to `Program::call`: an entry and its arguments.
//!
//! The text becomes tokens, then an untyped tree, and then terms of the types that the entry takes.
//! The tree is flat, so no step recurses, however deep the value.

mod lexer;
mod literal;
mod tree;
mod typing;

use crate::Error;
use crate::print::type_name;
use crate::terms::{Term, Terms};
use consfree_ir::{Function, Program};
use tree::{NodeId, Shape, Tree};

/// The longest text, in bytes.
const MAX_LENGTH: usize = 16 << 20;

/// The most brackets that may be open at once.
const MAX_NESTING: usize = 100_000;

/// The position in `program.entries` of the entry that `text` calls, and its arguments.
pub(crate) fn parse(
    program: &Program,
    text: &str,
    terms: &mut Terms,
) -> Result<(usize, Vec<Term>), Error> {
    read(program, text, terms).map_err(|Mistake { at, message }| Error::Call {
        message,
        column: text[..at].chars().count() + 1,
    })
}

/// What is wrong with the text, and at which byte.
struct Mistake {
    at: usize,
    message: String,
}

type Parsed<T> = Result<T, Mistake>;

fn refuse<T>(at: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Mistake { at, message: message.into() })
}

fn read(program: &Program, text: &str, terms: &mut Terms) -> Parsed<(usize, Vec<Term>)> {
    if text.len() > MAX_LENGTH {
        let message = format!("the call has {} bytes, and the limit is {MAX_LENGTH}", text.len());
        return refuse(0, message);
    }
    let (tree, root) = tree::read(text)?;
    let call = &tree[root];
    let name = match call.shape {
        Shape::Name(name) => name,
        Shape::Cons => return refuse(call.at, "an argument with `::` needs parentheses"),
        _ => return refuse(call.at, "a call starts with the name of an entry"),
    };
    let names = program.entries.iter().map(|&entry| program.functions[entry].name.as_str());
    let Some(index) = names.clone().position(|entry| entry == name) else {
        let hint = suggestion(name, names, "the entries are");
        return refuse(call.at, format!("unknown entry {}; {hint}", quoted(name)));
    };
    let entry = &program.functions[program.entries[index]];
    let (types, _) = program.types.split(entry.ty, usize::MAX);
    if types.len() != call.parts.len() {
        return refuse(call.at, wrong_count(program, entry, types.len(), &tree, &call.parts));
    }
    Ok((index, typing::convert(program, &tree, &call.parts, &types, terms)?))
}

fn wrong_count(
    program: &Program,
    entry: &Function,
    wanted: usize,
    tree: &Tree<'_>,
    given: &[NodeId],
) -> String {
    let hint = match given {
        &[only] if matches!(tree[only].shape, Shape::Tuple) && tree[only].parts.len() == wanted => {
            "; arguments follow the name with no commas or brackets, as in `f a b`"
        }
        _ if given.len() > wanted && given.iter().any(|&node| tree[node].is_bare_name()) => {
            "; a constructor with fields needs parentheses"
        }
        _ => "",
    };
    format!(
        "wrong number of arguments: `{} : {}` takes {wanted}, and the call has {}{hint}",
        entry.name,
        type_name(program, entry.ty),
        given.len(),
    )
}

/// The user's text as a message shows it: short, and on one line.
fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::from("`");
    for c in text.chars().take(SHOWN) {
        match c {
            '\\' | '\'' | '"' => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown + if text.chars().nth(SHOWN).is_some() { "...`" } else { "`" }
}

/// Names the one of `known` that `name` may be a slip for, or else the first few of them.
fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>, lead: &str) -> String {
    const LISTED: usize = 8;
    let known = Vec::from_iter(known);
    let allowed = (name.chars().count() / 3).clamp(1, 3);
    let near = known.iter().filter(|other| other.len().abs_diff(name.len()) <= 4 * allowed);
    match near.map(|other| (edit_distance(name, other), other)).min() {
        Some((distance, other)) if distance <= allowed => format!("did you mean `{other}`?"),
        _ => {
            let listed = Vec::from_iter(known.iter().take(LISTED).map(|name| format!("`{name}`")));
            let more = if known.len() > LISTED { ", ..." } else { "" };
            format!("{lead} {}{more}", listed.join(", "))
        }
    }
}

/// Levenshtein's distance, with letter case ignored.
fn edit_distance(left: &str, right: &str) -> usize {
    let mut row = Vec::from_iter(0..=right.chars().count());
    for (done, a) in left.chars().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (column, b) in right.chars().enumerate() {
            let swap = diagonal + usize::from(!a.eq_ignore_ascii_case(&b));
            diagonal = row[column + 1];
            row[column + 1] = swap.min(diagonal + 1).min(row[column] + 1);
        }
    }
    row[row.len() - 1]
}
