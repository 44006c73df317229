//! Values as a graph in which equal values are one node.
//!
//! This is the plain form of a value, for everything but `decide`'s inner loop. It is flat, so
//! nothing done to it recurses, dropping included. A run adds to it through a [`TermBuilder`], which
//! counts; the finished [`Terms`] outlive the run, in its results.

mod builder;
mod constants;
mod map;
mod order;
mod positions;

pub(crate) use builder::TermBuilder;
pub(crate) use constants::{Compound, Constants};
pub(crate) use map::Map;
pub(crate) use positions::Positions;

use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::externs::{ExternRef, ExternValue};
use crate::data::hashing::{IdTable, hash_of};
use consfree_ir::{ConstructorId, FunctionId, Id, IdVec, Scalar, TypeId, ids};
use std::num::NonZeroU32;
use std::sync::Arc;

ids! {
    /// A value in some [`Terms`]. Its children have smaller ids than it has.
    pub struct Term;
    /// A value of an extern type in some [`Terms`].
    pub struct ExternId;
}

/// What a term is, apart from its type and its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    /// A scalar. It is split in halves, high first, because an `i128` would pad every node.
    Scalar(i64, u64),
    /// The empty list.
    Nil,
    /// A list, whose children are its first item and the rest.
    Cons,
    Tuple,
    Constructor(ConstructorId),
    Extern(ExternId),
    /// A partial application. The number is 0, except while `explain` marks a closure with the
    /// table that stood for it in the run.
    Closure(FunctionId, u32),
}

#[derive(Clone, Debug)]
struct Node {
    head: Head,
    ty: TypeId,
    /// Where the children end; they start where those of the node before end.
    end: u32,
    /// The first term that was made with this one as its newest child. It is found from here and
    /// not by its hash, so a list or a tree is built without a cache miss for each node.
    first_parent: Option<NonZeroU32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    nodes: IdVec<Term, Node>,
    children: Vec<Term>,
    externs: IdVec<ExternId, Arc<dyn ExternValue>>,
    /// The memory of those, without what they point to.
    extern_bytes: usize,
    /// The terms that are no child's first parent.
    hashed: IdTable,
}

impl Terms {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn head(&self, term: Term) -> Head {
        self.nodes[term].head
    }

    pub fn ty(&self, term: Term) -> TypeId {
        self.nodes[term].ty
    }

    pub fn children(&self, term: Term) -> &[Term] {
        let start = term.0.checked_sub(1).map_or(0, |before| self.nodes[Term(before)].end);
        &self.children[start as usize..self.nodes[term].end as usize]
    }

    pub fn as_scalar(&self, term: Term) -> Option<Scalar> {
        let Head::Scalar(high, low) = self.head(term) else { return None };
        Some(Scalar(i128::from(high) << 64 | i128::from(low)))
    }

    pub fn extern_value(&self, id: ExternId) -> ExternRef<'_> {
        ExternRef(&*self.externs[id])
    }

    pub fn as_extern(&self, term: Term) -> Option<ExternRef<'_>> {
        let Head::Extern(id) = self.head(term) else { return None };
        Some(self.extern_value(id))
    }

    /// Whether `term`, which is a `bool`, is `true`.
    pub fn is_true(&self, term: Term) -> bool {
        self.head(term) == Head::Scalar(0, 1)
    }

    /// The first item of a list and the rest, unless it is empty.
    pub fn split_first(&self, list: Term) -> Option<(Term, Term)> {
        let &[item, rest] = self.children(list) else { return None };
        Some((item, rest))
    }

    /// The items of a list.
    pub fn items(&self, mut list: Term) -> impl Iterator<Item = Term> + Clone {
        std::iter::from_fn(move || {
            let (item, rest) = self.split_first(list)?;
            list = rest;
            Some(item)
        })
    }

    /// The terms inside `roots`, themselves included, once each and children first.
    pub fn inside<'b>(
        &self,
        roots: &[Term],
        budget: &'b Budget,
    ) -> Result<Counted<'b, Term>, Error> {
        let mut is_inside = Counted::filled(budget, false, self.len())?;
        for root in roots {
            budget.work(1)?;
            is_inside[root.index()] = true;
        }
        let mut count = 0;
        for term in self.nodes.ids().rev() {
            budget.work(1)?;
            if is_inside[term.index()] {
                self.children(term).iter().for_each(|child| is_inside[child.index()] = true);
                count += 1;
            }
        }
        let mut inside = Counted::with_capacity(budget, count)?;
        for term in self.nodes.ids() {
            budget.work(1)?;
            if is_inside[term.index()] {
                inside.push(term);
            }
        }
        Ok(inside)
    }

    pub fn bytes(&self) -> usize {
        let (children, externs) =
            (self.children.capacity() * size_of::<Term>(), self.externs.bytes());
        self.nodes.bytes() + children + externs + self.extern_bytes + self.hashed.bytes()
    }

    /// The term with these parts, which is added if it is new.
    fn make(&mut self, ty: TypeId, head: Head, children: &[Term]) -> Term {
        let next = self.nodes.next_id();
        let newest = children.iter().max().copied();
        match newest.map(|newest| (newest, self.nodes[newest].first_parent)) {
            Some((newest, None)) => self.nodes[newest].first_parent = NonZeroU32::new(next.0),
            Some((_, Some(parent))) if self.is(Term(parent.get()), ty, head, children) => {
                return Term(parent.get());
            }
            Some((_, Some(_))) | None => {
                let hash = hash_of((ty, head, children));
                if let Some(id) = self.hashed.find(hash, |id| self.is(Term(id), ty, head, children))
                {
                    return Term(id);
                }
                self.hashed.insert(hash, next.0);
            }
        }
        self.children.extend_from_slice(children);
        self.nodes.push(Node { head, ty, end: self.children.len() as u32, first_parent: None })
    }

    /// The term for a value of an extern type, which is added if it is new.
    fn make_extern(&mut self, ty: TypeId, value: ExternRef<'_>) -> Term {
        let hash = hash_of((ty, value));
        let is_it = |&term: &Term| self.ty(term) == ty && self.as_extern(term) == Some(value);
        if let Some(term) = self.hashed.find(hash, |id| is_it(&Term(id))).map(Term) {
            return term;
        }
        let head = Head::Extern(self.externs.push(value.0.to_shared()));
        self.extern_bytes += size_of_val(value.0) + 2 * size_of::<usize>();
        self.hashed.insert(hash, self.nodes.next_id().0);
        self.nodes.push(Node { head, ty, end: self.children.len() as u32, first_parent: None })
    }

    fn is(&self, term: Term, ty: TypeId, head: Head, children: &[Term]) -> bool {
        self.head(term) == head && self.ty(term) == ty && self.children(term) == children
    }
}
