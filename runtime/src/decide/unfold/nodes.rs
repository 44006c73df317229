//! The node for a scene.

use super::activations::Unfolder;
use super::cases::{Case, Cases, Gatherer, Length};
use super::terms::Terms;
use crate::budget::Counted;
use crate::decide::graph::{
    Cell, Codes, Edge, Kind, Literal, MarksId, Node, Nodes, Place, Purse, Scene, Seat, Shape, Step,
    TERMS, Test, Value, Width, seats,
};
use crate::decide::machine::Machine;
use consfree_ir::{Id, Types};
use consfree_plan::Reg;
use consfree_plan::thresholds::{MOST_STATE_WORDS, OPS_PER_NODE};

/// Makes the node of a scene in a direct procedure, or in a cell.
pub(in crate::decide) fn learn_rule(machine: &mut Machine<'_>, scene: Scene) -> Option<()> {
    learn(machine, scene, false, Purse::Rules)
}

/// Makes the node of `scene`, unless `purse` cannot pay for that or it is too soon.
pub(super) fn learn(
    machine: &mut Machine<'_>,
    scene: Scene,
    drops_false: bool,
    purse: Purse,
) -> Option<()> {
    let graph = machine.graph();
    // Ordinary code cannot go on from an end.
    (graph.scenes.kind(scene).is_end() || graph.account.may_unfold(purse)).then_some(())?;
    let terms = Terms::new(machine.budget());
    let mut gatherer = Gatherer { unfolder: Unfolder::new(machine), terms, drops_false };
    let node = gatherer.node(scene);
    let ops = gatherer.unfolder.ops + OPS_PER_NODE;
    drop(gatherer);
    machine.graph().account.spend(purse, ops);
    // A run that has halted may have cut anything short.
    let node = node.filter(|_| machine.goes_on())?;
    machine.graph().nodes.set(scene, drops_false, node);
    Some(())
}

