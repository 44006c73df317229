//! Reads values in the language's own syntax: a call of an entry, an input, or a cell of a table.
//!
//! The text becomes tokens, then an untyped tree, then pieces that fit the wanted types, and last
//! words in a store. The tree is flat, so no step recurses, however deep the value.

mod lexer;
mod literal;
mod pieces;
mod tree;
mod typing;

pub(crate) use pieces::{Piece, write};
pub(crate) use typing::Typer;

use crate::Error;
use crate::data::load;
use crate::data::store::{Draft, Store};
use crate::paper::print::type_name;
use consfree_ir::spelling::nearest;
use consfree_ir::{Function, Program, TypeId};
use std::borrow::Cow;
use tree::{NodeId, Shape, Tree};
use unicode_normalization::UnicodeNormalization;

/// The longest text, in bytes.
const MAX_LENGTH: usize = 16 << 20;

/// The most brackets that may be open at once.
const MAX_NESTING: usize = 100_000;

impl crate::Program {
    /// The position of the entry that `text` calls, and its store unless that is too large.
    pub(crate) fn read_call(&self, text: &str) -> Result<(usize, Result<Store, Error>), Error> {
        if let (None, Some(input)) = (self.loaded(), self.ir().inputs.first()) {
            return Err(load::missing(self, input, "call `load` before `call`"));
        }
        let read = self.with_room(|| read_call(self.ir(), text));
        let (entry, pieces) = read.map_err(|mistake| mistake.into_error(text))?;
        Ok((entry, self.store_of(&self.ir().signature(self.ir().entries[entry]).0, pieces)))
    }

    /// The store whose one argument is the value of type `ty` that `text` spells.
    pub(crate) fn read_value(&self, text: &str, ty: TypeId) -> Result<Store, Error> {
        let mut pieces = Vec::new();
        self.with_room(|| Typer::new(self.ir()).read(text, ty, &mut pieces))?;
        self.store_of(&[ty], pieces)
    }

    fn store_of(&self, types: &[TypeId], pieces: Vec<Piece<'_>>) -> Result<Store, Error> {
        let (mut draft, mut pieces) = (Draft::of_arguments(self), pieces.into_iter());
        for &ty in types {
            let slot = draft.add_root(ty);
            write(self.ir(), &mut pieces, &mut draft, slot);
        }
        draft.into_store()
    }
}

impl Typer<'_> {
    /// Appends the pieces of the one value in `text`, which must have type `ty`.
    pub fn read(&self, text: &str, ty: TypeId, pieces: &mut Vec<Piece<'_>>) -> Result<(), Error> {
        let read = tree::read(text, Whole::Value);
        let checked = read.and_then(|(tree, root)| self.check(&tree, root, ty, pieces));
        checked.map_err(|mistake| mistake.into_error(text))
    }
}

/// What a whole text is meant to be.
#[derive(Clone, Copy)]
enum Whole {
    Call,
    Value,
}

/// What is wrong with the text, and at which byte.
struct Mistake {
    at: usize,
    message: String,
}

impl Mistake {
    fn into_error(self, text: &str) -> Error {
        Error::Call { message: self.message, column: text[..self.at].chars().count() + 1 }
    }
}

type Parsed<T> = Result<T, Mistake>;

fn refuse<T>(at: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Mistake { at, message: message.into() })
}

/// The name that a call starts with, if it starts with one.
#[cfg(feature = "parse")]
pub(crate) fn callee(text: &str) -> Result<Option<String>, Error> {
    let (tree, root) = tree::read(text, Whole::Call).map_err(|mistake| mistake.into_error(text))?;
    let Shape::Name(name) = &tree[root].shape else { return Ok(None) };
    Ok(Some(name.to_string()))
}

fn read_call(program: &Program, text: &str) -> Parsed<(usize, Vec<Piece<'static>>)> {
    let (tree, root) = tree::read(text, Whole::Call)?;
    let call = &tree[root];
    let name = match call.shape {
        Shape::Name(ref name) => &**name,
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
    let (typer, mut pieces) = (Typer::new(program), Vec::new());
    for (&argument, ty) in call.parts.iter().zip(types) {
        typer.check(&tree, argument, ty, &mut pieces)?;
    }
    Ok((index, pieces))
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

/// A name as the program has it: without `r#`, and with its accents composed (NFC), as in Rust.
pub fn plain_name(name: &str) -> Cow<'_, str> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

/// The user's text as a message shows it: short, and on one line.
pub(crate) fn quoted(text: &str) -> String {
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
pub(crate) fn suggestion<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
    lead: &str,
) -> String {
    const LISTED: usize = 8;
    let known = Vec::from_iter(known);
    match nearest(name, known.iter().copied()) {
        Some(other) => format!("did you mean `{other}`?"),
        None => {
            let listed = Vec::from_iter(known.iter().take(LISTED).map(|name| format!("`{name}`")));
            let more = if known.len() > LISTED { ", ..." } else { "" };
            format!("{lead} {}{more}", listed.join(", "))
        }
    }
}
