//! Runs a search on the graph, depth first, with each state held as its words.

use super::frames::{CHOICE, Frame, NO_EDGE};
use super::marks::{Mark, Marks, NO_RESULT, Outcome, Path};
use super::nodes::{Node, Nodes, node_of};
use super::scenes::{Scene, Scenes, Toll};
use crate::budget::{Budget, Counted};
use crate::decide::stack::Stack;
use crate::decide::tables::Tables;
use consfree_ir::{IdVec, TypeId};
use consfree_plan::thresholds::{MOST_SAMPLED_FRAMES, MOST_STRAIGHT_NODES};

/// How many steps are counted before they are handed in.
const STEPS_PER_REPORT: u32 = 256;

pub(in crate::decide) struct Search<'b, const W: usize> {
    /// The goal that it works for.
    goal: u32,
    /// Whether `false` would be nothing new to that goal.
    pub drops_false: bool,
    /// The latest result that it was given.
    answered: Option<u32>,
    progress: Progress<W>,
    /// How many times in a row it has been [at](Progress::At) a scene.
    straight: u32,
    frames: Counted<'b, Frame<W>>,
    /// The paths that have come to pay since the last event.
    pub sleepers: Counted<'b, Sleeper<W>>,
}

/// A path that is to go on once it has paid.
pub(in crate::decide) struct Sleeper<const W: usize> {
    pub toll: Toll,
    pub scene: Scene,
    pub state: [u64; W],
}

/// Why a search has stopped.
pub(in crate::decide) enum Event {
    /// It has taken many steps, and can go on.
    Steps,
    /// It needs the node of the scene that it is at.
    Unknown(Scene),
    /// It needs a node for some cell of the next state.
    UnknownInCell(Scene),
    /// It needs to know what follows this call and its result.
    Sequel(Scene, u32),
    /// Ordinary code must take the path from here.
    Leave,
    /// The goal is to get this result, and then the search can go on.
    Answer(u32),
    /// It has no frames left, and this is what came of its path.
    End(Option<u32>),
}

/// How far the latest path has come.
#[derive(Clone, Copy)]
enum Progress<const W: usize> {
    At([u64; W], Scene),
    /// It is to go along the edges of this frame.
    In(Frame<W>),
    /// It has ended, with any result of a call.
    Ended(Outcome),
}

/// What a search reads, and the marks that it leaves.
struct View<'v, 'b> {
    all: &'v [Node],
    nodes: &'v Nodes<'b>,
    marks: &'v mut Marks<'b>,
    steps: u32,
}

impl<'b, const W: usize> Search<'b, W> {
    pub fn new(budget: &'b Budget, goal: u32, drops_false: bool) -> Self {
        let (progress, frames) = (Progress::Ended(NO_RESULT), Counted::new(budget));
        Self {
            goal,
            drops_false,
            answered: None,
            progress,
            straight: 0,
            frames,
            sleepers: Counted::new(budget),
        }
    }

    pub fn start_at(&mut self, scene: Scene, state: [u64; W]) {
        self.progress = Progress::At(state, scene);
    }

    /// Where its path is, after an event that concerns its scene.
    pub fn position(&self) -> Option<(Scene, [u64; W])> {
        if let Progress::At(state, scene) = self.progress { Some((scene, state)) } else { None }
    }

