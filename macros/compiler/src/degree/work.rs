//! Finds the busiest place beneath each entry, callers first.
//!
//! The calls of a routine are the union of those that each place makes, so each different shape of
//! calls is followed by itself. A helper that one caller gives many lists, and another many keys,
//! is then not taken to get every list with every key.

use super::body::{Body, ChoiceId, Factor, Site};
use super::cover::Cover;
use super::product;
use super::recursion::{Call, Recursion};
use super::routines::{Component, Routine, RoutineId, Routines};
use super::shape::Shape;
use consfree_ir::{IdVec, Origin, ids};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// How many shapes of calls one component follows by themselves. The rest are taken together.
const MOST_SHAPES: usize = 12;
/// A large component follows fewer: the shapes times its calls are at most this.
const MOST_CALLS_FOLLOWED: usize = 4096;
/// How many of the choices before a place can share their values.
const MOST_CHOICES: usize = 32;

ids! {
    /// Calls of one routine, of one shape.
    struct RequestId;
    /// What one component does for some requests.
    struct JobId;
}

/// The steps at one place.
#[derive(Clone)]
pub struct Work {
    pub exponent: u32,
    pub routine: RoutineId,
    pub calls: Shape,
    /// What multiplies the work in each call, in order.
    pub factors: Vec<Factor>,
}

/// The busiest place beneath something.
#[derive(Clone)]
pub struct Busiest {
    pub work: Work,
    /// The nearest named function on the way there, outside the component of that place.
    pub caller: Option<RoutineId>,
    /// The exponent of the number of tests for which the work may be done again.
    pub tests: u32,
}

struct Job {
    own: Work,
    /// Whether the component itself recurs through a test.
    is_repeated: bool,
    /// The exponent of the number of its open tests.
    tests: u32,
    requests: Vec<Request>,
}

/// What a job asks of another component.
struct Request {
    id: RequestId,
    caller: RoutineId,
    is_open_test: bool,
}

/// The work of a job and of all beneath it.
#[derive(Clone)]
struct Total {
    busiest: Busiest,
    /// The busiest place beneath an open test.
    repeated: Option<Busiest>,
    tests: u32,
}

impl Busiest {
    pub fn exponent(&self) -> u32 {
        product([self.work.exponent, self.tests])
    }
}

/// The busiest place beneath each entry.
pub fn of_entries(routines: &Routines, bodies: &IdVec<RoutineId, Body>) -> Vec<Busiest> {
    let waiting = routines.components.iter().map(|_| Vec::new()).collect();
    let (ids, job_of, jobs) = Default::default();
    let mut survey = Survey { routines, bodies, waiting, ids, job_of, jobs };
    let entry = |id| survey.request(id, Shape::single(&bodies[id]));
    let entries = Vec::from_iter(routines.entries().map(entry));
    for (position, component) in routines.components.iter().enumerate().rev() {
        let requests = std::mem::take(&mut survey.waiting[position]);
        survey.serve(component, &requests);
    }
    let totals = survey.totals();
    let busiest = |request| {
        let Total { busiest, repeated, tests } = totals[survey.job_of[request]].clone();
        let repeated = repeated.map(|it| Busiest { tests, ..it });
        repeated.filter(|it| it.exponent() > busiest.exponent()).unwrap_or(busiest)
    };
    entries.into_iter().map(busiest).collect()
}

struct Survey<'a> {
    routines: &'a Routines<'a>,
    bodies: &'a IdVec<RoutineId, Body>,
    /// For each component, the requests that it has yet to serve.
    waiting: Vec<Vec<(RequestId, RoutineId, Shape)>>,
    ids: FxHashMap<(RoutineId, Shape), RequestId>,
    job_of: IdVec<RequestId, JobId>,
    /// Each is before those that serve its requests.
    jobs: IdVec<JobId, Job>,
}

