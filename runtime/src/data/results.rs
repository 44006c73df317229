//! From the words that a run has found to what the caller gets, within the run's budget.

mod lists;
mod outputs;
mod ranks;
mod search;
mod sort;

pub(crate) use outputs::build_outputs;
pub(crate) use search::Search;
pub(crate) use sort::{sort, sort_with_costs};

use crate::budget::{Budget, Charge, Counted};
use crate::data::convert::{Data, Reader};
use crate::data::store::{Exporter, Store};
use crate::data::terms::{Term, TermBuilder, Terms};
use crate::{Error, Program, Value};
use consfree_ir::TypeId;

/// What gives words their meaning: their type, and the store of the rows that they name.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub program: &'a Program,
    pub store: &'a Store,
    pub ty: TypeId,
}

/// `count` values, side by side in `words`.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) words: &'a [u32],
    pub(crate) count: usize,
}

/// A type that results or outputs of the program's type `T` come back as.
pub trait Returned<T>: Sized {
    /// How they do.
    const READING: Reading<Self>;
}

/// Makes values of type `T`.
pub struct Reading<T> {
    pub(crate) of_words: fn(Values<'_>, &Budget) -> Result<Vec<T>, Error>,
    #[expect(clippy::type_complexity, reason = "it is the signature of `Value::of_terms`")]
    pub(crate) of_terms: fn(&Program, Terms, &[Term], &Budget) -> Result<Vec<T>, Error>,
}

impl<T> Clone for Reading<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Reading<T> {}

impl<T, A: Data<T>> Returned<T> for A {
    const READING: Reading<A> = Reading {
        of_words: |values, budget| Reader::read_all::<T, A>(values, budget),
        of_terms: |program, terms, roots, budget| {
            let Some(&first) = roots.first() else { return Ok(Vec::new()) };
            let (ty, count) = (terms.ty(first), roots.len());
            let store =
                &Store::of_terms(program, &TermBuilder::resume(terms, budget), roots, budget)?;
            let _store = Charge::new(budget, store.bytes());
            Reader::read_all(Source { program, store, ty }.values(store.arguments(), count), budget)
        },
    };
}

impl Returned<()> for Value {
    const READING: Reading<Self> = Reading {
        of_words: |values, budget| {
            let mut terms = TermBuilder::new(budget);
            let roots = values.export(&mut terms)?;
            Self::of_terms(values.source.program, terms.finish(), &roots, budget)
        },
        of_terms: Self::of_terms,
    };
}

impl<'a> Source<'a> {
    pub fn values(self, words: &'a [u32], count: usize) -> Values<'a> {
        Values { source: self, words, count }
    }

    fn width(self) -> usize {
        self.program.layout().width(self.ty)
    }
}

impl<'a> Values<'a> {
    fn get(self, position: usize) -> &'a [u32] {
        let width = self.source.width();
        &self.words[position * width..][..width]
    }

    fn export<'b>(self, terms: &mut TermBuilder<'b>) -> Result<Counted<'b, Term>, Error> {
        let mut exporter = Exporter::new(self.source.program, self.source.store, terms.budget());
        let mut roots = Counted::with_capacity(terms.budget(), self.count)?;
        for position in 0..self.count {
            roots.push(exporter.value(self.source.ty, self.get(position), terms)?);
        }
        Ok(roots)
    }
}
