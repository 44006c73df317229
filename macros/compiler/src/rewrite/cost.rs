//! Estimates of work, by which plans are compared.
//!
//! No data is known when a program is compiled, so the estimates are for a nominal input. Only their
//! order of magnitude means anything: a scan costs more than a search, and that more than a lookup.

use consfree_ir::ids;

/// The rows of a nominal input.
pub const INPUT_ROWS: f64 = (1 << 28) as f64;
/// The rows that share a key. A filter passes one row in so many.
pub const FAN_OUT: f64 = 4.0;
/// A plan replaces one that is nearer to what was written only if it is this many times cheaper.
const GAIN: f64 = 2.0;

/// The values that a recursion reaches from one: a good part of the input.
pub const REACHED: f64 = INPUT_ROWS / (FAN_OUT * FAN_OUT * FAN_OUT * FAN_OUT * FAN_OUT);
/// The items of a list that is no input, or the rows that a selection keeps.
pub const SELECTED: f64 = REACHED / (FAN_OUT * FAN_OUT * FAN_OUT);

/// A product with no more rows than this runs as it is written.
pub const FEW_ROWS: f64 = FAN_OUT * FAN_OUT;

ids! {
    /// A predicate in one mode, planned for one [`Demand`].
    pub struct VersionId;
}

/// The calls that a predicate gets.
#[derive(Clone, PartialEq)]
pub struct Demand {
    pub calls: f64,
    /// For each given column, how many values it has among the calls.
    pub values: Vec<f64>,
    /// For each given column, whether it is an input.
    pub is_input: Vec<bool>,
}

/// The steps of some code over all its calls, with those of all that it calls.
#[derive(Clone, Default)]
pub struct Cost {
    pub work: f64,
    /// The steps that pass results along tail calls, which one search by itself does not take.
    pub copying: f64,
    /// The part of the work that goes into scans and into products with no join in them.
    pub waste: f64,
    /// The other work of the versions that are in one recursion with this code. Those that are still
    /// being planned have none yet, so plans are compared without it.
    pub shared: f64,
    /// The logarithm of the product of all its own fan-outs, in which no rule or callee hides another.
    pub own: f64,
    /// How many of its own calls are in modes that were not written.
    pub turns: u32,
    pub uses: Vec<VersionId>,
    /// The calls of versions that are still being planned, which have cost nothing so far.
    pub pending: Vec<(VersionId, Demand)>,
}

impl Demand {
    /// At most `calls` calls. The numbers are rounded, so that few demands differ.
    pub fn new(calls: f64, columns: impl IntoIterator<Item = (f64, bool)>) -> Self {
        let columns =
            columns.into_iter().map(|(values, is_input)| (rounded(values.min(calls)), is_input));
        let (values, is_input): (Vec<_>, _) = columns.unzip();
        Self { calls: rounded(calls.min(values.iter().product())), values, is_input }
    }

    /// The demand, as something that can be hashed.
    pub fn key(&self) -> Vec<u64> {
        let numbers = self.values.iter().chain([&self.calls]).map(|it| it.to_bits());
        numbers.chain(self.is_input.iter().map(|&it| it.into())).collect()
    }

    pub fn include(&mut self, other: &Self) {
        self.calls = self.calls.max(other.calls);
        self.values.iter_mut().zip(&other.values).for_each(|(own, &it)| *own = own.max(it));
    }

    /// All the calls of a recursion that starts with these, and whose first lap makes `next`. A column
    /// that gains values on that lap goes on gaining them.
    pub fn closure(&self, next: &Self) -> Self {
        let (mut values, mut calls) = (self.values.clone(), self.calls);
        for (own, &it) in values.iter_mut().zip(&next.values).filter(|(own, it)| **own < **it) {
            let reached = if it < INPUT_ROWS { REACHED } else { it };
            (*own, calls) = (own.max(reached), calls * reached);
        }
        Self::new(calls.max(next.calls), values.into_iter().zip(self.is_input.clone()))
    }
}

impl Cost {
    /// All the steps, if `callers` different calls come from outside.
    pub fn total(&self, callers: f64) -> f64 {
        self.work + self.copying.min(callers * self.work)
    }

    pub fn add(&mut self, other: &Self) {
        self.work += other.work;
        self.copying += other.copying;
        self.waste += other.waste;
        self.shared += other.shared;
        self.own += other.own;
        self.turns += other.turns;
        self.uses.extend(&other.uses);
        other.pending.iter().for_each(|(version, demand)| self.wait_for(*version, demand));
    }

    pub fn wait_for(&mut self, version: VersionId, demand: &Demand) {
        match self.pending.iter_mut().find(|it| it.0 == version) {
            Some((_, known)) => known.include(demand),
            None => self.pending.push((version, demand.clone())),
        }
    }

    /// Removes the calls of `version`, and gives them.
    pub fn take_pending(&mut self, version: VersionId) -> Option<Demand> {
        let position = self.pending.iter().position(|it| it.0 == version)?;
        Some(self.pending.remove(position).1)
    }

    /// Whether it is clearly less than `other`, for so many `callers`.
    pub fn beats(&self, other: &Self, callers: f64) -> bool {
        let (own, theirs) = (self.total(callers), other.total(callers));
        let is_leaner = self.own + magnitude(FAN_OUT) <= other.own && self.turns <= other.turns;
        own * GAIN <= theirs || own <= theirs && is_leaner
    }
}

/// About the binary logarithm of `number`, which is at least 1. It is the same on every platform.
pub fn magnitude(number: f64) -> f64 {
    let one = 1f64.to_bits();
    (number.max(1.0).to_bits() - one) as f64 / (2f64.to_bits() - one) as f64
}

/// The nearest power of 4.
fn rounded(number: f64) -> f64 {
    4f64.powi((magnitude(number) / 2.0).round().min(128.0) as i32)
}
