//! Shares the time between closures and tables.
//!
//! A run on closures that ends is exact, and is often much the quicker; but only the run on tables
//! is sure to end within the program's class. So closures go first, until they are seen to multiply,
//! to be asked for much of what their tables would hold, or to keep equal states apart. Then tables take
//! over, and now and again a fresh run on closures gets a share of their steps.

use super::answer::Answer;
use super::code::plan_afresh;
use super::machine::{self, Census, Code, Referee};
use super::question::{Question, Strategy};
use super::seeds::{Names, Survey};
use crate::Error;
use crate::budget::{Budget, Charge};
use crate::statistics::Ledger;
use consfree_plan::thresholds::{
    CELLS_PER_APPLICATION, CLOSURES_PER_ENTRY, CLOSURES_PER_WORD, FEWEST_APPLICATIONS,
    FEWEST_JUDGED_CLOSURES, FIRST_RETRY, RETRY_GROWTH, SHARE_IF_TABLES_PAY, SHARE_OTHERWISE,
    SPARE_WORDS,
};
use consfree_plan::{Functions, Mode, Optimisation, Plan};
use once_cell::unsync::OnceCell;
use std::cell::{Cell, RefCell};

pub(crate) fn decide<'b>(
    question: &Question<'_>,
    budget: &'b Budget,
    ledger: &mut Ledger,
) -> Result<Answer<'b>, Error> {
    if question.program.profile().class.is_none() {
        return Err(Error::NotConsFree);
    }
    let _input = Charge::new(budget, question.store.bytes());
    let turns = Turns { question, budget, ledger: RefCell::new(ledger), tuned: Default::default() };
    let closures_first = question.tuning.unwrap_or_default().has(Optimisation::ClosuresFirst);
    let answer = match question.strategy {
        _ if !question.program.layout().has_tables() => turns.run(Strategy::Closures, None),
        Some(strategy) => turns.run(strategy, None),
        None if closures_first => turns.alternate(),
        None => turns.run(Strategy::Tables, None),
    };
    budget.verdict()?;
    Ok(answer.expect("only a limit ends the last run without an answer"))
}

struct Turns<'q, 'b> {
    question: &'q Question<'q>,
    budget: &'b Budget,
    ledger: RefCell<&'q mut Ledger>,
    /// The code of each strategy, if the question has a tuning.
    tuned: [OnceCell<Code>; 2],
}

impl<'b> Turns<'_, 'b> {
    fn alternate(&self) -> Option<Answer<'b>> {
        let most = most_closures(&self.code(Strategy::Closures).plan, self.question.store.size());
        let cells = OnceCell::new();
        let suit = |census: &Census| {
            census.nesting_closures <= most && !self.tables_would_do(census, &cells)
        };
        let answer = RefCell::new(self.try_closures(&suit));
        if answer.borrow().is_some() || self.budget.is_halted() {
            return answer.into_inner();
        }
        let (start, next_retry) = (self.budget.steps(), Cell::new(FIRST_RETRY));
        let referee = |census: &Census| {
            let spent = self.budget.steps() - start;
            if spent > next_retry.get() {
                next_retry.set(spent * RETRY_GROWTH);
                self.ledger.borrow_mut().totals.turns += 1;
                let share = if census.tables_pay { SHARE_IF_TABLES_PAY } else { SHARE_OTHERWISE };
                let end = self.budget.steps() + spent / share;
                answer.replace(self.try_closures(&|_| self.budget.steps() <= end));
            }
            answer.borrow().is_none()
        };
        self.run(Strategy::Tables, Some(&referee)).or(answer.into_inner())
    }

    /// Whether tables would cost no more: closures are many and are often applied, or they key a memo
    /// and outnumber the sets. The most `cells` that a table would have are counted when that first matters.
    fn tables_would_do(&self, census: &Census, cells: &OnceCell<Option<usize>>) -> bool {
        let Question { program, store, .. } = *self.question;
        let (program, layout) = (program.ir(), program.layout());
        let survey = Survey { program, layout, store, budget: self.budget };
        let count_cells = || {
            let mut tabulated = program.types.ids().filter(|&ty| layout.is_tabulated(ty));
            tabulated.try_fold(0, |most, ty| {
                Some(
                    survey
                        .seeds(&program.types.split(ty, 1).0, 0, Names::WithSuffixes)?
                        .count()
                        .max(most),
                )
            })
        };
        let closures = census.nesting_closures as u64;
        let applications = census.applications / closures.max(1);
        let are_reused = closures >= FEWEST_JUDGED_CLOSURES && applications >= FEWEST_APPLICATIONS;
        let are_states = closures > 1 && closures <= CLOSURES_PER_ENTRY * census.entries;
        let suits = |cells: usize| {
            are_reused && cells as u64 <= CELLS_PER_APPLICATION * applications
                || are_states && cells < closures.ilog2() as usize
        };
        (are_reused || are_states)
            && survey.is_paid_for()
            && cells.get_or_init(count_cells).is_some_and(suits)
    }

    /// To run out of memory only ends this try, since tables may well need less.
    fn try_closures(&self, referee: Referee<'_>) -> Option<Answer<'b>> {
        let answer = self.run(Strategy::Closures, Some(referee));
        answer.filter(|_| !self.budget.is_halted()).or_else(|| {
            self.budget.pardon_memory();
            None
        })
    }

    /// The answer, unless the referee or a limit ends the run first.
    fn run(&self, strategy: Strategy, referee: Option<Referee<'_>>) -> Option<Answer<'b>> {
        machine::run(self.question, self.code(strategy), self.budget, referee, &self.ledger)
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

/// How many closures that can nest a run on so many words may make before tables take over.
fn most_closures(plan: &Plan, words: usize) -> usize {
    let kinds = plan.functions.iter().flatten().map(|functions| match functions {
        Functions::Closures { variants, nesting: true, .. } => {
            variants.iter().filter(|held| !held.is_empty()).count()
        }
        Functions::Closures { nesting: false, .. } | Functions::Tables { .. } => 0,
    });
    (CLOSURES_PER_WORD * (words + SPARE_WORDS)).saturating_mul(kinds.sum())
}
