//! The shape of a call, before types are known.
//!
//! Types cannot guide this step: `(` may open a tuple or a group, and `[1]` may be a whole list or
//! the first item of `[1] :: []`.

use super::lexer::{Bracket, Cursor, Token};
use super::literal::Literal;
use super::{MAX_LENGTH, MAX_NESTING, Parsed, Whole, refuse};
use consfree_ir::{IdVec, ids};
use std::borrow::Cow;
use std::mem::{replace, take};

ids! {
    /// A node of a [`Tree`]. Its parts have smaller ids than it has.
    pub struct NodeId;
}

pub(super) type Tree<'t> = IdVec<NodeId, Node<'t>>;

pub(super) struct Node<'t> {
    /// The byte at which it starts.
    pub at: usize,
    pub shape: Shape<'t>,
    pub parts: Vec<NodeId>,
}

pub(super) enum Shape<'t> {
    Literal(Literal),
    /// An entry or a constructor, whose parts are its arguments.
    Name(Cow<'t, str>),
    /// A constructor with the name and the place of each of its parts.
    Record(Cow<'t, str>, Vec<(usize, Cow<'t, str>)>),
    List,
    /// `a :: b :: rest`, whose last part is the rest.
    Cons,
    Tuple,
}

impl Node<'_> {
    pub fn is_bare_name(&self) -> bool {
        matches!(self.shape, Shape::Name(_)) && self.parts.is_empty()
    }
}

/// The tree of `text`, and its root.
pub(super) fn read(text: &str, whole: Whole) -> Parsed<(Tree<'_>, NodeId)> {
    let (name, stray_comma, empty) = match whole {
        Whole::Call => (
            "call",
            "arguments are separated by spaces, not commas",
            "the call is empty; write an entry and its arguments",
        ),
        Whole::Value => ("text", "a list or a tuple needs its brackets", "expected a value"),
    };
    if text.len() > MAX_LENGTH {
        let message = format!("the {name} has {} bytes, and the limit is {MAX_LENGTH}", text.len());
        return refuse(0, message);
    }
    let (mut cursor, mut tree) = (Cursor::new(text), Tree::default());
    let (mut level, mut outer) = (Level::default(), Vec::<(Bracket, usize, Level)>::new());
    loop {
        let (at, token) = cursor.token()?;
        let leaf = |shape| Node { at, shape, parts: Vec::new() };
        match token {
            Token::Name(name) => level.atoms.push(tree.push(leaf(Shape::Name(name)))),
            Token::Literal(literal) => level.atoms.push(tree.push(leaf(Shape::Literal(literal)))),
            Token::Cons => level.end_operand(&mut tree, at)?,
            Token::Colon => match outer.last() {
                Some((Bracket::Curly, ..)) => level.end_label(at)?,
                _ => {
                    return refuse(
                        at,
                        "unexpected `:`; a list is `x :: xs`, and a record `C { a: 1 }`",
                    );
                }
            },
            Token::Comma if outer.is_empty() => return refuse(at, stray_comma),
            Token::Comma => level.end_item(&mut tree, at)?,
            Token::Open(_) if outer.len() == MAX_NESTING => {
                return refuse(at, format!("brackets nest deeper than the limit of {MAX_NESTING}"));
            }
            Token::Open(bracket) => outer.push((bracket, at, take(&mut level))),
            Token::Close(bracket) => match outer.pop() {
                Some((opened, start, around)) if opened == bracket => {
                    let inside = replace(&mut level, around);
                    let node = match bracket {
                        Bracket::Curly => {
                            inside.close_record(&mut tree, level.atoms.pop(), start, at)?
                        }
                        Bracket::Round | Bracket::Square => {
                            inside.close(&mut tree, bracket, start, at)?
                        }
                    };
                    level.atoms.push(node);
                }
                _ => return refuse(at, "this bracket closes none of its kind"),
            },
            Token::End => {
                if let Some(&(_, start, _)) = outer.last() {
                    return refuse(start, "this bracket is never closed");
                } else if tree.is_empty() {
                    return refuse(at, empty);
                }
                level.end_item(&mut tree, at)?;
                return Ok((tree, level.items[0]));
            }
        }
    }
}

