//! Configurations, and the one *transition* that the code takes from each.
//!
//! As in supercompilation, a configuration is a place in the code with a symbolic value for each
//! live register. In `if Seen w then fail else ..` with `w = 5`, one configuration has the cell for
//! 5 in a register, and its transition has a branch for each code that the cell can hold.
//! Configurations are interned, so a loop in the code becomes a cycle in the graph.

use super::lookups::{Codes, Span};
use super::state::{StateCell, StateSize, StateTable};
use crate::budget::{Budget, Counted};
use crate::decide::map::Map;
use consfree_ir::{Id, ids};
use consfree_plan::{ProcId, Reg};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

ids! {
    /// A place in the code with the values of its live registers, or the end of a path.
    pub(in crate::decide) struct Config;
    /// A table that has not been made, or a box or a closure that holds one.
    pub(in crate::decide) struct Thunk;
}

/// What the unfolder knows of a word.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) enum Symbolic {
    Known(u32),
    /// The result in a cell of the state.
    Cell(StateCell),
    /// A table of the state.
    Table(StateTable),
    /// The table that a procedure would make.
    Delayed(Thunk),
    /// A box or a closure.
    Packed(Thunk),
    /// This column of the *typical* argument, which stands for most of a domain, or else that
    /// argument's position.
    Typical(Option<u32>),
}

/// What happens at a configuration.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) enum ConfigKind {
    /// The path ends without a result.
    Fail,
    /// A deterministic call ends with this result.
    Return(u32),
    /// The running goal gets this result.
    Answer(u32),
    /// The op reads a cell.
    Read,
    /// The op calls a procedure on a state of its own.
    Call,
    /// The procedure starts, once its table arguments have become the new state.
    Update,
    Other,
}

/// Where a configuration is in the code.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(in crate::decide) struct Location {
    pub size: StateSize,
    /// Whether the code computes one cell of a table that is being made.
    pub is_in_cell: bool,
    /// The configuration of the call into which this procedure is inlined.
    pub caller: Option<Config>,
    /// The length of that chain of callers.
    pub depth: u32,
    pub proc: ProcId,
    pub op: usize,
}

/// How the code goes on from a configuration.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Transition {
    /// There is none: the configuration is an end or an update.
    None,
    /// Only ordinary code can go on.
    Leave,
    /// Only ordinary code can go on, until some goal is complete.
    Later,
    Jump(Target),
    /// Takes the one of these [`Branch`]es that has the code in the cell.
    Read(StateCell, Span),
    /// Takes each of these branches.
    Choice(Span),
    /// Calls the procedure that starts at this configuration.
    Call(Config),
    Pay(Payment, Config),
}

/// What a path pays.
#[derive(Clone, Copy)]
pub(in crate::decide) enum Payment {
    /// The words of a cost, the higher first.
    Cost([u32; 2]),
    Output(u32),
}

/// Where a transition leads.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::decide) struct Target {
    pub config: Config,
    /// Whether the way there has a tail call of a goal. Many paths may meet at one, so it needs a
    /// node with a visited set.
    pub is_joined: bool,
}

/// One way on from a read or a choice. A choice ignores the codes.
#[derive(Clone, Copy)]
pub(in crate::decide) struct Branch {
    pub codes: Codes,
    pub next: Target,
}

pub(in crate::decide) struct Configs<'b> {
    configs: Records<'b, (ConfigKind, Option<Location>), (Reg, Symbolic)>,
    /// Each has the procedure or the type that makes it, and its [size](Self::size).
    thunks: Records<'b, (u32, u32), Symbolic>,
    transitions: Counted<'b, Option<Transition>>,
    pub branches: Counted<'b, Branch>,
    /// For a call and its result, the next configuration plus 1.
    continuations: Map<'b>,
}

/// Interns records that have a head and any number of items.
struct Records<'b, H, T> {
    heads: Counted<'b, (H, Span)>,
    items: Counted<'b, T>,
    ids: Map<'b>,
}

impl Config {
    pub const FAIL: Self = Self(0);
}

impl Location {
    /// The start of `proc`, which is inlined into nothing.
    pub fn start(proc: ProcId, size: StateSize) -> Self {
        Self { size, is_in_cell: false, caller: None, depth: 0, proc, op: 0 }
    }
}

