//! Finds where the results of each routine lie and how many they are, callees first.

use super::body::{Body, Bundle, End, NodeId};
use super::cover::Cover;
use super::place::Place;
use super::product;
use super::routines::{Component, RoutineId, Routines};
use super::rows::Rows;
use super::shape::{Shape, Spread};
use super::trace::{Results, trace};
use consfree_ir::IdVec;

/// How often a component is traced before the places of its results are given up.
const MOST_ROUNDS: usize = 12;
/// How often the counts of a component are tightened.
const MOST_COUNTS: usize = 3;
/// How many arguments of a routine are tried as keys.
const MOST_KEYS: usize = 8;

/// The body of each routine that an entry reaches.
pub fn trace_all(routines: &Routines, rows: &Rows) -> IdVec<RoutineId, Body> {
    let mut solver = Solver {
        routines,
        rows,
        results: routines.callees.iter().map(|_| Results::default()).collect(),
        bodies: routines.callees.iter().map(|_| Body::default()).collect(),
    };
    let give_one_int = routines.give_one_int();
    for component in &routines.components {
        for &member in &component.members {
            solver.start(member, component.chooses && !give_one_int[member]);
        }
        solver.find_places(component);
        for _ in 0..MOST_COUNTS {
            if !component.chooses || !solver.count_results(component) {
                break;
            }
        }
    }
    solver.bodies
}

struct Solver<'a> {
    routines: &'a Routines<'a>,
    rows: &'a Rows,
    results: IdVec<RoutineId, Results>,
    bodies: IdVec<RoutineId, Body>,
}

impl Solver<'_> {
    /// Takes the count that the types give, which holds, and places that will grow until they do.
    fn start(&mut self, routine: RoutineId, chooses: bool) {
        let (ranges, (arguments, result)) =
            (&self.routines.ranges, self.routines.signature(routine));
        let columns = arguments.iter().map(|&ty| ranges.columns(ty).len()).sum();
        let leads_a_row =
            |&(at, _): &(usize, _)| self.rows.class(Bundle::Results(routine), at) == at;
        let rows = ranges.columns(result).iter().enumerate().filter(leads_a_row);
        let most = product(rows.map(|(_, &ty)| ranges.exponent(ty)));
        self.results[routine] = Results {
            places: vec![Place::Never; ranges.columns(result).len()],
            given: if chooses { Vec::new() } else { (0..columns).collect() },
            keys: Vec::new(),
            exponent: if chooses { most } else { 0 },
        };
    }

    fn find_places(&mut self, component: &Component) {
        let members = &component.members;
        let mut callers = vec![Vec::new(); members.len()];
        for (position, &member) in members.iter().enumerate() {
            let callees = self.routines.callees[member].iter();
            for &callee in callees.filter(|&&callee| self.routines.together(member, callee)) {
                callers[self.routines.member(callee)].push(position);
            }
        }
        let mut is_stale = vec![true; members.len()];
        for _ in 0..MOST_ROUNDS {
            for (position, &member) in members.iter().enumerate() {
                if std::mem::take(&mut is_stale[position]) && self.widen_places(member) {
                    callers[position].iter().for_each(|&caller| is_stale[caller] = true);
                }
            }
        }
        if is_stale.contains(&true) {
            members.iter().for_each(|&member| self.results[member].places.fill(Place::Anywhere));
            members.iter().for_each(|&member| self.trace(member));
        }
    }

    /// Traces `routine`, and says whether its results lie in more places than was thought.
    fn widen_places(&mut self, routine: RoutineId) -> bool {
        self.trace(routine);
        let (body, places) = (&self.bodies[routine], &mut self.results[routine].places);
        let before = places.clone();
        for end in &body.ends {
            let columns = places.iter_mut().zip(&end.value);
            columns.for_each(|(place, &node)| *place = place.or(body.nodes[node].place));
        }
        *places != before
    }

    /// Tightens each count. The bodies rest on counts that hold already, so the new ones hold too.
    /// Says whether it has traced the bodies again, so that they may allow tighter ones still.
    fn count_results(&mut self, component: &Component) -> bool {
        let mut has_changed = false;
        for &member in &component.members {
            if self.results[member].exponent > 0 {
                let tighter = count(member, &self.bodies[member], &self.results[member]);
                if tighter.exponent <= self.results[member].exponent {
                    has_changed |= tighter != self.results[member];
                    self.results[member] = tighter;
                }
            }
        }
        if has_changed && component.is_recursive {
            component.members.iter().for_each(|&member| self.trace(member));
        }
        has_changed && component.is_recursive
    }

    fn trace(&mut self, routine: RoutineId) {
        self.bodies[routine] = trace(self.routines, self.rows, &self.results, routine);
    }
}

/// A tail call of the routine itself only passes results on. So all of them come from its other
/// ends, under the same values in those columns that no such call changes.
fn count(routine: RoutineId, body: &Body, known: &Results) -> Results {
    let own_call = |end: &End| Some(&body.sites[end.tail_call?]).filter(|it| it.callee == routine);
    let mut given = Vec::from_iter(0..body.columns);
    for site in body.ends.iter().filter_map(own_call) {
        given.retain(|&column| site.arguments[column] == NodeId::column(column));
    }
    let with = |end: &End, keys: &[usize]| -> Vec<NodeId> {
        end.value.iter().copied().chain(keys.iter().map(|&it| NodeId::column(it))).collect()
    };
    let candidates = Vec::from_iter(given.iter().copied().take(MOST_KEYS));
    let ends = body.ends.iter().filter(|end| own_call(end).is_none());
    let ends =
        Vec::from_iter(ends.map(|it| (it, Cover::of(body, it.path.fact, &with(it, &candidates)))));
    let rows = |given: &[usize], keys: &[usize]| {
        let shape = calls_that_agree(body, given);
        let of_end = |(end, cover): &(&End, Cover)| {
            let states = product([shape.calls, body.times(end.path)]);
            cover.least(&with(end, keys), states, |node| shape.spread(body, node).exponent())
        };
        ends.iter().map(of_end).max().unwrap_or(0)
    };
    let (exponent, mut keys) = (rows(&given, &[]), Vec::new());
    for column in candidates.into_iter().filter(|_| exponent > 0) {
        let fewer = Vec::from_iter(given.iter().copied().filter(|&other| other != column));
        let more = [&keys[..], &[column]].concat();
        if rows(&fewer, &more) == exponent {
            (given, keys) = (fewer, more);
        }
    }
    Results { places: known.places.clone(), given, keys, exponent }
}

fn calls_that_agree(body: &Body, given: &[usize]) -> Shape {
    let columns = body.arguments().map(|node| Spread::Values(body.nodes[node].exponent));
    let mut shape = Shape { calls: u32::MAX, columns: columns.collect() };
    given.iter().for_each(|&column| shape.columns[column] = Spread::Values(0));
    shape.limit(u32::MAX);
    shape
}
