//! Gathers the steps from a scene into *cases*: terms, each with the scene that it leads to.
//!
//! One test then does the work of many reads. Whatever shape the code has, a case may end at any scene,
//! so only the speed depends on how far this sees.

use super::activations::Unfolder;
use super::terms::{Term, Terms};
use crate::budget::Counted;
use crate::decide::graph::{Cell, Kind, Literal, Next, Place, Scene, Span, Step, TERMS};
use crate::decide::map::Map;
use consfree_ir::Types;
use consfree_plan::thresholds::MOST_ALTERNATIVES;

pub(super) struct Gatherer<'u, 'a> {
    pub unfolder: Unfolder<'u, 'a>,
    pub terms: Terms<'a>,
    /// Whether to answer `false` is as good as to fail.
    pub drops_false: bool,
}

pub(super) struct Cases<'b> {
    pub terms: Counted<'b, Term>,
    pub cases: Counted<'b, Case>,
    /// In a list, each scene that was passed on the way, with the position of its first case.
    pub starts: Vec<(Scene, usize)>,
}

/// Where a term leads: the parts of an edge that have these names.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub to: Scene,
    pub call: Option<Scene>,
    pub onward: Option<bool>,
}

/// A step that reads a cell of so many bits.
#[derive(Clone, Copy)]
pub(super) struct Read {
    cell: Cell,
    bits: u32,
    pub arms: Span,
}

/// Whether the terms of a list may have several literals.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Length {
    Single,
    Any,
}

impl Cases<'_> {
    fn push(&mut self, term: Term, to: Scene) {
        self.push_call(term, to, None, None);
    }

    fn push_call(&mut self, term: Term, to: Scene, call: Option<Scene>, onward: Option<bool>) {
        self.terms.push(term);
        self.cases.push(Case { to, call, onward });
    }

    pub fn has_calls(&self) -> bool {
        self.cases.iter().any(|case| case.call.is_some())
    }
}

