//! A plan: procedures over registers that hold words.
//!
//! A procedure takes its arguments spread out as words, and returns one word.

use crate::{Extent, Gate, Op, Tuning, Unfolding};
use consfree_ir::{FunctionId, IdVec, TypeId, Types, ids};

ids! {
    /// A procedure.
    pub struct ProcId;
    /// A register of a procedure. The parameters come first.
    pub struct Reg;
    /// A target of jumps within a procedure.
    pub struct Label;
    /// A place at which a procedure can start, or go on after it was suspended.
    pub struct Point;
    /// A memo.
    pub struct MemoId;
}

/// Which of a program's plans is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// Whether values of tabulated types are tables. Otherwise every function is a closure.
    pub tables: bool,
    /// What the plan finds.
    pub purpose: Purpose,
}

/// What a plan finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The results of an entry.
    Results,
    /// Those, each with its least cost and its outputs.
    Costs,
    /// Those, each with how it was first found.
    Trace,
    /// The result of a test.
    Tests,
}

impl Mode {
    /// Whether each result records how it was found.
    pub fn is_traced(self) -> bool {
        self.purpose == Purpose::Trace
    }
}

/// The code for one mode of one program.
#[derive(Debug)]
pub struct Plan {
    /// The mode.
    pub mode: Mode,
    /// The optimisations that it was made with, and is to be run with.
    pub tuning: Tuning,
    /// The procedures.
    pub procs: IdVec<ProcId, Proc>,
    /// Where a run can start: at each entry in turn, or at the test of each operand.
    pub roots: Vec<(FunctionId, ProcId)>,
    /// How the values of each function type are held, and `None` for other types.
    pub functions: IdVec<TypeId, Option<Functions>>,
    /// For each type, whether equal boxes may now and then get different ids.
    pub is_sampled: IdVec<TypeId, bool>,
    /// The memos.
    pub memos: IdVec<MemoId, Memo>,
    /// Where each point is.
    pub sites: IdVec<Point, Site>,
    /// The most parameters that any procedure has.
    pub most_parameters: usize,
    /// Whether any procedure is a test.
    pub has_tests: bool,
}

/// How the values of one function type are held.
#[derive(Clone, Debug)]
pub enum Functions {
    /// As the number of a partial application followed by the words that it holds, interned.
    Closures {
        /// The types of what each partial application holds.
        variants: Vec<Vec<TypeId>>,
        /// The number of words, to which each closure is padded.
        width: usize,
        /// Whether the type is tabulated, so that its closures may multiply without end.
        nesting: bool,
        /// The procedures that apply them.
        appliers: Vec<ProcId>,
    },
    /// As a cell of results for each argument in the type's domain, interned.
    Tables {
        /// Whether a cell has at most one result.
        single: bool,
        /// How many arguments a cell is for.
        arity: usize,
        /// Whether the results are `bool`s, so that a table is a set.
        into_bool: bool,
    },
}

/// How a procedure runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It has at most one result, and its calls nest only a little: it uses the native stack.
    Direct,
    /// It has at most one result and asks for no goal. It runs depth first, on a stack in the heap
    /// once it is deep.
    Stacked,
    /// Each call is a goal, with a set of results and a list of waiters.
    Goal(Role),
}

/// What a goal does with its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It keeps them all, and its caller sees them once it is quiet.
    Set,
    /// The same, but under `accepts` its caller sees each at once.
    Eager,
    /// It makes no choice, so they approximate one function, and it keeps their join.
    Joined,
    /// It is `true` as soon as that is among them, and `false` once it cannot be.
    Test,
    /// It keeps each with its least cost.
    Paying,
}

/// A function, or a piece of glue, as code.
#[derive(Debug)]
pub struct Proc {
    /// The function whose work it does, if there is just one.
    pub function: Option<FunctionId>,
    /// The words of the arguments.
    pub parameters: Vec<Extent>,
    /// The type of the result.
    pub result: TypeId,
    /// How it runs.
    pub style: Style,
    /// The code.
    pub ops: Vec<Op>,
    /// The number of registers.
    pub registers: usize,
    /// The most words that any op hands to the machine at once.
    pub most_operands: usize,
    /// The position of each label in the code.
    pub labels: IdVec<Label, usize>,
    /// Where it starts.
    pub start: Point,
    /// What the count of laps starts at: 0 if the first lap is to look at the memo, else 1.
    pub first_lap: u32,
    /// Whether a call is a step. One that does next to nothing is a part of its caller's step.
    pub counted: bool,
    /// The memo of its calls, if it has one.
    pub memo: Option<MemoId>,
    /// Whether a tail call of it may run as a part of the goal that makes the call.
    pub joins_caller: bool,
    /// If it is only called so, the memo of the calls made by the first goal to make one.
    pub visits: Option<MemoId>,
    /// The parameters that tell its calls apart. The others follow from them.
    pub key: Vec<Reg>,
    /// The parameters that are tables into data, with their types.
    pub tables: Vec<(Reg, TypeId)>,
    /// What becomes of a call of it when its caller is unfolded.
    pub unfolding: Unfolding,
    /// How a call finds the graph that may stand in for it.
    pub gate: Option<Gate>,
}

