//! A run, from its first round to its answer.
//!
//! A *round* runs the query with the domains of the function tables fixed. A lookup outside a
//! domain is a *miss*: it ends its path, and the next round has that cell too. So `insert 1 empty
//! 1` has no result in the first round, and is `true` in the second. A run on closures has just one
//! round.
//!
//! - Without tests, every cell is true, and a smaller table only gives fewer results. With tests, a
//!   round that has misses may be wrong, and nothing of it is kept but the misses.
//! - In a round without misses, each closure's last table has all that is asked of it. That round
//!   is exact.
//! - There are finitely many tables, and a domain starts afresh only when that of a smaller type
//!   has grown. So the rounds end.

use super::state::{Code, Halt, Machine, Monitor};
use crate::budget::{Budget, Counted};
use crate::decide::answer::{Answer, Unboxer, Witnesses};
use crate::decide::cursor::ROOT;
use crate::decide::question::{Question, Wanted};
use crate::decide::scheduler::Continuation;
use crate::statistics::Ledger;
use consfree_plan::{ProcId, Purpose};
use std::cell::RefCell;

/// The answer, unless the monitor or a limit ends the run first.
pub(in crate::decide) fn run<'b>(
    question: &Question<'_>,
    code: &Code,
    budget: &'b Budget,
    monitor: Option<Monitor<'_>>,
    ledger: &RefCell<&mut Ledger>,
) -> Option<Answer<'b>> {
    let root = code.root(question.root);
    let mut machine = Machine::new(question, code, budget, monitor);
    let mut is_undecided = false;
    for round in 1.. {
        is_undecided = machine.run_round(root);
        machine.record_round(&mut ledger.borrow_mut());
        if machine.halt().is_some_and(|halt| halt != Halt::Overflow)
            || budget.is_halted()
            || !machine.has_misses()
        {
            break;
        }
        machine.grow_domains(round);
        machine.start_again();
    }
    machine.record_run(&mut ledger.borrow_mut());
    // The last few steps may have passed a limit.
    let has_answer = budget.look().is_ok() && machine.halt() != Some(Halt::Refused);
    let answer = has_answer.then(|| machine.into_answer(root, budget))??;
    Some(Answer { is_undecided, ..answer })
}

impl Machine<'_> {
    /// Runs one round, and tells whether `true` is wanted and only undecided tests withhold it.
    pub(super) fn run_round(&mut self, root: ProcId) -> bool {
        self.pass(self.arguments);
        let (goal, point) = self.ask(root, Continuation::Ignore);
        self.scheduler.set_root(goal);
        self.run_to_completion(point);
        let is_in_doubt = matches!(self.wanted, Wanted::True)
            && self.undecided > 0
            && self.goes_on()
            && !self.has_misses()
            && !self.scheduler.results(goal).contains(&1);
        is_in_doubt && self.might_accept(root)
    }

    pub(super) fn record_round(&self, Ledger { totals, .. }: &mut Ledger) {
        totals.rounds += 1;
        if let Some(graph) = &self.graph {
            totals.tables += graph.visited.entries + graph.visited.skipped;
            totals.calls += graph.visited.entries + graph.distances.times.len() as u64;
        }
        totals.most_results_per_call =
            totals.most_results_per_call.max(self.scheduler.most_results());
        let most_per_cell = self.tables.iter().map(|tables| tables.most_per_cell());
        totals.most_results_per_row = most_per_cell.fold(totals.most_results_per_row, usize::max);
    }

    pub(super) fn record_run(&self, Ledger { totals, function_steps }: &mut Ledger) {
        totals.tables += self.tables.iter().map(|tables| tables.count()).sum::<u64>();
        totals.calls += self.counters.calls();
        totals.graph_steps += self.fuel.searched;
        if self.halt() != Some(Halt::Refused) {
            totals.undecided = self.undecided;
        }
        for (proc, &steps) in self.plan.procs.iter().zip(self.counters.steps().iter()) {
            if let (Some(function), Some(all)) = (proc.function, function_steps.as_mut()) {
                all[function] += steps;
            }
        }
    }

    /// Each part is freed as soon as it can be, since the answer may be as large as they are.
    fn into_answer(self, root: ProcId, budget: &Budget) -> Option<Answer<'_>> {
        let Self {
            program, layout, plan, heap, memos, stack, graph, scheduler, costs, trace, ..
        } = self;
        drop((memos, stack, graph));
        let (results, mut boxes) =
            (scheduler.into_root_results().moved_to(budget), heap.into_words());
        let mut take_boxes = |ty| Unboxer {
            width: layout.width(ty),
            boxes: layout.is_boxed(ty).then(|| {
                std::mem::replace(&mut boxes[ty], Counted::new(self.budget)).moved_to(budget)
            }),
        };
        let (ty, pays) = (plan.procs[root].result, plan.mode.purpose == Purpose::Costs);
        let mut unboxer = take_boxes(ty);
        // The boxes may be needed again for outputs.
        let words = match pays {
            true => unboxer.words_of(&results)?,
            false => unboxer.take_words_of(&results)?,
        };
        let (mut derivations, mut least_costs) = (Counted::new(budget), Counted::new(budget));
        for &result in results.iter().take_while(|_| pays) {
            budget.work(1).ok()?;
            let cheapest = costs.cheapest((ROOT, result));
            derivations.push(cheapest);
            least_costs.push(cheapest.cost());
        }
        match layout.output_chain.or(program.output).filter(|_| pays) {
            Some(output) if output == ty => {}
            Some(output) => unboxer = take_boxes(output),
            None => unboxer = Unboxer { width: 0, boxes: None },
        }
        let witnesses =
            Witnesses { derivations, outputs: costs.into_outputs().moved_to(budget), unboxer };
        let (mode, trace) = (plan.mode, trace.moved_to(budget));
        Some(Answer {
            results,
            words,
            costs: least_costs,
            is_undecided: false,
            mode,
            trace,
            witnesses,
        })
    }
}
