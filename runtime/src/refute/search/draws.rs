//! Finds the items that a draw matches. A list that one draw meets twice gets an index.

use super::{Search, Way};
use crate::Error;
use crate::budget::{Budget, Counted};
use crate::data::terms::{Head, Map, Term, Terms};
use crate::paper::walk::Drawn;
use crate::refute::lists::{List, Lists};
use crate::refute::record::{Ending, Fact};
use consfree_ir::{Arm, Id, Pattern};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

pub(super) struct Draws<'b> {
    /// For the address of each draw's arm and each list that it has met, whether that has an index.
    met: Map<'b, (usize, Term), bool>,
    /// The items under each hash of their pinned parts.
    buckets: Map<'b, (usize, Term, u64), List>,
    items: Lists<'b, Term>,
}

impl<'b> Draws<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        Self { met: Map::new(budget), buckets: Map::new(budget), items: Lists::new(budget) }
    }

    fn make_index(
        &mut self,
        arm: &Arm,
        list: Term,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<(), Error> {
        for item in terms.items(list) {
            budget.work(1)?;
            let mut hasher = FxHasher::default();
            if hash_item(&arm.pattern, item, terms, &mut hasher) {
                let key = (address(arm), list, hasher.finish());
                let mut bucket = self.buckets.get(key).unwrap_or(List::EMPTY);
                self.items.push(&mut bucket, item);
                self.buckets.set(key, bucket);
            }
        }
        Ok(())
    }
}

impl<'p, 'b> Search<'p, '_, 'b> {
    pub(super) fn draw(
        &mut self,
        way: &mut Way<'p, 'b>,
        drawn: Drawn,
        arm: &'p Arm,
    ) -> Result<(), Error> {
        let list = match drawn {
            Drawn::Input(input) => self.exporter.input(input, self.walk.terms)?,
            Drawn::List(list) => list,
            Drawn::Range(first, end) => {
                let mut items = Counted::new(self.walk.budget());
                for number in first..end {
                    self.walk.budget().spend(1)?;
                    items.push(self.walk.nat(number));
                }
                return self.take_each(way, drawn, arm, &items);
            }
        };
        let (budget, terms, draws) = (self.walk.budget(), &**self.walk.terms, &mut self.draws);
        let has_index = draws.met.get((address(arm), list));
        draws.met.set((address(arm), list), has_index.is_some());
        let mut items = Counted::new(budget);
        if has_index == Some(false) {
            draws.make_index(arm, list, terms, budget)?;
        }
        if has_index.is_some() {
            let mut hasher = FxHasher::default();
            hash_pins(&arm.pattern, way.activation.values(), &mut hasher);
            let bucket = draws.buckets.get((address(arm), list, hasher.finish()));
            draws.items.iter(bucket.unwrap_or(List::EMPTY)).for_each(|(_, item)| items.push(item));
        } else {
            for item in terms.items(list) {
                // A draw scans an input only once, so that is no part of the search's own growth.
                if let Drawn::Input(_) = drawn {
                    budget.work(1)?
                } else {
                    budget.spend(1)?
                }
                items.push(item);
            }
        }
        self.take_each(way, drawn, arm, &items)
    }

    fn take_each(
        &mut self,
        way: &mut Way<'p, 'b>,
        drawn: Drawn,
        arm: &'p Arm,
        items: &[Term],
    ) -> Result<(), Error> {
        let mut has_match = false;
        for &item in items {
            self.walk.budget().work(1)?;
            if way.activation.draw(arm, item, &self.walk) {
                has_match = true;
                self.fork(way, &arm.body, Some(Fact::Drew(drawn, item)))?;
            }
        }
        if !has_match {
            self.end(way, Ending::NoItem(drawn));
        }
        Ok(())
    }
}

fn address(arm: &Arm) -> usize {
    std::ptr::from_ref(arm).addr()
}

/// Hashes the values that a pattern pins in its tuples and constructors.
fn hash_pins(pattern: &Pattern, variables: &[Term], hasher: &mut FxHasher) {
    match pattern {
        Pattern::Pin(variable) => variables[variable.index()].hash(hasher),
        Pattern::Alias(..) | Pattern::Constructor(..) | Pattern::Tuple(_) => {
            pattern.children().into_iter().for_each(|part| hash_pins(part, variables, hasher));
        }
        _ => {}
    }
}

/// Hashes the parts of an item that meet those pins, unless it has another constructor.
fn hash_item(pattern: &Pattern, item: Term, terms: &Terms, hasher: &mut FxHasher) -> bool {
    match pattern {
        Pattern::Pin(_) => item.hash(hasher),
        Pattern::Alias(_, inner) => return hash_item(inner, item, terms, hasher),
        Pattern::Scalar(scalar) => return terms.as_scalar(item) == Some(*scalar),
        Pattern::Constructor(id, _) if terms.head(item) != Head::Constructor(*id) => return false,
        Pattern::Constructor(_, parts) | Pattern::Tuple(parts) => {
            let mut pairs = parts.iter().zip(terms.children(item));
            return pairs.all(|(part, &value)| hash_item(part, value, terms, hasher));
        }
        _ => {}
    }
    true
}