impl<'a> Gatherer<'_, 'a> {
    /// Cases of which the first that holds is taken. The last always holds.
    pub fn list(&mut self, mut scene: Scene, length: Length) -> Cases<'a> {
        let mut list = self.no_cases();
        // A cycle of reads that never hold would add no case.
        for turn in 0..TERMS {
            if turn > 0 && (list.cases.len() + 1 >= TERMS || !self.unfolder.has_room_after(1)) {
                break;
            } else if let Some(read) = self.read(scene) {
                if turn > 0 && list.cases.len() + read.arms.range().len() > TERMS {
                    break;
                }
                list.starts.push((scene, list.cases.len()));
                scene = self.add_read(&mut list, scene, read, length);
            } else if let Some(callee) =
                self.callee(scene).filter(|_| turn == 0 || list.has_calls())
            {
                let sequels = self.sequels(scene, callee);
                let onward = sequels
                    .into_iter()
                    .flatten()
                    .find(|&(_, sequel)| !self.unfolder.scenes().kind(sequel).is_end());
                list.push_call(Term::TRUE, callee, Some(scene), onward.map(|it| it.0));
                scene = onward.map_or(Scene::FAIL, |it| it.1);
            } else {
                break;
            }
        }
        list.push(Term::TRUE, scene);
        list
    }

    /// Cases of which each that holds is taken, for a scene that chooses.
    pub fn alternatives(&mut self, root: Scene) -> Cases<'a> {
        let mut all = self.no_cases();
        let (mut waiting, mut split) =
            (self.unfolder.counted(), Map::new(self.unfolder.machine.budget(), 1, false));
        waiting.push((Term::TRUE, Next { scene: root, is_joined: false }));
        while let Some((term, Next { scene, is_joined })) = waiting.pop() {
            let may_look = self.unfolder.has_room_after(1) && !is_joined && term.may_grow();
            let is_new = split.get(&[scene.0]) == 0;
            let may_split = is_new
                && (scene == root
                    || may_look && all.cases.len() + waiting.len() < MOST_ALTERNATIVES);
            let step = if may_look || may_split { self.unfolder.step(scene) } else { Step::Plain };
            let ways = self.read_of(step).map(|read| {
                let ways = read.arms.range().map(|at| self.way(read, at));
                Vec::from_iter(ways.filter(|way| way.1.scene != Scene::FAIL))
            });
            match (step, ways) {
                (Step::Choice(arms), _) if may_split => {
                    for at in arms.range().rev() {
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
                _ if scene == Scene::FAIL => continue,
                _ => {
                    all.push(term, scene);
                    continue;
                }
            }
            *split.entry(&[scene.0]) = 1;
        }
        all
    }

    fn no_cases(&self) -> Cases<'a> {
        Cases { terms: self.unfolder.counted(), cases: self.unfolder.counted(), starts: Vec::new() }
    }

    /// The step from `scene`, if it reads a cell.
    pub fn read(&mut self, scene: Scene) -> Option<Read> {
        let step = (self.unfolder.scenes().kind(scene) == Kind::Read)
            .then(|| self.unfolder.step(scene))?;
        self.read_of(step)
    }

    fn read_of(&mut self, step: Step) -> Option<Read> {
        let Step::Read(cell, arms) = step else { return None };
        self.unfolder.has_room_after(arms.range().len() / 2);
        Some(Read { cell, bits: self.unfolder.machine.tables()[cell.ty].packing().bits(), arms })
    }

    /// The literal of one arm of a read, and where it leads.
    pub fn way(&mut self, Read { cell, bits, .. }: Read, arm: usize) -> (Literal, Next) {
        (Literal { cell, bits, codes: self.unfolder.scenes().arm(arm).codes }, self.next(arm))
    }

    fn next(&mut self, arm: usize) -> Next {
        let next = self.unfolder.scenes().arm(arm).next;
        Next { scene: self.or_fail(next.scene), ..next }
    }

    pub fn or_fail(&mut self, scene: Scene) -> Scene {
        if self.drops_false && self.unfolder.scenes().kind(scene) == Kind::Answer(0) {
            Scene::FAIL
        } else {
            scene
        }
    }

    /// Adds a case for each way but one, and gives the scene of that one.
    fn add_read(
        &mut self,
        list: &mut Cases<'a>,
        scene: Scene,
        read: Read,
        length: Length,
    ) -> Scene {
        let latest = list.cases.last().map(|case| case.to);
        let rest = self.rest(scene, read.arms, latest, length);
        for arm in read.arms.range() {
            let (literal, Next { scene: mut to, .. }) = self.way(read, arm);
            if to == rest {
                continue;
            }
            let mut term = self.terms.and(Term::TRUE, literal);
            while let Some(so_far) = term.filter(|term| length == Length::Any && term.may_grow())
                && self.unfolder.has_room_after(1)
                && let Some((literal, next)) = self.beside(to, rest)
            {
                (term, to) = (self.terms.and(so_far, literal), next);
            }
            let Some(term) = term else { continue };
            match self.call_before(to, rest) {
                Some((callee, result)) => list.push_call(term, callee, Some(to), Some(result)),
                None => list.push(term, to),
            }
        }
        rest
    }

    /// The arm of the read at `scene` at which the rest of a list is the most likely to lie.
    fn rest(&mut self, scene: Scene, arms: Span, latest: Option<Scene>, length: Length) -> Scene {
        let (Place { proc, op, .. }, arms) = (self.unfolder.scenes().place(scene), arms.range());
        let rank = |&arm: &usize| {
            let (own, other) =
                (self.next(arm).scene, self.next(arms.start + arms.end - 1 - arm).scene);
            let is_shared = arms.len() == 2
                && length == Length::Any
                && (self.beside(other, own).is_some() || self.call_before(other, own).is_some());
            let scenes = self.unfolder.scenes();
            let place = (scenes.kind(own) == Kind::Read).then(|| scenes.place(own));
            (
                is_shared,
                place.map(|place| (place.proc, place.op) == (proc, op)),
                Some(own) != latest,
            )
        };
        arms.clone().max_by_key(rank).map_or(Scene::FAIL, |arm| self.next(arm).scene)
    }

    /// If `scene` reads a cell and goes to `rest` or to just one other scene, the literal for that one.
    fn beside(&mut self, scene: Scene, rest: Scene) -> Option<(Literal, Scene)> {
        let read = self.read(scene)?;
        let mut others = read.arms.range().filter(|&arm| self.next(arm).scene != rest);
        let arm =
            others.next().filter(|_| others.next().is_none() && read.arms.range().len() > 1)?;
        let (literal, next) = self.way(read, arm);
        Some((literal, next.scene))
    }

    /// If `scene` is a call after which one result leads to `rest`, its callee and that result.
    fn call_before(&mut self, scene: Scene, rest: Scene) -> Option<(Scene, bool)> {
        let callee = self.callee(scene)?;
        let (result, _) = self.sequels(scene, callee)?.into_iter().find(|it| it.1 == rest)?;
        Some((callee, result))
    }

    fn callee(&mut self, scene: Scene) -> Option<Scene> {
        let step = (self.unfolder.scenes().kind(scene) == Kind::Call)
            .then(|| self.unfolder.step(scene))?;
        if let Step::Call(callee) = step { Some(callee) } else { None }
    }

    /// What follows each result of a `call` that gives a `bool`.
    fn sequels(&mut self, call: Scene, callee: Scene) -> Option<[(bool, Scene); 2]> {
        let proc = self.unfolder.scenes().place(callee).proc;
        (self.unfolder.machine.plan().procs[proc].result == Types::BOOL).then(|| {
            [false, true].map(|result| {
                let sequel = self.unfolder.sequel(call, result.into());
                (result, self.or_fail(sequel))
            })
        })
    }
}
