//! The data of one query, as rows of words: the program's constants, then the input.
//!
//! A cons-free program adds nothing to it, so a value is only ever a reference into here.

mod export;
mod import;
mod sharing;
mod survey;

pub(crate) use export::Exporter;

use consfree_ir::{self as ir, Id, IdVec, Type, TypeId};
use consfree_plan::{END, Field, Layout};
use std::sync::OnceLock;
use survey::Span;

#[derive(Clone, Debug)]
pub(crate) struct Store {
    /// The rows of each type, and then the arguments as if they were one more arena.
    arenas: IdVec<TypeId, Vec<u32>>,
    /// For a type that the program compares, one row that stands for all that equal each.
    canonical: IdVec<TypeId, Vec<u32>>,
    arguments: Vec<Field>,
    /// For a scalar type, the range of each word, once it has been asked for.
    spans: IdVec<TypeId, OnceLock<[Span; 2]>>,
}

/// Where a value is, or is to be written.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub(crate) ty: TypeId,
    arena: TypeId,
    offset: usize,
}

impl Slot {
    /// The slot of `field`, counting from the start of this one.
    #[inline]
    pub(crate) fn at(self, field: Field) -> Self {
        Self { ty: field.ty, arena: self.arena, offset: self.offset + field.offset }
    }
}

impl Store {
    pub fn new(layout: &Layout) -> Self {
        let mut arenas = layout.constants.arenas.clone();
        let canonical = vec![Vec::new(); arenas.len()].into();
        let spans = vec![OnceLock::new(); arenas.len()].into();
        arenas.push(Vec::new());
        Self { arenas, canonical, arguments: Vec::new(), spans }
    }

    #[inline]
    pub fn arena(&self, ty: TypeId) -> &[u32] {
        &self.arenas[ty]
    }

    #[inline]
    pub fn canonical(&self, ty: TypeId, row: u32) -> u32 {
        self.canonical[ty][row as usize]
    }

    /// The words of all arguments.
    pub fn arguments(&self) -> &[u32] {
        self.arena(self.argument_arena())
    }

    pub fn rows(&self, layout: &Layout, ty: TypeId) -> usize {
        self.arenas[ty].len() / layout.stride(ty)
    }

    /// The number of words in all.
    pub fn size(&self) -> usize {
        self.arenas.iter().map(Vec::len).sum()
    }

    pub fn bytes(&self) -> usize {
        let all = self.arenas.iter().chain(self.canonical.iter());
        all.map(|words| size_of_val(&**words)).sum()
    }

    #[inline]
    pub fn words(&self, slot: Slot) -> &[u32] {
        &self.arenas[slot.arena][slot.offset..]
    }

    #[inline]
    pub fn words_mut(&mut self, slot: Slot) -> &mut [u32] {
        &mut self.arenas[slot.arena][slot.offset..]
    }

    /// Makes room for one more argument.
    pub fn add_argument(&mut self, layout: &Layout, ty: TypeId) -> Slot {
        let arena = self.argument_arena();
        let offset = self.arenas[arena].len();
        self.arenas[arena].resize(offset + layout.width(ty), 0);
        self.arguments.push(Field { ty, offset });
        Slot { ty, arena, offset }
    }

    /// Makes room for the fields of a constructor, and gives the row.
    #[inline]
    pub fn add_variant(&mut self, layout: &Layout, ty: TypeId, variant: u32) -> u32 {
        let (arena, stride) = (&mut self.arenas[ty], layout.stride(ty));
        let start = arena.len();
        arena.resize(start + stride, 0);
        arena[start] = variant;
        (start / stride) as u32
    }

    /// Adds a list whose rows are `words`, and gives the first.
    pub fn add_list(
        &mut self,
        layout: &Layout,
        ty: TypeId,
        words: impl Iterator<Item = u32>,
    ) -> u32 {
        let (arena, stride) = (&mut self.arenas[ty], layout.stride(ty));
        let start = arena.len();
        arena.reserve(words.size_hint().0 + stride);
        arena.extend(words);
        if arena.len() == start {
            return 0;
        }
        arena.resize(arena.len() + stride, END);
        (start / stride) as u32
    }

    /// The slot at the start of a row.
    #[inline]
    pub fn row(layout: &Layout, ty: TypeId, row: u32) -> Slot {
        Slot { ty, arena: ty, offset: row as usize * layout.stride(ty) }
    }

    /// What a row holds: the fields of its constructor, or its item, or nothing at a list's end.
    pub fn fields<'l>(&self, program: &ir::Program, layout: &'l Layout, row: Slot) -> &'l [Field] {
        match (&program.types[row.ty], self.words(row)[0]) {
            (&Type::Sort(sort), tag) => {
                layout.fields(program.sorts[sort].constructors[tag as usize])
            }
            (_, END) => &[],
            _ => layout.parts(row.ty),
        }
    }

    fn argument_arena(&self) -> TypeId {
        TypeId::new(self.arenas.len() - 1)
    }
}
