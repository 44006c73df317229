//! How values are spelled in 32-bit words.
//!
//! A scalar is one word or two, as its [`Encoding`] says.
//! A tuple is its parts side by side. A list or a constructor is the number of a row in its type's
//! arena. The items of a list are consecutive rows, closed by a row that starts with [`END`], so a
//! suffix is an offset and costs nothing. A list of `bool`, `u8` or `i8` is *narrow*: its arena holds
//! 16 bits for each word. An extern value is the number of a row that holds nothing: the store keeps
//! each distinct value once, beside the arena.

mod scalars;
mod sharing;

pub use scalars::{Encoding, decode_scalar, encode_scalar};
pub use sharing::Sharing;

use crate::{Constants, KeyId, KeyShape};
use consfree_ir::tabulation::Tabulation;
use consfree_ir::{ConstructorId, ExprKind, IdVec, InputId, IntType, Program, Type, TypeId, Types};

/// The first word of the row that ends a list.
pub const END: u32 = u32::MAX;

/// In the chain of an output, this word and those after it stand for data that is to be built. No row
/// has so high a number.
pub const BUILT: u32 = 1 << 31;

/// The layout of every type of one program.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) types: IdVec<TypeId, TypeLayout>,
    pub(crate) constructors: IdVec<ConstructorId, Variant>,
    /// The data that the program spells out, with which every arena starts.
    pub constants: Constants,
    /// The ways in which the program looks items up.
    pub keys: IdVec<KeyId, KeyShape>,
    /// How many of those `decide` can use. The rest come after them, and only an explanation does.
    pub usual_keys: usize,
    /// For each input, why an edit cannot change it in place.
    pub reloaded: IdVec<InputId, Option<String>>,
    /// If some output builds data, the pair of words that is a link in the chain of each output.
    pub output_chain: Option<TypeId>,
}

/// A part of a tuple or of a row.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its type.
    pub ty: TypeId,
    /// The position of its first word.
    pub offset: usize,
}

/// The values that one word can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Those of a scalar type that is narrower than a word.
    Narrow(TypeId),
    /// Those of the given word of any other scalar type.
    Wide(TypeId, usize),
    /// The rows of an arena.
    Rows(TypeId),
    /// Ids that a run hands out, counting from 0.
    Growing,
    /// Any.
    Any,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TypeLayout {
    pub words: Vec<Extent>,
    pub stride: usize,
    pub fields: Vec<Field>,
    pub references: Vec<Field>,
    /// Those in a row of each variant of a sort, or in the one kind of row that holds an item.
    pub row_references: Vec<Vec<Field>>,
    pub list: bool,
    pub narrow: bool,
    pub boxed: bool,
    pub compared: bool,
    pub sharing: Sharing,
    pub tabulated: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub fields: Vec<Field>,
    pub unit: Option<u32>,
}

impl Layout {
    /// Lays out the types and the constants of `program`.
    #[cfg(feature = "planner")]
    pub fn of(program: &Program) -> Self {
        let reloaded = crate::reloads(program);
        let program = &*program.with_all_code();
        let mut layout = Self {
            types: IdVec::default(),
            constructors: IdVec::default(),
            constants: Constants::default(),
            keys: IdVec::default(),
            usual_keys: 0,
            reloaded,
            output_chain: output_chain(program),
        };
        for (ty, &tabulated) in Tabulation::of(program).tabulated.enumerate() {
            let shape = layout.shape(&program.types, ty);
            layout.types.push(TypeLayout { tabulated, boxed: shape.words.len() != 1, ..shape });
            if let (&Type::Arrow(_, result), true) = (&program.types[ty], tabulated) {
                layout.types[result].boxed |= matches!(layout.words(result), [Extent::Wide(..)]);
            }
        }
        layout.add_constructors(program);
        layout.add_row_references(program);
        layout.mark_sharing(program);
        layout.constants = Constants::of(program, &layout);
        (layout.keys, layout.usual_keys) = crate::lookups::key_shapes(program, &layout);
        layout
    }