/// What has been read inside one pair of brackets, from the tightest binding to the loosest.
#[derive(Default)]
struct Level {
    /// Those side by side, since the last `::` or comma.
    atoms: Vec<NodeId>,
    /// Those before each `::`, since the last comma.
    operands: Vec<NodeId>,
    /// Those before each comma.
    items: Vec<NodeId>,
    /// Those before each `:`.
    labels: Vec<NodeId>,
}

const FORM_OF_FIELD: &str = "expected a field, as in `name: value`";

impl Level {
    fn end_label(&mut self, at: usize) -> Parsed<()> {
        if self.atoms.len() != 1
            || !self.operands.is_empty()
            || self.labels.len() != self.items.len()
        {
            return refuse(at, format!("{FORM_OF_FIELD}; is a comma missing?"));
        }
        self.labels.append(&mut self.atoms);
        Ok(())
    }

    /// The record whose fields these are, and whose constructor is the `head` before its braces.
    fn close_record(
        mut self,
        tree: &mut Tree<'_>,
        head: Option<NodeId>,
        start: usize,
        end: usize,
    ) -> Parsed<NodeId> {
        if !(self.atoms.is_empty() && self.operands.is_empty())
            || self.labels.len() > self.items.len()
        {
            self.end_item(tree, end)?;
        }
        if let Some(&unnamed) = self.items.get(self.labels.len()) {
            return refuse(tree[unnamed].at, FORM_OF_FIELD);
        }
        let name = |node: NodeId| match &tree[node].shape {
            Shape::Name(name) if tree[node].is_bare_name() => Some((tree[node].at, name.clone())),
            _ => None,
        };
        let Some((at, constructor)) = head.and_then(name) else {
            return refuse(start, "braces follow a constructor, as in `C { a: 1 }`");
        };
        let label = |&node| name(node).map_or_else(|| refuse(tree[node].at, FORM_OF_FIELD), Ok);
        let labels = self.labels.iter().map(label).collect::<Parsed<_>>()?;
        Ok(tree.push(Node { at, shape: Shape::Record(constructor, labels), parts: self.items }))
    }

    fn end_operand(&mut self, tree: &mut Tree<'_>, at: usize) -> Parsed<()> {
        let operand = match self.atoms[..] {
            [] => return refuse(at, "expected a value"),
            [only] => only,
            [head, ref arguments @ ..] => {
                let Shape::Name(name) = &tree[head].shape else {
                    let message = "only an entry or a constructor takes arguments";
                    return refuse(
                        tree[arguments[0]].at,
                        format!("{message}; is a comma missing?"),
                    );
                };
                let shape = Shape::Name(name.clone());
                let mut parts = take(&mut tree[head].parts);
                parts.extend(arguments);
                tree.push(Node { at: tree[head].at, shape, parts })
            }
        };
        self.atoms.clear();
        self.operands.push(operand);
        Ok(())
    }

    fn end_item(&mut self, tree: &mut Tree<'_>, at: usize) -> Parsed<()> {
        self.end_operand(tree, at)?;
        let first = self.operands[0];
        self.items.push(if self.operands.len() == 1 {
            first
        } else {
            tree.push(Node { at: tree[first].at, shape: Shape::Cons, parts: self.operands.clone() })
        });
        self.operands.clear();
        Ok(())
    }

    fn close(
        mut self,
        tree: &mut Tree<'_>,
        bracket: Bracket,
        start: usize,
        end: usize,
    ) -> Parsed<NodeId> {
        let has_comma = !self.items.is_empty();
        if !(self.atoms.is_empty() && self.operands.is_empty()) {
            self.end_item(tree, end)?;
        }
        let shape = match (bracket, &self.items[..]) {
            (Bracket::Round, &[grouped]) if !has_comma => return Ok(grouped),
            (Bracket::Round, _) => Shape::Tuple,
            (Bracket::Square | Bracket::Curly, _) => Shape::List,
        };
        Ok(tree.push(Node { at: start, shape, parts: self.items }))
    }
}
