//! Writes terms in the language's own syntax, without recursion.

use crate::data::terms::{Head, Term, Terms};
use crate::paper::print;
use consfree_ir::{self as ir, FunctionId, Origin, Pattern, Type};
use std::fmt::{self, Write};

/// A text of up to this many characters counts as a name, such as a path or a package's id.
const LONGEST_NAME: usize = 120;
/// The most characters that a name counts as, where a value is shortened.
const NAME_WEIGHT: usize = 12;

/// A term that can be displayed.
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    program: &'a ir::Program,
    terms: &'a Terms,
    term: Term,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Alone,
    /// After a constructor or a function, where anything but an atom needs brackets.
    Argument,
    /// At the head of a call, whose arguments are written separately.
    Head,
}

enum Piece<'a> {
    Text(&'a str),
    Term(Term, Place),
    /// The rest of a list, after its first item.
    Rest(Term),
}

impl<'a> Shown<'a> {
    pub fn new(program: &'a ir::Program, terms: &'a Terms, term: Term) -> Self {
        Self { program, terms, term, place: Place::Alone }
    }

    pub fn in_argument_place(self) -> Self {
        Self { place: Place::Argument, ..self }
    }

    pub fn head_only(self) -> Self {
        Self { place: Place::Head, ..self }
    }

    /// About `limit` characters, at no more than their cost. A name is never cut. A value that is
    /// cut ends in an ellipsis and its number, so values that differ look different.
    pub fn shortened(self, limit: usize) -> String {
        let mut capped = Capped { text: String::new(), room: limit };
        let make_room = |capped: &mut Capped, term| {
            if capped.room > 0 && self.is_text(term) {
                let length = self.terms.items(term).take(LONGEST_NAME + 1).count();
                if length <= LONGEST_NAME {
                    capped.room = capped.room.saturating_sub(length.min(NAME_WEIGHT)) + length;
                    capped.room = capped.room.max(length + 2);
                }
            }
        };
        if self.write(&mut capped, make_room).is_err() {
            capped.text += &format!("…‹{}›", self.term.0);
        }
        capped.text
    }

    /// Writes the term, and calls `before` ahead of each term in it.
    fn write<W: Write>(self, f: &mut W, before: impl Fn(&mut W, Term)) -> fmt::Result {
        let mut pending = vec![Piece::Term(self.term, self.place)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Term(term, place) => {
                    before(f, term);
                    pending.extend(self.open(term, place, f)?.into_iter().rev())
                }
                Piece::Rest(list) => match *self.terms.children(list) {
                    [item, rest] => {
                        f.write_str(", ")?;
                        pending.extend([Piece::Rest(rest), Piece::Term(item, Place::Alone)]);
                    }
                    _ => f.write_str("]")?,
                },
            }
        }
        Ok(())
    }

    fn is_text(self, term: Term) -> bool {
        let types = &self.program.types;
        matches!(types[self.terms.ty(term)], Type::List(item) if types[item] == Type::Char)
    }

    /// Writes what can be written at once, and gives the pieces that follow, in order.
    fn open(
        self,
        term: Term,
        place: Place,
        f: &mut impl Write,
    ) -> Result<Vec<Piece<'a>>, fmt::Error> {
        let (program, ty, children) =
            (self.program, self.terms.ty(term), self.terms.children(term));
        Ok(match self.terms.head(term) {
            Head::Scalar(..) => {
                let scalar = self.terms.as_scalar(term).ok_or(fmt::Error)?;
                let text = print::scalar(program, ty, scalar);
                let bracketed = place == Place::Argument && scalar.0 < 0;
                if bracketed { write!(f, "({text})") } else { f.write_str(&text) }?;
                Vec::new()
            }
            Head::Nil | Head::Cons if self.is_text(term) => {
                self.text(term, f).map(|()| Vec::new())?
            }
            Head::Extern(id) => {
                write!(f, "{:?}", self.terms.extern_value(id).0)?;
                Vec::new()
            }
            Head::Nil => vec![Piece::Text("[]")],
            Head::Cons => {
                vec![
                    Piece::Text("["),
                    Piece::Term(children[0], Place::Alone),
                    Piece::Rest(children[1]),
                ]
            }
            Head::Tuple => {
                let parts = children.iter().map(|&part| Piece::Term(part, Place::Alone));
                let parts = parts.flat_map(|part| [Piece::Text(", "), part]).skip(1);
                let close = Piece::Text(if children.len() == 1 { ",)" } else { ")" });
                [Piece::Text("(")].into_iter().chain(parts).chain([close]).collect()
            }
            Head::Constructor(id) if !program.constructors[id].labels.is_empty() => {
                record(&program.constructors[id], children, place)
            }
            Head::Constructor(id) => {
                applied(vec![Piece::Text(&program.constructors[id].name)], children, place)
            }
            Head::Closure(function, _) => {
                let (captured, rest) =
                    children.split_at(captures(program, function).min(children.len()));
                applied(
                    self.head(function, captured),
                    if place == Place::Head { &[] } else { rest },
                    place,
                )
            }
        })
    }

    fn text(self, list: Term, f: &mut impl Write) -> fmt::Result {
        f.write_char('"')?;
        let mut previous = None;
        for item in self.terms.items(list) {
            let character = self.terms.as_scalar(item).and_then(|it| char::from_u32(it.0 as u32));
            let character = character.ok_or(fmt::Error)?;
            let escaped = character.escape_debug();
            let is_plain = escaped.len() == 1 || character == '\'';
            match is_plain || previous.is_some_and(|it| combines(it, character)) {
                true => f.write_char(character)?,
                false => write!(f, "{escaped}")?,
            }
            previous = Some(character);
        }
        f.write_char('"')
    }

    /// A function by its name. A lambda or a test is its text, with the values of its outer variables.
    fn head(self, id: FunctionId, captured: &[Term]) -> Vec<Piece<'a>> {
        let function = &self.program.functions[id];
        let (open, close) = match function.origin {
            Origin::Written | Origin::Generated => return vec![Piece::Text(&function.name)],
            Origin::Lambda { .. } => ("(", ")"),
            Origin::Operand(_) => ("", ""),
        };
        let mut pieces = vec![Piece::Text(open), Piece::Text(&function.name)];
        let clause = &function.clauses[0];
        for (index, (pattern, &value)) in clause.patterns.iter().zip(captured).enumerate() {
            let name = if let Pattern::Variable(it) | Pattern::Alias(it, _) = pattern {
                &clause.variables[*it].name
            } else {
                "_"
            };
            pieces
                .extend([if index == 0 { " where " } else { ", " }, name, " = "].map(Piece::Text));
            pieces.push(Piece::Term(value, Place::Alone));
        }
        pieces.push(Piece::Text(close));
        pieces
    }
}