    /// The next event, and the steps on the way: about one for each edge.
    #[inline(never)]
    pub fn run(
        &mut self,
        (scenes, nodes, marks): (&Scenes<'b>, &Nodes<'b>, &mut Marks<'b>),
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> (Event, u32) {
        let mut view = View { all: nodes.all(self.drops_false), nodes, marks, steps: 0 };
        while view.steps < STEPS_PER_REPORT {
            let event = match self.progress {
                Progress::In(frame) if frame.edge == CHOICE => Ok(self.choose(&mut view, frame)),
                Progress::In(frame) => Ok(self.call(&mut view, frame)),
                Progress::At(state, scene) => self.pass(&mut view, scene, state, tables),
                Progress::Ended(outcome) => self.go_back(&mut view, outcome, scenes),
            };
            view.steps += 1;
            match event {
                Ok(progress) => self.progress = progress,
                Err(event) => return (event, view.steps),
            }
        }
        (Event::Steps, view.steps)
    }

    /// Goes along the edges of a choice, and on with other choices for as long as there is nothing else. The
    /// latest frame stays off the stack, since most edges lead to a state that has been seen.
    #[inline(never)]
    fn choose(&mut self, view: &mut View<'_, 'b>, frame: Frame<W>) -> Progress<W> {
        let (View { all, nodes, marks, steps: all_steps }, mut steps) = (view, 0);
        let Frame { mut state, mut holding, .. } = frame;
        let choice = |state, holding| Frame { state, holding, edge: CHOICE, marks: 0 };
        let progress = loop {
            let Some(edge) = nodes.words.take(&mut holding, &state) else {
                match self.frames.last() {
                    Some(&Frame { edge: CHOICE, state: old, holding: rest, .. })
                        if steps < STEPS_PER_REPORT =>
                    {
                        (state, holding, _) = (old, rest, self.frames.pop());
                        continue;
                    }
                    _ => break Progress::Ended(NO_RESULT),
                }
            };
            steps += 1;
            let edge = &nodes.edges[edge as usize];
            holding.bits &= !edge.twins;
            let (next, scene, node) = nodes.go_along(all, edge, &state);
            let further = match *node {
                Node::Choose(id, ref test) if marks.visit(id, &next, self.path()) => {
                    Some(nodes.words.holding(test, &next))
                }
                Node::Choose(..) | Node::Fail => continue,
                Node::Pay(toll, edge) => {
                    self.pay(all, nodes, (toll, edge), &next);
                    continue;
                }
                _ => None,
            };
            if further.is_some_and(|further| further.is_spent()) {
                continue;
            } else if !holding.is_spent() {
                self.frames.push(choice(state, holding));
            }
            let Some(further) = further else { break Progress::At(next, scene) };
            (state, holding) = (next, further);
            if steps >= STEPS_PER_REPORT {
                break Progress::In(choice(state, holding));
            }
        };
        (*all_steps, self.straight) = (*all_steps + steps, 0);
        progress
    }

    /// The same for a node that calls.
    #[inline(never)]
    fn call(&mut self, view: &mut View<'_, 'b>, frame: Frame<W>) -> Progress<W> {
        let (View { all, nodes, marks, steps: all_steps }, mut steps) = (view, 0);
        let Frame { mut state, mut holding, marks: mut own, .. } = frame;
        let progress = loop {
            let Some(number) = nodes.words.take(&mut holding, &state) else {
                break Progress::Ended(NO_RESULT);
            };
            steps += 1;
            let edge = &nodes.edges[number as usize];
            let (next, scene, node) = nodes.go_along(all, edge, &state);
            let waiting = || Frame { state, holding, edge: number, marks: own };
            let outcome = match *node {
                Node::Calls(id, ref test) => match marks.recall(id, &next, self.path()) {
                    Mark::Known(outcome) => outcome,
                    mark => {
                        self.frames.push(waiting());
                        (state, holding, own) =
                            (next, nodes.words.holding(test, &next), mark.keeper(id));
                        if steps >= STEPS_PER_REPORT {
                            break Progress::In(Frame {
                                state,
                                holding,
                                edge: NO_EDGE,
                                marks: own,
                            });
                        }
                        continue;
                    }
                },
                Node::Return(result) => result.into(),
                _ => {
                    self.frames.push(waiting());
                    break Progress::At(next, scene);
                }
            };
            if edge.onward == outcome {
                continue;
            } else if edge.call.is_some() {
                self.frames.push(waiting());
                break Progress::Ended(outcome);
            }
            marks.remember(own, &state, outcome);
            match self.frames.last() {
                Some(last) if last.goes_on_after(outcome, nodes) && steps < STEPS_PER_REPORT => {
                    (state, holding, own) = (last.state, last.holding, last.marks);
                    self.frames.pop();
                }
                _ => break Progress::Ended(outcome),
            }
        };
        (*all_steps, self.straight) = (*all_steps + steps, 0);
        progress
    }

    /// Hands the `outcome` of a path to the latest frame.
    fn go_back(
        &mut self,
        view: &mut View<'_, 'b>,
        outcome: Outcome,
        scenes: &Scenes<'_>,
    ) -> Result<Progress<W>, Event> {
        let result = u32::try_from(outcome).ok();
        let frame = self.frames.last_mut().ok_or(Event::End(result))?;
        let call = view.nodes.edges.get(frame.edge as usize).and_then(|edge| edge.call);
        let progress = match call.zip(result) {
            _ if frame.edge == CHOICE || frame.goes_on_after(outcome, view.nodes) => {
                Progress::In(*frame)
            }
            Some((call, result)) => {
                let sequel = scenes.sequel(call, result).ok_or(Event::Sequel(call, result))?;
                (frame.edge, self.straight) = (NO_EDGE, 0);
                return Ok(Progress::At(frame.state, sequel));
            }
            None => {
                view.marks.remember(frame.marks, &frame.state, outcome);
                Progress::Ended(outcome)
            }
        };
        self.frames.pop();
        Ok(progress)
    }

    /// Passes a node of any kind.
    fn pass(
        &mut self,
        View { all, nodes, marks, .. }: &mut View<'_, 'b>,
        scene: Scene,
        mut state: [u64; W],
        tables: &IdVec<TypeId, Tables<'_>>,
    ) -> Result<Progress<W>, Event> {
        self.straight += 1;
        let open = |test, edge, marks| {
            Progress::In(Frame { state, holding: nodes.words.holding(test, &state), edge, marks })
        };
        Ok(match *node_of(all, scene) {
            Node::Compare(..) | Node::First(_) | Node::Rule(..)
                if self.straight > MOST_STRAIGHT_NODES =>
            {
                return Err(Event::Leave);
            }
            Node::Unknown => return Err(Event::Unknown(scene)),
            Node::Leave => return Err(Event::Leave),
            Node::Pay(toll, edge) => {
                self.pay(all, nodes, (toll, edge), &state);
                Progress::Ended(NO_RESULT)
            }
            Node::Answer(result) if self.answered.replace(result) != Some(result) => {
                self.progress = Progress::Ended(NO_RESULT);
                return Err(Event::Answer(result));
            }
            Node::Choose(id, ref test) if marks.visit(id, &state, self.path()) => {
                open(test, CHOICE, 0)
            }
            Node::Fail | Node::Answer(_) | Node::Choose(..) => Progress::Ended(NO_RESULT),
            Node::Return(result) => Progress::Ended(result.into()),
            Node::Calls(id, ref test) => match marks.recall(id, &state, self.path()) {
                Mark::Known(outcome) => Progress::Ended(outcome),
                mark => open(test, NO_EDGE, mark.keeper(id)),
            },
            Node::Compare(..) | Node::First(_) => {
                let (scene, _) = nodes.pass_tests(all, scene, &mut state);
                Progress::At(state, scene)
            }
            Node::Rule(rule, next) => match nodes.apply(rule, state, tables) {
                Ok(state) => Progress::At(state, next),
                Err(unknown) => return Err(unknown.map_or(Event::Leave, Event::UnknownInCell)),
            },
        })
    }

    /// Has a path sleep, unless it could only wake to fail.
    #[inline(never)]
    fn pay(
        &mut self,
        all: &[Node],
        nodes: &Nodes<'_>,
        (toll, edge): (Toll, u32),
        state: &[u64; W],
    ) {
        let (state, scene, node) = nodes.go_along(all, &nodes.edges[edge as usize], state);
        if !matches!(node, Node::Fail) {
            self.sleepers.push(Sleeper { toll, scene, state });
        }
    }

    #[inline(always)]
    fn path(&self) -> Path {
        Path { goal: self.goal, may_sample: self.frames.len() < MOST_SAMPLED_FRAMES }
    }

    /// Takes away each frame, oldest first, with its words and whether it is a choice.
    pub fn spill(&mut self, mut keep: impl FnMut(&[&[u32]], bool)) {
        let budget = self.frames.budget();
        for frame in self.frames.iter().take_while(|_| budget.goes_on_after(1)) {
            frame.write(|words| keep(words, frame.edge == CHOICE));
        }
        self.frames.clear();
    }

    /// Takes back one such frame. If it is no choice, it gets `result`.
    pub fn restore(&mut self, stack: &mut Stack<'_>, result: u32) {
        self.frames.push(Frame::pop(stack));
        self.progress = Progress::Ended(result.into());
    }
}
