//! Values as a graph in which equal values are one node.
//!
//! This is the plain form of a value, for everything but `decide`'s inner loop. It is flat, so
//! nothing done to it recurses, dropping included.

use consfree_ir::{ConstructorId, FunctionId, IdVec, Scalar, TypeId, Types, ids};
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
    /// The first node whose newest child this is. That one is found from here, and is in no bucket,
    /// so a list or a tree is built without a cache miss for each node.
    heir: Link,
    /// The next node in the same bucket.
    chain: Link,
}

/// A term or none, in one word.
#[derive(Clone, Copy, Debug, Default)]
struct Link(u32);

impl Link {
    fn to(term: Term) -> Self {
        Self(term.0 + 1)
    }

    fn get(self) -> Option<Term> {
        self.0.checked_sub(1).map(Term)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    nodes: IdVec<Term, Node>,
    children: Vec<Term>,
    buckets: Vec<Link>,
    /// How many nodes are in buckets.
    hashed: usize,
}

impl Terms {
    /// The term with these parts, which is added if it is new.
    pub fn make(&mut self, ty: TypeId, head: Head, children: &[Term]) -> Term {
        if let Some(&newest) = children.iter().max() {
            match self.nodes[newest].heir.get() {
                Some(heir) if self.is(heir, ty, head, children) => return heir,
                Some(_) => {}
                None => {
                    self.nodes[newest].heir = Link::to(self.nodes.next_id());
                    return self.push(ty, head, children, Link::default());
                }
            }
        }
        if self.hashed >= self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(ty, head, children);
        let mut candidate = self.buckets[bucket];
        while let Some(term) = candidate.get() {
            if self.is(term, ty, head, children) {
                return term;
            }
            candidate = self.nodes[term].chain;
        }
        let term = self.push(ty, head, children, self.buckets[bucket]);
        self.buckets[bucket] = Link::to(term);
        self.hashed += 1;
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
        let mut inside: IdVec<Term, bool> = vec![false; self.nodes.len()].into();
        roots.iter().for_each(|&root| inside[root] = true);
        for term in self.nodes.ids().rev() {
            if inside[term] {
                self.children(term).iter().for_each(|&child| inside[child] = true);
            }
        }
        self.nodes.ids().filter(|&term| inside[term]).collect()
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

    fn is(&self, term: Term, ty: TypeId, head: Head, children: &[Term]) -> bool {
        self.head(term) == head && self.ty(term) == ty && self.children(term) == children
    }

    fn push(&mut self, ty: TypeId, head: Head, children: &[Term], chain: Link) -> Term {
        self.children.extend_from_slice(children);
        let (end, heir) = (self.children.len() as u32, Link::default());
        self.nodes.push(Node { head, ty, end, heir, chain })
    }

    fn bucket(&self, ty: TypeId, head: Head, children: &[Term]) -> usize {
        FxBuildHasher.hash_one((ty, head, children)) as usize & (self.buckets.len() - 1)
    }

    fn grow(&mut self) {
        let larger = vec![Link::default(); (self.buckets.len() * 4).max(16)];
        for mut next in std::mem::replace(&mut self.buckets, larger) {
            while let Some(term) = next.get() {
                let bucket = self.bucket(self.ty(term), self.head(term), self.children(term));
                let chain = std::mem::replace(&mut self.buckets[bucket], next);
                next = std::mem::replace(&mut self.nodes[term].chain, chain);
            }
        }
    }
}
