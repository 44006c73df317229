//! The rows of the table of speed, with their targets.

use super::runner::PROLOG;

#[derive(Clone, Copy)]
pub struct Workload {
    pub name: &'static str,
    pub size: u32,
    /// The first is the baseline.
    pub peers: &'static [&'static str],
    /// The most that our time may be, over the baseline's.
    pub time: Option<f64>,
    /// The same over the time of `dense`.
    pub time_over_dense: Option<f64>,
    pub memory: Option<Memory>,
    /// Whether the answer is yes or no, and the input can be altered to give the other.
    pub flips: bool,
}

/// The most that our peak memory may be.
#[derive(Clone, Copy)]
pub enum Memory {
    OverBaseline(f64),
    /// Over N bytes.
    OverInput(f64),
}

/// The target for any search whose states are sets.
pub const SETS: f64 = 4.0;
/// The target for any search whose states are functions into a small type.
const FUNCTIONS: f64 = 5.0;

const HASHED: &[&str] = &["hashed"];
const WITH_ASCENT: &[&str] = &["hashed", "ascent"];
const ALL: &[&str] = &["hashed", "ascent", "dense", PROLOG];

pub const MEASURED: &[Workload] = &[
    Workload { time_over_dense: Some(8.0), ..row("ambiguous", 400, ALL, 0.6).lean(2.0) },
    row("interleave", 1_500, ALL, 0.3).lean(2.0),
    row("scan", 5_000_000, ALL, 0.06).lean(2.0),
    row("circuit", 1_000_000, ALL, 1.25).lean(2.0),
    counting("reach", 250_000, WITH_ASCENT, 1.5).lean(3.0),
    counting("closure", 2_000, WITH_ASCENT, 2.5).lean(3.0),
    counting("points_to", 200_000, WITH_ASCENT, 2.0).lean(3.0),
    counting("permit", 200_000, HASHED, 3.0).lean(3.0),
    counting("shortest", 250_000, WITH_ASCENT, 2.0),
    counting("edit", 1_500, HASHED, 1.5),
    counting("game", 250_000, HASHED, 3.0),
    recurrence("common", 2_000, 0.5),
    recurrence("knapsack", 10_000, 0.5),
    recurrence("matrices", 300, 0.5),
    recurrence("longest_path", 500_000, 1.5),
    row("hamilton", 16, ALL, 1.25),
    row("subsets", 16, ALL, 1.5),
    row("subsets", 21, &["hashed", "ascent", "dense"], 1.5),
    row("automaton", 46, HASHED, SETS),
    row("automaton", 196, HASHED, SETS),
    row("lights", 18, HASHED, SETS),
    row("philosophers", 14, HASHED, SETS),
    row("tiling", 14, HASHED, SETS),
    row("kayles", 30, HASHED, SETS),
    row("sokoban", 6, HASHED, SETS),
    row("queens", 12, &["plain"], SETS),
    row("clique", 100, &["plain"], SETS),
    row("hanoi", 10, HASHED, FUNCTIONS),
    row("sliding", 9, HASHED, FUNCTIONS),
    row("colouring", 40, &["plain"], FUNCTIONS),
    row("coherence", 9, HASHED, FUNCTIONS),
    Workload { memory: Some(Memory::OverInput(6.0)), ..row("json", 8_000_000, &["peg"], 3.0) },
    Workload { time: None, ..row("lexer", 8_000_000, &["plain"], 0.0) },
];

/// The engine is not tuned on these, so they show how far its speed carries over.
pub const HELD_OUT: &[Workload] =
    &[row("held_out_1", 7, HASHED, SETS), row("held_out_2", 8, HASHED, FUNCTIONS)];

const fn row(name: &'static str, size: u32, peers: &'static [&'static str], time: f64) -> Workload {
    Workload {
        name,
        size,
        peers,
        time: Some(time),
        time_over_dense: None,
        memory: None,
        flips: true,
    }
}

const fn counting(
    name: &'static str,
    n: u32,
    peers: &'static [&'static str],
    time: f64,
) -> Workload {
    Workload { flips: false, ..row(name, n, peers, time) }
}

const fn recurrence(name: &'static str, n: u32, time: f64) -> Workload {
    Workload { time_over_dense: Some(10.0), ..counting(name, n, &["hashed", "dense"], time) }
}

impl Workload {
    const fn lean(self, memory_over_baseline: f64) -> Self {
        Self { memory: Some(Memory::OverBaseline(memory_over_baseline)), ..self }
    }

    /// The same job at another size, where the targets say nothing.
    pub fn resized(self, size: u32) -> Self {
        if size == self.size {
            return self;
        }
        Self { size, time: None, time_over_dense: None, memory: None, ..self }
    }
}
