//! A plan: procedures over registers that hold words.
//!
//! A procedure takes its arguments spread out as words, and returns one word. Its jumps all go
//! forwards; the only loop is [`Op::Repeat`].

use crate::Extent;
use consfree_ir::{Comparison, FunctionId, IdVec, TypeId, ids};

ids! {
    /// A procedure.
    pub struct ProcId;
    /// A register of a procedure. The parameters come first.
    pub struct Reg;
    /// A target of jumps within a procedure.
    pub struct Label;
    /// A place at which the scheduler can start or resume a procedure.
    pub struct Point;
    /// A table of calls, or of states already seen.
    pub struct MemoId;
}

/// Which of a program's plans is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// Whether values of tabulated types are tables. Otherwise every function is a closure.
    pub tables: bool,
    /// Whether each result records how it was found.
    pub traced: bool,
}

/// The code for one mode of one program.
#[derive(Debug)]
pub struct Plan {
    /// The mode.
    pub mode: Mode,
    /// The procedures. The first ones are the program's entries, in order.
    pub procs: IdVec<ProcId, Proc>,
    /// How the values of each function type are held, and `None` for other types.
    pub functions: IdVec<TypeId, Option<Functions>>,
    /// The memos.
    pub memos: IdVec<MemoId, Memo>,
    /// Where each point is.
    pub sites: IdVec<Point, Site>,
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
    },
    /// As a row of results for each argument in the type's domain, interned.
    Tables {
        /// Whether a row has at most one result.
        single: bool,
    },
}

/// How a procedure runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It has at most one result, and its calls nest only a little: it uses the native stack.
    Direct,
    /// It has at most one result, and runs depth first on a stack in the heap.
    Stacked,
    /// Each call is a goal, with a set of results and a list of waiters.
    Goal {
        /// Whether it makes no choice, so that its results are joined into one.
        merges: bool,
        /// Whether `accepts` may hand each result to the caller before the rest are known.
        eager: bool,
    },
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
    /// The position of each label in the code.
    pub labels: IdVec<Label, usize>,
    /// Where it starts.
    pub start: Point,
    /// What the count of laps starts at: 0 if the first lap is to look at the memo, else 1.
    pub first_lap: u32,
    /// The memo of its calls, if it has one.
    pub memo: Option<MemoId>,
    /// If it is a goal that is only called in tail position, the memo of the calls that have run
    /// as a part of the first goal to make one.
    pub visits: Option<MemoId>,
    /// The parameters that tell its calls apart. The others are the same throughout a query.
    pub key: Vec<Reg>,
}

/// A table with keys of words.
#[derive(Clone, Debug, Default)]
pub struct Memo {
    /// The words of a key.
    pub key: Vec<Extent>,
    /// Whether only a few of the possible keys are expected.
    pub sparse: bool,
    /// Whether two bits hold each value, as they do the outcome of a call with at most one `bool`.
    pub boolean: bool,
    /// Whether no table is involved, so that what it holds stays true in the next round.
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
}

/// What an op needs in order to go on later.
#[derive(Clone, Debug)]
pub struct Resume {
    /// Where it goes on.
    pub point: Point,
    /// The registers that are still needed there.
    pub saved: Vec<Reg>,
}

/// The one table that some rows read, which is into `bool`, as they are. They may have shortcuts.
#[derive(Clone, Debug)]
pub struct Reads {
    /// Its type.
    pub ty: TypeId,
    /// The parameter that holds it.
    pub table: Reg,
    /// The memo that finds the trees of shortcuts.
    pub trees: MemoId,
    /// The memo that finds the rule, where both sets are masks.
    pub rules: MemoId,
    /// The other parameters that tell calls apart.
    pub key: Vec<Reg>,
}

/// Which calls of a procedure look at its memo. A period is a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cadence {
    /// All.
    Always,
    /// Those whose lap is a multiple of the period.
    Laps(u32),
    /// One in each period, counting all the calls of the run.
    Calls(u32),
}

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
pub struct Test {
    /// The operator.
    pub comparison: Comparison,
    /// The left side.
    pub left: Vec<Operand>,
    /// The right side, which is as long.
    pub right: Vec<Operand>,
}

/// A word that is computed without a call, and always has a value.
#[derive(Clone, Debug)]
pub enum Source {
    /// The operand.
    Copy(Operand),
    /// One more: the rest of a list, or the next lap.
    Next(Operand),
    /// 1 if the test holds, else 0.
    Test(Test),
    /// A word of a row in an arena: the type, the row and the column.
    Load(TypeId, Operand, usize),
    /// The row that stands for all that equal this one.
    Canonical(TypeId, Operand),
    /// The id of a boxed value or a closure.
    Pack(TypeId, Vec<Operand>),
    /// A word of a boxed value or a closure: the type, the id and the column.
    Unpack(TypeId, Operand, usize),
    /// The goal that gave the latest result.
    Giver,
    /// A trail, extended by a note of two words.
    Note([Operand; 3]),
}

