//! Shares the steps of a query between its two strategies: functions as closures, and as tables.
//!
//! A run on closures that ends is exact, and is often far quicker: N continuations are linear as
//! closures and quadratic as tables. But only the run on tables is sure to end within the program's
//! class: a visited set has N! closures and 2^N tables.
//!
//! So the two are dovetailed. One *leads*, and the other has a share of its steps, such as an
//! eighth. Each time that this share has tripled, a fresh run of the other gets that many steps.
//! Whichever is better, the query then takes at most a constant times its steps. Closures lead
//! first, and hand over for good once they multiply.

use super::answer::{Answer, Answers};
use super::code::plan_afresh;
use super::machine::{self, Code, Monitor, Usage};
use super::question::{Question, Strategy};
use super::seeds::{Names, Seeder};
use super::thresholds::{
    CELLS_PER_APPLICATION, CLOSURES_PER_WORD, CONFIRMING_STEPS, LIKELY_SHARE, LINEAR_FACTOR,
    POSSIBLE_SHARE, RETRY_GROWTH, UNLIKELY_SHARE,
};
use crate::Error;
use crate::budget::{Budget, Charge, LOOK_PERIOD};
use crate::statistics::Ledger;
use consfree_plan::{Functions, Mode, Optimisation, Plan};
use std::cell::{Cell, OnceCell, RefCell};

pub(crate) fn decide<'b>(
    question: &Question<'_>,
    budget: &'b Budget,
    ledger: &mut Ledger,
) -> Result<Answer<'b>, Error> {
    if question.program.profile().class.is_none() {
        return Err(Error::NotConsFree);
    }
    let _input = Charge::new(budget, question.store.bytes());
    let (ledger, (tuned, cells)) = (RefCell::new(ledger), Default::default());
    let turns = Turns { question, budget, ledger, tuned, cells, fault: RefCell::default() };
    let closures_first = question.tuning.unwrap_or_default().has(Optimisation::ClosuresFirst);
    let answer = match question.strategy {
        _ if !question.program.layout().has_tables() => turns.run(Strategy::Closures, None),
        Some(strategy) => turns.run(strategy, None),
        None if closures_first => turns.dovetail(),
        None => turns.run(Strategy::Tables, None),
    };
    let answer = answer.or_else(|| turns.confirm_fault());
    budget.verdict()?;
    Ok(answer.expect("only a limit ends the last run without an answer"))
}

/// The answers to the `count` queries whose arguments are side by side in the store. The program has
/// no tables, so closures alone will do.
pub(crate) fn decide_each<'b>(
    question: &Question<'_>,
    count: usize,
    budget: &'b Budget,
    ledger: &mut Ledger,
) -> Result<Answers<'b>, Error> {
    let program = question.program;
    program.profile().class.ok_or(Error::NotConsFree)?;
    let _input = Charge::new(budget, question.store.bytes());
    let mode = Mode { tables: false, purpose: question.purpose() };
    let tuned = question.tuning.map(|tuning| plan_afresh(program, mode, tuning));
    let code = tuned.as_ref().unwrap_or_else(|| program.plans().code(program, mode));
    machine::run_batch(question, count, code, budget, ledger)
}

struct Turns<'q, 'b> {
    question: &'q Question<'q>,
    budget: &'b Budget,
    ledger: RefCell<&'q mut Ledger>,
    /// The code of each strategy, if the question has a tuning.
    tuned: [OnceCell<Code>; 2],
    /// The most cells that a table would have, or `None` for too many, once they are counted.
    cells: OnceCell<Option<u64>>,
    /// The error that has ended a run on tables, which no path of the query need reach.
    fault: RefCell<Option<Error>>,
}

