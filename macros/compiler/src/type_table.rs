//! Types that are known to be within the limits.

use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::limits::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE};
use crate::say;
use crate::tokens::Span;
use consfree_ir::{IdVec, Type, TypeId, Types};
use std::ops::Deref;

/// Interned types, none of which is too large to be walked as a tree.
#[derive(Clone)]
pub struct TypeTable {
    types: Types,
    extents: IdVec<TypeId, Extent>,
}

#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    depth: usize,
}

const LEAF: Extent = Extent { size: 1, depth: 1 };

impl TypeTable {
    /// The id of a type without parts.
    pub fn leaf(&mut self, ty: Type) -> TypeId {
        self.add(ty, LEAF)
    }

    /// The id of `ty`, unless it is too large.
    pub fn intern(&mut self, ty: Type) -> Option<TypeId> {
        let parts = match &ty {
            &Type::List(item) => vec![item],
            Type::Tuple(parts) => parts.clone(),
            &Type::Arrow(from, to) => vec![from, to],
            _ => Vec::new(),
        };
        let extent = parts.iter().map(|&part| self.extents[part]).fold(LEAF, |whole, part| {
            Extent { size: whole.size + part.size, depth: whole.depth.max(part.depth + 1) }
        });
        (extent.size <= MAX_TYPE_SIZE && extent.depth <= MAX_TYPE_DEPTH)
            .then(|| self.add(ty, extent))
    }

    fn add(&mut self, ty: Type, extent: Extent) -> TypeId {
        let id = self.types.intern(ty);
        if id == self.extents.next_id() {
            self.extents.push(extent);
        }
        id
    }
}

impl Default for TypeTable {
    fn default() -> Self {
        let types = Types::default();
        Self { extents: types.ids().map(|_| LEAF).collect(), types }
    }
}

impl Deref for TypeTable {
    type Target = Types;
    fn deref(&self) -> &Types {
        &self.types
    }
}

/// The refusal of the type of whatever is at `span`.
pub fn too_large(span: Span) -> Error {
    let headline = say::type_too_large(MAX_TYPE_SIZE, MAX_TYPE_DEPTH);
    Error::new(Kind::Restriction, span, headline).help(say::sort_is_one_part())
}
