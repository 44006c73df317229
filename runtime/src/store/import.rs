//! From terms to words.

use super::{Slot, Store};
use crate::terms::{Head, Term, Terms};
use consfree_ir as ir;
use consfree_plan::{Layout, encode_scalar};
use rustc_hash::FxHashMap;
use std::iter::repeat_n;

impl Store {
    /// The store whose arguments are `arguments`, which are data.
    pub fn of_terms(
        program: &ir::Program,
        layout: &Layout,
        terms: &Terms,
        arguments: &[Term],
    ) -> Self {
        let mut store = Self::new(layout);
        let place = |&term: &Term| (term, store.add_argument(layout, terms.ty(term)));
        let mut pending: Vec<(Term, Slot)> = arguments.iter().map(place).collect();
        let mut rows: FxHashMap<Term, u32> = FxHashMap::default();
        while let Some((term, slot)) = pending.pop() {
            if let Some(scalar) = terms.as_scalar(term) {
                let words = encode_scalar(&program.types[slot.ty], scalar);
                store.words_mut(slot).iter_mut().zip(words).for_each(|(to, word)| *to = word);
            } else if terms.head(term) == Head::Tuple {
                let slots = layout.parts(slot.ty).iter().map(|&part| slot.at(part));
                pending.extend(terms.children(term).iter().copied().zip(slots));
            } else {
                let add = || store.add_term(program, layout, terms, term, &mut pending);
                let row = *rows.entry(term).or_insert_with(add);
                store.words_mut(slot)[0] = row;
            }
        }
        store
    }

    /// Adds the rows of a constructor or a list, and leaves what they hold `pending`.
    fn add_term(
        &mut self,
        program: &ir::Program,
        layout: &Layout,
        terms: &Terms,
        term: Term,
        pending: &mut Vec<(Term, Slot)>,
    ) -> u32 {
        let ty = terms.ty(term);
        if let Head::Constructor(id) = terms.head(term) {
            let variant = program.constructors[id].variant;
            let row = layout.unit(id).unwrap_or_else(|| self.add_variant(layout, ty, variant));
            let slots = layout.fields(id).iter().map(|&field| Self::row(layout, ty, row).at(field));
            pending.extend(terms.children(term).iter().copied().zip(slots));
            return row;
        }
        let blank = repeat_n(0, terms.items(term).count() * layout.stride(ty));
        let first = self.add_list(layout, ty, blank);
        let slots = (first..).map(|row| Self::row(layout, ty, row).at(layout.parts(ty)[0]));
        pending.extend(terms.items(term).zip(slots));
        first
    }
}
