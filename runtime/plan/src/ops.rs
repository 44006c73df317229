//! The instructions of a procedure. Jumps all go forwards; the only loop is [`Op::Repeat`].
//!
//! [`Op::Fork`] and [`Op::Each`] are *choice points*: the code after one runs once for each
//! alternative, and each such *path* ends by giving a result or by failing.

use crate::{KeyId, Label, MemoId, Point, ProcId, Reg};
use consfree_ir::{Comparison, TypeId};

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

/// What an op needs in order to go on later.
#[derive(Clone, Debug)]
pub struct Resume {
    /// Where it goes on.
    pub point: Point,
    /// The registers that are still needed there.
    pub saved: Vec<Reg>,
}

/// A word that is computed without a call, and always has a value.
#[derive(Clone, Debug)]
pub enum Source {
    /// The operand.
    Copy(Operand),
    /// One more: the rest of a list, or the next lap.
    Next(Operand),
    /// The first less the second: the position of a row in a list.
    Distance([Operand; 2]),
    /// 1 if the condition holds, else 0.
    Holds(Condition),
    /// A word of the inputs.
    Input(usize),
    /// A word of a row in an arena: the type, the row and the column.
    Load(TypeId, Operand, usize),
    /// The row that stands for all that equal this one.
    Canonical(TypeId, Operand),
    /// The first row of a list whose item may have this key, or else its end.
    Seek(KeyId, Operand, Vec<Operand>),
    /// The id of a boxed value or a closure.
    Pack(TypeId, Vec<Operand>),
    /// The same, for a value that is only ever a result of the running goal.
    PackResult(TypeId, Vec<Operand>),
    /// A word of a boxed value or a closure: the type, the id and the column.
    Unpack(TypeId, Operand, usize),
    /// A word of an argument in a domain: the type of the tables, the position and the column.
    Argument(TypeId, Operand, usize),
    /// The position of an argument that is in the domain of this type.
    Position(TypeId, Vec<Operand>),
    /// The goal that gave the latest result.
    Giver,
    /// A trail of notes, extended by one of two words.
    Note([Operand; 3]),
    /// The moment that the agenda has reached.
    Now,
    /// The outputs so far of the goal that this call works for.
    Outputs,
    /// Some outputs, and then one more.
    Output([Operand; 2]),
    /// Some outputs, and then those on the way to this result of the giver.
    Splice([Operand; 2]),
}

