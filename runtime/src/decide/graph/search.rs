//! Runs a search on the graph, depth first, with each state held as `W` words and never interned.
//!
//! Choices and calls work alike. A node has some edges whose terms hold. The search follows the
//! first, and keeps the others in a *frame*. When that path ends, a choice takes its next edge. A
//! call does so only after the edge's [`onward`](super::Edge::onward) result, as `a || b` does
//! after `false`.
//!
//! The search knows nothing of the machine. It stops with an [`Event`] whenever it needs it.

use super::bitops::Matches;
use super::configs::{Config, Configs, Payment};
use super::nodes::{Node, Nodes, node_of};
use super::state::{halves, pop_state, whole};
use super::visited::{NO_RESULT, Outcome, Probe, Visited, VisitedId};
use crate::budget::{Budget, Counted};
use crate::decide::stack::Stack;
use crate::decide::tables::Tables;
use crate::decide::thresholds::LONGEST_CHAIN;
use consfree_ir::{IdVec, TypeId};

/// How many steps are counted before they are reported to the budget.
const STEPS_PER_REPORT: u32 = 256;
/// The edge of a frame that waits only for the result of its own node.
const NO_EDGE: u32 = u32::MAX;
/// The edge of a frame that chooses, and so waits only for the path to end.
const CHOICE: u32 = u32::MAX - 1;

pub(in crate::decide) struct Search<'b, const W: usize> {
    /// The goal that the search works for.
    goal: u32,
    /// Whether `false` would be nothing new to that goal, so that it can count as a failure.
    pub drops_false: bool,
    /// The latest result that the goal was given.
    answered: Option<u32>,
    progress: PathProgress<W>,
    /// How many nodes the path has passed since its last choice or call.
    straight: usize,
    frames: Counted<'b, SearchFrame<W>>,
    /// The paths that have reached a payment since the last event.
    pub sleepers: Counted<'b, Sleeper<W>>,
}

/// A path that is to go on once it has paid.
pub(in crate::decide) struct Sleeper<const W: usize> {
    pub payment: Payment,
    pub config: Config,
    pub state: [u64; W],
}

/// Why a search has stopped.
pub(in crate::decide) enum Event {
    /// It has steps to report, and can then go on.
    Steps,
    /// It needs the node of the configuration that it is at.
    Unknown(Config),
    /// It needs a node for some cell of the next state.
    UnknownInCell(Config),
    /// It needs to know where the code goes on after this call has given this result.
    Continuation(Config, u32),
    /// Ordinary code must take the path from here.
    Leave,
    /// The goal is to get this result, and then the search can go on.
    Answer(u32),
    /// It has no frames left, and this is the result of its path.
    End(Option<u32>),
}

/// A node that has more edges to take, or that waits for a result.
#[derive(Clone, Copy)]
struct SearchFrame<const W: usize> {
    state: [u64; W],
    /// The edges that are left.
    matches: Matches,
    /// The edge whose outcome the node waits for, or else [`NO_EDGE`] or [`CHOICE`].
    edge: u32,
    /// The table that is to get the node's own result.
    memo: Option<VisitedId>,
}

/// How far the latest path has come.
#[derive(Clone, Copy)]
enum PathProgress<const W: usize> {
    At([u64; W], Config),
    /// It is to take the next edge of this frame.
    In(SearchFrame<W>),
    Ended(Outcome),
}

/// The parts of the graph that a search uses, and its steps so far.
struct Borrowed<'v, 'b> {
    /// The node of each configuration.
    all: &'v [Node],
    nodes: &'v Nodes<'b>,
    visited: &'v mut Visited<'b>,
    steps: u32,
}

impl<const W: usize> SearchFrame<W> {
    /// Whether the node waits for a call, and takes its next edge after this `outcome`.
    #[inline(always)]
    fn goes_on_after(&self, outcome: Outcome, nodes: &Nodes<'_>) -> bool {
        nodes.edges.get(self.edge as usize).is_some_and(|edge| edge.onward == outcome)
    }
}

impl<'b, const W: usize> Search<'b, W> {
    pub fn new(budget: &'b Budget, goal: u32, drops_false: bool) -> Self {
        let (frames, sleepers) = (Counted::new(budget), Counted::new(budget));
        let progress = PathProgress::Ended(NO_RESULT);
        Self { goal, drops_false, answered: None, progress, straight: 0, frames, sleepers }
    }

    pub fn start_at(&mut self, config: Config, state: [u64; W]) {
        self.progress = PathProgress::At(state, config);
    }

    /// Where the path is, after an event that concerns its configuration.
    pub fn position(&self) -> Option<(Config, [u64; W])> {
        if let PathProgress::At(state, config) = self.progress {
            Some((config, state))
        } else {
            None
        }
    }

