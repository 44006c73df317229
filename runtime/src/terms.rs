//! Values as a graph in which equal values are one node.
//!
//! This is the plain form of a value, for everything but `decide`'s inner loop. It is flat, so
//! nothing done to it recurses, dropping included.

use consfree_ir::{ConstructorId, FunctionId, Id, IdVec, Scalar, TypeId, Types, ids};
use rustc_hash::FxBuildHasher;
use std::cmp::Ordering;
use std::hash::BuildHasher;

ids! {
    /// A value in some [`Terms`]. Its children have smaller ids than it has.
    pub struct Term;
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
    /// A partial application. The mark keeps apart closures that are otherwise equal, and is 0
    /// except while a derivation is rebuilt.
    Closure(FunctionId, u32),
}

#[derive(Clone, Debug)]
struct Node {
    head: Head,
    ty: TypeId,
    /// Where the children end; they start where those of the node before end.
    end: u32,
    /// The next node in the same bucket.
    chain: Option<Term>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    nodes: IdVec<Term, Node>,
    children: Vec<Term>,
    buckets: Vec<Option<Term>>,
}

impl Terms {
    /// The term with these parts, which is added if it is new.
    pub fn make(&mut self, ty: TypeId, head: Head, children: &[Term]) -> Term {
        if self.nodes.len() >= self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(ty, head, children);
        let mut candidate = self.buckets[bucket];
        while let Some(term) = candidate {
            let node = &self.nodes[term];
            if node.head == head && node.ty == ty && self.children(term) == children {
                return term;
            }
            candidate = node.chain;
        }
        self.children.extend_from_slice(children);
        let (end, chain) = (self.children.len() as u32, self.buckets[bucket]);
        let term = self.nodes.push(Node { head, ty, end, chain });
        self.buckets[bucket] = Some(term);
        term
    }

    pub fn scalar(&mut self, ty: TypeId, Scalar(value): Scalar) -> Term {
        self.make(ty, Head::Scalar((value >> 64) as i64, value as u64), &[])
    }

    pub fn boolean(&mut self, value: bool) -> Term {
        self.scalar(Types::BOOL, Scalar(value.into()))
    }

    /// `items` in front of `rest`, or of the empty list. `ty` is the type of the list.
    pub fn list(&mut self, ty: TypeId, items: &[Term], rest: Option<Term>) -> Term {
        let rest = rest.unwrap_or_else(|| self.make(ty, Head::Nil, &[]));
        items.iter().rfold(rest, |rest, &item| self.make(ty, Head::Cons, &[item, rest]))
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
        match self.head(term) {
            Head::Scalar(high, low) => Some(Scalar(i128::from(high) << 64 | i128::from(low))),
            _ => None,
        }
    }

    /// The items of a list.
    pub fn items(&self, mut list: Term) -> impl Iterator<Item = Term> + Clone {
        std::iter::from_fn(move || {
            let &[item, rest] = self.children(list) else { return None };
            list = rest;
            Some(item)
        })
    }

    /// The terms inside `roots`, themselves included, once each and children first.
    pub fn closure_of(&self, roots: &[Term]) -> Vec<Term> {
        let mut seen: rustc_hash::FxHashSet<Term> = Default::default();
        let (mut found, mut pending) = (Vec::new(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                found.push(term);
                pending.extend(self.children(term));
            }
        }
        found.sort_unstable();
        found
    }

    /// The order that Rust derives for the same values.
    pub fn compare(&self, mut left: Term, mut right: Term) -> Ordering {
        // Equal children are one node, so only the first pair that differs needs a look.
        while left != right {
            let key = |term| (self.head(term), self.ty(term));
            let mut pairs = self.children(left).iter().zip(self.children(right));
            match (key(left).cmp(&key(right)), pairs.find(|(a, b)| a != b)) {
                (Ordering::Equal, Some((&a, &b))) => (left, right) = (a, b),
                (Ordering::Equal, None) => return left.cmp(&right),
                (order, _) => return order,
            }
        }
        Ordering::Equal
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes()
            + self.children.capacity() * size_of::<Term>()
            + size_of_val(&*self.buckets)
    }

    fn bucket(&self, ty: TypeId, head: Head, children: &[Term]) -> usize {
        FxBuildHasher.hash_one((ty, head, children)) as usize & (self.buckets.len() - 1)
    }

    fn grow(&mut self) {
        self.buckets = vec![None; (self.buckets.len() * 2).max(16)];
        for term in (0..self.nodes.len()).map(Term::new) {
            let bucket = self.bucket(self.ty(term), self.head(term), self.children(term));
            self.nodes[term].chain = self.buckets[bucket].replace(term);
        }
    }
}
