//! Reads Rust values out of terms.

use crate::Program;
use crate::terms::{Head, Term, Terms};
use consfree_ir::{Id, Type};
use std::any::Any;
use std::sync::Arc;

/// A Rust type that a result, or a part of one, comes back as.
pub trait Data: Sized {
    /// The value of `term`, which has the matching type.
    fn read(reader: &Reader<'_>, term: Term) -> Self;
}

/// An `Arc` of some sort. To ask for `Send` here would have rustc prove it round every cycle of sorts.
type Node = Box<dyn Any>;

/// Makes the `Arc` for a term of one recursive sort.
pub type Builder = fn(&Reader<'_>, Term) -> Node;

/// The [`Builder`] for `T`.
pub fn build<T: Data + Any>(reader: &Reader<'_>, term: Term) -> Node {
    Box::new(Arc::new(T::read(reader, term)))
}

/// Terms, with an `Arc` ready for each node of a recursive sort.
pub struct Reader<'a> {
    program: &'a Program,
    terms: &'a Terms,
    nodes: Vec<Option<Node>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn read_all<T: Data>(
        program: &'a Program,
        terms: &'a Terms,
        roots: &[Term],
    ) -> Vec<T> {
        let mut reader = Self { program, terms, nodes: Vec::new() };
        let builders = program.builders();
        if builders.iter().any(Option::is_some) {
            // Children come first, so no builder has to wait for another.
            for term in terms.closure_of(roots) {
                if let Type::Sort(sort) = program.ir().types[terms.ty(term)]
                    && let Some(build) = builders[sort.index()]
                {
                    let node = build(&reader, term);
                    reader.nodes.resize_with(term.index(), || None);
                    reader.nodes.push(Some(node));
                }
            }
        }
        roots.iter().map(|&root| T::read(&reader, root)).collect()
    }

    /// The position of the constructor of `term`.
    pub fn variant(&self, term: Term) -> u32 {
        match self.terms.head(term) {
            Head::Constructor(id) => self.program.ir().constructors[id].variant,
            _ => unreachable!("only a constructor is read as an enum"),
        }
    }

    /// A field of a constructor, or a part of a tuple.
    pub fn field<T: Data>(&self, term: Term, index: usize) -> T {
        T::read(self, self.terms.children(term)[index])
    }

    fn scalar(&self, term: Term) -> i128 {
        self.terms.as_scalar(term).expect("only a scalar is read as one").0
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Data for $ty {
            fn read(reader: &Reader<'_>, term: Term) -> Self {
                reader.scalar(term) as Self
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl Data for bool {
    fn read(reader: &Reader<'_>, term: Term) -> Self {
        reader.scalar(term) != 0
    }
}

impl Data for char {
    fn read(reader: &Reader<'_>, term: Term) -> Self {
        Self::from_u32(u32::read(reader, term)).expect("every `char` of a query began as one")
    }
}

impl Data for () {
    fn read(_: &Reader<'_>, _: Term) {}
}

impl Data for String {
    fn read(reader: &Reader<'_>, term: Term) -> Self {
        reader.terms.items(term).map(|item| char::read(reader, item)).collect()
    }
}

impl<T: Data> Data for Vec<T> {
    fn read(reader: &Reader<'_>, term: Term) -> Self {
        reader.terms.items(term).map(|item| T::read(reader, item)).collect()
    }
}

impl<T: Any> Data for Arc<T> {
    fn read(reader: &Reader<'_>, term: Term) -> Self {
        let node =
            reader.nodes[term.index()].as_ref().and_then(|node| node.downcast_ref().cloned());
        node.expect("a recursive sort has a builder, and children are built first")
    }
}
