//! Arguments that a recursion only ever takes apart, and what they say about its calls.
//!
//! A *thread* has one column in each routine of a component, and at every call within the component
//! the callee's column lies within the caller's.

use super::body::Body;
use super::place::{Depth, Place};
use super::product;
use super::routines::{RoutineId, Routines};
use super::shape::Shape;
use consfree_ir::graph::{Components, Graph};
use consfree_ir::{Id, IdVec};
use rustc_hash::FxHashSet;

/// How many columns of the first routine are followed.
const MOST_THREADS: usize = 64;

/// The threads that start at one member of a component.
pub struct Threads {
    /// Whether each call makes at most one other, on something smaller. The calls then form one
    /// chain, which is no longer than the input is deep.
    is_chain: bool,
    /// For each thread that moves down a list by known numbers of items, its column in each member.
    in_step: Vec<Vec<usize>>,
    /// In how many independent directions those threads move together.
    directions: u32,
}

struct Thread {
    columns: Vec<usize>,
    /// The caller, the callee and the step of each call, in one order for all threads.
    steps: Vec<(usize, usize, Depth)>,
}

impl Threads {
    pub fn of(routines: &Routines, bodies: &IdVec<RoutineId, Body>, first: RoutineId) -> Self {
        let members = &routines.components[routines.component(first)].members;
        let starts = 0..bodies[first].columns.min(MOST_THREADS);
        let threads = Vec::from_iter(starts.filter_map(|it| follow(routines, bodies, first, it)));
        let is_chain = members.iter().all(|&member| !bodies[member].recurs_twice)
            && threads.iter().any(Thread::descends_on_every_cycle);
        let (in_step, moves): (Vec<_>, Vec<_>) = threads
            .into_iter()
            .filter_map(|it| it.moves().map(|moves| (it.columns, moves)))
            .unzip();
        Self { is_chain, in_step, directions: rank(&moves).unwrap_or(moves.len()) as u32 }
    }

    /// A bound on the calls of the member at `position` beneath one call of the first member, where
    /// `shape` bounds them already.
    pub fn calls(&self, position: usize, shape: &Shape) -> u32 {
        let is_free =
            |&(column, _): &(usize, _)| self.in_step.iter().all(|it| it[position] != column);
        let free = shape.columns.iter().enumerate().filter(is_free).map(|(_, it)| it.exponent());
        product(free.chain([self.directions])).min(if self.is_chain { 1 } else { u32::MAX })
    }
}

/// The thread through `column` of `first`, if there is one.
fn follow(
    routines: &Routines,
    bodies: &IdVec<RoutineId, Body>,
    first: RoutineId,
    column: usize,
) -> Option<Thread> {
    let members = routines.components[routines.component(first)].members.len();
    let (mut columns, mut steps) = (vec![None; members], Vec::new());
    columns[routines.member(first)] = Some(column);
    let mut pending = vec![(first, column)];
    while let Some((caller, own)) = pending.pop() {
        let body = &bodies[caller];
        for site in body.sites.iter().filter(|site| routines.together(caller, site.callee)) {
            let depth = |passed: usize| match body.nodes[site.arguments[passed]].place {
                Place::Within(column, depth) if column == own => Some(depth),
                _ => None,
            };
            let callee = routines.member(site.callee);
            if columns[callee].is_none() {
                // Of several parts, the one of the same kind is the likeliest to go on.
                let passed = (0..site.arguments.len()).filter(|&it| depth(it).is_some());
                let passed =
                    passed.min_by_key(|&it| !matches!(depth(it), Some(Depth::Tails(_))))?;
                columns[callee] = Some(passed);
                pending.push((site.callee, passed));
            }
            steps.push((routines.member(caller), callee, depth(columns[callee]?)?));
        }
    }
    Some(Thread { columns: columns.into_iter().collect::<Option<_>>()?, steps })
}

impl Thread {
    fn descends_on_every_cycle(&self) -> bool {
        let mut level: Graph<RoutineId> = vec![Vec::new(); self.columns.len()].into();
        for &(caller, callee, _) in self.steps.iter().filter(|step| !step.2.is_strict()) {
            level[RoutineId::new(caller)].push(RoutineId::new(callee));
        }
        let components = Components::of(&level);
        !level.ids().any(|member| components.on_cycle(&level, member))
    }

    /// The items that it passes at each call, if they are all known.
    fn moves(&self) -> Option<Vec<u32>> {
        let items =
            |step: &(_, _, Depth)| if let Depth::Tails(it) = step.2 { Some(it) } else { None };
        self.steps.iter().map(items).collect()
    }
}

/// The rank of a matrix with a row for each thread, unless the numbers get too large.
fn rank(moves: &[Vec<u32>]) -> Option<usize> {
    let (mut seen, mut basis) = (FxHashSet::default(), consfree_ir::basis::Basis::default());
    for call in 0..moves.first().map_or(0, Vec::len) {
        let direction = Vec::from_iter(moves.iter().map(|thread| i128::from(thread[call])));
        if seen.insert(direction.clone()) {
            basis.add(direction)?;
        }
    }
    Some(basis.vectors().len())
}
