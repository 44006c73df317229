//! Gathers the transitions from a configuration into *cases*: terms, each with the configuration
//! that it leads to. One matcher then does the work of many reads.
//!
//! `Seen 1 && Seen 2 || Seen 3` is three reads. As a decision list it is three cases: "bits 1 and
//! 2" and "bit 3" lead to `true`, and "always" leads to `false`. A case may end at any
//! configuration, so only speed depends on how far the gathering sees.

use super::activations::Unfolder;
use super::terms::{Term, Terms};
use crate::budget::Counted;
use crate::decide::graph::Edge;
use crate::decide::graph::{
    Config, ConfigKind, Literal, Location, Span, StateCell, TERMS, Target, Transition,
};
use crate::decide::map::Map;
use crate::decide::thresholds::MOST_LOOKAHEAD;
use consfree_ir::Types;

/// Makes one node.
pub(super) struct Gatherer<'u, 'a> {
    pub unfolder: Unfolder<'u, 'a>,
    pub terms: Terms<'a>,
    /// Whether to answer `false` is as good as to fail.
    pub drops_false: bool,
}

pub(super) struct Cases<'b> {
    pub terms: Counted<'b, Term>,
    pub cases: Counted<'b, Case>,
    /// In a decision list, each read that was passed, with the position of its first case.
    pub starts: Vec<(Config, usize)>,
}

/// Where a term leads. The fields become those of an [`Edge`](crate::decide::graph::Edge).
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub to: Config,
    pub call: Option<Config>,
    pub onward: u64,
}

/// A transition that reads a cell, which is `bits` wide.
#[derive(Clone, Copy)]
pub(super) struct Read {
    cell: StateCell,
    bits: u32,
    pub branches: Span,
}

impl Cases<'_> {
    fn push(&mut self, term: Term, to: Config, call: Option<Config>, onward: u64) {
        self.terms.push(term);
        self.cases.push(Case { to, call, onward });
    }

    pub fn has_calls(&self) -> bool {
        self.cases.iter().any(|case| case.call.is_some())
    }
}