/// How many of a function's leading parameters are the outer variables of a lambda or a test.
pub(crate) fn captures(program: &ir::Program, function: FunctionId) -> usize {
    let function = &program.functions[function];
    match function.origin {
        Origin::Lambda { captures } => captures,
        Origin::Operand(_) => function.arity,
        Origin::Written | Origin::Generated => 0,
    }
}

fn record<'a>(constructor: &'a ir::Constructor, fields: &[Term], place: Place) -> Vec<Piece<'a>> {
    let (open, close) = if place == Place::Argument { ("(", " })") } else { ("", " }") };
    let mut pieces = vec![Piece::Text(open), Piece::Text(&constructor.name)];
    for (index, (label, &field)) in constructor.labels.iter().zip(fields).enumerate() {
        pieces.extend([if index == 0 { " { " } else { ", " }, label, ": "].map(Piece::Text));
        pieces.push(Piece::Term(field, Place::Alone));
    }
    pieces.push(Piece::Text(close));
    pieces
}

fn applied<'a>(mut pieces: Vec<Piece<'a>>, arguments: &[Term], place: Place) -> Vec<Piece<'a>> {
    pieces.extend(
        arguments.iter().flat_map(|&it| [Piece::Text(" "), Piece::Term(it, Place::Argument)]),
    );
    if place == Place::Argument && !arguments.is_empty() {
        pieces.insert(0, Piece::Text("("));
        pieces.push(Piece::Text(")"));
    }
    pieces
}

/// Whether `next` shows as a part of the letter `previous`, as an accent or a vowel sign does.
fn combines(previous: char, next: char) -> bool {
    const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];
    if next.is_ascii() || previous.is_control() {
        return false;
    }
    // A `str` escapes a mark only at its start, and what cannot be seen anywhere.
    JOINERS.contains(&next) && !previous.is_ascii()
        || String::from_iter(['a', next]).escape_debug().count() == 2
}

/// A text that refuses characters once it has no room.
struct Capped {
    text: String,
    room: usize,
}

impl Write for Capped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(character);
        }
        Ok(())
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |_, _| ())
    }
}
