//! Holds a tree to its type, and makes pieces of it.

use super::literal::Literal;
use super::tree::{Node, NodeId, Shape, Tree};
use super::{Parsed, Piece, quoted, refuse, suggestion};
use crate::paper::print::type_name;
use consfree_ir::{Constructor, ConstructorId, IntType, Program, Scalar, SortId, Type, TypeId};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::slice::from_ref;

pub(crate) struct Typer<'p> {
    program: &'p Program,
    constructors: FxHashMap<&'p str, ConstructorId>,
}

/// What is still to be checked.
enum Task {
    Value(NodeId, TypeId),
    /// What follows a `::`, in the list whose piece is at this position.
    Rest(NodeId, TypeId, usize),
}

impl<'p> Typer<'p> {
    pub fn new(program: &'p Program) -> Self {
        let named = program.constructors.enumerate().map(|(id, found)| (found.name.as_str(), id));
        Self { program, constructors: named.collect() }
    }

    /// Appends the pieces of `root`. It goes from the left, and so reports the first mistake.
    pub(super) fn check(
        &self,
        tree: &Tree<'_>,
        root: NodeId,
        ty: TypeId,
        pieces: &mut Vec<Piece<'_>>,
    ) -> Parsed<()> {
        let mut tasks = vec![Task::Value(root, ty)];
        while let Some(task) = tasks.pop() {
            let (Task::Value(id, ty) | Task::Rest(id, ty, _)) = task;
            let (node, mut parts) = (&tree[id], Cow::Borrowed(&tree[id].parts[..]));
            let list = if let Task::Rest(.., list) = task { list } else { pieces.len() };
            let (piece, part_types) = match (&node.shape, &self.program.types[ty]) {
                (Shape::Literal(literal), _) => (self.literal(node, literal, ty)?, &[][..]),
                (Shape::List, Type::List(item)) => (Piece::List(parts.len()), from_ref(item)),
                (Shape::Cons, Type::List(item)) => {
                    tasks.push(Task::Rest(parts[parts.len() - 1], ty, list));
                    (Piece::List(parts.len() - 1), from_ref(item))
                }
                (Shape::Tuple, Type::Tuple(types)) if types.len() == parts.len() => {
                    (Piece::Tuple, &types[..])
                }
                (Shape::Name(name) | Shape::Record(name, _), &Type::Sort(sort)) => {
                    let id = self.constructor(node, name, sort, ty)?;
                    parts = self.fields(node, &self.program.constructors[id])?;
                    (Piece::Constructor(id), &self.program.constructors[id].fields[..])
                }
                _ => return self.wrong_type(node, ty),
            };
            let count = if let Piece::List(count) = piece { count } else { parts.len() };
            let part = |at: usize| Task::Value(parts[at], part_types[at % part_types.len()]);
            tasks.extend((0..count).rev().map(part));
            match task {
                Task::Value(..) => pieces.push(piece),
                Task::Rest(..) => piece.append_to(list, pieces),
            }
        }
        Ok(())
    }

