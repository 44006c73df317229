//! Why unfolded code stops. For example, `if Seen 3 then ..` stops with [`Stop::Read`], since the
//! branch depends on a cell of the state.

use crate::decide::cursor::Cursor;
use crate::decide::graph::{ConfigKind, Payment, StateCell, Symbolic};
use consfree_plan::ProcId;
use std::ops::ControlFlow::{self, Break, Continue};

/// Why the next op cannot just be run.
pub(super) enum Stop<'a> {
    /// It ends the path.
    End(ConfigKind),
    /// It needs the content of a cell.
    Read(StateCell),
    /// It needs to know whether a cell has a result.
    Hole(StateCell),
    /// It is a `choose`.
    Fork,
    /// It goes on with each of these alternatives.
    Each(Cursor<'a>),
    /// It calls a procedure on a state of its own, and then goes on.
    Call(ProcId, Vec<Symbolic>),
    /// It makes a tail call with a new state.
    Update(ProcId, Vec<Symbolic>),
    /// It pays, which takes this many ops.
    Pay(Payment, usize),
    /// Only ordinary code can run it.
    Leave,
    /// It needs a goal that is not yet complete.
    Later,
    /// It could be run, but the code has run for so long that it may never end.
    Pause,
}

pub(super) type Flow<'a, T = ()> = ControlFlow<Stop<'a>, T>;

/// Whether some value is an unknown table, or holds one.
pub(super) fn holds_table(values: &[Symbolic]) -> bool {
    values.iter().any(|value| !matches!(value, Symbolic::Known(_) | Symbolic::Cell(_)))
}

pub(super) fn first_cell(values: impl IntoIterator<Item = Symbolic>) -> Option<StateCell> {
    values
        .into_iter()
        .find_map(|value| if let Symbolic::Cell(cell) = value { Some(cell) } else { None })
}

/// The words of `values`, or else the stop that is needed to learn them.
pub(super) fn known<'a>(values: &[Symbolic]) -> Flow<'a, Vec<u32>> {
    let words = values
        .iter()
        .map(|&value| if let Symbolic::Known(word) = value { Some(word) } else { None });
    match words.collect() {
        Some(words) => Continue(words),
        None => Break(first_cell(values.iter().copied()).map_or(Stop::Leave, Stop::Read)),
    }
}

pub(super) fn leave_unless<'a>(may_go_on: bool) -> Flow<'a> {
    if may_go_on { Continue(()) } else { Break(Stop::Leave) }
}
