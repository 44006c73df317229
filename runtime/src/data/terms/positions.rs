//! Finds the item at a position of a list, without a walk down to it.
//!
//! Each list has a jump to one of its suffixes, by the rule of Myers's random-access stack. Any
//! suffix is then a logarithmic number of jumps and single steps away.

use super::{Head, Term, Terms};
use crate::Error;
use crate::budget::{Budget, Counted};
use consfree_ir::Id;

pub(crate) struct Positions<'b> {
    /// For each term so far. One that is no list counts as an empty list.
    lists: Counted<'b, List>,
}

#[derive(Clone, Copy)]
struct List {
    length: u32,
    jump: Term,
}

impl<'b> Positions<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { lists: Counted::new(budget) }
    }

    /// The item at `position` of `list`, if it is that long.
    pub fn item(
        &mut self,
        terms: &Terms,
        mut list: Term,
        position: u32,
    ) -> Result<Option<Term>, Error> {
        let Some(wanted) = self.length(terms, list)?.checked_sub(position) else { return Ok(None) };
        while self.at(list).length > wanted {
            let jump = self.at(list).jump;
            list = if self.at(jump).length >= wanted { jump } else { terms.children(list)[1] };
        }
        Ok(terms.items(list).next())
    }

    pub fn length(&mut self, terms: &Terms, list: Term) -> Result<u32, Error> {
        while self.lists.len() <= list.index() {
            self.lists.budget().work(1)?;
            self.lists.push(self.measure(terms, Term::new(self.lists.len())));
        }
        Ok(self.at(list).length)
    }

    fn measure(&self, terms: &Terms, term: Term) -> List {
        if terms.head(term) != Head::Cons {
            return List { length: 0, jump: term };
        }
        let rest = terms.children(term)[1];
        let near = self.at(rest);
        let middle = self.at(near.jump);
        // Two jumps of one length, and the step to them, make one longer jump.
        let merges = near.length - middle.length == middle.length - self.at(middle.jump).length;
        List { length: near.length + 1, jump: if merges { middle.jump } else { rest } }
    }

    fn at(&self, term: Term) -> List {
        self.lists[term.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::terms::TermBuilder;
    use consfree_ir::{Scalar, TypeId};

    #[test]
    fn every_position_of_every_suffix_is_found() {
        let budget = Budget::start(&Default::default());
        let (mut terms, mut positions) = (TermBuilder::new(&budget), Positions::new(&budget));
        let items = Vec::from_iter((0..70).map(|number| terms.scalar(TypeId(1), Scalar(number))));
        for suffix in (0..=items.len()).rev().map(|start| &items[start..]) {
            let list = terms.list(TypeId(2), suffix, None).unwrap();
            for position in 0..suffix.len() + 2 {
                let found = positions.item(&terms, list, position as u32);
                assert_eq!(found, Ok(suffix.get(position).copied()));
            }
        }
    }
}