    /// Runs to the next event. It also gives the steps taken: about one for each edge.
    #[inline(never)]
    pub fn run(
        &mut self,
        (configs, nodes, visited): (&Configs<'b>, &Nodes<'b>, &mut Visited<'b>),
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> (Event, u32) {
        let mut graph = Borrowed { all: nodes.all(self.drops_false), nodes, visited, steps: 0 };
        while graph.steps < STEPS_PER_REPORT {
            let event = match self.progress {
                PathProgress::In(frame) => Ok(match frame.edge {
                    CHOICE => self.explore::<true>(&mut graph, frame),
                    _ => self.explore::<false>(&mut graph, frame),
                }),
                PathProgress::At(state, config) => self.pass(&mut graph, config, state, tables),
                PathProgress::Ended(outcome) => self.go_back(&mut graph, outcome, configs),
            };
            graph.steps += 1;
            match event {
                Ok(progress) => self.progress = progress,
                Err(event) => return (event, graph.steps),
            }
        }
        (Event::Steps, graph.steps)
    }

    /// The inner loop: follows edges from `frame` for as long as they lead to ends, or to nodes of the
    /// same kind. The latest frame stays off the stack, since most edges lead to a known state.
    #[inline(never)]
    fn explore<const CHOOSES: bool>(
        &mut self,
        graph: &mut Borrowed<'_, 'b>,
        frame: SearchFrame<W>,
    ) -> PathProgress<W> {
        let (Borrowed { all, nodes, visited, .. }, mut steps) = (&mut *graph, 0);
        let SearchFrame { mut state, mut matches, mut memo, .. } = frame;
        let frame = |state, matches, edge, memo| match CHOOSES {
            true => SearchFrame { state, matches, edge: CHOICE, memo: None },
            false => SearchFrame { state, matches, edge, memo },
        };
        let progress = loop {
            let mut outcome = NO_RESULT;
            if let Some(number) = nodes.bitops.take(&mut matches, &state) {
                steps += 1;
                let edge = &nodes.edges[number as usize];
                matches.bits &= if CHOOSES { !edge.duplicates } else { u64::MAX };
                let (next, config, node) = nodes.go_along(all, edge, &state);
                match (CHOOSES, node) {
                    (true, &Node::Choose(id, ref matcher))
                    | (false, &Node::Calls(id, ref matcher)) => {
                        match self.probe::<CHOOSES>(visited, id, &next) {
                            Probe::Known(known) => outcome = known,
                            Probe::New(own) => {
                                let further = nodes.bitops.matches(matcher, &next);
                                if !CHOOSES || !further.is_empty() {
                                    self.push(frame(state, matches, number, memo));
                                    (state, matches, memo) = (next, further, own);
                                }
                                if steps < STEPS_PER_REPORT {
                                    continue;
                                }
                                break PathProgress::In(frame(state, matches, NO_EDGE, memo));
                            }
                        }
                    }
                    (_, Node::Fail) => {}
                    (false, &Node::Return(result)) => outcome = result.into(),
                    (true, &Node::Pay(payment, edge)) => {
                        self.pay(all, nodes, (payment, edge), next)
                    }
                    _ => {
                        self.push(frame(state, matches, number, memo));
                        break PathProgress::At(next, config);
                    }
                }
                if CHOOSES || edge.onward == outcome {
                    continue;
                } else if edge.call.is_some() {
                    self.push(frame(state, matches, number, memo));
                    break PathProgress::Ended(outcome);
                }
                visited.remember(memo, &state, outcome);
            }
            let goes_on = |last: &&SearchFrame<W>| match CHOOSES {
                true => last.edge == CHOICE,
                false => last.goes_on_after(outcome, nodes),
            };
            let Some(last) =
                self.frames.last().filter(|it| goes_on(it) && steps < STEPS_PER_REPORT)
            else {
                break PathProgress::Ended(outcome);
            };
            (state, matches, memo) = (last.state, last.matches, last.memo);
            self.frames.pop();
        };
        (graph.steps, self.straight) = (graph.steps + steps, 0);
        progress
    }

    /// Hands the `outcome` of a path to the latest frame.
    fn go_back(
        &mut self,
        graph: &mut Borrowed<'_, 'b>,
        outcome: Outcome,
        configs: &Configs<'_>,
    ) -> Result<PathProgress<W>, Event> {
        let result = u32::try_from(outcome).ok();
        let frame = self.frames.last_mut().ok_or(Event::End(result))?;
        let call = graph.nodes.edges.get(frame.edge as usize).and_then(|edge| edge.call);
        let progress = match call.zip(result) {
            _ if frame.edge == CHOICE || frame.goes_on_after(outcome, graph.nodes) => {
                PathProgress::In(*frame)
            }
            Some((call, result)) => {
                let next = configs.continuation(call, result);
                let next = next.ok_or(Event::Continuation(call, result))?;
                (frame.edge, self.straight) = (NO_EDGE, 0);
                return Ok(PathProgress::At(frame.state, next));
            }
            None => {
                graph.visited.remember(frame.memo, &frame.state, outcome);
                PathProgress::Ended(outcome)
            }
        };
        self.frames.pop();
        Ok(progress)
    }

    /// Passes one node of any kind.
    fn pass(
        &mut self,
        Borrowed { all, nodes, visited, .. }: &mut Borrowed<'_, 'b>,
        config: Config,
        mut state: [u64; W],
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<PathProgress<W>, Event> {
        self.straight += 1;
        let node = node_of(all, config);
        Ok(match *node {
            // These nodes have no memo table, so only ordinary code would notice a cycle of them.
            Node::Compare(..) | Node::First(_) | Node::Rule(..)
                if self.straight > LONGEST_CHAIN =>
            {
                return Err(Event::Leave);
            }
            Node::Unknown => return Err(Event::Unknown(config)),
            Node::Leave => return Err(Event::Leave),
            Node::Pay(payment, edge) => {
                self.pay(all, nodes, (payment, edge), state);
                PathProgress::Ended(NO_RESULT)
            }
            Node::Answer(result) if self.answered.replace(result) != Some(result) => {
                self.progress = PathProgress::Ended(NO_RESULT);
                return Err(Event::Answer(result));
            }
            Node::Fail | Node::Answer(_) => PathProgress::Ended(NO_RESULT),
            Node::Return(result) => PathProgress::Ended(result.into()),
            Node::Choose(id, ref matcher) | Node::Calls(id, ref matcher) => {
                let edge = if let Node::Choose(..) = node { CHOICE } else { NO_EDGE };
                match self.probe::<false>(visited, id, &state) {
                    Probe::Known(outcome) => PathProgress::Ended(outcome),
                    Probe::New(memo) => {
                        let matches = nodes.bitops.matches(matcher, &state);
                        PathProgress::In(SearchFrame { state, matches, edge, memo })
                    }
                }
            }
            Node::Compare(..) | Node::First(_) => {
                let (config, _) = nodes.pass_tests(all, config, &mut state);
                PathProgress::At(state, config)
            }
            Node::Rule(rule, next) => match nodes.apply(rule, state, tables) {
                Ok(state) => PathProgress::At(state, next),
                Err(unknown) => return Err(unknown.map_or(Event::Leave, Event::UnknownInCell)),
            },
        })
    }

    /// Keeps `frame` for later, unless it is a choice with no alternative left.
    #[inline(always)]
    fn push(&mut self, frame: SearchFrame<W>) {
        if frame.edge != CHOICE || !frame.matches.is_empty() {
            self.frames.push(frame);
        }
    }

    /// A very deep path is not backtracking but wandering through states that recur, so it is
    /// never sampled.
    #[inline(always)]
    fn probe<const IS_SET: bool>(
        &self,
        visited: &mut Visited<'_>,
        id: VisitedId,
        state: &[u64; W],
    ) -> Probe {
        visited.probe::<W, IS_SET>(id, state, self.goal, self.frames.len() < LONGEST_CHAIN)
    }

    /// Suspends a path at a payment, unless it could only wake to fail.
    #[inline(never)]
    fn pay(
        &mut self,
        all: &[Node],
        nodes: &Nodes<'_>,
        (payment, edge): (Payment, u32),
        state: [u64; W],
    ) {
        let (state, config, node) = nodes.go_along(all, &nodes.edges[edge as usize], &state);
        if !matches!(node, Node::Fail) {
            self.sleepers.push(Sleeper { payment, config, state });
        }
    }

    /// Removes each frame, oldest first. `keep` gets its words, and whether it is a choice.
    pub fn spill(&mut self, keep: &mut dyn FnMut(&[&[u32]], bool)) {
        let budget = self.frames.budget();
        for frame in self.frames.iter().take_while(|_| budget.goes_on_after(1)) {
            let SearchFrame { state, matches: Matches { bits, first, more }, edge, memo } = *frame;
            let rest = [first, more, edge, memo.map_or(0, |id| id.0 + 1)];
            keep(&[state.map(halves).as_flattened(), &halves(bits), &rest], edge == CHOICE);
        }
        self.frames.clear();
    }

    /// Takes back one spilt frame from `stack`, which gets `result` unless it is a choice.
    pub fn restore(&mut self, stack: &mut Stack<'_>, result: u32) {
        let [first, more, edge, memo] = stack.pop();
        let matches = Matches { bits: whole(stack.pop()), first, more };
        let memo = memo.checked_sub(1).map(VisitedId);
        self.frames.push(SearchFrame { state: pop_state(stack), matches, edge, memo });
        self.progress = PathProgress::Ended(result.into());
    }
}
