//! Where the tables of a call lie in its state.

use crate::decide::stack::Stack;
use crate::decide::tables::Tables;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::thresholds::{MOST_RULE_BITS, MOST_STATE_WORDS};
use consfree_plan::{Proc, Reg};

/// Calls a function whose one constant is the words of a [`Shape`] that is not long.
macro_rules! by_words {
    ($words:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $words {
            1 => $($function)::+::<1>($($argument),*),
            2 => $($function)::+::<2>($($argument),*),
            4 => $($function)::+::<4>($($argument),*),
            8 => $($function)::+::<8>($($argument),*),
            _ => $($function)::+::<{ consfree_plan::thresholds::MOST_STATE_WORDS }>($($argument),*),
        }
    };
}
pub(in crate::decide) use by_words;

/// The words of a state: an array, which may stay in registers, or a vector if it is [long](Shape::is_long).
pub(in crate::decide) trait State: Clone + AsRef<[u64]> + AsMut<[u64]> {
    fn zeros(words: usize) -> Self;

    /// Its words for a call that is not inlined. An array is copied, since to borrow it would keep it in memory.
    fn lent(&self) -> impl AsRef<[u64]>;

    /// Room for the [`halves`] of its words.
    fn room_for_halves(&self) -> impl AsMut<[[u32; 2]]>;
}

impl<const W: usize> State for [u64; W] {
    #[inline(always)]
    fn zeros(_: usize) -> Self {
        [0; W]
    }

    #[inline(always)]
    fn lent(&self) -> impl AsRef<[u64]> {
        *self
    }

    #[inline(always)]
    fn room_for_halves(&self) -> impl AsMut<[[u32; 2]]> {
        [[0; 2]; W]
    }
}

impl State for Vec<u64> {
    fn zeros(words: usize) -> Self {
        vec![0; words]
    }

    fn lent(&self) -> impl AsRef<[u64]> {
        self
    }

    fn room_for_halves(&self) -> impl AsMut<[[u32; 2]]> {
        vec![[0; 2]; self.len()]
    }
}

/// The size of a state.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Shape {
    /// The bits that are in use. The rest are 0.
    pub bits: u32,
    /// Its words of 64 bits: a power of two.
    pub words: u32,
}

/// A table in the state, from `bit` on. That starts a byte, so no code lies across two.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Seat {
    pub ty: TypeId,
    pub bit: u32,
}

/// A cell in the state, from `bit` on.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Cell {
    pub ty: TypeId,
    pub bit: u32,
}

impl Shape {
    /// The least that holds the tables which `proc` takes, and also any that it makes, unless they are too large.
    pub fn of(proc: &Proc, tables: &IdVec<TypeId, Tables<'_>>) -> Option<Self> {
        let made = proc.cell_proc().map(|_| proc.result);
        let fits = |ty: TypeId| {
            tables[ty].packing().bits() <= u8::BITS && length(&tables[ty]) < MOST_RULE_BITS
        };
        proc.tables.iter().map(|it| it.1).chain(made).all(fits).then_some(())?;
        let end = |(_, seat): (Reg, Seat)| seat.cell(tables[seat.ty].size(), &tables[seat.ty]).bit;
        let bits = u64::from(seats(proc, tables).last().map_or(0, end));
        let most = bits.max(made.map_or(0, |ty| length(&tables[ty])));
        let words = most.div_ceil(64).next_power_of_two();
        // Ordinary code reads a cell of any table at once, but it runs each cell of one that it makes.
        let cells = made.map_or(0, |ty| tables[ty].size().into());
        (most < MOST_RULE_BITS && words <= cells.max(MOST_STATE_WORDS as u64))
            .then_some(Self { bits: bits as u32, words: words as u32 })
    }

    /// Whether it is too long to be copied at each node. Then it passes just one, which makes a table.
    pub fn is_long(words: u32) -> bool {
        words as usize > MOST_STATE_WORDS
    }
}

impl Seat {
    pub fn cell(self, position: u32, tables: &Tables<'_>) -> Cell {
        Cell { ty: self.ty, bit: self.bit + position * tables.packing().bits() }
    }
}

impl Cell {
    pub fn code(self, state: &[u64], tables: &Tables<'_>) -> u32 {
        (state[self.bit as usize / 64] >> (self.bit % 64)) as u32
            & ((1 << tables.packing().bits()) - 1)
    }
}

/// Each parameter of `proc` that is in its state. It must have a [`Shape`].
#[inline(always)]
pub(in crate::decide) fn seats(
    proc: &Proc,
    tables: &IdVec<TypeId, Tables<'_>>,
) -> impl Iterator<Item = (Reg, Seat)> {
    proc.tables.iter().scan(0, |bit, &(reg, ty)| {
        let seat = Seat { ty, bit: *bit };
        *bit += length(&tables[ty]) as u32;
        Some((reg, seat))
    })
}

/// Writes `table` into `state`, which is 0 so far from `bit` on.
#[inline(always)]
pub(in crate::decide) fn insert(state: &mut [u64], bit: u32, table: u32, tables: &Tables<'_>) {
    let words = tables.words(&table);
    if bit == 0 {
        let half = |at: usize| words.get(at).copied().unwrap_or(0);
        return (0..)
            .zip(state)
            .for_each(|(at, word)| *word = whole([half(2 * at), half(2 * at + 1)]));
    }
    for (bit, &word) in (bit as usize..).step_by(32).zip(words) {
        state[bit / 64] |= u64::from(word) << (bit % 64);
        if let Some(next) = state.get_mut(bit / 64 + 1).filter(|_| bit % 64 > 32) {
            *next |= u64::from(word) >> (64 - bit % 64);
        }
    }
}

/// The id of the table that lies in `state` from `bit` on.
#[inline(always)]
pub(in crate::decide) fn extract(state: &impl State, bit: u32, tables: &mut Tables<'_>) -> u32 {
    let (mut words, state, mut left) = (state.room_for_halves(), state.as_ref(), length(tables));
    let words = &mut words.as_mut().as_flattened_mut()[..tables.packing().words()];
    for (bit, word) in (bit as usize..).step_by(32).zip(words.iter_mut()) {
        let next = state.get(bit / 64 + 1).map_or(0, |next| next << 1 << (63 - bit % 64));
        *word = ((state[bit / 64] >> (bit % 64) | next) & ((1 << left.min(32)) - 1)) as u32;
        left = left.saturating_sub(32);
    }
    tables.intern(words)
}

/// The bits of a table, in whole bytes.
#[inline(always)]
fn length(tables: &Tables<'_>) -> u64 {
    (u64::from(tables.size()) * u64::from(tables.packing().bits())).next_multiple_of(8)
}

/// The same as `word`, in a form that needs no check of bounds.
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

pub(in crate::decide) fn halves(word: u64) -> [u32; 2] {
    [word as u32, (word >> 32) as u32]
}

pub(super) fn whole([low, high]: [u32; 2]) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}
