//! What `decide` finds.

use super::costs::{Cheapest, Outputs};
use super::trace::Trace;
use crate::Error;
use crate::budget::{Counted, MOST_ITEMS};
use consfree_plan::{END, Mode};

pub(crate) struct Answer<'b> {
    /// Each result as one word, by which the trace knows it. Equal values may occur more than once,
    /// as different rows.
    pub results: Counted<'b, u32>,
    /// The words of each result in turn.
    pub words: Counted<'b, u32>,
    /// The least cost of each result, or `None` if that is past `u64::MAX`, if costs are wanted.
    pub costs: Counted<'b, Option<u64>>,
    /// Whether `true` is wanted and is no result, but would be if each undecided test gave both
    /// answers.
    pub is_undecided: bool,
    pub mode: Mode,
    pub trace: Trace<'b>,
    pub(super) witnesses: Witnesses<'b>,
}

/// What each result puts out, if outputs are wanted.
pub(super) struct Witnesses<'b> {
    pub derivations: Counted<'b, Cheapest>,
    pub outputs: Outputs<'b>,
    pub unboxer: Unboxer<'b>,
}

/// Turns the one word of a value of some type back into all its words.
pub(super) struct Unboxer<'b> {
    pub width: usize,
    /// The words of the values in the order of their ids, if the type is boxed.
    pub boxes: Option<Counted<'b, u32>>,
}

impl<'b> Unboxer<'b> {
    /// The words of each of `values` in turn, unless the budget refuses them.
    pub fn words_of(&self, values: &Counted<'b, u32>) -> Option<Counted<'b, u32>> {
        let budget = values.budget();
        let mut words = Counted::with_capacity(budget, values.len() * self.width).ok()?;
        for &value in values.iter() {
            budget.work(1).ok()?;
            self.append(value, &mut words);
        }
        Some(words)
    }

    /// As [`words_of`](Self::words_of), but it reuses the boxes' memory if the values are in the
    /// order of their ids.
    pub fn take_words_of(&mut self, values: &Counted<'b, u32>) -> Option<Counted<'b, u32>> {
        let (budget, width) = (values.budget(), self.width);
        let in_order = || values.is_sorted_by(|a, b| a < b && budget.goes_on_after(1));
        let Some(mut words) = self.boxes.take_if(|_| in_order()) else {
            return self.words_of(values);
        };
        for (position, &value) in values.iter().enumerate() {
            budget.work(1).ok()?;
            (0..width)
                .for_each(|at| words[position * width + at] = words[value as usize * width + at]);
        }
        words.truncate(values.len() * width);
        Some(words)
    }

    /// Appends the words of a chain, whose links are the boxes.
    fn append_chain(&self, mut chain: u32, words: &mut Counted<'_, u32>) {
        let (start, links) = (words.len(), self.boxes.as_ref().expect("a link is boxed"));
        while chain != END && words.budget().goes_on_after(1) {
            words.push(links[2 * chain as usize + 1]);
            chain = links[2 * chain as usize];
        }
        words[start..].reverse();
    }

    #[inline]
    pub fn append(&self, value: u32, words: &mut Counted<'_, u32>) {
        match &self.boxes {
            Some(boxes) => boxes[value as usize * self.width..][..self.width].iter(),
            None => std::slice::from_ref(&value).iter(),
        }
        .for_each(|&word| words.push(word));
    }
}

impl<'b> Answer<'b> {
    /// The words of each output on the way to the result at `position`, and how many there are.
    pub fn outputs_of(
        &self,
        position: usize,
        are_chains: bool,
    ) -> Result<(Counted<'b, u32>, usize), Error> {
        let Witnesses { derivations, outputs, unboxer } = &self.witnesses;
        let ((sequence, count), budget) = (derivations[position].outputs(), self.words.budget());
        derivations[position].cost().ok_or(Error::CostOverflow)?;
        let mut words = Counted::new(budget);
        // A limit that so many outputs must pass is the better reason to refuse them.
        let least = count.unwrap_or(MOST_ITEMS);
        budget.demand(least.saturating_mul(4 * unboxer.width))?;
        budget.demand_steps(least as u64)?;
        let count = count.filter(|count| count.saturating_mul(unboxer.width) <= MOST_ITEMS);
        let count = count.ok_or(Error::Capacity)?;
        let append = if are_chains { Unboxer::append_chain } else { Unboxer::append };
        outputs.read(sequence, |output| append(unboxer, output, &mut words))?;
        Ok((words, count))
    }
}

/// The results of many queries.
pub(crate) struct Answers<'b> {
    pub words: Counted<'b, u32>,
    /// For each query, where the words of its results start, and how many results it has.
    pub spans: Counted<'b, (usize, usize)>,
}
