//! What a search has met: each call, and each way through its clause.

use super::lists::{Cell, List, Lists};
use crate::budget::{Budget, Counted};
use crate::data::terms::{Head, Map, Term, Terms};
use crate::paper::walk::Drawn;
use consfree_ir::{Clause, Expr, FunctionId, Id, InputId, Origin, Program, ids};

ids! {
    /// A call.
    pub(super) struct GoalId;
    /// Something that happened on a way.
    pub(super) struct NoteId;
}

/// The query. It calls the entry, and applies the result to any further arguments.
pub(super) const ROOT: GoalId = GoalId(0);

pub(super) struct Record<'p, 'b> {
    pub program: &'p Program,
    pub goals: Counted<'b, Goal>,
    pub ends: Lists<'b, End<'p>>,
    pub notes: Counted<'b, Note<'p>>,
    /// The variables of each end in turn.
    pub variables: Counted<'b, Term>,
    pub listeners: Lists<'b, Listener>,
    pub answers: Lists<'b, Answer>,
    /// The answer of each goal with each value.
    pub answered: Map<'b, (GoalId, Term), Cell>,
    /// Each `match` of several arms on a list or a tuple, with its value.
    pub matches: Counted<'b, (&'p Expr, Term)>,
    /// The inputs that were used whole.
    pub inputs: Map<'b, Term, InputId>,
    /// Whether every way was followed to its end.
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The function with its arguments, in the form of a closure.
    pub call: Term,
    /// The clause that matched.
    pub clause: Option<u32>,
    pub ends: List,
    /// The tables that take its results: its own, and those of the goals that end in calling it.
    pub listeners: List,
    /// Its results, if it has a table.
    pub answers: List,
    pub has_table: bool,
}

/// Where a way through a clause ended, or had to wait.
#[derive(Clone, Copy)]
pub(super) struct End<'p> {
    pub goal: GoalId,
    /// The last expression that it came to, if any.
    pub site: Option<&'p Expr>,
    /// The last of its notes.
    pub note: Option<NoteId>,
    /// Where the values of its variables start.
    pub variables: u32,
    pub kind: Ending,
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Returned(Term),
    /// Its results are those of this call.
    TailCall(GoalId),
    /// It goes on with each result of this call.
    Call(GoalId),
    /// It goes on with the result of the test whose operand this is.
    Test(GoalId),
    /// That test has no result.
    NoVerdict(GoalId),
    NoClause,
    NoArm(Term),
    NoItem(Drawn),
    Fail,
}

#[derive(Clone, Copy)]
pub(super) struct Note<'p> {
    pub previous: Option<NoteId>,
    pub site: Option<&'p Expr>,
    pub fact: Fact,
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    /// The two sides of a comparison, and its result.
    Compared([Term; 2], Term),
    Called(GoalId, Term),
    Tested(GoalId, Term),
    Drew(Drawn, Term),
}

/// A table's claim on the results of a goal.
#[derive(Clone, Copy)]
pub(super) struct Listener {
    pub table: GoalId,
    /// The tail call by which the table came to the goal, and its listener at the caller.
    pub via: Option<(Cell, Cell)>,
}

/// A result, with the first way that gave it.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub value: Term,
    pub listener: Cell,
    pub end: Cell,
}

impl<'p, 'b> Record<'p, 'b> {
    pub fn new(program: &'p Program, budget: &'b Budget) -> Self {
        Self {
            program,
            goals: Counted::new(budget),
            ends: Lists::new(budget),
            notes: Counted::new(budget),
            variables: Counted::new(budget),
            listeners: Lists::new(budget),
            answers: Lists::new(budget),
            answered: Map::new(budget),
            matches: Counted::new(budget),
            inputs: Map::new(budget),
            is_complete: true,
        }
    }

    pub fn budget(&self) -> &'b Budget {
        self.goals.budget()
    }

    pub fn goal(&self, id: GoalId) -> &Goal {
        &self.goals[id.index()]
    }

    pub fn function(&self, id: GoalId, terms: &Terms) -> FunctionId {
        let Head::Closure(function, _) = terms.head(self.goal(id).call) else {
            unreachable!("a call has the form of a closure")
        };
        function
    }

    pub fn clause(&self, id: GoalId, terms: &Terms) -> Option<&'p Clause> {
        let clauses = &self.program.functions[self.function(id, terms)].clauses;
        self.goal(id).clause.map(|position| &clauses[position as usize])
    }

    /// The values of the variables at an end. Those that are not in scope there mean nothing.
    pub fn variables_at(&self, end: &End<'_>, terms: &Terms) -> &[Term] {
        let count = self.clause(end.goal, terms).map_or(0, |clause| clause.variables.len());
        &self.variables[end.variables as usize..][..count]
    }

    /// The notes of a way, last first.
    pub fn notes_of(&self, end: &End<'_>) -> impl Iterator<Item = (NoteId, Note<'p>)> {
        let ids = std::iter::successors(end.note, |id| self.notes[id.index()].previous);
        ids.map(|id| (id, self.notes[id.index()]))
    }

    /// Whether the goal applies a function of the prelude to data. What goes on inside is of no
    /// interest. A program that is written nowhere, as a normal form is, has no prelude.
    pub fn is_prelude(&self, id: GoalId, terms: &Terms) -> bool {
        let has_line = |id: FunctionId| {
            self.program.functions[id].clauses.first().is_some_and(|it| it.line.number > 0)
        };
        let is_data = |&value: &Term| self.program.types.order(terms.ty(value)) == 0;
        let function = self.function(id, terms);
        self.program.functions[function].origin == Origin::Written
            && !has_line(function)
            && has_line(self.function(ROOT, terms))
            && terms.children(self.goal(id).call).iter().all(is_data)
    }
}