    /// What each word of a value of `ty` can be.
    #[inline]
    pub fn words(&self, ty: TypeId) -> &[Extent] {
        &self.types[ty].words
    }

    /// The number of words in a value of `ty`.
    #[inline]
    pub fn width(&self, ty: TypeId) -> usize {
        self.types[ty].words.len()
    }

    /// The number of words in a row of the arena of `ty`, or 0 if it has no arena.
    #[inline]
    pub fn stride(&self, ty: TypeId) -> usize {
        self.types[ty].stride
    }

    /// Whether `ty` is a list.
    #[inline]
    pub fn is_list(&self, ty: TypeId) -> bool {
        self.types[ty].list
    }

    /// Whether `ty` is a list whose arena holds a `u16` for each item.
    #[inline]
    pub fn is_narrow(&self, ty: TypeId) -> bool {
        self.types[ty].narrow
    }

    /// The first word of the row that ends a list of type `ty`, as its arena holds it.
    #[inline]
    pub fn end(&self, ty: TypeId) -> u32 {
        if self.is_narrow(ty) { u32::from(END as u16) } else { END }
    }

    /// The words of a value of `ty` that are rows.
    #[inline]
    pub fn references(&self, ty: TypeId) -> &[Field] {
        &self.types[ty].references
    }

    /// The words that are rows, in a row of `ty` that starts with `first` and ends no list.
    #[inline]
    pub fn row_references(&self, ty: TypeId, first: u32) -> &[Field] {
        &self.types[ty].row_references[if self.is_list(ty) { 0 } else { first as usize }]
    }

    /// The types of the rows that a row of `ty` can refer to, some perhaps more than once.
    pub fn referred(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        self.types[ty].row_references.iter().flatten().map(|reference| reference.ty)
    }

    /// The parts of a tuple, or the one item in a row of a list.
    #[inline]
    pub fn parts(&self, ty: TypeId) -> &[Field] {
        &self.types[ty].fields
    }

    /// The fields in a constructor's row, whose first word is the number of the variant.
    #[inline]
    pub fn fields(&self, constructor: ConstructorId) -> &[Field] {
        &self.constructors[constructor].fields
    }

    /// The one row of a constructor without fields.
    #[inline]
    pub fn unit(&self, constructor: ConstructorId) -> Option<u32> {
        self.constructors[constructor].unit
    }

    /// Whether a value of `ty` must be interned to become the one word that a result is. A cell of a
    /// table needs a word with room to spare, so that it can also say that it has no result.
    #[inline]
    pub fn is_boxed(&self, ty: TypeId) -> bool {
        self.types[ty].boxed
    }

    /// Whether the program compares rows of `ty`, so that equal rows must be found beforehand.
    #[inline]
    pub fn is_compared(&self, ty: TypeId) -> bool {
        self.types[ty].compared
    }

    /// Whether two rows of `ty` that the program compares can be equal, and yet not the same row.
    #[inline]
    pub fn compares_suffixes(&self, ty: TypeId) -> bool {
        self.sharing(ty) == Sharing::Suffixes
    }

    /// Which equal rows of `ty` must be found before a run.
    #[inline]
    pub fn sharing(&self, ty: TypeId) -> Sharing {
        self.types[ty].sharing
    }

    /// Whether closures of `ty` can nest without end, or it occurs inside such a type.
    pub fn is_tabulated(&self, ty: TypeId) -> bool {
        self.types[ty].tabulated
    }

    /// Whether `leaf`, which is data and no tuple, is a scalar or a sort without fields.
    pub fn is_plain(&self, leaf: TypeId) -> bool {
        self.stride(leaf) <= usize::from(!self.is_list(leaf))
    }

    /// Whether any type is tabulated.
    pub fn has_tables(&self) -> bool {
        self.types.iter().any(|shape| shape.tabulated)
    }

