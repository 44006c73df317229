//! A plan: procedures over registers that hold 32-bit words.
//!
//! A procedure takes the words of its arguments, and returns one word. So `swap (a, b) = (b, a)` on
//! pairs of `u8` takes two words, and returns the id of an interned pair, called a *box*.

use crate::{Extent, Gate, Op, Tuning, Unfolding};
use consfree_ir::graph::Graph;
use consfree_ir::{ExprKind, FunctionId, IdVec, Program, TypeId, Types, ids};

ids! {
    /// A procedure.
    pub struct ProcId;
    /// A register of a procedure. The parameters come first.
    pub struct Reg;
    /// A target of jumps within a procedure.
    pub struct Label;
    /// A place at which a procedure starts, or resumes after it was suspended.
    pub struct Point;
    /// A memo table.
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
    /// The results, each with its least cost and its outputs.
    Costs,
    /// The results, each with a shortest way to derive it.
    Trace,
    /// The result of a test.
    Tests,
}

/// Stands for the goal in the note of a call that left no trail.
pub const NOTE_OF_UNTRACED_CALL: u32 = u32::MAX;
/// Stands for the goal in the note of a tail call whose own notes follow in the same trail.
pub const NOTE_OF_TAIL_CALL: u32 = u32::MAX - 1;

impl Purpose {
    /// Whether `program` has a `cost!` or an `emit!`. If not, no query needs a plan for costs.
    pub fn needs_costs(program: &Program) -> bool {
        let mut expressions = program.expressions();
        expressions.any(|(_, it)| matches!(it.kind, ExprKind::Cost(_) | ExprKind::Emit(_)))
    }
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
    /// Where a run can start: the procedure of each entry, or of each test.
    pub roots: Vec<(FunctionId, ProcId)>,
    /// How the values of each function type are held, and `None` for other types.
    pub functions: IdVec<TypeId, Option<Functions>>,
    /// For each type, whether equal boxes may get different ids, since only a sample is interned.
    pub is_sampled: IdVec<TypeId, bool>,
    /// The memos.
    pub memos: IdVec<MemoId, Memo>,
    /// Where each point is.
    pub sites: IdVec<Point, Site>,
    /// The most parameters that any procedure has.
    pub most_parameters: usize,
    /// Whether any procedure is a test.
    pub has_tests: bool,
    /// Whether any aggregate runs depth first.
    pub has_loops: bool,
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
    /// At most one result, and calls that nest only a little. It runs on the native stack.
    Direct,
    /// At most one result, and no call of a goal. It runs depth first, on a stack in the heap once
    /// it is deep.
    Stacked,
    /// Each call is a *goal*: a tabled call, with a set of results and a list of consumers.
    Goal(Role),
}

/// What a goal does with its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Keeps them all. The caller sees them once the goal has no task left.
    Set,
    /// As `Set`, but under `accepts` the caller sees each result at once.
    Eager,
    /// Keeps their least upper bound. The procedure makes no choice, so its results all approximate
    /// one function.
    Joined,
    /// Gives `true` as soon as that is among them, and `false` once it cannot be.
    Test,
    /// Folds the value of each path into one total, and gives that once it waits for nothing.
    Fold,
    /// Keeps each result with its least cost.
    Paying,
}

/// A function, or a piece of glue, as code.
#[derive(Clone, Debug)]
pub struct Proc {
    /// The function whose work it does, if there is just one.
    pub function: Option<FunctionId>,
    /// The test whose operand it evaluates, which the written program need not have.
    pub aggregate: Option<consfree_ir::Aggregate>,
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
    /// What the count of iterations starts at: 0 if the first iteration is to look at the memo, else 1.
    pub first_iteration: u32,
    /// Whether a call counts as a step. A trivial call is a part of its caller's step.
    pub counted: bool,
    /// Whether a call may only run on tests that are decided, and never under an assumption: it is a
    /// strict aggregate, or a recursion that computes an `int`.
    pub is_strict: bool,
    /// The memo of its calls, if it has one.
    pub memo: Option<MemoId>,
    /// Whether a tail call of it may run as a part of the goal that makes the call.
    pub joins_caller: bool,
    /// Whether its calls are goals in a recursion that has only tail calls.
    pub only_gathers: bool,
    /// If its callers want only one of its results, whether that is the greatest or the least.
    pub keeps_greatest: Option<bool>,
    /// For a goal procedure that is only tail-called, the visited set of the first goal to call it.
    pub visits: Option<MemoId>,
    /// The parameters that tell its calls apart. The others follow from them.
    pub key: Vec<Reg>,
    /// The words of the query's arguments, in order, that the key needs to determine the others.
    pub omitted: Vec<u32>,
    /// The parameters that are tables into data, with their types.
    pub tables: Vec<(Reg, TypeId)>,
    /// What the unfolder does with a call of the procedure.
    pub unfolding: Unfolding,
    /// The entrance to the graph, if a call may run there.
    pub gate: Option<Gate>,
}