impl<'a> Gatherer<'_, 'a> {
    fn node(&mut self, mut scene: Scene) -> Option<Node> {
        let mut step = self.unfolder.step(scene);
        while let Step::Jump(next) = step {
            if !self.unfolder.has_room_after(1) {
                let words = self.words(scene);
                return Some(self.compare([next.scene; 2], &[[0; MOST_STATE_WORDS]; 2], words));
            }
            (scene, step) = (next.scene, self.unfolder.step(next.scene));
        }
        scene = self.or_fail(scene);
        let drops_false = self.drops_false;
        let known = self.nodes().get(scene, drops_false);
        if !matches!(known, Node::Unknown) {
            return Some(known);
        }
        Some(match (step, self.unfolder.scenes().kind(scene)) {
            (Step::Later, _) => return None,
            (_, Kind::Fail) => Node::Fail,
            (_, Kind::Return(result)) => Node::Return(result),
            (_, Kind::Answer(result)) => Node::Answer(result),
            (_, Kind::Change) => self.change(scene),
            (Step::Pay(toll, to), _) => Node::Pay(
                toll,
                self.add_edges(scene, &[Case { to, call: None, onward: None }]) as u32,
            ),
            (Step::Choice(_), _) => {
                let cases = self.alternatives(scene);
                let (first, mut literals) =
                    (self.add_edges(scene, &cases.cases), self.terms.numbered(&cases.terms));
                self.foresee_failures(scene, first, &mut literals);
                Node::Choose(self.marks(scene), self.add_test(first, &literals))
            }
            (Step::Read(..) | Step::Call(_), Kind::Read | Kind::Call) => self.node_for_list(scene),
            _ => Node::Leave,
        })
    }

    /// A loop may be entered at any item. So each scene that the list passes gets the rest of the same test.
    fn node_for_list(&mut self, scene: Scene) -> Node {
        let (list, drops_false) = (self.list(scene, Length::Any), self.drops_false);
        if let Some(comparison) = self.comparison(scene, &list) {
            return comparison;
        }
        let first = self.add_edges(scene, &list.cases);
        let test = self.add_test(first, &self.terms.numbered(&list.terms));
        let node_from = |this: &mut Self, scene, first| match list.cases[first..]
            .iter()
            .any(|case| case.call.is_some())
        {
            true => Node::Calls(this.marks(scene), test.without_first(first)),
            false => Node::First(test.without_first(first)),
        };
        for &(later, first) in &list.starts {
            if matches!(self.nodes().get(later, drops_false), Node::Unknown) {
                let node = node_from(self, later, first);
                self.nodes().set(later, drops_false, node);
            }
        }
        node_from(self, scene, 0)
    }

    /// Gives the number of the first. An edge that leads to a simple change makes that itself.
    fn add_edges(&mut self, scene: Scene, cases: &[Case]) -> usize {
        let (words, first) = (self.words(scene), self.nodes().edges.len());
        let none = self.nodes().words.add_change(
            &[u64::MAX; MOST_STATE_WORDS][..words],
            &mut [],
            &[0; MOST_STATE_WORDS][..words],
        );
        for (at, &Case { to, call, onward }) in cases.iter().enumerate() {
            let of_test = cases[at - at % TERMS..].iter().take(TERMS);
            let twins =
                of_test.rev().fold(0, |twins, other| twins << 1 | u64::from(other.to == to));
            let changes =
                self.unfolder.scenes().kind(to) == Kind::Change && self.unfolder.has_room_after(1);
            let (change, to) = match changes.then(|| self.change(to)) {
                Some(Node::Rule(rule, next)) => {
                    self.nodes().whole_change(rule).map_or((none, to), |change| (change, next))
                }
                _ => (none, to),
            };
            self.nodes().edges.push(Edge {
                change,
                to,
                call,
                onward: onward.map_or(Edge::NEVER, u64::from),
                twins,
            });
        }
        first
    }

    /// The test for the edges from `first` on.
    fn add_test(&mut self, first: usize, literals: &[(u32, Literal)]) -> Test {
        self.unfolder.has_room_after(literals.len());
        let nodes = self.nodes();
        nodes.words.add_test(first, nodes.edges.len() - first, literals)
    }

    /// Where an edge of a choice leads to a comparison that must hold, makes that a part of its term. So a search
    /// of bounded depth never makes the states at its bottom, which are most.
    fn foresee_failures(
        &mut self,
        scene: Scene,
        first: usize,
        literals: &mut Counted<'a, (u32, Literal)>,
    ) {
        let (words, drops_false) = (self.words(scene), self.drops_false);
        for at in first..self.nodes().edges.len() {
            let Edge { change, to, .. } = self.nodes().edges[at];
            let Node::Compare([_, Scene::FAIL], masks) = self.nodes().get(to, drops_false) else {
                continue;
            };
            if change.lookups.range().is_empty() && self.unfolder.has_room_after(16 * words) {
                let mut need = |bit, codes| {
                    let cell = Cell { ty: Types::BOOL, bit };
                    literals.push(((at - first) as u32, Literal { cell, bits: 1, codes }));
                };
                match self.nodes().words.needs(&change, &masks, words) {
                    Some(bits) => bits.for_each(|(bit, value)| need(bit, Codes::only(value))),
                    None => need(0, Codes::default()),
                }
            }
        }
        literals.sort_unstable_by_key(|it| it.0);
    }

    /// The node for a single term that allows each of its cells one code.
    fn comparison(&mut self, scene: Scene, Cases { terms, cases, .. }: &Cases<'a>) -> Option<Node> {
        let [yes @ Case { call: None, .. }, no] = cases[..] else { return None };
        let [mut mask, mut values] = [[0; MOST_STATE_WORDS]; 2];
        for Literal { cell, bits, codes } in self.terms.literals(terms[0]) {
            values[cell.bit as usize / 64] |= u64::from(codes.single()?) << (cell.bit % 64);
            mask[cell.bit as usize / 64] |= ((1 << bits) - 1) << (cell.bit % 64);
        }
        let words = self.words(scene);
        Some(self.compare([yes.to, no.to], &[mask, values], words))
    }

    fn compare(
        &mut self,
        scenes: [Scene; 2],
        masks: &[[u64; MOST_STATE_WORDS]; 2],
        words: usize,
    ) -> Node {
        Node::Compare(
            scenes,
            self.nodes().words.add_masks(masks.each_ref().map(|mask| &mask[..words])),
        )
    }

    fn words(&mut self, scene: Scene) -> usize {
        self.unfolder.scenes().place(scene).shape.words as usize
    }

    fn nodes(&mut self) -> &mut Nodes<'a> {
        &mut self.unfolder.machine.graph().nodes
    }

    /// The node of a scene that changes the state. Many edges may ask for one.
    fn change(&mut self, scene: Scene) -> Node {
        if let known @ (Node::Rule(..) | Node::Leave) = self.nodes().get(scene, false) {
            return known;
        }
        let node = self.seat_tables(scene).unwrap_or(Node::Leave);
        self.nodes().set(scene, false, node);
        node
    }

    fn marks(&mut self, scene: Scene) -> MarksId {
        let (plan, graph) = (self.unfolder.machine.plan(), self.unfolder.machine.graph());
        let Place { proc, shape, .. } = graph.scenes.place(graph.scenes.outermost(scene));
        let width = match &plan.procs[proc] {
            proc if proc.style.is_goal() => Width::Bit,
            proc if proc.result == Types::BOOL => Width::Pair,
            _ => Width::Word,
        };
        graph.marks.of(scene, shape, width)
    }

    /// Seats the tables of the procedure that starts at `scene`. If that makes a table, the state becomes it.
    fn seat_tables(&mut self, scene: Scene) -> Option<Node> {
        let (plan, (graph, tables)) =
            (self.unfolder.machine.plan(), self.unfolder.machine.graph_and_tables());
        let Place { proc: id, shape: Shape { words, .. }, .. } = graph.scenes.place(scene);
        let scenes = &mut graph.scenes;
        let (proc, mut values) =
            (&plan.procs[id], Vec::from_iter(scenes.registers(scene).map(|it| it.1)));
        let (seated, next) = if proc.cell_proc().is_some() {
            let table = Value::Change(scenes.unmade(id.0, &values));
            (vec![(Seat { ty: proc.result, bit: 0 }, table)], scenes.end(Kind::Return(0)))
        } else {
            let place = Place::start(id, Shape { words, ..Shape::of(proc, tables)? });
            let seat = |(reg, seat): (Reg, Seat)| {
                (seat, std::mem::replace(&mut values[reg.index()], Value::Seated(seat)))
            };
            let seated = Vec::from_iter(seats(proc, tables).map(seat));
            (seated, scenes.at(Kind::Other, place, (0..).map(Reg).zip(values)))
        };
        let name = scenes.unmade(
            words,
            &Vec::from_iter(seated.iter().flat_map(|&(seat, table)| [Value::Seated(seat), table])),
        );
        let rule = graph.nodes.rule_for(name).or_else(|| {
            let rule = self.rule(&seated, words)?;
            Some(self.nodes().add_rule(name, rule))
        })?;
        Some(Node::Rule(rule, next))
    }
}
