//! The instructions of a procedure. Every jump goes forwards; the only loop is [`Op::Repeat`].
//!
//! [`Op::Fork`] and [`Op::Each`] are choice points: the code after one runs once for each
//! alternative. Each such *path* ends by returning a result or by failing. For example, `reach v =
//! choose v (let (^v, w) <- edges in reach w)` becomes:
//!
//! ```text
//!     Fork other
//!     Return v
//! other:
//!     row = Each (Rows of edges with the key v)
//!     w = Load row, column 1
//!     TailCall reach(w)
//! ```
//!
//! The passes of the planner learn what an op does from [`Op::effects`], which lists every op.

use crate::{KeyId, Label, MemoId, Point, ProcId, Reg};
use consfree_ir::{Aggregate, Comparison, IntType, Line, Operator, TypeId};

/// A word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The word in a register.
    Reg(Reg),
    /// A constant.
    Word(u32),
}

/// A comparison of two sequences of words, first words first.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The operator.
    pub comparison: Comparison,
    /// The left side.
    pub left: Vec<Operand>,
    /// The right side, which is as long.
    pub right: Vec<Operand>,
}

/// An integer of any type.
#[derive(Clone, Debug)]
pub struct Integer {
    /// The type, which says how the words are read.
    pub ty: IntType,
    /// One word, or two.
    pub words: Vec<Operand>,
}

/// How a procedure resumes after an op has suspended it.
#[derive(Clone, Debug)]
pub struct Resume {
    /// The point at which the procedure resumes.
    pub point: Point,
    /// The registers that are still needed there.
    pub saved: Vec<Reg>,
}

/// A word that is computed without a call, and always has a value.
#[derive(Clone, Debug)]
pub enum Source {
    /// The operand.
    Copy(Operand),
    /// The operand plus 1: the tail of a list, or the next iteration.
    Next(Operand),
    /// 1 if the condition holds, else 0.
    Holds(Condition),
    /// 0, 1 or 2, as the first integer is less than, equal to or greater than the second.
    Order([Integer; 2]),
    /// As `Order`, for two values of this type.
    OrderOfData(TypeId, [Vec<Operand>; 2]),
    /// One word of an integer, as a value of another type that holds it.
    Convert(Integer, IntType, usize),
    /// The number of items in a list of this type.
    Length(TypeId, Operand),
    /// The sum of two words: the row at a position of a list.
    Offset([Operand; 2]),
    /// The one word of an `int`, whose type is given.
    PackInt(TypeId, Vec<Operand>),
    /// One of the two words of a packed `int`.
    UnpackInt(TypeId, Operand, usize),
    /// The one word of the result of the `extern fn` at this position.
    Extern(u32, Vec<Operand>),
    /// A word of the inputs.
    Input(usize),
    /// A word of a row in an arena: the type, the row and the column.
    Load(TypeId, Operand, usize),
    /// The representative of all the rows that equal this one.
    Canonical(TypeId, Operand),
    /// The first row of a list whose item may have this key, or else its end.
    Seek(KeyId, Operand, Vec<Operand>),
    /// The id of a boxed value or a closure.
    Pack(TypeId, Vec<Operand>),

    /// A word of a boxed value or a closure: the type, the id and the column.
    Unpack(TypeId, Operand, usize),
    /// A word of an argument in a domain: the type of the tables, the position and the column.
    Argument(TypeId, Operand, usize),
    /// The position of an argument that is in the domain of this type.
    Position(TypeId, Vec<Operand>),
    /// The *producer*: the goal from which the latest result was taken.
    Producer,
    /// 1 if the second word is a result of a complete goal, whose id is one less than the first. It
    /// is 0 if not, or if the first is 0.
    Contains([Operand; 2]),
    /// In a traced plan, a trail extended by a note of two words.
    Note([Operand; 3]),
    /// The cost so far, as the id of a time on the engine's agenda.
    Now,
    /// The outputs so far of the goal that this call works for.
    Outputs,
    /// A sequence of outputs, extended by one output.
    Output([Operand; 2]),
    /// A sequence of outputs, extended by those that derive this result of the producer.
    Splice([Operand; 2]),
}