    /// What `field` holds once all tuples are spread out.
    pub fn leaves(&self, types: &Types, field: Field) -> Vec<Field> {
        let mut offset = field.offset;
        let place = |ty| {
            offset += self.width(ty);
            Field { ty, offset: offset - self.width(ty) }
        };
        types.leaves(field.ty).into_iter().map(place).collect()
    }

    fn shape(&self, types: &Types, ty: TypeId) -> TypeLayout {
        let plain = |words| TypeLayout { words, ..TypeLayout::default() };
        let row = || TypeLayout {
            references: vec![Field { ty, offset: 0 }],
            ..plain(vec![Extent::Rows(ty)])
        };
        match &types[ty] {
            Type::Int(int) if int.bits() >= 32 => {
                plain((0..int.bits() as usize / 32).map(|word| Extent::Wide(ty, word)).collect())
            }
            Type::Bool | Type::Char | Type::Int(_) => plain(vec![Extent::Narrow(ty)]),
            Type::Arrow(..) => plain(vec![Extent::Growing]),
            Type::Sort(_) | Type::Extern(_) => TypeLayout { stride: 1, ..row() },
            Type::Tuple(parts) => {
                let words = parts.iter().flat_map(|&part| self.words(part)).copied().collect();
                let fields = self.side_by_side(parts, 0);
                TypeLayout { references: self.references_among(&fields), fields, ..plain(words) }
            }
            &Type::List(item) => {
                // An item that could be taken for the end gets a word in front of it.
                let offset = usize::from(matches!(self.words(item), [] | [Extent::Wide(..), ..]));
                let (fields, stride) =
                    (vec![Field { ty: item, offset }], offset + self.width(item));
                let narrow = match types[item] {
                    Type::Int(int) => int.bits() == 8,
                    ref other => *other == Type::Bool,
                };
                TypeLayout { fields, stride, list: true, narrow, ..row() }
            }
        }
    }

    fn side_by_side(&self, types: &[TypeId], mut offset: usize) -> Vec<Field> {
        let place = |&ty| {
            offset += self.width(ty);
            Field { ty, offset: offset - self.width(ty) }
        };
        types.iter().map(place).collect()
    }

    fn add_constructors(&mut self, program: &Program) {
        let mut units: IdVec<TypeId, u32> = vec![0; self.types.len()].into();
        for constructor in program.constructors.iter() {
            let fields = self.side_by_side(&constructor.fields, 1);
            let end = fields.last().map_or(1, |last| last.offset + self.width(last.ty));
            let shape = &mut self.types[constructor.ty];
            shape.stride = shape.stride.max(end);
            let unit = fields.is_empty().then_some(units[constructor.ty]);
            units[constructor.ty] += u32::from(unit.is_some());
            self.constructors.push(Variant { fields, unit });
        }
    }

    fn add_row_references(&mut self, program: &Program) {
        for ty in program.types.ids() {
            let rows: Vec<&[Field]> = match program.types[ty] {
                Type::Sort(sort) => {
                    program.sorts[sort].constructors.iter().map(|&id| self.fields(id)).collect()
                }
                Type::List(_) => vec![self.parts(ty)],
                Type::Extern(_) => vec![&[]],
                _ => continue,
            };
            let references = rows.into_iter().map(|fields| self.references_among(fields));
            self.types[ty].row_references = references.collect();
        }
    }

    fn references_among(&self, fields: &[Field]) -> Vec<Field> {
        let within = |field: &Field| {
            let start = field.offset;
            let shifted = move |inner: &Field| Field { offset: start + inner.offset, ..*inner };
            self.references(field.ty).iter().map(shifted)
        };
        fields.iter().flat_map(within).collect()
    }
}

fn output_chain(program: &Program) -> Option<TypeId> {
    let mut expressions = program.expressions();
    if !expressions.any(|(_, it)| matches!(&it.kind, ExprKind::Emit(parts) if parts[0].builds())) {
        return None;
    }
    let word = program.types.find(&Type::Int(IntType::U32));
    let link = word.and_then(|word| program.types.find(&Type::Tuple(vec![word; 2])));
    Some(link.expect("the compiler adds this type to a program with outputs"))
}