/// A map whose keys are words.
#[derive(Clone, Copy, Debug)]
pub struct Memo {
    /// The number of words in a key.
    pub width: usize,
    /// Whether two bits hold each value, as they do the outcome of a call with at most one `bool`.
    pub boolean: bool,
    /// Whether no table or goal is involved, so that what it holds stays true in the next round.
    pub lasting: bool,
}

/// The place of a [`Point`].
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// The procedure.
    pub proc: ProcId,
    /// The position of the op that suspended it, or `None` at the start.
    pub op: Option<usize>,
    /// How many words were saved.
    pub saved: usize,
    /// Whether, going on there with `false`, the procedure gives `true` at once.
    pub negates: bool,
}

impl Plan {
    /// Whether the values of `ty` are tables whose cells have one result at most.
    pub(crate) fn has_single_cells(&self, ty: TypeId) -> bool {
        matches!(self.functions[ty], Some(Functions::Tables { single: true, .. }))
    }

    /// Whether the values of `ty` are tables into `bool`.
    pub fn is_set(&self, ty: TypeId) -> bool {
        matches!(self.functions[ty], Some(Functions::Tables { into_bool: true, .. }))
    }

    /// The types of the arguments that a function of type `ty` takes at once, and that of what it then gives.
    pub fn split(&self, types: &Types, ty: TypeId) -> (Vec<TypeId>, TypeId) {
        types.split(
            ty,
            if let Some(Functions::Tables { arity, .. }) = self.functions[ty] { arity } else { 1 },
        )
    }

    /// Adds a memo of words, which a new round empties.
    pub(crate) fn add_memo(&mut self, width: usize) -> MemoId {
        self.memos.push(Memo { width, boolean: false, lasting: false })
    }
}

impl Style {
    /// Whether calls are goals.
    pub fn is_goal(self) -> bool {
        matches!(self, Self::Goal(_))
    }
}

impl Proc {
    /// The registers after the parameters that every procedure has: laps, trail and moment.
    pub(crate) const RESERVED: u32 = 3;

    /// A direct procedure with no labels, and no registers but those that all have.
    pub(crate) fn new(
        function: Option<FunctionId>,
        parameters: Vec<Extent>,
        result: TypeId,
        ops: Vec<Op>,
    ) -> Self {
        Self {
            function,
            registers: parameters.len() + Self::RESERVED as usize,
            parameters,
            result,
            style: Style::Direct,
            ops,
            most_operands: 0,
            labels: IdVec::default(),
            start: Point(0),
            first_lap: 0,
            counted: true,
            memo: None,
            joins_caller: false,
            visits: None,
            key: Vec::new(),
            tables: Vec::new(),
            unfolding: Unfolding::Never,
            gate: None,
        }
    }

    /// The register that counts laps.
    pub fn laps(&self) -> Reg {
        Reg(self.parameters.len() as u32)
    }

    /// The register with the notes so far if the plan is traced, or the outputs if costs are paid.
    pub fn trail(&self) -> Reg {
        Reg(self.laps().0 + 1)
    }

    /// Whether `reg` only records how the path came here, and so is no part of its state.
    pub(crate) fn is_history(&self, reg: Reg) -> bool {
        (self.laps().0 + 1..self.laps().0 + Self::RESERVED).contains(&reg.0)
    }

    /// Whether a rule may make its table. The procedure then does not run, so its caller counts the
    /// step.
    pub fn makes_by_rule(&self) -> bool {
        self.gate.is_some() && self.cell_proc().is_some()
    }

    /// The procedure for the cells, if this one makes a table.
    pub fn cell_proc(&self) -> Option<ProcId> {
        if let Some(&Op::Tabulate { cell, .. }) = self.ops.last() { Some(cell) } else { None }
    }
}
