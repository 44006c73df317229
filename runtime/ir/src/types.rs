//! Types, and the paper's measures on them.

use crate::{IdVec, SortId, TypeId};
use rustc_hash::FxHashMap;
use std::ops::{Index, RangeInclusive};

/// One layer of a type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    /// `bool`.
    Bool,
    /// `char`.
    Char,
    /// An integer type.
    Int(IntType),
    /// A declared sort.
    Sort(SortId),
    /// A Rust type whose values a program can compare, and cannot look inside.
    Extern(SortId),
    /// `[T]`, where `T` has order 0.
    List(TypeId),
    /// A tuple of any length.
    Tuple(Vec<TypeId>),
    /// `A -> B`.
    Arrow(TypeId, TypeId),
}

/// Rust's integer types up to 64 bits, `nat` and `int`. `usize` and `isize` count as 64 bits wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "each variant is the Rust type of its name")]
pub enum IntType {
    U8,
    U16,
    U32,
    U64,
    Usize,
    I8,
    I16,
    I32,
    I64,
    Isize,
    /// A number to recur on, which never exceeds the greatest that a run is given.
    Nat,
    /// A number that is computed.
    Int,
}

impl IntType {
    /// Every integer type.
    pub const ALL: [Self; 12] = {
        use IntType::*;
        [U8, U16, U32, U64, Usize, I8, I16, I32, I64, Isize, Nat, Int]
    };

    /// The name in programs.
    pub fn name(self) -> &'static str {
        ["u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64", "isize", "nat", "int"]
            [self as usize]
    }

    /// The type that Rust sees.
    pub const fn in_rust(self) -> Self {
        match self {
            Self::Nat => Self::U32,
            Self::Int => Self::I64,
            own => own,
        }
    }

    /// The width in bits.
    pub const fn bits(self) -> u32 {
        [8, 16, 32, 64, 64][self.in_rust() as usize % 5]
    }

    /// The values of the type.
    pub const fn range(self) -> RangeInclusive<i128> {
        let count = 1 << self.bits();
        let least = if self.in_rust() as u8 >= Self::I8 as u8 { -count / 2 } else { 0 };
        least..=least + count - 1
    }
}

/// The types of one program. The parts of a type have smaller ids than it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Types {
    entries: IdVec<TypeId, Entry>,
    ids: FxHashMap<Type, TypeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    ty: Type,
    order: u32,
    arrow_depth: u32,
}

impl Types {
    /// `bool`, which every program has.
    pub const BOOL: TypeId = TypeId(0);

    /// The id of `ty`, which is added if it is new.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(id) = self.find(&ty) {
            return id;
        }
        let (order, arrow_depth) = match &ty {
            Type::Tuple(parts) => parts.iter().fold((0, 0), |(order, depth), &part| {
                (order.max(self.order(part)), depth.max(self.arrow_depth(part)))
            }),
            &Type::Arrow(from, to) => (
                (self.order(from) + 1).max(self.order(to)),
                self.arrow_depth(from).max(self.arrow_depth(to)) + 1,
            ),
            _ => (0, 0),
        };
        let id = self.entries.push(Entry { ty: ty.clone(), order, arrow_depth });
        self.ids.insert(ty, id);
        id
    }

    /// The id of `ty`, if the program has that type.
    pub fn find(&self, ty: &Type) -> Option<TypeId> {
        self.ids.get(ty).copied()
    }

    /// Every type, parts first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = TypeId> + use<> {
        self.entries.ids()
    }

    /// The type order: 0 for data.
    pub fn order(&self, ty: TypeId) -> u32 {
        self.entries[ty].order
    }

    /// The greatest number of arrows above any leaf of the type.
    pub fn arrow_depth(&self, ty: TypeId) -> u32 {
        self.entries[ty].arrow_depth
    }

    /// Whether `ty` is data, or a function from one argument to data.
    pub fn is_unitary(&self, ty: TypeId) -> bool {
        match self[ty] {
            Type::Arrow(_, to) => self.order(to) == 0,
            _ => self.order(ty) == 0,
        }
    }

    /// The types of the first `count` arguments of `ty`, or of all if it has fewer, and what is
    /// left after them.
    pub fn split(&self, mut ty: TypeId, count: usize) -> (Vec<TypeId>, TypeId) {
        let mut arguments = Vec::new();
        while arguments.len() < count
            && let Type::Arrow(from, to) = self[ty]
        {
            arguments.push(from);
            ty = to;
        }
        (arguments, ty)
    }

    /// The types directly inside `ty`. The fields of a sort are not among them.
    pub fn parts(&self, ty: TypeId) -> Vec<TypeId> {
        match &self[ty] {
            Type::Bool | Type::Char | Type::Int(_) | Type::Sort(_) | Type::Extern(_) => Vec::new(),
            &Type::List(item) => vec![item],
            Type::Tuple(parts) => parts.clone(),
            &Type::Arrow(from, to) => vec![from, to],
        }
    }

    /// What is left of `ty` when all tuples are spread out, from left to right.
    pub fn leaves(&self, ty: TypeId) -> Vec<TypeId> {
        let (mut leaves, mut pending) = (Vec::new(), vec![ty]);
        while let Some(ty) = pending.pop() {
            match &self[ty] {
                Type::Tuple(parts) => pending.extend(parts.iter().rev()),
                _ => leaves.push(ty),
            }
        }
        leaves
    }
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self { entries: IdVec::default(), ids: FxHashMap::default() };
        types.intern(Type::Bool);
        types
    }
}

impl Index<TypeId> for Types {
    type Output = Type;
    #[inline]
    fn index(&self, id: TypeId) -> &Type {
        &self.entries[id].ty
    }
}
