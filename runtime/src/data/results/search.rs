//! Looks for one value among results.

use super::Source;
use crate::Error;
use crate::budget::Budget;
use crate::data::store::{Exporter, Store};
use crate::data::terms::{Term, TermBuilder};

/// It keeps what it has learnt of each row, so all its looks together are linear.
pub(crate) struct Search<'a> {
    source: Source<'a>,
    sought: Sought<'a>,
    terms: TermBuilder<'a>,
    exporter: Exporter<'a>,
}

#[derive(Clone, Copy)]
enum Sought<'a> {
    /// The type has no rows, so equal values have equal words.
    Words(&'a [u32]),
    Term(Term),
}

impl<'a> Search<'a> {
    /// A search for the one argument of `sought`.
    pub fn new(source: Source<'a>, sought: &'a Store, budget: &'a Budget) -> Result<Self, Error> {
        let (program, mut terms) = (source.program, TermBuilder::new(budget));
        let sought = match program.layout().references(source.ty) {
            [] => Sought::Words(sought.arguments()),
            _ => Sought::Term(Exporter::new(program, sought, budget).arguments(&mut terms)?[0]),
        };
        Ok(Self { source, sought, terms, exporter: Exporter::new(program, source.store, budget) })
    }

    /// Its first position among the `count` values in `words`.
    pub fn position(&mut self, words: &[u32], count: usize) -> Result<Option<usize>, Error> {
        let (values, ty) = (self.source.values(words, count), self.source.ty);
        for position in 0..count {
            self.terms.budget().work(1)?;
            let words = values.get(position);
            let is_it = match self.sought {
                Sought::Words(sought) => words == sought,
                Sought::Term(sought) => self.exporter.value(ty, words, &mut self.terms)? == sought,
            };
            if is_it {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }
}