impl<'a> Gatherer<'_, 'a> {
    /// The decision list from `config`: the first case that holds is taken, and the last always
    /// holds.
    pub fn list(&mut self, mut config: Config) -> Cases<'a> {
        let mut list = self.no_cases();
        // A cycle of reads that never hold would add no case.
        for turn in 0..TERMS {
            if turn > 0 && (list.cases.len() + 1 >= TERMS || !self.unfolder.has_room_after(1)) {
                break;
            } else if let Some(read) = self.read(config) {
                if turn > 0 && list.cases.len() + read.branches.range().len() > TERMS {
                    break;
                }

                list.starts.push((config, list.cases.len()));
                config = self.add_read(&mut list, config, read);
            } else if let Some(callee) =
                self.callee(config).filter(|_| turn == 0 || list.has_calls())
            {
                let continuations = self.continuations(config, callee);
                let onward = continuations.into_iter().flatten().find(|&(_, continuation)| {
                    !self.unfolder.configs().kind(continuation).is_end()
                });
                list.push(
                    Term::TRUE,
                    callee,
                    Some(config),
                    onward.map_or(Edge::NEVER, |it| it.0.into()),
                );
                config = onward.map_or(Config::FAIL, |it| it.1);
            } else {
                break;
            }
        }
        list.push(Term::TRUE, config, None, Edge::NEVER);
        list
    }

    /// The alternatives of the choice at `root`: every case that holds is taken. Each configuration
    /// is split only once, which keeps the cases from multiplying.
    pub fn alternatives(&mut self, root: Config) -> Cases<'a> {
        let mut all = self.no_cases();
        let (mut waiting, mut split) =
            (self.unfolder.counted(), Map::new(self.unfolder.machine.budget(), 1, false));
        waiting.push((Term::TRUE, Target { config: root, is_joined: false }));
        while let Some((term, Target { config, is_joined })) = waiting.pop() {
            let may_look = self.unfolder.has_room_after(1) && !is_joined && term.may_grow();
            let is_new = split.get(&[config.0]) == 0;
            let may_split = is_new
                && (config == root || may_look && all.cases.len() + waiting.len() < MOST_LOOKAHEAD);
            let transition = if may_look || may_split {
                self.unfolder.transition(config)
            } else {
                Transition::None
            };
            let ways = self.read_of(transition).map(|read| {
                let ways = read.branches.range().map(|at| self.way(read, at));
                Vec::from_iter(ways.filter(|way| way.1.config != Config::FAIL))
            });
            match (transition, ways) {
                (Transition::Choice(branches), _) if may_split => {
                    for at in branches.range().rev() {
                        waiting.push((term, self.next(at)));
                    }
                }
                (_, Some(ways)) if may_split || ways.len() <= 1 => {
                    for (literal, next) in ways.into_iter().rev() {
                        self.terms
                            .and(term, literal)
                            .into_iter()
                            .for_each(|term| waiting.push((term, next)));
                    }
                }
                _ if config == Config::FAIL => continue,
                _ => {
                    all.push(term, config, None, Edge::NEVER);
                    continue;
                }
            }
            *split.entry(&[config.0]) = 1;
        }
        all
    }

    fn no_cases(&self) -> Cases<'a> {
        Cases { terms: self.unfolder.counted(), cases: self.unfolder.counted(), starts: Vec::new() }
    }

    /// The transition from `config`, if it reads a cell.
    pub fn read(&mut self, config: Config) -> Option<Read> {
        let transition = (self.unfolder.configs().kind(config) == ConfigKind::Read)
            .then(|| self.unfolder.transition(config))?;
        self.read_of(transition)
    }

    fn read_of(&mut self, transition: Transition) -> Option<Read> {
        let Transition::Read(cell, branches) = transition else { return None };
        self.unfolder.has_room_after(branches.range().len() / 2);
        Some(Read {
            cell,
            bits: self.unfolder.machine.tables()[cell.ty].packing().bits(),
            branches,
        })
    }

    /// The literal of one branch of a read, and where it leads.
    pub fn way(&mut self, Read { cell, bits, .. }: Read, branch: usize) -> (Literal, Target) {
        (
            Literal { cell, bits, codes: self.unfolder.configs().branches[branch].codes },
            self.next(branch),
        )
    }

    fn next(&mut self, branch: usize) -> Target {
        let next = self.unfolder.configs().branches[branch].next;
        Target { config: self.or_fail(next.config), ..next }
    }

    /// Replaces the answer `false` by a failure, if that is allowed.
    pub fn or_fail(&mut self, config: Config) -> Config {
        if self.drops_false && self.unfolder.configs().kind(config) == ConfigKind::Answer(0) {
            Config::FAIL
        } else {
            config
        }
    }

    /// Adds a case for each branch of `read` but one, and gives the configuration of that one.
    fn add_read(&mut self, list: &mut Cases<'a>, config: Config, read: Read) -> Config {
        let latest = list.cases.last().map(|case| case.to);
        let rest = self.rest(config, read.branches, latest);
        for branch in read.branches.range() {
            let (literal, Target { config: mut to, .. }) = self.way(read, branch);
            if to == rest {
                continue;
            }
            let mut term = self.terms.and(Term::TRUE, literal);
            while let Some(so_far) = term.filter(|term| term.may_grow())
                && self.unfolder.has_room_after(1)
                && let Some((literal, next)) = self.beside(to, rest)
            {
                (term, to) = (self.terms.and(so_far, literal), next);
            }
            let Some(term) = term else { continue };
            match self.call_before(to, rest) {
                Some((callee, result)) => list.push(term, callee, Some(to), result.into()),
                None => list.push(term, to, None, Edge::NEVER),
            }
        }
        rest
    }

    /// Guesses which branch of the read at `config` leads to the rest of the list. Best is one that
    /// the other branch also leads to, as in `a && b || rest`; then the next iteration of a loop.
    fn rest(&mut self, config: Config, branches: Span, latest: Option<Config>) -> Config {
        let (Location { proc, op, .. }, branches) =
            (self.unfolder.configs().location(config), branches.range());
        let rank = |&branch: &usize| {
            let (own, other) = (
                self.next(branch).config,
                self.next(branches.start + branches.end - 1 - branch).config,
            );
            let is_shared = branches.len() == 2
                && (self.beside(other, own).is_some() || self.call_before(other, own).is_some());
            let configs = self.unfolder.configs();
            let location = (configs.kind(own) == ConfigKind::Read).then(|| configs.location(own));
            (
                is_shared,
                location.map(|location| (location.proc, location.op) == (proc, op)),
                Some(own) != latest,
            )
        };
        branches.clone().max_by_key(rank).map_or(Config::FAIL, |branch| self.next(branch).config)
    }

    /// If `config` reads a cell and goes either to `rest` or to one other configuration, that
    /// configuration and its literal.
    fn beside(&mut self, config: Config, rest: Config) -> Option<(Literal, Config)> {
        let read = self.read(config)?;
        let mut others = read.branches.range().filter(|&branch| self.next(branch).config != rest);
        let branch =
            others.next().filter(|_| others.next().is_none() && read.branches.range().len() > 1)?;
        let (literal, next) = self.way(read, branch);
        Some((literal, next.config))
    }

    /// If `config` is a call after which one result leads to `rest`, its callee and that result.
    fn call_before(&mut self, config: Config, rest: Config) -> Option<(Config, bool)> {
        let callee = self.callee(config)?;
        let (result, _) =
            self.continuations(config, callee)?.into_iter().find(|it| it.1 == rest)?;
        Some((callee, result))
    }

    fn callee(&mut self, config: Config) -> Option<Config> {
        let transition = (self.unfolder.configs().kind(config) == ConfigKind::Call)
            .then(|| self.unfolder.transition(config))?;
        if let Transition::Call(callee) = transition { Some(callee) } else { None }
    }

    /// Where the code goes on after each result of `call`, if that gives a `bool`.
    fn continuations(&mut self, call: Config, callee: Config) -> Option<[(bool, Config); 2]> {
        let proc = self.unfolder.configs().location(callee).proc;
        (self.unfolder.machine.plan().procs[proc].result == Types::BOOL).then(|| {
            [false, true].map(|result| {
                let continuation = self.unfolder.continuation(call, result.into());
                (result, self.or_fail(continuation))
            })
        })
    }
}