    fn literal<'t>(&self, node: &Node<'_>, literal: &Literal, ty: TypeId) -> Parsed<Piece<'t>> {
        let types = &self.program.types;
        Ok(match (literal, &types[ty]) {
            (&Literal::Bool(value), Type::Bool) => Piece::Scalar(Scalar(value.into())),
            (&Literal::Char(c), Type::Char) => Piece::character(c),
            (&Literal::Int(value, suffix), &Type::Int(int)) if suffix.unwrap_or(int) == int => {
                if !int.range().contains(&value) {
                    let (name, range) = (int.name(), int.range());
                    let message = format!("`{value}` is out of range for `{name}` ({range:?})");
                    return refuse(node.at, message);
                }
                Piece::Scalar(Scalar(value))
            }
            (Literal::Text(text), &Type::List(item)) if types[item] == Type::Char => {
                Piece::Text(text.clone().into())
            }
            (Literal::Bytes(bytes), &Type::List(item)) if types[item] == Type::Int(IntType::U8) => {
                Piece::Bytes(bytes.chars().map(|byte| byte as u8).collect())
            }
            _ => return self.wrong_type(node, ty),
        })
    }

    fn constructor(
        &self,
        node: &Node<'_>,
        name: &str,
        sort: SortId,
        ty: TypeId,
    ) -> Parsed<ConstructorId> {
        let Program { constructors, sorts, .. } = self.program;
        let Some(&id) = self.constructors.get(name) else {
            let known = sorts[sort].constructors.iter().map(|&id| constructors[id].name.as_str());
            let hint = suggestion(name, known, &format!("`{}` has", sorts[sort].name));
            return refuse(node.at, format!("unknown constructor {}; {hint}", quoted(name)));
        };
        if constructors[id].ty == ty { Ok(id) } else { self.wrong_type(node, ty) }
    }

    /// The parts of `node`, in the order of the fields of `constructor`.
    fn fields<'n>(
        &self,
        node: &'n Node<'_>,
        constructor: &Constructor,
    ) -> Parsed<Cow<'n, [NodeId]>> {
        let Constructor { name, fields, labels, .. } = constructor;
        let (wanted, given) = (fields.len(), node.parts.len());
        let written = match &node.shape {
            Shape::Record(_, written) if labels.len() == wanted => written,
            Shape::Record(..) => {
                let message = format!("the fields of `{name}` have no names");
                return refuse(node.at, format!("{message}; write them as in `({name} a b)`"));
            }
            _ if !labels.is_empty() => {
                let form = format!("`{name} {{ {}: .. }}`", labels.join(": .., "));
                return refuse(node.at, format!("the fields of `{name}` have names; write {form}"));
            }
            _ if wanted == given => return Ok(Cow::Borrowed(&node.parts)),
            _ => {
                let counts = format!("`{name}` takes {wanted}, and has {given} here");
                let message = format!("wrong number of fields: {counts}");
                return refuse(node.at, format!("{message}; write them as in `(C a b)`"));
            }
        };
        let mut parts = vec![None; wanted];
        for ((at, label), &part) in written.iter().zip(&node.parts) {
            let Some(position) = labels.iter().position(|own| own == label) else {
                let hint = match wanted {
                    0 => format!("`{name}` has none"),
                    _ => suggestion(
                        label,
                        labels.iter().map(String::as_str),
                        &format!("`{name}` has"),
                    ),
                };
                return refuse(*at, format!("unknown field {}; {hint}", quoted(label)));
            };
            if parts[position].replace(part).is_some() {
                return refuse(*at, format!("the field `{label}` is given twice"));
            }
        }
        let present = |(part, label): (Option<NodeId>, &String)| match part {
            Some(part) => Ok(part),
            None => refuse(node.at, format!("the field `{label}` of `{name}` is missing")),
        };
        parts.into_iter().zip(labels).map(present).collect()
    }

    fn wrong_type<T>(&self, node: &Node<'_>, ty: TypeId) -> Parsed<T> {
        let (wanted, found) = (type_name(self.program, ty), self.describe(node));
        if let Type::Extern(_) = self.program.types[ty] {
            let message = format!("`{wanted}` is an extern type, whose values only Rust can give");
            return refuse(node.at, message);
        }
        refuse(node.at, format!("wrong type: expected `{wanted}`, found {found}"))
    }

    fn describe(&self, node: &Node<'_>) -> String {
        match &node.shape {
            Shape::Literal(Literal::Bool(_)) => "a `bool`".into(),
            Shape::Literal(Literal::Char(_)) => "a `char`".into(),
            Shape::Literal(Literal::Int(_, None)) => "an integer".into(),
            Shape::Literal(Literal::Int(_, Some(int))) => format!("a value of `{}`", int.name()),
            Shape::Literal(Literal::Text(_)) => "a string, which is a `[char]`".into(),
            Shape::Literal(Literal::Bytes(_)) => "a byte string, which is a `[u8]`".into(),
            Shape::List | Shape::Cons => "a list".into(),
            Shape::Tuple => format!("a tuple of {}", node.parts.len()),
            Shape::Name(name) | Shape::Record(name, _) => match self.constructors.get(&**name) {
                Some(&id) => {
                    let sort = type_name(self.program, self.program.constructors[id].ty);
                    format!("`{name}`, a constructor of `{sort}`")
                }
                None => format!("the name {}", quoted(name)),
            },
        }
    }
}
