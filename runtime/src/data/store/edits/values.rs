//! Hashes and compares the items of a list, so that an edit can remove one by its value.
//!
//! Equal values are one row only where the program compares them. Other parts are read through.

use crate::Program;
use crate::data::hashing::hash_words;
use crate::data::store::Layers;
use consfree_ir::{Type, TypeId};
use consfree_plan::{END, Field, Sharing};
use rustc_hash::FxHashSet;

/// A hash reads this many constructors at most. A value that shares its parts may have far too many.
const HASHED_CONSTRUCTORS: usize = 256;

/// The hash of the item at `row` of a list of type `ty`.
pub(in crate::data::store) fn value_hash(
    layers: &Layers,
    program: &Program,
    ty: TypeId,
    row: u32,
) -> u32 {
    let item = layers.row(ty, row);
    if unshared(program, ty, item).next().is_none() {
        return hash_words(item, 0);
    }
    let (mut words, mut pending, mut constructors) = (Vec::new(), Vec::new(), 0);
    let mut read = |ty, row: &[u32], pending: &mut Vec<(TypeId, u32)>| {
        let start = words.len();
        words.extend_from_slice(row);
        for field in unshared(program, ty, row) {
            pending.push((field.ty, std::mem::take(&mut words[start + field.offset])));
        }
    };
    read(ty, item, &mut pending);
    while let Some((ty, first)) = pending.pop() {
        let last = last_row(layers, program, ty, first);
        constructors += usize::from(!program.layout().is_list(ty));
        if constructors > HASHED_CONSTRUCTORS {
            break;
        }
        (first..=last).for_each(|row| read(ty, layers.row(ty, row), &mut pending));
    }
    hash_words(&words, 0)
}

/// Whether the items at two `rows` of lists of type `ty` are equal.
pub(super) fn same_value(layers: &Layers, program: &Program, ty: TypeId, rows: [u32; 2]) -> bool {
    let (mut pending, mut seen) = (Vec::new(), FxHashSet::default());
    let same_row = |ty, rows: [u32; 2], pending: &mut Vec<(TypeId, [u32; 2])>| {
        let [left, right] = rows.map(|row| layers.row(ty, row));
        // The first word of a constructor says which fields it has.
        let is_alike = program.layout().is_list(ty) || left[0] == right[0];
        is_alike
            && (0..left.len()).filter(|&at| left[at] != right[at]).all(|at| {
                let field = unshared(program, ty, left).find(|field| field.offset == at);
                pending.extend(field.map(|field| (field.ty, [left[at], right[at]])));
                field.is_some()
            })
    };
    let mut is_same = same_row(ty, rows, &mut pending);
    while let Some((ty, [left, right])) = pending.pop().filter(|_| is_same) {
        if seen.insert((ty, left, right)) {
            let [more, others] = [left, right].map(|row| last_row(layers, program, ty, row) - row);
            is_same = more == others
                && (0..=more).all(|at| same_row(ty, [left + at, right + at], &mut pending));
        }
    }
    is_same
}

/// The words of `row` that name rows of which several may be equal.
fn unshared<'p>(
    program: &'p Program,
    ty: TypeId,
    row: &[u32],
) -> impl Iterator<Item = &'p Field> + use<'p> {
    let layout = program.layout();
    let is_end = layout.is_list(ty) && row[0] == END;
    let references = if is_end { &[] } else { layout.row_references(ty, row[0]) };
    references.iter().filter(move |field| {
        let is_extern = matches!(program.ir().types[field.ty], Type::Extern(_));
        layout.sharing(field.ty) == Sharing::None && !is_extern && !layout.is_plain(field.ty)
    })
}

/// The row that ends a list, or the one row of a constructor.
fn last_row(layers: &Layers, program: &Program, ty: TypeId, first: u32) -> u32 {
    if program.layout().is_list(ty) { layers.items(ty, first).end } else { first }
}
