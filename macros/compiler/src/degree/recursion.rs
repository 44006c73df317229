//! Bounds all the calls within a component, given the calls that come in from outside.
//!
//! It starts from what the types allow, and tightens. Each step rests only on bounds that hold
//! already, so it may stop after any.

use super::body::{Body, NodeId, Site};
use super::cover::Cover;
use super::place::{Depth, Place};
use super::product;
use super::routines::{Component, RoutineId, Routines};
use super::shape::{Shape, Spread};
use super::threads::Threads;
use consfree_ir::graph::{Components, Graph, reachable};
use consfree_ir::{Id, IdVec, ids};

/// How often the bounds are tightened.
const MOST_ROUNDS: usize = 4;

ids! {
    /// A column of some member.
    struct ColumnId;
}

/// A call, ready for questions about its arguments.
pub struct Call<'a> {
    /// The position of the member that makes it.
    pub caller: usize,
    pub site: &'a Site,
    body: &'a Body,
    cover: Cover,
}

/// How values flow between the members of one component.
pub struct Recursion<'a> {
    routines: &'a Routines<'a>,
    bodies: &'a IdVec<RoutineId, Body>,
    component: &'a Component,
    /// For each member, the calls of it from within the component.
    calls_of: Vec<Vec<Call<'a>>>,
    /// For each member, the id of its first column.
    starts: Vec<usize>,
    /// The member and the position of each column.
    columns: IdVec<ColumnId, (usize, usize)>,
    /// For each column, those to which it gives itself or a part.
    parts: Graph<ColumnId>,
    /// The columns that get a value from anywhere.
    open: Vec<ColumnId>,
    /// The columns that are copied round to each other, sources first.
    copies: Components<ColumnId>,
}

impl<'a> Call<'a> {
    pub fn new(caller: usize, body: &'a Body, site: &'a Site) -> Self {
        Self { caller, site, body, cover: Cover::of(body, site.path.fact, &site.arguments) }
    }

    /// The calls that this makes, where the calls of its caller have the shape `outer`.
    pub fn shape(&self, outer: &Shape) -> Shape {
        let columns = (0..self.site.arguments.len()).map(|column| self.spread(outer, column));
        let mut shape = Shape { calls: u32::MAX, columns: columns.collect() };
        shape.limit(self.combinations(outer, &self.site.arguments));
        shape
    }

    fn spread(&self, outer: &Shape, column: usize) -> Spread {
        let argument = self.site.arguments[column];
        match (outer.spread(self.body, argument), self.body.nodes[argument].place) {
            (spread @ Spread::Literal, _) | (spread, Place::Within(_, Depth::SAME)) => spread,
            (Spread::Values(_), _) => Spread::Values(self.combinations(outer, &[argument])),
        }
    }

    fn combinations(&self, outer: &Shape, nodes: &[NodeId]) -> u32 {
        let states = product([outer.calls, self.body.times(self.site.path)]);
        self.cover.least(nodes, states, |node| outer.spread(self.body, node).exponent())
    }
}

impl<'a> Recursion<'a> {
    pub fn of(
        routines: &'a Routines,
        bodies: &'a IdVec<RoutineId, Body>,
        component: &'a Component,
    ) -> Self {
        let (mut starts, mut columns) = (Vec::new(), IdVec::<ColumnId, _>::default());
        for (position, &member) in component.members.iter().enumerate() {
            starts.push(columns.len());
            (0..bodies[member].columns).for_each(|column| _ = columns.push((position, column)));
        }
        let mut calls_of = Vec::from_iter(component.members.iter().map(|_| Vec::new()));
        let mut parts: Graph<ColumnId> = vec![Vec::new(); columns.len()].into();
        let (mut copied_from, mut open) = (parts.clone(), Vec::new());
        for (caller, &member) in component.members.iter().enumerate() {
            let body = &bodies[member];
            for site in body.sites.iter().filter(|site| routines.together(member, site.callee)) {
                let callee = routines.member(site.callee);
                calls_of[callee].push(Call::new(caller, body, site));
                for (to, &argument) in (starts[callee]..).map(ColumnId::new).zip(&site.arguments) {
                    match body.nodes[argument].place {
                        Place::Never | Place::Literal => {}
                        Place::Anywhere => open.push(to),
                        Place::Within(column, depth) => {
                            let from = ColumnId::new(starts[caller] + column);
                            parts[from].push(to);
                            copied_from[to].extend((depth == Depth::SAME).then_some(from));
                        }
                    }
                }
            }
        }
        let copies = Components::of(&copied_from);
        Self { routines, bodies, component, calls_of, starts, columns, parts, open, copies }
    }

