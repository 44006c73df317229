//! Picks, from all that the search has met, what stands between the query and the wanted result.

use super::lists::Cell;
use super::needs::Needs;
use super::record::{End, Ending, Fact, GoalId, Note, NoteId, ROOT, Record};
use crate::Error;
use crate::budget::Counted;
use crate::data::terms::{Map, Term, Terms};
use consfree_ir::{Expr, Types};

/// A line of the tree. The entries are in the order in which they are read.
#[derive(Clone, Copy)]
pub(super) struct Entry<'p> {
    /// The position of the call above it.
    pub parent: Option<u32>,
    /// The end of the way that it lies on. The query has none.
    pub end: Option<Cell>,
    pub site: Option<&'p Expr>,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// A call or an operand that falls short. Why it does stands beneath it.
    Call(Demand),
    /// A call that stands further up.
    Repeat(Demand),
    Stop(Cause),
}

/// A call, and the result that it should have had, unless any would have done.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    pub goal: GoalId,
    pub wanted: Option<Term>,
}

/// What stopped a way.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// Its own end: no match, `fail`, or another result.
    End,
    Compared([Term; 2], Term),
    /// A test, by its operand, with its result.
    Test(GoalId, Option<Term>),
    Prelude(Demand),
    Cycle(GoalId),
}

/// The entries for the query. `truths` are the terms of `false` and `true`.
pub(super) fn outline<'p, 'b>(
    record: &Record<'p, 'b>,
    terms: &Terms,
    truths: [Term; 2],
    wanted: Option<Term>,
) -> Result<Counted<'b, Entry<'p>>, Error> {
    let budget = record.budget();
    let mut blamer =
        Blamer { record, terms, truths, needs: Needs::default(), told: Map::new(budget) };
    // Mostly the query is just one call of the entry.
    let goal = match record.ends.iter(record.goal(ROOT).ends).next().map(|(_, end)| end.kind) {
        Some(Ending::TailCall(entry)) => entry,
        _ => ROOT,
    };
    let kind = Kind::Call(Demand { goal, wanted });
    let (mut entries, mut pending) = (Counted::<Entry<'p>>::new(budget), Counted::new(budget));
    pending.push(Entry { parent: None, end: None, site: None, kind });
    // The entry of each demand that has been opened, and the entries above the current one.
    let (mut opened, mut above) = (Map::<Demand, u32>::new(budget), Counted::<u32>::new(budget));
    let mut last_parent = Map::<Demand, Option<u32>>::new(budget);
    while let Some(mut entry) = pending.pop() {
        budget.work(1)?;
        above.truncate(above.partition_point(|&at| Some(at) <= entry.parent));
        let position = entries.len() as u32;
        if let Some(demand) = blamer.demand_of(entry.kind) {
            if last_parent.get(demand) == Some(entry.parent) {
                continue;
            }
            last_parent.set(demand, entry.parent);
            match (opened.get(demand), entry.kind) {
                (Some(at), _) if above.binary_search(&at).is_ok() => {
                    entry.kind = Kind::Stop(Cause::Cycle(demand.goal));
                }
                (Some(_), Kind::Call(_)) => entry.kind = Kind::Repeat(demand),
                (Some(_), _) => {}
                (None, _) => {
                    opened.insert(demand, position);
                    above.push(position);
                    let start = pending.len();
                    blamer.open(demand, position, &mut pending);
                    pending[start..].reverse();
                }
            }
        }
        entries.push(entry);
    }
    budget.verdict().map(|()| entries)
}

struct Blamer<'a, 'p, 'b> {
    record: &'a Record<'p, 'b>,
    terms: &'a Terms,
    truths: [Term; 2],
    needs: Needs,
    /// The entry beneath which each note was last told. Ways share their first notes.
    told: Map<'b, NoteId, u32>,
}

impl<'p> Blamer<'_, 'p, '_> {
    /// The demand whose ways stand beneath an entry.
    fn demand_of(&self, kind: Kind) -> Option<Demand> {
        match kind {
            Kind::Call(demand) => Some(demand),
            Kind::Stop(Cause::Test(goal, result)) => {
                let is_any = self.record.goal(goal).has_table;
                let wanted = Some(self.truths[1]).filter(|_| is_any);
                (result.is_none() || is_any && result != wanted).then_some(Demand { goal, wanted })
            }
            Kind::Repeat(_) | Kind::Stop(_) => None,
        }
    }