impl Survey<'_> {
    fn request(&mut self, routine: RoutineId, shape: Shape) -> RequestId {
        *self.ids.entry((routine, shape)).or_insert_with_key(|(_, shape)| {
            let id = self.job_of.push(JobId(0));
            self.waiting[self.routines.component(routine)].push((id, routine, shape.clone()));
            id
        })
    }

    fn serve(&mut self, component: &Component, requests: &[(RequestId, RoutineId, Shape)]) {
        let (routines, bodies, members) = (self.routines, self.bodies, &component.members);
        let recursion = Recursion::of(routines, bodies, component);
        let (mut places, mut calls) = (Vec::new(), Vec::new());
        for (position, &member) in members.iter().enumerate().rev() {
            let body = &bodies[member];
            places.extend(Point::all(member, body));
            let outward = body.sites.iter().filter(|site| !routines.together(member, site.callee));
            calls.extend(outward.map(|site| Call::new(position, body, site)));
        }
        let sites: usize = members.iter().map(|&member| bodies[member].sites.len()).sum();
        let most_shapes = MOST_SHAPES.min(MOST_CALLS_FOLLOWED / sites.max(1));
        let (single, rest) = requests.split_at(requests.len().min(most_shapes));
        for batch in single.chunks(1).chain(Some(rest).filter(|rest| !rest.is_empty())) {
            let mut incoming: Vec<Option<Shape>> = vec![None; members.len()];
            for (id, routine, shape) in batch {
                self.job_of[*id] = self.jobs.next_id();
                incoming[routines.member(*routine)]
                    .get_or_insert_with(|| shape.clone())
                    .include(shape);
            }
            let shapes = recursion.solve(&incoming);
            let mut own = self.own_work(&places, &shapes);
            // No release may raise a degree. This leaves the engine free to run a recursion without
            // a memo for as many steps as the input is long, even where it has few calls.
            own.exponent = own.exponent.max(component.is_recursive.into());
            let job = self.job(component, own, &calls, &shapes);
            self.jobs.push(job);
        }
    }

    /// The work at the first of the busiest `places`, where each member's calls have its shape.
    fn own_work(&self, places: &[Point], shapes: &[Shape]) -> Work {
        let shape = |routine| &shapes[self.routines.member(routine)];
        let rank = |exponent, at: usize| (self.weight(exponent, places[at].routine), Reverse(at));
        let hope = |(at, place): (usize, &Point)| rank(place.most_steps(shape(place.routine)), at);
        let mut hopes = Vec::from_iter(places.iter().enumerate().map(hope));
        hopes.sort_unstable();
        let mut best = rank(shape(places[0].routine).calls, 0);
        while let Some((_, Reverse(at))) = hopes.pop().filter(|&hope| hope > best) {
            best = best.max(rank(places[at].steps(shape(places[at].routine)), at));
        }
        let ((exponent, _), Reverse(at)) = best;
        let place = &places[at];
        let (routine, factors) = (place.routine, place.factors());
        Work { exponent, routine, calls: shape(routine).clone(), factors }
    }

    fn job(&mut self, component: &Component, own: Work, outward: &[Call], shapes: &[Shape]) -> Job {
        let (routines, bodies, members) = (self.routines, self.bodies, &component.members);
        let sites = members.iter().flat_map(|&member| &bodies[member].sites);
        let inward = sites.filter(|site| routines.together(members[0], site.callee));
        let count =
            |site: &Site| Some(product([shapes[routines.member(site.callee)].calls, site.tests?]));
        let tests = inward.filter_map(count).max();
        let mut job =
            Job { own, is_repeated: tests.is_some(), tests: tests.unwrap_or(0), requests: vec![] };
        for call in outward {
            let (shape, Site { callee, tests, .. }) = (call.shape(&shapes[call.caller]), call.site);
            job.tests = job.tests.max(tests.map_or(0, |each| product([shape.calls, each])));
            let id = self.request(*callee, shape);
            job.requests.push(Request {
                id,
                caller: members[call.caller],
                is_open_test: tests.is_some(),
            });
        }
        job
    }

    fn totals(&self) -> IdVec<JobId, Total> {
        let own = |job: &Job| Total {
            busiest: Busiest { work: job.own.clone(), caller: None, tests: 0 },
            repeated: None,
            tests: job.tests,
        };
        let mut totals: IdVec<JobId, Total> = self.jobs.iter().map(own).collect();
        for (id, job) in self.jobs.enumerate().rev() {
            let mut total = totals[id].clone();
            for request in &job.requests {
                let below = &totals[self.job_of[request.id]];
                total.tests = total.tests.max(below.tests);
                self.keep_busier(&mut total.busiest, &below.busiest, request.caller);
                let tested = Some(&below.busiest).filter(|_| request.is_open_test);
                if let Some(repeated) = tested.or(below.repeated.as_ref()) {
                    let kept = total.repeated.get_or_insert_with(|| repeated.clone());
                    self.keep_busier(kept, repeated, request.caller);
                }
            }
            if job.is_repeated {
                total.repeated = Some(total.busiest.clone());
            }
            totals[id] = total;
        }
        totals
    }

    fn keep_busier(&self, kept: &mut Busiest, below: &Busiest, caller: RoutineId) {
        let weight = |it: &Busiest| self.weight(it.work.exponent, it.work.routine);
        if weight(below) > weight(kept) {
            let caller = below.caller.or(Some(caller).filter(|&it| self.is_named(it)));
            *kept = Busiest { caller, ..below.clone() };
        }
    }

    /// Of two places with as many steps, the better to show is one that the user wrote.
    fn weight(&self, exponent: u32, routine: RoutineId) -> (u32, bool) {
        (exponent, matches!(self.routines.get(routine), Routine::Function(_)))
    }

    fn is_named(&self, routine: RoutineId) -> bool {
        matches!(self.routines.get(routine), Routine::Function(id)
            if matches!(self.routines.program.functions[id].origin, Origin::Written | Origin::Generated))
    }
}

/// The start of a routine, or the place just after a choice. No other place is passed more often.
struct Point<'a> {
    routine: RoutineId,
    body: &'a Body,
    choice: Option<ChoiceId>,
}

impl<'a> Point<'a> {
    fn all(routine: RoutineId, body: &'a Body) -> impl Iterator<Item = Self> {
        let choices = body.choices.ids().filter(|&id| !body.choices[id].is_join).map(Some);
        [None].into_iter().chain(choices).map(move |choice| Self { routine, body, choice })
    }

    /// How often it is passed over all the calls of `shape`, if nothing ties the choices together.
    fn most_steps(&self, shape: &Shape) -> u32 {
        product([shape.calls, self.choice.map_or(0, |id| self.body.choices[id].total)])
    }

    /// The same, less the combinations of arguments and choices that cannot occur.
    fn steps(&self, shape: &Shape) -> u32 {
        let (body, most) = (self.body, self.most_steps(shape));
        let Some(last) = self.choice else { return most };
        if body.choices_to(self.choice).nth(MOST_CHOICES).is_some() {
            return most;
        }
        let chosen = body.choices_to(self.choice).flat_map(|id| &body.choices[id].nodes);
        let state = Vec::from_iter(chosen.copied().chain(body.arguments()));
        let cover = Cover::of(body, body.choices[last].facts, &state);
        cover.least(&state, most, |node| shape.spread(body, node).exponent())
    }

    fn factors(&self) -> Vec<Factor> {
        let mut choices = Vec::from_iter(self.body.choices_to(self.choice));
        choices.reverse();
        choices.into_iter().flat_map(|id| self.body.choices[id].factors.iter().cloned()).collect()
    }
}