impl Source {
    /// Whether the word takes a few instructions, and depends on nothing that a run changes.
    pub fn only_computes(&self) -> bool {
        self.effects().is_pure
    }

    fn effects(&self) -> Effects<'static> {
        let none = Effects::default();
        match self {
            Self::Copy(_)
            | Self::Next(_)
            | Self::Holds(_)
            | Self::Order(_)
            | Self::Convert(..)
            | Self::Offset(_)
            | Self::UnpackInt(..)
            | Self::Input(_)
            | Self::Load(..)
            | Self::Canonical(..)
            | Self::Unpack(..) => Effects { is_pure: true, ..none },
            Self::Argument(..) => Effects { uses_table: true, ..none },
            Self::Producer | Self::Contains(_) => Effects { needs_scheduler: true, ..none },
            Self::Seek(..)
            | Self::OrderOfData(..)
            | Self::Length(..)
            | Self::PackInt(..)
            | Self::Extern(..)
            | Self::Pack(..)
            | Self::Position(..)
            | Self::Note(_)
            | Self::Now
            | Self::Outputs
            | Self::Output(_)
            | Self::Splice(_) => none,
        }
    }
}

/// The alternatives of an [`Op::Each`].
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Over {
    /// The results of the goal `proc`.
    Results { proc: ProcId, arguments: Vec<Operand> },
    /// The results in the cell of `table` for `argument`.
    Cell { ty: TypeId, table: Operand, argument: Vec<Operand> },
    /// The rows of `list`. With a `key`, rows whose items have another may be left out.
    Rows { ty: TypeId, list: Operand, key: Option<(KeyId, Vec<Operand>)> },
    /// The numbers from the first to before the second, of which there is at least one.
    Numbers([Operand; 2]),
    /// The results that the goal `filer` has [filed](Op::File) under `key`.
    Filed { memo: MemoId, filer: Operand, key: Vec<Operand> },
}

impl Over {
    /// Whether the alternatives are a range, so that two numbers tell which are left.
    pub fn is_fixed(&self) -> bool {
        matches!(self, Self::Rows { key: None, .. } | Self::Numbers(_))
    }
}

/// What a path pays.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Price {
    /// An unsigned integer of one word or two.
    Cost(Vec<Operand>),
    /// One output. Among derivations of equal cost, one with the fewest is taken.
    Output,
    /// The least cost of `result` of the producer, which was called at the time `since`.
    Result { since: Operand, result: Operand },
}

/// Which calls of a procedure probe its memo table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asks {
    /// Every call.
    Always,
    /// Only a sample of the calls, for as long as most probes miss.
    Sampled,
}

