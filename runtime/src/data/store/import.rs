//! From terms to words.

use super::{Base, Draft, MOST_WORDS, Slot, Store};
use crate::budget::{Budget, Charge, Counted};
use crate::data::terms::{Head, Map, Term, Terms};
use crate::{Error, Program};
use consfree_ir::{self as ir, ConstructorId, SortId, Type, TypeId};
use consfree_plan::encode_scalar;
use std::sync::Arc;

/// Copying is far quicker than most work, for each word.
const COPIED_WORDS_PER_WORK: usize = 64;
/// Why terms of a program fit their own types.
const WELL_TYPED: &str = "data is copied at its own type";

impl Store {
    /// The store of the program's inputs, whose arguments are `arguments`, which are data.
    pub fn of_terms(
        program: &Program,
        terms: &Terms,
        arguments: &[Term],
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut importer = Importer::new(Draft::of_arguments(program), program, terms, budget);
        arguments.iter().for_each(|&term| importer.add_root(term, terms.ty(term)));
        importer.finish()?.expect(WELL_TYPED).into_store()
    }

    /// The store whose one argument is a value of the program `source`, unless no value of type
    /// `ty` is written like it.
    pub fn of_foreign_term(
        program: &Program,
        ty: TypeId,
        (source, terms, term): (&ir::Program, &Terms, Term),
        budget: &Budget,
    ) -> Result<Option<Self>, Error> {
        let mut importer = Importer::new(Draft::of_arguments(program), program, terms, budget);
        importer.source = source;
        importer.add_root(term, ty);
        importer.finish()?.map(Draft::into_store).transpose()
    }
}

impl Base {
    pub fn of_terms(
        program: &Program,
        terms: &Terms,
        inputs: &[Term],
        budget: &Budget,
    ) -> Result<Arc<Self>, Error> {
        let mut importer = Importer::new(Draft::of_inputs(program), program, terms, budget);
        inputs.iter().for_each(|&term| importer.add_root(term, terms.ty(term)));
        Ok(importer.finish()?.expect(WELL_TYPED).into_base())
    }
}

struct Importer<'a, 'p> {
    draft: Draft<'p>,
    program: &'p ir::Program,
    /// The program whose ids the terms have.
    source: &'a ir::Program,
    terms: &'a Terms,
    pending: Counted<'a, (Term, Slot)>,
    rows: Map<'a, (Term, TypeId), u32>,
    rows_charge: Charge<'a>,
}

impl<'a, 'p: 'a> Importer<'a, 'p> {
    fn new(draft: Draft<'p>, program: &'p Program, terms: &'a Terms, budget: &'a Budget) -> Self {
        let (program, rows_charge) = (program.ir(), Charge::new(budget, 0));
        let (pending, rows) = (Counted::new(budget), Map::new(budget));
        Self { draft, program, source: program, terms, pending, rows, rows_charge }
    }

    fn add_root(&mut self, term: Term, ty: TypeId) {
        self.pending.push((term, self.draft.add_root(ty)));
    }

    /// The draft with all its roots written and shared, or `None` if one does not fit its type.
    fn finish(mut self) -> Result<Option<Draft<'p>>, Error> {
        let (budget, terms, layout) = (self.pending.budget(), self.terms, self.draft.layout);
        // The draft may have begun with a copy of the constants.
        self.rows_charge.add(self.draft.layers.own.bytes());
        budget.work(self.draft.layers.own.size() / COPIED_WORDS_PER_WORK)?;
        while let Some((term, slot)) = self.pending.pop() {
            budget.work(1)?;
            let ty = &self.program.types[slot.ty];
            match (terms.head(term), ty) {
                (Head::Scalar(..), _) if *ty == self.source.types[terms.ty(term)] => {
                    let scalar = terms.as_scalar(term).into_iter();
                    self.draft.set(slot, scalar.flat_map(|scalar| encode_scalar(ty, scalar)));
                }
                (Head::Tuple, Type::Tuple(parts)) if parts.len() == terms.children(term).len() => {
                    for (&child, &part) in terms.children(term).iter().zip(layout.parts(slot.ty)) {
                        self.pending.push((child, slot.at(part)));
                    }
                }
                (Head::Nil | Head::Cons, Type::List(_)) => self.set_row(term, slot, None)?,
                (Head::Constructor(id), &Type::Sort(sort)) => {
                    let given = &self.source.constructors[id];
                    let is_alike = |&&own: &&ConstructorId| {
                        let own = &self.program.constructors[own];
                        (&own.name, own.fields.len()) == (&given.name, given.fields.len())
                    };
                    let own = self.program.sorts[sort].constructors.get(given.variant as usize);
                    let Some(&own) = own.filter(is_alike) else { return Ok(None) };
                    self.set_row(term, slot, Some(own))?;
                }
                (Head::Extern(id), &Type::Extern(sort)) if self.is_named_alike(term, sort) => {
                    let value = terms.extern_value(id).0;
                    self.rows_charge.add(size_of_val(value));
                    let row = value.intern(&mut self.draft, slot.ty);
                    self.draft.set(slot, [row]);
                }
                _ => return Ok(None),
            }
        }
        if self.draft.size() > MOST_WORDS {
            return Err(Error::Capacity);
        } else if self.draft.has_unsettled_rows() {
            self.draft.share(budget)?;
        }
        Ok(Some(self.draft))
    }

    /// Whether the extern type of `term` has the name of `sort`.
    fn is_named_alike(&self, term: Term, sort: SortId) -> bool {
        matches!(self.source.types[self.terms.ty(term)], Type::Extern(given)
            if self.source.sorts[given].name == self.program.sorts[sort].name)
    }

    /// Writes a constructor or a list, and leaves what it holds pending.
    fn set_row(
        &mut self,
        term: Term,
        slot: Slot,
        constructor: Option<ConstructorId>,
    ) -> Result<(), Error> {
        let (ty, layout, terms) = (slot.ty, self.draft.layout, self.terms);
        let budget = self.pending.budget();
        if let Some(row) = constructor.and_then(|id| layout.unit(id)).or(self.rows.get((term, ty)))
        {
            self.draft.set(slot, [row]);
            return Ok(());
        }
        let row_bytes = layout.stride(ty) * size_of::<u32>();
        let row = if let Some(id) = constructor {
            let row = self.draft.add_variant(ty, self.program.constructors[id].variant);
            for (&child, &field) in terms.children(term).iter().zip(layout.fields(id)) {
                self.pending.push((child, self.draft.row(ty, row).at(field)));
            }
            row
        } else {
            let count = terms.items(term).take_while(|_| budget.goes_on_after(1)).count();
            budget.demand(count * row_bytes)?;
            self.rows_charge.add(count * row_bytes);
            let first = self.draft.add_blank_list(ty, count);
            for (item, row) in terms.items(term).zip(first..) {
                budget.work(1)?;
                self.pending.push((item, self.draft.item(ty, row)));
            }
            first
        };
        self.rows_charge.add(row_bytes);
        self.rows.insert((term, ty), row);
        self.draft.set(slot, [row]);
        Ok(())
    }
}
