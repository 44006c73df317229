//! The layout of a *state*: the tables of one call, side by side as bits.
//!
//! For `go Seen Colour`, where `Seen` is a set of 10 vertices and `Colour` has 2 bits for each of
//! them, `Seen` takes bits 0 to 9 and `Colour` bits 16 to 35. [`insert`] copies an interned table
//! into a state, and [`extract`] interns one again.

use crate::decide::stack::Stack;
use crate::decide::tables::Tables;
use crate::decide::thresholds::MOST_STATE_WORDS;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{Proc, Reg};

/// A table has fewer bits than this, so that those of all the arguments of a call fit in a `u32`.
const TABLE_BITS_LIMIT: u64 = 1 << 24;

/// Calls a function that is generic in the words of a state that is not [long](StateSize::is_long).
/// Each size is compiled anew, so the rare large ones share one.
macro_rules! by_words {
    ($words:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $words {
            1 => $($function)::+::<1>($($argument),*),

            2 => $($function)::+::<2>($($argument),*),
            4 => $($function)::+::<4>($($argument),*),

            _ => $($function)::+::<{ crate::decide::thresholds::MOST_STATE_WORDS }>($($argument),*),
        }
    };
}
pub(in crate::decide) use by_words;

/// The words of a state: an array, which may stay in registers, or a vector if it is long.
pub(in crate::decide) trait State: Clone + AsRef<[u64]> + AsMut<[u64]> {}

impl<S: Clone + AsRef<[u64]> + AsMut<[u64]>> State for S {}

/// The size of a state.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) struct StateSize {
    /// The bits that are in use. The rest are 0.
    pub bits: u32,
    /// The number of 64-bit words: a power of two, but never 8.
    pub words: u32,
}

/// A table of type `ty` that starts at `bit` of the state. That is the start of a byte, so no code
/// lies across two bytes.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) struct StateTable {
    pub ty: TypeId,
    pub bit: u32,
}

/// A cell of a table of type `ty`, which starts at `bit` of the state.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) struct StateCell {
    pub ty: TypeId,
    pub bit: u32,
}

impl StateSize {
    /// The smallest state that holds the tables which `proc` takes, and any that it makes. It is
    /// `None` if they are too large for the graph.
    pub fn of(proc: &Proc, tables: &IdVec<TypeId, Tables<'_>>) -> Option<Self> {
        let made = proc.cell_proc().map(|_| proc.result);
        let fits = |ty: TypeId| {
            tables[ty].packing().bits() <= u8::BITS && length(&tables[ty]) < TABLE_BITS_LIMIT
        };
        if !proc.tables.iter().map(|it| it.1).chain(made).all(fits) {
            return None;
        }
        let end =
            |(_, slot): (Reg, StateTable)| slot.cell(tables[slot.ty].size(), &tables[slot.ty]).bit;
        let bits = u64::from(state_tables(proc, tables).last().map_or(0, end));
        let most = bits.max(made.map_or(0, |ty| length(&tables[ty])));
        let words = match most.div_ceil(64).next_power_of_two() {
            8 => MOST_STATE_WORDS as u64,
            words => words,
        };
        // A long state pays only if it makes a table, for which ordinary code would run each cell.
        let cells = made.map_or(0, |ty| tables[ty].size().into());
        (most < TABLE_BITS_LIMIT && words <= cells.max(MOST_STATE_WORDS as u64))
            .then_some(Self { bits: bits as u32, words: words as u32 })
    }

    /// Whether a state of so many words is too long to copy at each node. It then passes just one
    /// node, the rule that makes a table.
    pub fn is_long(words: u32) -> bool {
        words as usize > MOST_STATE_WORDS
    }
}

impl StateTable {
    pub fn cell(self, position: u32, tables: &Tables<'_>) -> StateCell {
        StateCell { ty: self.ty, bit: self.bit + position * tables.packing().bits() }
    }
}

impl StateCell {
    pub fn code(self, state: &[u64], tables: &Tables<'_>) -> u32 {
        (state[self.bit as usize / 64] >> (self.bit % 64)) as u32
            & ((1 << tables.packing().bits()) - 1)
    }
}

/// Each parameter of `proc` that is in its state, and where. The procedure must have a
/// [`StateSize`].
#[inline(always)]
pub(in crate::decide) fn state_tables(
    proc: &Proc,
    tables: &IdVec<TypeId, Tables<'_>>,
) -> impl Iterator<Item = (Reg, StateTable)> {
    proc.tables.iter().scan(0, |bit, &(reg, ty)| {
        let slot = StateTable { ty, bit: *bit };
        *bit += length(&tables[ty]) as u32;
        Some((reg, slot))
    })
}

/// Writes `table` into `state`, which is 0 so far from `bit` on.
#[inline(always)]
pub(in crate::decide) fn insert(state: &mut [u64], bit: u32, table: u32, tables: &Tables<'_>) {
    let words = tables.words(table);
    for (bit, &word) in (bit as usize..).step_by(32).zip(words) {
        state[bit / 64] |= u64::from(word) << (bit % 64);
        if let Some(next) = state.get_mut(bit / 64 + 1).filter(|_| bit % 64 > 32) {
            *next |= u64::from(word) >> (64 - bit % 64);
        }
    }
}

/// Interns the table that lies in `state` from `bit` on.
#[inline]
pub(in crate::decide) fn extract(state: &[u64], bit: u32, tables: &mut Tables<'_>) -> u32 {
    let mut left = length(tables);
    let words = (bit as usize..).step_by(32).take(tables.packing().words()).map(|bit| {
        let next = state.get(bit / 64 + 1).map_or(0, |next| next << 1 << (63 - bit % 64));
        let word = (state[bit / 64] >> (bit % 64) | next) & ((1 << left.min(32)) - 1);
        left = left.saturating_sub(32);
        word as u32
    });
    tables.intern(words)
}

/// The bits of a table, in whole bytes.
#[inline(always)]
fn length(tables: &Tables<'_>) -> u64 {
    (u64::from(tables.size()) * u64::from(tables.packing().bits())).next_multiple_of(8)
}

/// `word` as an index of `state`, in a form that needs no bounds check.
#[inline(always)]
pub(super) fn within(word: u32, state: &[u64]) -> usize {
    word as usize & (state.len() - 1)
}

/// Pops a state that was pushed as the [`halves`] of its words.
pub(in crate::decide) fn pop_state<const W: usize>(stack: &mut Stack<'_>) -> [u64; W] {
    let mut state = [0; W];
    state.iter_mut().rev().for_each(|word| *word = whole(stack.pop()));
    state
}

/// The low and the high half of `word`.
pub(in crate::decide) fn halves(word: u64) -> [u32; 2] {
    [word as u32, (word >> 32) as u32]
}

/// The inverse of [`halves`].
pub(super) fn whole([low, high]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