/// An instruction.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Op {
    /// A target of jumps.
    Label(Label),
    /// Goes to the label.
    Jump(Label),
    /// Goes to the label if the condition holds.
    Branch(Condition, Label),
    /// Goes to the label paired with the word in a sorted list, or else falls through.
    Switch(Operand, Vec<(u32, Label)>),
    /// Writes a register.
    Set(Reg, Source),
    /// Writes an `int` to `to` and the register after it, or raises an error at `line`.
    Compute { to: Reg, operator: Operator, operands: [Integer; 2], line: Line },
    /// Folds `term` into the total of the running goal, or in a procedure that is no goal into the
    /// one that is open. If it `is_boxed`, the term is the id of a tuple.
    Fold { aggregate: Aggregate, term: Integer, is_boxed: bool },
    /// Opens a total for this call.
    Open,
    /// Closes that total, and writes its result or fails.
    Close { to: Reg },
    /// Starts a loop over rows or numbers.
    Begin(Over),
    /// Writes the next alternative of that loop, or ends it and goes to `done`. A range `is_fixed`.
    Advance { to: Reg, is_fixed: bool, done: Label },
    /// Goes to the label if the op before this one has failed.
    Catch(Label),
    /// Calls `proc`, which is no goal. There is a `resume` if both procedures are stacked.
    Call { to: Reg, proc: ProcId, arguments: Vec<Operand>, resume: Option<Resume> },
    /// Returns the results of `proc`. Both procedures are stacked, or both are goals.
    TailCall { proc: ProcId, arguments: Vec<Operand> },
    /// A tail call in a plan with costs. If `proc` cannot run as a part of this goal, it falls
    /// through to an ordinary call.
    Enter { proc: ProcId, arguments: Vec<Operand>, outputs: Operand },
    /// Starts this procedure again. The last operand counts the iterations.
    Repeat(Vec<Operand>),
    /// Looks `argument` up in `table`, whose cells have one result at most.
    Cell { to: Reg, ty: TypeId, table: Operand, argument: Vec<Operand> },
    /// Returns the table of `cell`, which takes the parameters and then a position in the domain.
    Tabulate { cell: ProcId },
    /// Falls through, and on backtracking goes to `other`.
    Fork { other: Label, resume: Option<Resume> },
    /// Falls through once for each alternative.
    Each { to: Reg, over: Over, resume: Option<Resume> },
    /// Adds to the cost of the path, and suspends it until every cheaper path has run.
    Pay { price: Price, resume: Option<Resume> },
    /// Marks a place where different paths are likely to be in the same state. It is a hint for
    /// [`Op::Once`], and no finished plan has one.
    Merge,
    /// Fails if this goal has been here with the same `key`.
    Once { memo: MemoId, key: Vec<Reg> },
    /// Probes the memo table: on a hit it ends the call, and on a miss it has the result stored. A
    /// loop probes once in `period` iterations, and in its first iteration as `asks` says.
    Recall { period: u32, asks: Asks },
    /// In the first iteration, runs the call on the graph if its [gate](crate::Gate) is open.
    Search,
    /// *Files* `result`: adds it under `key` to an index of results, which [`Over::Filed`] reads.
    File { memo: MemoId, key: Vec<Operand>, result: Operand },
    /// If the producer is complete, ends this goal with its least or `greatest` result.
    Extreme { greatest: bool },
    /// Records that `trail` leads to `result`: notes if the plan is traced, and else outputs.
    Prove { trail: Operand, result: Operand },
    /// Ends the path with a result.
    Return(Operand),
    /// Ends the path without a result.
    Fail,
}

/// What the passes of the planner need to know of an op.
#[derive(Default)]
pub(crate) struct Effects<'o> {
    /// The procedure that the op runs, and its arguments.
    pub callee: Option<(ProcId, &'o [Operand])>,
    pub written: Option<Reg>,
    /// Whether the op also writes the register after that one.
    pub writes_two: bool,
    pub resume: Option<&'o Resume>,
    /// Whether control never reaches the next op.
    pub ends_path: bool,
    /// Whether the op only writes a cheap function of its operands.
    pub is_pure: bool,
    /// Whether the op is a choice point.
    pub chooses: bool,
    /// Whether the op reads or makes a function table, so that its outcome holds for one round.
    pub uses_table: bool,
    /// Whether the op depends on the running goal or on the producer. The graph knows neither, so
    /// such a procedure is never unfolded.
    pub needs_scheduler: bool,
    /// Whether the op decides when its goal is complete. Such a procedure cannot run as a part of
    /// its caller's goal.
    pub needs_own_goal: bool,
}

impl Op {
    /// The procedure that the op runs, and the arguments that it gives.
    pub fn call(&self) -> Option<(ProcId, &[Operand])> {
        self.effects().callee
    }

    /// The procedure that the op runs.
    pub fn callee(&self) -> Option<ProcId> {
        self.call().map(|(proc, _)| proc)
    }

    /// How the procedure resumes after this op has suspended it.
    pub fn resume(&self) -> Option<&Resume> {
        self.effects().resume
    }

