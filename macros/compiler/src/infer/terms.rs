//! Types with unknowns, and their unification.
//!
//! Only unknowns are ever bound, so each known layer keeps the place that it came from. Every walk
//! has a budget of one largest type, so types that double at each step cost no more than that.

use crate::limits::MAX_TYPE_SIZE;
use crate::tokens::Span;
use consfree_ir::{IdVec, Type, TypeId, Types, ids};
use std::ops::Index;
use std::rc::Rc;

ids! {
    pub struct TermId;
}

#[derive(Clone)]
pub enum Term {
    Unknown,
    /// Some integer type.
    Integer(Origin),
    /// An unknown that has been bound.
    Link(TermId),
    /// The type of something with an error, which fits everything.
    Error,
    Known(Shape, Origin),
}

#[derive(Clone)]
pub enum Shape {
    Leaf(Type),
    List(TermId),
    Tuple(Rc<[TermId]>),
    Arrow(TermId, TermId),
}

/// The source that gave a type its shape.
#[derive(Clone, Copy)]
pub struct Origin {
    /// What the tokens are, as in "the pattern".
    pub role: &'static str,
    pub span: Span,
}

/// Why two types are not one.
pub enum Clash {
    /// These parts of the two differ.
    Different(TermId, TermId),
    Infinite,
    TooLarge,
}

/// One layer of a term, without its origin.
#[derive(PartialEq, Eq, Hash)]
pub enum Mark {
    Unknown(TermId),
    Error,
    Leaf(Type),
    List,
    Tuple(usize),
    Arrow,
}

pub struct Terms {
    terms: IdVec<TermId, Term>,
    /// What the current unification has overwritten.
    trail: Vec<(TermId, Term)>,
}

impl Terms {
    pub const ERROR: TermId = TermId(0);

    pub fn new() -> Self {
        Self { terms: vec![Term::Error].into(), trail: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term)
    }

    pub fn unknown(&mut self) -> TermId {
        self.add(Term::Unknown)
    }

    pub fn known(&mut self, shape: Shape, origin: Origin) -> TermId {
        self.add(Term::Known(shape, origin))
    }

    /// The term for a finished type.
    pub fn of_type(&mut self, types: &Types, ty: TypeId, origin: Origin) -> TermId {
        let mut part = |part| self.of_type(types, part, origin);
        let shape = match &types[ty] {
            &Type::List(item) => Shape::List(part(item)),
            Type::Tuple(parts) => Shape::Tuple(parts.iter().copied().map(part).collect()),
            &Type::Arrow(from, to) => Shape::Arrow(part(from), part(to)),
            leaf => Shape::Leaf(leaf.clone()),
        };
        self.known(shape, origin)
    }

    /// The end of the links from `id`.
    pub fn root(&self, mut id: TermId) -> TermId {
        while let Term::Link(next) = self.terms[id] {
            id = next;
        }
        id
    }

    /// The end of the links from `id`, which are shortened on the way.
    pub fn settle(&mut self, mut id: TermId) -> TermId {
        let root = self.root(id);
        while let Term::Link(next) = self.terms[id]
            && next != root
        {
            self.set(id, Term::Link(root));
            id = next;
        }
        root
    }

    /// The layers of `terms` in turn, unless a term is too large. Terms with equal marks are one
    /// type, whatever is unified later.
    pub fn marks(&self, terms: &[TermId]) -> Option<Vec<Mark>> {
        let (mut marks, mut pending) = (Vec::new(), terms.to_vec());
        while let Some(term) = pending.pop() {
            if marks.len() == terms.len() * MAX_TYPE_SIZE {
                return None;
            }
            marks.push(match &self[term] {
                Term::Unknown | Term::Integer(_) | Term::Link(_) => Mark::Unknown(self.root(term)),
                Term::Error => Mark::Error,
                Term::Known(shape, _) => {
                    pending.extend(shape.parts());
                    match shape {
                        Shape::Leaf(leaf) => Mark::Leaf(leaf.clone()),
                        Shape::List(_) => Mark::List,
                        Shape::Tuple(parts) => Mark::Tuple(parts.len()),
                        Shape::Arrow(..) => Mark::Arrow,
                    }
                }
            });
        }
        Some(marks)
    }

    /// Makes the two types one, or changes nothing.
    pub fn unify(&mut self, left: TermId, right: TermId) -> Result<(), Clash> {
        self.trail.clear();
        let outcome = self.merge(left, right);
        if outcome.is_err() {
            while let Some((id, term)) = self.trail.pop() {
                self.terms[id] = term;
            }
        }
        outcome
    }

    fn merge(&mut self, left: TermId, right: TermId) -> Result<(), Clash> {
        let mut pending = vec![(left, right)];
        for _ in 0..=MAX_TYPE_SIZE {
            let Some((left, right)) = pending.pop() else { return Ok(()) };
            let (left, right) = (self.settle(left), self.settle(right));
            match (&self.terms[left], &self.terms[right]) {
                _ if left == right => {}
                (_, Term::Unknown) => self.bind(right, left)?,
                (Term::Unknown, _) => self.bind(left, right)?,
                (
                    Term::Error | Term::Integer(_) | Term::Known(Shape::Leaf(Type::Int(_)), _),
                    Term::Integer(_),
                ) => {
                    self.set(right, Term::Link(left));
                }
                (Term::Integer(_), Term::Error | Term::Known(Shape::Leaf(Type::Int(_)), _)) => {
                    self.set(left, Term::Link(right));
                }
                (Term::Error, _) | (_, Term::Error) => {}
                (Term::Known(one, _), Term::Known(other, _)) if one.is_like(other) => {
                    pending.extend(one.parts().into_iter().zip(other.parts()).rev());
                }
                _ => return Err(Clash::Different(left, right)),
            }
        }
        Err(Clash::TooLarge)
    }

    fn bind(&mut self, unknown: TermId, to: TermId) -> Result<(), Clash> {
        let mut pending = vec![to];
        for _ in 0..=MAX_TYPE_SIZE {
            let Some(part) = pending.pop() else {
                self.set(unknown, Term::Link(to));
                return Ok(());
            };
            if self.settle(part) == unknown {
                return Err(Clash::Infinite);
            }
            if let Term::Known(shape, _) = &self[part] {
                pending.extend(shape.parts());
            }
        }
        Err(Clash::TooLarge)
    }

    fn set(&mut self, id: TermId, term: Term) {
        self.trail.push((id, std::mem::replace(&mut self.terms[id], term)));
    }
}

impl Index<TermId> for Terms {
    type Output = Term;
    /// The term at the end of the links.
    fn index(&self, id: TermId) -> &Term {
        &self.terms[self.root(id)]
    }
}

impl Shape {
    pub fn parts(&self) -> Vec<TermId> {
        match self {
            Self::Leaf(_) => Vec::new(),
            &Self::List(item) => vec![item],
            Self::Tuple(parts) => parts.to_vec(),
            &Self::Arrow(from, to) => vec![from, to],
        }
    }

    /// Whether the two differ at most in their parts.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Leaf(one), Self::Leaf(other)) => one == other,
            (Self::Tuple(one), Self::Tuple(other)) => one.len() == other.len(),
            (Self::List(_), Self::List(_)) | (Self::Arrow(..), Self::Arrow(..)) => true,
            _ => false,
        }
    }
}
