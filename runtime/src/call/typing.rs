//! Holds the arguments of a call to their types, and makes terms of them.

use super::literal::Literal;
use super::tree::{Node, NodeId, Shape, Tree};
use super::{Parsed, quoted, refuse, suggestion};
use crate::print::type_name;
use crate::terms::{Head, Term, Terms};
use consfree_ir::{ConstructorId, IntType, Program, Scalar, SortId, Type, TypeId};
use rustc_hash::FxHashMap;

/// The terms for `arguments`, which must have `types`.
pub(super) fn convert(
    program: &Program,
    tree: &Tree<'_>,
    arguments: &[NodeId],
    types: &[TypeId],
    terms: &mut Terms,
) -> Parsed<Vec<Term>> {
    let named = program.constructors.enumerate().map(|(id, found)| (found.name.as_str(), id));
    let typer = Typer { program, constructors: named.collect() };
    // Checking from the left reports the first mistake. Building runs the same list backwards, so
    // it meets the parts of a node before the node, and finds the first part on top.
    let mut pending = Vec::from_iter(arguments.iter().copied().zip(types.iter().copied()).rev());
    let mut checked = Vec::new();
    while let Some((id, ty)) = pending.pop() {
        let (build, part_types) = typer.check(&tree[id], ty)?;
        pending.extend(tree[id].parts.iter().copied().zip(part_types).rev());
        checked.push((build, ty, tree[id].parts.len()));
    }
    let mut built = Vec::new();
    for (build, ty, count) in checked.into_iter().rev() {
        let parts = Vec::from_iter(built.drain(built.len() - count..).rev());
        built.push(build.run(ty, &parts, terms));
    }
    built.reverse();
    Ok(built)
}

/// How to make the term for a node from those for its parts.
enum Build<'t> {
    Scalar(Scalar),
    /// A list of these characters or bytes, which have this type.
    String(&'t str, TypeId),
    List,
    Cons,
    Compound(Head),
}

impl Build<'_> {
    fn run(self, ty: TypeId, parts: &[Term], terms: &mut Terms) -> Term {
        match self {
            Self::Scalar(scalar) => terms.scalar(ty, scalar),
            Self::String(text, item) => {
                let items = Vec::from_iter(text.chars().map(|c| terms.scalar(item, code(c))));
                terms.list(ty, &items, None)
            }
            Self::List => terms.list(ty, parts, None),
            Self::Cons => terms.list(ty, &parts[..parts.len() - 1], parts.last().copied()),
            Self::Compound(head) => terms.make(ty, head, parts),
        }
    }
}

fn code(c: char) -> Scalar {
    Scalar(u32::from(c).into())
}

struct Typer<'p> {
    program: &'p Program,
    constructors: FxHashMap<&'p str, ConstructorId>,
}

impl Typer<'_> {
    /// Checks the outermost layer of `node`, and gives the types that its parts must have.
    fn check<'t>(&self, node: &'t Node<'_>, ty: TypeId) -> Parsed<(Build<'t>, Vec<TypeId>)> {
        let count = node.parts.len();
        Ok(match (&node.shape, &self.program.types[ty]) {
            (Shape::Literal(literal), _) => (self.literal(node, literal, ty)?, Vec::new()),
            (Shape::List, &Type::List(item)) => (Build::List, vec![item; count]),
            (Shape::Cons, &Type::List(item)) => {
                (Build::Cons, std::iter::repeat_n(item, count - 1).chain([ty]).collect())
            }
            (Shape::Tuple, Type::Tuple(parts)) if parts.len() == count => {
                (Build::Compound(Head::Tuple), parts.clone())
            }
            (Shape::Name(name), &Type::Sort(sort)) => {
                let id = self.constructor(node, name, sort, ty)?;
                let fields = self.program.constructors[id].fields.clone();
                (Build::Compound(Head::Constructor(id)), fields)
            }
            _ => return self.wrong_type(node, ty),
        })
    }

    fn literal<'t>(&self, node: &Node<'_>, literal: &'t Literal, ty: TypeId) -> Parsed<Build<'t>> {
        let types = &self.program.types;
        Ok(match (literal, &types[ty]) {
            (&Literal::Bool(value), Type::Bool) => Build::Scalar(Scalar(value.into())),
            (&Literal::Char(c), Type::Char) => Build::Scalar(code(c)),
            (&Literal::Int(value, suffix), &Type::Int(int)) if suffix.unwrap_or(int) == int => {
                if !int.range().contains(&value) {
                    let (name, range) = (int.name(), int.range());
                    let message = format!("`{value}` is out of range for `{name}` ({range:?})");
                    return refuse(node.at, message);
                }
                Build::Scalar(Scalar(value))
            }
            (Literal::Text(text), &Type::List(item)) if types[item] == Type::Char => {
                Build::String(text, item)
            }
            (Literal::Bytes(bytes), &Type::List(item)) if types[item] == Type::Int(IntType::U8) => {
                Build::String(bytes, item)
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
        let (wanted, given) = (constructors[id].fields.len(), node.parts.len());
        if constructors[id].ty != ty {
            self.wrong_type(node, ty)
        } else if wanted != given {
            let counts = format!("`{name}` takes {wanted}, and has {given} here");
            refuse(node.at, format!("wrong number of fields: {counts}; write them as in `(C a b)`"))
        } else {
            Ok(id)
        }
    }

    fn wrong_type<T>(&self, node: &Node<'_>, ty: TypeId) -> Parsed<T> {
        let (wanted, found) = (type_name(self.program, ty), self.describe(node));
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
            Shape::Name(name) => match self.constructors.get(name) {
                Some(&id) => {
                    let sort = type_name(self.program, self.program.constructors[id].ty);
                    format!("`{name}`, a constructor of `{sort}`")
                }
                None => format!("the name {}", quoted(name)),
            },
        }
    }
}