    /// The calls of each member, where `incoming` has those from outside.
    pub fn solve(&self, incoming: &[Option<Shape>]) -> Vec<Shape> {
        if !self.component.is_recursive {
            return incoming.iter().flatten().cloned().collect();
        }
        let mut shapes = self.by_types(incoming);
        let mut entered = (0..).zip(incoming).filter_map(|(at, it)| Some((at, it.as_ref()?)));
        if let (Some((first, outer)), None) = (entered.next(), entered.next()) {
            for (shape, each) in shapes.iter_mut().zip(self.beneath_one_call(first)) {
                shape.limit(product([outer.calls, each.calls]));
            }
        }
        self.tighten(incoming, &mut shapes);
        shapes
    }

    /// The calls of each member beneath one call of the member at `first`.
    fn beneath_one_call(&self, first: usize) -> Vec<Shape> {
        let (routine, mut incoming) =
            (self.component.members[first], vec![None; self.starts.len()]);
        incoming[first] = Some(Shape::single(&self.bodies[routine]));
        let mut shapes = self.by_types(&incoming);
        self.tighten(&incoming, &mut shapes);
        let threads = Threads::of(self.routines, self.bodies, routine);
        for (position, shape) in shapes.iter_mut().enumerate() {
            shape.limit(threads.calls(position, shape));
        }
        shapes
    }

    /// What the types allow, but for the columns that never leave the program's text.
    fn by_types(&self, incoming: &[Option<Shape>]) -> Vec<Shape> {
        let gets_input = |&id: &ColumnId| self.incoming(incoming, id) != Spread::Literal;
        let sources = self.columns.ids().filter(gets_input).chain(self.open.iter().copied());
        let has_input = reachable(&self.parts, sources);
        let shape = |(&member, &start): (&RoutineId, &usize)| {
            let body = &self.bodies[member];
            let spread = |(node, index)| match has_input[ColumnId::new(index)] {
                true => Spread::Values(body.nodes[node].exponent),
                false => Spread::Literal,
            };
            let columns = body.arguments().zip(start..).map(spread).collect();
            let mut shape = Shape { calls: u32::MAX, columns };
            shape.limit(u32::MAX);
            shape
        };
        self.component.members.iter().zip(&self.starts).map(shape).collect()
    }

    fn tighten(&self, incoming: &[Option<Shape>], shapes: &mut [Shape]) {
        for _ in 0..MOST_ROUNDS {
            let before = shapes.to_vec();
            self.copies.groups.iter().for_each(|it| self.tighten_copies(it, incoming, shapes));
            for (member, calls) in self.calls_of.iter().enumerate().rev() {
                shapes[member].limit(u32::MAX);
                let made =
                    |call: &Call| call.combinations(&shapes[call.caller], &call.site.arguments);
                let outer = incoming[member].iter().map(|shape| shape.calls);
                let most =
                    greatest_below(shapes[member].calls, outer.chain(calls.iter().map(made)));
                shapes[member].limit(most);
            }
            if before == shapes {
                break;
            }
        }
    }

    /// Copying makes no new value, so the columns of `group` hold only what comes into the group.
    fn tighten_copies(&self, group: &[ColumnId], incoming: &[Option<Shape>], shapes: &mut [Shape]) {
        let columns = || group.iter().map(|&id| self.columns[id]);
        let known = columns().map(|(member, at)| shapes[member].columns[at].exponent()).max();
        let calls =
            columns().flat_map(|(member, at)| self.calls_of[member].iter().map(move |it| (it, at)));
        let from_outside = calls.filter(|&(call, at)| {
            !matches!(call.body.nodes[call.site.arguments[at]].place, Place::Within(from, Depth::SAME)
                if self.copies.together(group[0], ColumnId::new(self.starts[call.caller] + from)))
        });
        let passed = from_outside.map(|(call, at)| call.spread(&shapes[call.caller], at));
        let spreads = group.iter().map(|&id| self.incoming(incoming, id)).chain(passed);
        let most = greatest_below(known.unwrap_or(0), spreads.map(Spread::exponent));
        for (member, at) in columns() {
            shapes[member].columns[at] = shapes[member].columns[at].min(Spread::Values(most));
        }
    }

    fn incoming(&self, incoming: &[Option<Shape>], id: ColumnId) -> Spread {
        let (member, column) = self.columns[id];
        incoming[member].as_ref().map_or(Spread::Literal, |shape| shape.columns[column])
    }
}

/// The greatest of `exponents`, or `known` as soon as they reach it.
fn greatest_below(known: u32, mut exponents: impl Iterator<Item = u32>) -> u32 {
    exponents.try_fold(0, |most, it| (it < known).then_some(it.max(most))).unwrap_or(known)
}