/// An instruction.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Op {
    /// A target of jumps.
    Label(Label),
    /// Goes to the label.
    Jump(Label),
    /// Goes to the label if the test holds.
    Branch(Test, Label),
    /// Goes to the label paired with the word, in a sorted list, and otherwise carries on.
    Switch(Operand, Vec<(u32, Label)>),
    /// Writes a register.
    Set(Reg, Source),
    /// Calls `proc`. There is a `resume` unless that is [`Style::Direct`]. With no result, it
    /// fails or goes to `otherwise`.
    Call {
        to: Reg,
        proc: ProcId,
        arguments: Vec<Operand>,
        resume: Option<Resume>,
        otherwise: Option<Label>,
    },
    /// Has the results of `proc`, which has the caller's style.
    TailCall { proc: ProcId, arguments: Vec<Operand> },
    /// Starts this procedure again. The last operand counts the laps, and goes to the register
    /// after the parameters.
    Repeat(Vec<Operand>),
    /// Looks `argument` up in `table`. There is a `resume` if a row can have many results.
    /// With none, it fails or goes to `otherwise`.
    Row {
        to: Reg,
        ty: TypeId,
        table: Operand,
        argument: Operand,
        resume: Option<Resume>,
        otherwise: Option<Label>,
    },
    /// Returns the table of `row`, which takes the parameters and then one argument.
    Tabulate { row: ProcId, reads: Option<Reads> },
    /// Carries on, and later goes to `other` as well.
    Fork { other: Label, resume: Option<Resume> },
    /// Marks where the operands of a `choose` meet. No finished plan has one.
    Merge,
    /// Fails if this goal has been here with the same `key`.
    Once { memo: MemoId, key: Vec<Reg> },
    /// Ends the call if its result is known, and otherwise has the result remembered.
    Recall(Cadence),
    /// Returns the set that the procedure makes, if a rule for masks has all its rows.
    ByRule(Reads),
    /// Records that `trail` leads to `result`.
    Prove { trail: Operand, result: Operand },
    /// Gives the running goal a result, and carries on.
    Answer(Operand),
    /// Gives a result.
    Return(Operand),
    /// Gives none.
    Fail,
}

impl Proc {
    /// The register that counts laps.
    pub fn laps(&self) -> Reg {
        Reg(self.parameters.len() as u32)
    }

    /// Whether it makes a table.
    pub fn makes_table(&self) -> bool {
        matches!(self.ops.last(), Some(Op::Tabulate { .. }))
    }
}

impl Op {
    /// The procedure that the op runs.
    pub fn callee(&self) -> Option<ProcId> {
        match *self {
            Self::Call { proc, .. } | Self::TailCall { proc, .. } => Some(proc),
            Self::Tabulate { row, .. } => Some(row),
            _ => None,
        }
    }

    /// How the op goes on after it has suspended its procedure.
    pub fn resume(&self) -> Option<&Resume> {
        match self {
            Self::Call { resume, .. } | Self::Row { resume, .. } | Self::Fork { resume, .. } => {
                resume.as_ref()
            }
            _ => None,
        }
    }

    /// Where the op goes, instead of failing, when it has no result.
    pub fn otherwise(&self) -> Option<Label> {
        match *self {
            Self::Call { otherwise, .. } | Self::Row { otherwise, .. } => otherwise,
            _ => None,
        }
    }

    /// The register that the op writes.
    pub fn written(&self) -> Option<Reg> {
        match *self {
            Self::Set(to, _) | Self::Call { to, .. } | Self::Row { to, .. } => Some(to),
            _ => None,
        }
    }

    /// Whether the next op can run after this one.
    pub fn falls_through(&self) -> bool {
        use Op::*;
        !matches!(self, Jump(_) | TailCall { .. } | Repeat(_) | Tabulate { .. } | Return(_) | Fail)
    }

    pub(crate) fn targets(&self) -> Vec<Label> {
        match self {
            &(Self::Jump(label) | Self::Branch(_, label) | Self::Fork { other: label, .. }) => {
                vec![label]
            }
            Self::Switch(_, cases) => cases.iter().map(|&(_, label)| label).collect(),
            _ => Vec::from_iter(self.otherwise()),
        }
    }
}