impl<'b> Configs<'b> {
    pub fn new(budget: &'b Budget) -> Self {
        let mut all = Self {
            configs: Records::new(budget),
            thunks: Records::new(budget),
            transitions: Counted::new(budget),
            branches: Counted::new(budget),
            continuations: Map::new(budget, 2, true),
        };
        all.end(ConfigKind::Fail);
        all
    }

    /// The configuration at which a path ends in this way.
    pub fn end(&mut self, kind: ConfigKind) -> Config {
        Config(self.configs.intern((kind, None), []))
    }

    pub fn at(
        &mut self,
        kind: ConfigKind,
        location: Location,
        registers: impl Iterator<Item = (Reg, Symbolic)>,
    ) -> Config {
        Config(self.configs.intern((kind, Some(location)), registers))
    }

    pub fn kind(&self, config: Config) -> ConfigKind {
        self.configs.get(config.0).0.0
    }

    pub fn location(&self, config: Config) -> Location {
        self.configs.get(config.0).0.1.expect("an end has no location")
    }

    pub fn registers(&self, config: Config) -> &[(Reg, Symbolic)] {
        self.configs.get(config.0).1
    }

    /// The last in the chain of callers of `config`.
    pub fn outermost(&self, config: Config) -> Config {
        self.location(config).caller.map_or(config, |caller| self.outermost(caller))
    }

    /// The value that `maker`, a procedure or a type, would make of `parts`.
    pub fn thunk(&mut self, maker: u32, parts: &[Symbolic]) -> Thunk {
        let size = parts.iter().map(|&part| self.size(part)).fold(1, u32::saturating_add);
        Thunk(self.thunks.intern((maker, size), parts.iter().copied()))
    }

    /// The maker and the parts of a thunk.
    pub fn parts(&self, thunk: Thunk) -> (u32, &[Symbolic]) {
        let ((maker, _), parts) = self.thunks.get(thunk.0);
        (maker, parts)
    }

    /// How many thunks must be forced to make `value`.
    pub fn size(&self, value: Symbolic) -> u32 {
        let (Symbolic::Delayed(thunk) | Symbolic::Packed(thunk)) = value else { return 0 };
        self.thunks.get(thunk.0).0.1
    }

    pub fn transition(&self, config: Config) -> Option<Transition> {
        *self.transitions.get(config.index())?
    }

    pub fn set_transition(&mut self, config: Config, transition: Transition) {
        self.transitions.resize(self.transitions.len().max(config.index() + 1), None);
        self.transitions[config.index()] = Some(transition);
    }

    /// Where the code goes on after `call` has given `result`.
    #[inline]
    pub fn continuation(&self, call: Config, result: u32) -> Option<Config> {
        self.continuations.get(&[call.0, result]).checked_sub(1).map(Config)
    }

    pub fn set_continuation(&mut self, call: Config, result: u32, next: Config) {
        *self.continuations.entry(&[call.0, result]) = next.0 + 1;
    }

    pub(super) fn forget_transitions(&mut self) {
        self.transitions.clear();
        self.branches.clear();
        self.continuations.clear();
    }
}

impl<'b, H: Copy + PartialEq + Hash, T: PartialEq + Hash> Records<'b, H, T> {
    fn new(budget: &'b Budget) -> Self {
        let (heads, items) = (Counted::new(budget), Counted::new(budget));
        Self { heads, items, ids: Map::new(budget, 1, false) }
    }

    fn intern(&mut self, head: H, new: impl IntoIterator<Item = T>) -> u32 {
        let Self { heads, items, ids } = self;
        let (start, id) = (items.len(), heads.len() as u32);
        new.into_iter().for_each(|item| items.push(item));
        let is_equal = |other: u32| {
            let (other_head, span) = heads[other as usize];
            other_head == head && items[span.range()] == items[start..]
        };
        let hash = FxBuildHasher.hash_one((head, &items[start..]));
        if let Some(known) = ids.intern(hash as u32, id, is_equal) {
            items.truncate(start);
            return known;
        }
        heads.push((head, Span::of(start..items.len())));
        id
    }

    fn get(&self, id: u32) -> (H, &[T]) {
        let (head, span) = self.heads[id as usize];
        (head, &self.items[span.range()])
    }
}

impl ConfigKind {
    pub fn is_end(self) -> bool {
        matches!(self, Self::Fail | Self::Return(_) | Self::Answer(_))
    }
}