    /// The registers that the op writes.
    pub fn written(&self) -> impl Iterator<Item = Reg> + use<> {
        let Effects { written, writes_two, .. } = self.effects();
        written.into_iter().chain(written.filter(|_| writes_two).map(|first| Reg(first.0 + 1)))
    }

    /// Whether the next op can run after this one.
    pub fn falls_through(&self) -> bool {
        !self.effects().ends_path
    }

    /// The labels that the op can jump to.
    pub fn targets(&self) -> Vec<Label> {
        if let Self::Switch(_, cases) = self {
            cases.iter().map(|&(_, label)| label).collect()
        } else if let Self::Jump(to)
        | Self::Branch(_, to)
        | Self::Fork { other: to, .. }
        | Self::Catch(to)
        | Self::Advance { done: to, .. } = *self
        {
            vec![to]
        } else {
            Vec::new()
        }
    }

    pub(crate) fn resume_mut(&mut self) -> Option<&mut Option<Resume>> {
        use Op::{Call, Each, Fork, Pay};
        let (Call { resume, .. } | Each { resume, .. } | Fork { resume, .. } | Pay { resume, .. }) =
            self
        else {
            return None;
        };
        Some(resume)
    }

    /// The properties of the op. The match is exhaustive, so a new op has to state its own.
    pub(crate) fn effects(&self) -> Effects<'_> {
        let none = Effects::default();
        match self {
            Self::Set(to, source) => Effects { written: Some(*to), ..source.effects() },
            Self::Compute { to, .. } => Effects { written: Some(*to), writes_two: true, ..none },
            Self::Fold { .. } => Effects { needs_scheduler: true, needs_own_goal: true, ..none },
            Self::Close { to } | Self::Advance { to, .. } => Effects { written: Some(*to), ..none },
            Self::Cell { to, .. } => Effects { written: Some(*to), uses_table: true, ..none },
            Self::Call { to, proc, arguments, resume } => {
                let (callee, resume) = (Some((*proc, &arguments[..])), resume.as_ref());
                Effects { callee, written: Some(*to), resume, ..none }
            }
            Self::Each { to, over, resume } => {
                let (written, resume) = (Some(*to), resume.as_ref());
                let each = Effects { written, resume, chooses: true, ..none };
                match over {
                    Over::Results { proc, arguments } => {
                        Effects { callee: Some((*proc, arguments)), ..each }
                    }
                    Over::Cell { .. } => Effects { uses_table: true, ..each },
                    Over::Filed { .. } => Effects { needs_scheduler: true, ..each },
                    Over::Rows { .. } | Over::Numbers(_) => each,
                }
            }
            Self::Fork { resume, .. } => Effects { resume: resume.as_ref(), chooses: true, ..none },
            Self::Pay { resume, .. } => Effects { resume: resume.as_ref(), ..none },
            Self::Enter { proc, arguments, .. } => {
                Effects { callee: Some((*proc, arguments)), ..none }
            }
            Self::TailCall { proc, arguments } => {
                Effects { callee: Some((*proc, arguments)), ends_path: true, ..none }
            }
            &Self::Tabulate { cell } => {
                let callee = Some((cell, &[][..]));
                Effects { callee, ends_path: true, uses_table: true, needs_own_goal: true, ..none }
            }
            Self::File { .. } => Effects { needs_scheduler: true, ..none },
            Self::Extreme { .. } => Effects { needs_scheduler: true, needs_own_goal: true, ..none },
            Self::Jump(_) | Self::Repeat(_) | Self::Return(_) | Self::Fail => {
                Effects { ends_path: true, ..none }
            }
            Self::Label(_)
            | Self::Branch(..)
            | Self::Switch(..)
            | Self::Merge
            | Self::Open
            | Self::Begin(_)
            | Self::Catch(_)
            | Self::Once { .. }
            | Self::Recall { .. }
            | Self::Search
            | Self::Prove { .. } => none,
        }
    }
}