    /// Adds an entry for each thing that stopped a way of the call.
    fn open(&mut self, demand: Demand, parent: u32, entries: &mut Counted<'_, Entry<'p>>) {
        let record = self.record;
        for (cell, end) in record.ends.iter(record.goal(demand.goal).ends) {
            let own = match end.kind {
                Ending::TailCall(goal) => self.call(Demand { goal, ..demand }),
                Ending::Call(goal) if record.goal(goal).answers.is_empty() => {
                    let wanted = self.need(demand, end.site).map(|it| self.truths[usize::from(it)]);
                    self.call(Demand { goal, wanted })
                }
                Ending::Call(_) | Ending::Test(_) => continue,
                Ending::Returned(value) if demand.wanted.is_none_or(|it| it == value) => continue,
                Ending::NoVerdict(operand) => Kind::Stop(Cause::Test(operand, None)),
                _ => Kind::Stop(Cause::End),
            };
            let Some((notes, explain_all)) = self.blamed(demand, &end) else { continue };
            let entry = |site, kind| Entry { parent: Some(parent), end: Some(cell), site, kind };
            for (id, site, kind) in notes.into_iter().rev() {
                if self.told.get(id) != Some(parent) {
                    self.told.set(id, parent);
                    entries.push(entry(site, kind));
                }
            }
            if !explain_all {
                entries.push(entry(end.site, own));
            }
        }
    }

    /// The notes of a way that came out wrong, last first, and whether they say all about its end.
    /// There is no answer if a call on it also has the right result, since another way goes on there.
    #[expect(clippy::type_complexity)]
    fn blamed(
        &mut self,
        demand: Demand,
        end: &End<'p>,
    ) -> Option<(Vec<(NoteId, Option<&'p Expr>, Kind)>, bool)> {
        let (mut wrong, mut last_free) = (Vec::new(), None);
        for (id, Note { site, fact, .. }) in self.record.notes_of(end) {
            let (Fact::Compared(_, value) | Fact::Called(_, value) | Fact::Tested(_, value)) = fact
            else {
                continue;
            };
            if !self.record.budget().goes_on_after(1) || self.terms.ty(value) != Types::BOOL {
                continue;
            }
            let is_true = self.terms.is_true(value);
            let (other, need) = (self.truths[usize::from(!is_true)], self.need(demand, site));
            let kind = match fact {
                Fact::Called(goal, _) if self.record.answered.get((goal, other)).is_some() => None,
                Fact::Called(goal, _) => Some(self.call(Demand { goal, wanted: Some(other) })),
                Fact::Tested(operand, _) => Some(Kind::Stop(Cause::Test(operand, Some(value)))),
                Fact::Compared(sides, _) => Some(Kind::Stop(Cause::Compared(sides, value))),
                Fact::Drew(..) => None,
            };
            match need {
                Some(need) if need != is_true => wrong.push((id, site, kind?)),
                Some(_) => {}
                None => last_free = last_free.or(kind.map(|kind| (id, site, kind))),
            }
        }
        let is_refusal = match end.kind {
            Ending::Returned(value) => self.terms.ty(value) == Types::BOOL,
            kind => matches!(kind, Ending::Fail),
        };
        let explain_all = is_refusal && !wrong.is_empty();
        wrong.extend(last_free.filter(|_| is_refusal && wrong.is_empty()));
        Some((wrong, explain_all))
    }

    fn need(&mut self, demand: Demand, site: Option<&Expr>) -> Option<bool> {
        let wanted = demand.wanted.and_then(|it| self.terms.as_scalar(it));
        self.needs.at(self.record.clause(demand.goal, self.terms)?, site?, wanted)
    }

    fn call(&self, demand: Demand) -> Kind {
        match self.record.is_prelude(demand.goal, self.terms) {
            true => Kind::Stop(Cause::Prelude(demand)),
            false => Kind::Call(demand),
        }
    }
}