impl<'b> Turns<'_, 'b> {
    fn dovetail(&self) -> Option<Answer<'b>> {
        let words = self.question.store.size() as u64;
        let kinds = kinds_of_closure(&self.code(Strategy::Closures).plan);
        // Tables can gain little on continuations, which take linear time and seldom key a memo.
        let share_of_tables = |usage: &Usage| {
            let is_linear = usage.steps <= LINEAR_FACTOR * words
                && usage.applications <= LINEAR_FACTOR * usage.closures;
            let share = match is_linear {
                true if LINEAR_FACTOR * usage.calls < usage.closures => UNLIKELY_SHARE,
                true => POSSIBLE_SHARE,
                false => LIKELY_SHARE,
            };
            let are_few = usage.closures <= CLOSURES_PER_WORD * kinds * words;
            (are_few && !self.tables_would_do(usage)).then_some(share)
        };
        let share_of_closures =
            |usage: &Usage| Some(if usage.is_on_graph { UNLIKELY_SHARE } else { POSSIBLE_SHARE });
        let answer = self.lead(Strategy::Closures, Strategy::Tables, &share_of_tables);
        self.unless_out_of_memory(answer).or_else(|| {
            let goes_on = !self.budget.is_halted();
            goes_on.then(|| self.lead(Strategy::Tables, Strategy::Closures, &share_of_closures))?
        })
    }

    /// Runs `leader` for as long as `share` gives a number. Now and then `other` is tried, with one
    /// step for that many of the leader's.
    fn lead(
        &self,
        leader: Strategy,
        other: Strategy,
        share: &dyn Fn(&Usage) -> Option<u64>,
    ) -> Option<Answer<'b>> {
        // A run can be stopped only when it checks its limits, so no try is shorter than that period.
        let (answer, next_try) = (RefCell::new(None), Cell::new(LOOK_PERIOD as u64));
        let monitor = |usage: &Usage| {
            let Some(share) = share(usage) else { return false };
            let steps = usage.steps / share;
            if steps >= next_try.get() {
                next_try.set(steps * RETRY_GROWTH);
                self.ledger.borrow_mut().totals.turns += 1;
                let tried = self.run(other, Some(&|own| own.steps < steps));
                answer.replace(self.unless_out_of_memory(tried));
            }
            answer.borrow().is_none()
        };
        self.run(leader, Some(&monitor)).or(answer.into_inner())
    }

    /// Whether tables would cost no more than the closures do. Either each closure is applied about
    /// as often as its table would have cells, or closures key a memo and outnumber the sets.
    fn tables_would_do(&self, &Usage { steps, closures, applications, calls, .. }: &Usage) -> bool {
        let seeder = Seeder::of(self.question, self.budget);
        if closures <= 1 || steps < seeder.cost() {
            return false;
        }
        self.cells.get_or_init(|| most_cells(seeder)).is_some_and(|cells| {
            cells <= CELLS_PER_APPLICATION * (applications / closures).saturating_sub(1)
                || closures <= calls && cells < closures.ilog2().into()
        })
    }

    /// To run out of memory ends only the latest run, since the other strategy may need less.
    fn unless_out_of_memory(&self, answer: Option<Answer<'b>>) -> Option<Answer<'b>> {
        let answer = answer.filter(|_| !self.budget.is_halted());
        self.budget.pardon_memory();
        answer
    }

    /// The answer, unless the monitor or a limit ends the run first.
    fn run(&self, strategy: Strategy, monitor: Option<Monitor<'_>>) -> Option<Answer<'b>> {
        let answer =
            machine::run(self.question, self.code(strategy), self.budget, monitor, &self.ledger);
        if strategy == Strategy::Tables
            && let Some(fault) = self.budget.take_fault()
        {
            self.fault.replace(Some(fault));
            return None;
        }
        answer
    }

    /// Tables compute cells ahead of need, and closures only what a path reaches. So closures have
    /// the last word on an error, unless they take too long. Then the error stands.
    fn confirm_fault(&self) -> Option<Answer<'b>> {
        let fault = self.fault.take().filter(|_| !self.budget.is_halted())?;
        let most = CONFIRMING_STEPS.max(RETRY_GROWTH * self.budget.steps());
        let answer = self
            .unless_out_of_memory(self.run(Strategy::Closures, Some(&|usage| usage.steps <= most)));
        if answer.is_none() {
            self.budget.halt(fault);
        }
        answer
    }

    fn code(&self, strategy: Strategy) -> &Code {
        let (program, tables) = (self.question.program, strategy == Strategy::Tables);
        let mode = Mode { tables, purpose: self.question.purpose() };
        match self.question.tuning {
            Some(tuning) => {
                self.tuned[usize::from(tables)].get_or_init(|| plan_afresh(program, mode, tuning))
            }
            None => program.plans().code(program, mode),
        }
    }
}

/// The partial applications in `plan` that capture something and could be tables.
fn kinds_of_closure(plan: &Plan) -> u64 {
    let kinds = plan.functions.iter().flatten().map(|functions| match functions {
        Functions::Closures { variants, nesting: true, .. } => {
            variants.iter().filter(|held| !held.is_empty()).count() as u64
        }
        Functions::Closures { nesting: false, .. } | Functions::Tables { .. } => 0,
    });
    kinds.sum()
}

/// The most cells that a table of any type would have, unless some domain is too large to seed.
fn most_cells(seeder: Seeder<'_>) -> Option<u64> {
    let types = &seeder.program.types;
    types.ids().filter(|&ty| seeder.layout.is_tabulated(ty)).try_fold(0, |most, ty| {
        let seeds = seeder.seeds(&types.split(ty, 1).0, 0, Names::WithSuffixes)?;
        Some(u64::max(most, seeds.count() as u64))
    })
}