impl Source {
    /// Whether it takes a few instructions, and depends on nothing that a run changes.
    pub fn only_computes(&self) -> bool {
        use Source::{Canonical, Copy, Holds, Input, Load, Next, Unpack};
        matches!(
            self,
            Copy(_) | Next(_) | Holds(_) | Input(_) | Load(..) | Canonical(..) | Unpack(..)
        )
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
    /// What the goal `filer` files under `key`.
    Filed { memo: MemoId, filer: Operand, key: Vec<Operand> },
}

impl Over {
    /// Whether the alternatives always have one source, so that two numbers tell which are left.
    pub fn is_fixed(&self) -> bool {
        matches!(self, Self::Rows { key: None, .. })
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
    /// That of `result` of the giver, which was asked for at the moment `since`.
    Result { since: Operand, result: Operand },
}

/// Which calls of a procedure ask its memo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asks {
    /// All.
    Always,
    /// Few, while it seldom has the answer.
    WhileItPays,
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
    /// Goes to the label paired with the word, in a sorted list, and otherwise carries on.
    Switch(Operand, Vec<(u32, Label)>),
    /// Writes a register.
    Set(Reg, Source),
    /// Calls `proc`, which is no goal. There is a `resume` if both procedures are stacked.
    Call { to: Reg, proc: ProcId, arguments: Vec<Operand>, resume: Option<Resume> },
    /// Has the results of `proc`. Both procedures are stacked, or both are goals.
    TailCall { proc: ProcId, arguments: Vec<Operand> },
    /// Runs the paying `proc` as a part of this goal if it can, and otherwise carries on.
    Enter { proc: ProcId, arguments: Vec<Operand>, outputs: Operand },
    /// Starts this procedure again. The last operand counts the laps.
    Repeat(Vec<Operand>),
    /// Looks `argument` up in `table`, whose cells have one result at most.
    Cell { to: Reg, ty: TypeId, table: Operand, argument: Vec<Operand> },
    /// Returns the table of `cell`, which takes the parameters and then a position in the domain.
    Tabulate { cell: ProcId },
    /// Carries on, and later goes to `other` as well.
    Fork { other: Label, resume: Option<Resume> },
    /// Carries on with each alternative.
    Each { to: Reg, over: Over, resume: Option<Resume> },
    /// Carries on once every cheaper path has run.
    Pay { price: Price, resume: Option<Resume> },
    /// Marks where different paths may well be alike. No finished plan has one.
    Merge,
    /// Fails if this goal has been here with the same `key`.
    Once { memo: MemoId, key: Vec<Reg> },
    /// Ends the call if its result is known, and otherwise has the result remembered. It does so
    /// once in `period` laps, and at the first only as `asks` says.
    Recall { period: u32, asks: Asks },
    /// At the first lap, hands the call over to the graph if the procedure's [gate](crate::Gate) is open.
    Search,
    /// Files `result` under `key`, for those who ask this goal for [`Over::Filed`].
    File { memo: MemoId, key: Vec<Operand>, result: Operand },
    /// If the giver has all its results for certain, ends this goal with the least or `greatest`.
    Extreme { greatest: bool },
    /// Records that `trail` leads to `result`: notes if the plan is traced, and else outputs.
    Prove { trail: Operand, result: Operand },
    /// Gives a result.
    Return(Operand),
    /// Gives none.
    Fail,
}

/// What an op does with control and with registers.
#[derive(Default)]
struct Effects<'o> {
    callee: Option<(ProcId, &'o [Operand])>,
    written: Option<Reg>,
    resume: Option<&'o Resume>,
    ends_path: bool,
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

    /// How the op goes on after it has suspended its procedure.
    pub fn resume(&self) -> Option<&Resume> {
        self.effects().resume
    }

    /// The register that the op writes.
    pub fn written(&self) -> Option<Reg> {
        self.effects().written
    }

    /// Whether the next op can run after this one.
    pub fn falls_through(&self) -> bool {
        !self.effects().ends_path
    }

    /// The labels that it can go to.
    pub fn targets(&self) -> Vec<Label> {
        if let Self::Switch(_, cases) = self {
            cases.iter().map(|&(_, label)| label).collect()
        } else if let Self::Jump(to) | Self::Branch(_, to) | Self::Fork { other: to, .. } = *self {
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

    fn effects(&self) -> Effects<'_> {
        let none = Effects::default();
        match self {
            &(Self::Set(to, _) | Self::Cell { to, .. }) => Effects { written: Some(to), ..none },
            Self::Call { to, proc, arguments, resume }
            | Self::Each { to, over: Over::Results { proc, arguments }, resume, .. } => {
                let (callee, resume) = (Some((*proc, &arguments[..])), resume.as_ref());
                Effects { callee, written: Some(*to), resume, ..none }
            }
            Self::Each { to, resume, .. } => {
                Effects { written: Some(*to), resume: resume.as_ref(), ..none }
            }
            Self::Fork { resume, .. } | Self::Pay { resume, .. } => {
                Effects { resume: resume.as_ref(), ..none }
            }
            Self::Enter { proc, arguments, .. } => {
                Effects { callee: Some((*proc, arguments)), ..none }
            }
            Self::TailCall { proc, arguments } => {
                Effects { callee: Some((*proc, arguments)), ends_path: true, ..none }
            }
            &Self::Tabulate { cell, .. } => {
                Effects { callee: Some((cell, &[])), ends_path: true, ..none }
            }
            Self::Jump(_) | Self::Repeat(_) | Self::Return(_) | Self::Fail => {
                Effects { ends_path: true, ..none }
            }
            Self::Label(_)
            | Self::Branch(..)
            | Self::Switch(..)
            | Self::Merge
            | Self::Once { .. }
            | Self::Recall { .. }
            | Self::Search
            | Self::File { .. }
            | Self::Extreme { .. }
            | Self::Prove { .. } => none,
        }
    }
}
