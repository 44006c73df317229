//! Results as the words that a run has found, for the command to write without making values.

use crate::Program;
use crate::budget::Budget;
use crate::data::show::Shown;
use crate::data::store::{Exporter, Store, fields_of};
use crate::data::terms::TermBuilder;
use crate::limits::Limits;
use consfree_ir::{ConstructorId, Type, TypeId};
use consfree_plan::{Field, decode_scalar};
use std::cell::RefCell;
use std::fmt;

/// Some values of one type, with the store that they refer to.
pub struct Found {
    pub(crate) program: Program,
    pub(crate) store: Store,
    pub(crate) words: Vec<u32>,
    /// Their type.
    pub ty: TypeId,
    /// How many there are.
    pub count: usize,
    /// The least cost of each, if that was asked for.
    pub costs: Option<Vec<u64>>,
}

/// One of the values, or a part of one.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    /// Its type.
    pub ty: TypeId,
    words: &'a [u32],
}

/// Looks into the values of a [`Found`].
pub struct Lens<'a> {
    found: &'a Found,
    terms: RefCell<(Exporter<'a>, TermBuilder<'a>)>,
}

impl Found {
    /// Lends `read` a lens on the values.
    pub fn read<R>(&self, read: impl FnOnce(&Lens<'_>) -> R) -> R {
        let budget = Budget::start(&Limits::default());
        let exporter = Exporter::new(&self.program, &self.store, &budget);
        read(&Lens { found: self, terms: RefCell::new((exporter, TermBuilder::new(&budget))) })
    }
}

impl<'a> Lens<'a> {
    /// The value at a position.
    pub fn value(&self, position: usize) -> Part<'a> {
        let Found { program, words, ty, .. } = self.found;
        Part { ty: *ty, words: &words[position * program.layout().width(*ty)..] }
    }

    /// Touches the rows that some values refer to, so that their cache misses overlap.
    pub fn warm(&self, positions: std::ops::Range<usize>) {
        let (store, layout) = (&self.found.store, self.found.program.layout());
        let references = layout.references(self.found.ty).iter().filter(|it| layout.is_list(it.ty));
        for &Field { ty, offset } in references {
            let first = |at| store.word(layout, ty, self.value(at).words[offset], 0);
            std::hint::black_box(positions.clone().map(first).fold(0, u32::wrapping_add));
        }
    }

    /// A `bool` as 0 or 1, a `char` as its code point, or an integer.
    pub fn scalar(&self, part: Part<'a>) -> i128 {
        decode_scalar(&self.found.program.ir().types[part.ty], part.words).0
    }

    /// The items of a list of characters or bytes.
    pub fn codes(&self, list: Part<'a>) -> impl Iterator<Item = u32> {
        let (store, layout) = (&self.found.store, self.found.program.layout());
        let (wide, narrow) = match layout.is_narrow(list.ty) {
            true => (&[][..], store.narrow_onwards(list.ty, list.words[0])),
            false => (store.onwards(list.ty, list.words[0]), &[][..]),
        };
        let (words, end) =
            (wide.iter().copied().chain(narrow.iter().map(|&it| it.into())), layout.end(list.ty));
        words.take_while(move |&word| word != end)
    }

    /// The items of any other list.
    pub fn items(&self, list: Part<'a>) -> impl Iterator<Item = Part<'a>> {
        let (store, item) = (&self.found.store, self.found.program.layout().parts(list.ty)[0]);
        store.items(list.ty, list.words[0]).map(move |row| at(item, store.row(list.ty, row)))
    }

    /// The constructor of a value of a sort.
    pub fn constructor(&self, part: Part<'a>) -> Option<ConstructorId> {
        let program = self.found.program.ir();
        let Type::Sort(sort) = program.types[part.ty] else { return None };
        Some(
            program.sorts[sort].constructors
                [self.found.store.row(part.ty, part.words[0])[0] as usize],
        )
    }

    /// The parts of a tuple, or the fields of a constructor.
    pub fn fields(&self, part: Part<'a>) -> impl ExactSizeIterator<Item = Part<'a>> {
        let (program, layout) = (self.found.program.ir(), self.found.program.layout());
        let (fields, words) = match program.types[part.ty] {
            Type::Sort(_) => {
                let row = self.found.store.row(part.ty, part.words[0]);
                (fields_of(program, layout, part.ty, row), row)
            }
            _ => (layout.parts(part.ty), part.words),
        };
        fields.iter().map(move |&field| at(field, words))
    }

    /// Writes a value in the language's own syntax.
    pub fn show(&self, part: Part<'a>, out: &mut dyn fmt::Write) -> fmt::Result {
        let (exporter, terms) = &mut *self.terms.borrow_mut();
        let term = exporter.value(part.ty, part.words, terms).map_err(|_| fmt::Error)?;
        write!(out, "{}", Shown::new(self.found.program.ir(), terms, term))
    }
}

fn at(field: Field, words: &[u32]) -> Part<'_> {
    Part { ty: field.ty, words: &words[field.offset..] }
}