/// A memo table, whose keys are words.
#[derive(Clone, Copy, Debug)]
pub struct Memo {
    /// The number of words in a key.
    pub width: usize,
    /// Whether two bits hold each value, as they do the outcome of a call with at most one `bool`.
    pub boolean: bool,
    /// Whether the entries stay valid in the next round, since they involve no table and no goal.
    pub lasting: bool,
    /// In a recursion through an aggregate that runs depth first, the set of calls that have failed.
    pub failures: Option<MemoId>,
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
    /// Whether the procedure returns `true` at once if it resumes there with `false`.
    pub negates: bool,
}

impl Plan {
    /// The call graph.
    pub(crate) fn callees(&self) -> Graph<ProcId> {
        self.procs.iter().map(|proc| proc.ops.iter().filter_map(Op::callee).collect()).collect()
    }

    /// Whether the values of `ty` are tables whose cells have one result at most.
    pub(crate) fn has_single_cells(&self, ty: TypeId) -> bool {
        matches!(self.functions[ty], Some(Functions::Tables { single: true, .. }))
    }

    /// Whether the values of `ty` are tables into `bool`.
    pub fn is_set(&self, ty: TypeId) -> bool {
        matches!(self.functions[ty], Some(Functions::Tables { into_bool: true, .. }))
    }

    /// The types of the arguments that a function of type `ty` takes at once, and its result type.
    pub fn split(&self, types: &Types, ty: TypeId) -> (Vec<TypeId>, TypeId) {
        types.split(
            ty,
            if let Some(Functions::Tables { arity, .. }) = self.functions[ty] { arity } else { 1 },
        )
    }

    /// Adds a memo of words, which a new round empties.
    pub(crate) fn add_memo(&mut self, width: usize) -> MemoId {
        self.memos.push(Memo { width, boolean: false, lasting: false, failures: None })
    }
}

impl Style {
    /// Whether calls are goals.
    pub fn is_goal(self) -> bool {
        matches!(self, Self::Goal(_))
    }
}

impl Proc {
    /// The registers that follow the parameters of every procedure: the count of iterations, the
    /// trail, and the time of the latest call that pays.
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
            first_iteration: 0,
            counted: true,
            is_strict: false,
            memo: None,
            joins_caller: false,
            aggregate: None,
            only_gathers: false,
            keeps_greatest: None,
            visits: None,
            key: Vec::new(),
            omitted: Vec::new(),
            tables: Vec::new(),
            unfolding: Unfolding::Never,
            gate: None,
        }
    }

    /// Where the procedure goes on if the op at `at` fails, unless it fails too.
    pub fn catch(&self, at: usize) -> Option<Label> {
        if let Some(&Op::Catch(label)) = self.ops.get(at + 1) { Some(label) } else { None }
    }

    /// The register that counts iterations.
    pub fn iterations(&self) -> Reg {
        Reg(self.parameters.len() as u32)
    }

    /// The register with the notes so far if the plan is traced, or the outputs if costs are paid.
    pub fn trail(&self) -> Reg {
        Reg(self.iterations().0 + 1)
    }

    /// Whether `reg` only records how the path came here, and so is no part of its state.
    pub(crate) fn is_history(&self, reg: Reg) -> bool {
        (self.iterations().0 + 1..self.iterations().0 + Self::RESERVED).contains(&reg.0)
    }

    /// Whether a rule of the graph may make the procedure's table. The procedure then does not run,
    /// so its caller counts the step.
    pub fn makes_by_rule(&self) -> bool {
        self.gate.is_some() && self.cell_proc().is_some()
    }

    /// The procedure for the cells, if this one makes a table.
    pub fn cell_proc(&self) -> Option<ProcId> {
        if let Some(&Op::Tabulate { cell, .. }) = self.ops.last() { Some(cell) } else { None }
    }
}
