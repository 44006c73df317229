//! Why unfolded code stops, and what it must know of its values to go on.

use crate::decide::cursor::Cursor;
use crate::decide::graph::{Cell, Kind, Toll, Value};
use consfree_plan::ProcId;
use std::ops::ControlFlow::{self, Break, Continue};

/// Why the next op cannot just be run.
pub(super) enum Stop<'a> {
    /// It ends the path.
    End(Kind),
    /// It needs the content of a cell.
    Read(Cell),
    /// It needs to know whether a cell has a result.
    Hole(Cell),
    Fork,
    Each(Cursor<'a>),
    /// It calls a procedure on a state of its own, and then goes on.
    Call(ProcId, Vec<Value>),
    /// The same in tail position.
    Change(ProcId, Vec<Value>),
    /// It pays, and so many ops do that.
    Pay(Toll, usize),
    Leave,
    /// It needs a goal that is not yet finished.
    Later,
    /// It could, but the code has run for long enough.
    Pause,
}

pub(super) type Flow<'a, T = ()> = ControlFlow<Stop<'a>, T>;

pub(super) fn holds_table(values: &[Value]) -> bool {
    values.iter().any(|value| !matches!(value, Value::Known(_) | Value::Cell(_)))
}

pub(super) fn first_cell(values: impl IntoIterator<Item = Value>) -> Option<Cell> {
    values
        .into_iter()
        .find_map(|value| if let Value::Cell(cell) = value { Some(cell) } else { None })
}

pub(super) fn known<'a>(values: &[Value]) -> Flow<'a, Vec<u32>> {
    let words =
        values.iter().map(|&value| if let Value::Known(word) = value { Some(word) } else { None });
    match words.collect() {
        Some(words) => Continue(words),
        None => Break(first_cell(values.iter().copied()).map_or(Stop::Leave, Stop::Read)),
    }
}

pub(super) fn leave_unless<'a>(may_go_on: bool) -> Flow<'a> {
    if may_go_on { Continue(()) } else { Break(Stop::Leave) }
}
