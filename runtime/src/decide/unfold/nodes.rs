//! Makes the node of a configuration.
//!
//! It skips the transitions that only jump, and gathers the cases of the first that does more. A
//! choice becomes [`Node::Choose`], a run of reads [`Node::First`] or [`Node::Compare`], a chain of
//! calls [`Node::Calls`], and a new state [`Node::Rule`].

use super::activations::Unfolder;
use super::cases::{Case, Cases, Gatherer};
use super::rules::lookup_ops;
use super::terms::Terms;
use crate::decide::graph::{
    Config, ConfigKind, Edge, Literal, Location, Node, Nodes, StateSize, StateTable, Symbolic,
    Transition, VisitedId, state_tables,
};
use crate::decide::graph::{Matcher, TERMS, bytes_of_lookups};
use crate::decide::machine::Machine;
use crate::decide::memos::Width;
use crate::decide::thresholds::MOST_STATE_WORDS;
use consfree_ir::{Id, Types};
use consfree_plan::Reg;

/// Makes the node of `config`, unless the run has no fuel for that or it is too soon.
pub(in crate::decide) fn learn(
    machine: &mut Machine<'_>,
    config: Config,
    drops_false: bool,
) -> Option<()> {
    // Ordinary code cannot go on from an end, so an end always gets its node.
    if !machine.graph().configs.kind(config).is_end() && !machine.may_unfold() {
        return None;
    }
    let terms = Terms::new(machine.budget());
    let mut gatherer = Gatherer { unfolder: Unfolder::new(machine), terms, drops_false };
    let node = gatherer.node(config);
    drop(gatherer);
    // A run that has halted may have cut anything short.
    let node = node.filter(|_| machine.goes_on())?;
    machine.graph().nodes.set(config, drops_false, node);
    Some(())
}

impl<'a> Gatherer<'_, 'a> {
    fn node(&mut self, mut config: Config) -> Option<Node> {
        let mut transition = self.unfolder.transition(config);
        while let Transition::Jump(next) = transition {
            if !self.unfolder.has_room_after(1) {
                let words = self.words(config);
                return Some(self.compare([next.config; 2], &[[0; MOST_STATE_WORDS]; 2], words));
            }
            (config, transition) = (next.config, self.unfolder.transition(next.config));
        }
        config = self.or_fail(config);
        let drops_false = self.drops_false;
        let known = self.nodes().get(config, drops_false);
        if !matches!(known, Node::Unknown) {
            return Some(known);
        }
        Some(match (transition, self.unfolder.configs().kind(config)) {
            (Transition::Later, _) => return None,
            (_, ConfigKind::Fail) => Node::Fail,
            (_, ConfigKind::Return(result)) => Node::Return(result),
            (_, ConfigKind::Answer(result)) => Node::Answer(result),
            (_, ConfigKind::Update) => self.update(config),
            (Transition::Pay(payment, to), _) => Node::Pay(
                payment,
                self.add_edges(config, &[Case { to, call: None, onward: Edge::NEVER }]) as u32,
            ),
            (Transition::Choice(_), _) => {
                let cases = self.alternatives(config);
                Node::Choose(self.visited(config), self.matcher(config, &cases))
            }
            (Transition::Read(..) | Transition::Call(_), ConfigKind::Read | ConfigKind::Call) => {
                self.node_for_list(config)
            }
            _ => Node::Leave,
        })
    }

    /// The node for the decision list that starts at `config`.
    fn node_for_list(&mut self, config: Config) -> Node {
        let list = self.list(config);
        if let Some(comparison) = self.comparison(config, &list) {
            return comparison;
        }
        let matcher = self.matcher(config, &list);
        let node_from = |this: &mut Self, config, first: usize| match list.cases[first..]
            .iter()
            .any(|case| case.call.is_some())
        {
            true => Node::Calls(this.visited(config), matcher.without_first(first)),
            false => Node::First(matcher.without_first(first)),
        };
        // A loop may be entered at any item. Those nodes share one matcher, which stays in the cache.
        let drops_false = self.drops_false;
        for &(later, first) in &list.starts {
            if matches!(self.nodes().get(later, drops_false), Node::Unknown) {
                let node = node_from(self, later, first);
                self.nodes().set(later, drops_false, node);
            }
        }
        node_from(self, config, 0)
    }

    /// Adds an edge for each case, and gives the number of the first. An edge that leads to a plain
    /// update makes that update itself.
    fn add_edges(&mut self, config: Config, cases: &[Case]) -> usize {
        let (words, first) = (self.words(config), self.nodes().edges.len());
        let none = self.nodes().bitops.add_update(
            &[u64::MAX; MOST_STATE_WORDS][..words],
            &mut [],
            &[0; MOST_STATE_WORDS][..words],
        );
        for (at, &Case { to, call, onward }) in cases.iter().enumerate() {
            let of_matcher = cases[at - at % TERMS..].iter().take(TERMS).rev();
            let duplicates = of_matcher.fold(0, |bits, it| bits << 1 | u64::from(it.to == to));
            let updates = self.unfolder.configs().kind(to) == ConfigKind::Update
                && self.unfolder.has_room_after(1);
            let (update, to) = match updates.then(|| self.update(to)) {
                Some(Node::Rule(rule, next)) => {
                    self.nodes().plain_update(rule).map_or((none, to), |update| (update, next))
                }
                _ => (none, to),
            };
            self.nodes().edges.push(Edge { update, to, call, onward, duplicates });
        }
        first
    }

    /// Adds the edges of `cases`, and the matcher for their terms.
    fn matcher(&mut self, config: Config, Cases { terms, cases, .. }: &Cases<'a>) -> Matcher {
        let (first, literals) = (self.add_edges(config, cases), self.terms.numbered(terms));
        self.unfolder.charge(literals.len() + lookup_ops(bytes_of_lookups(&mut [], &literals)));
        self.nodes().bitops.add_matcher(first, cases.len(), &literals)
    }

    /// A `Compare` node, if the list has one term and that allows each of its cells one code.
    fn comparison(
        &mut self,
        config: Config,
        Cases { terms, cases, .. }: &Cases<'a>,
    ) -> Option<Node> {
        let [yes @ Case { call: None, .. }, no] = cases[..] else { return None };
        let [mut mask, mut values] = [[0; MOST_STATE_WORDS]; 2];
        for Literal { cell, bits, codes } in self.terms.literals(terms[0]) {
            values[cell.bit as usize / 64] |= u64::from(codes.single()?) << (cell.bit % 64);
            mask[cell.bit as usize / 64] |= ((1 << bits) - 1) << (cell.bit % 64);
        }
        let words = self.words(config);
        Some(self.compare([yes.to, no.to], &[mask, values], words))
    }

    fn compare(
        &mut self,
        configs: [Config; 2],
        masks: &[[u64; MOST_STATE_WORDS]; 2],
        words: usize,
    ) -> Node {
        Node::Compare(
            configs,
            self.nodes().bitops.add_masks(masks.each_ref().map(|mask| &mask[..words])),
        )
    }

    fn words(&mut self, config: Config) -> usize {
        self.unfolder.configs().location(config).size.words as usize
    }

    fn nodes(&mut self) -> &mut Nodes<'a> {
        &mut self.unfolder.machine.graph().nodes
    }

    /// The node of a configuration that makes a new state. Many edges may ask for it.
    fn update(&mut self, config: Config) -> Node {
        if let known @ (Node::Rule(..) | Node::Leave) = self.nodes().get(config, false) {
            return known;
        }
        let node = self.rule_node(config).unwrap_or(Node::Leave);
        self.nodes().set(config, false, node);
        node
    }

    /// The memo table for the node of `config`.
    fn visited(&mut self, config: Config) -> VisitedId {
        let (plan, graph) = (self.unfolder.machine.plan(), self.unfolder.machine.graph());
        let Location { proc, size, .. } = graph.configs.location(graph.configs.outermost(config));
        let width = match &plan.procs[proc] {
            proc if proc.style.is_goal() => Width::Bit,
            proc if proc.result == Types::BOOL => Width::Pair,
            _ => Width::Word,
        };
        graph.visited.of(config, size, width)
    }

    /// The rule that makes the state of the procedure which starts at `config`. If that procedure
    /// makes a table, the new state is that table.
    fn rule_node(&mut self, config: Config) -> Option<Node> {
        let (plan, (graph, tables)) =
            (self.unfolder.machine.plan(), self.unfolder.machine.graph_and_tables());
        let Location { proc: id, size: StateSize { words, .. }, .. } =
            graph.configs.location(config);
        let configs = &mut graph.configs;
        let (proc, mut values) =
            (&plan.procs[id], Vec::from_iter(configs.registers(config).iter().map(|it| it.1)));
        let (placed, next) = if proc.cell_proc().is_some() {
            let table = Symbolic::Delayed(configs.thunk(id.0, &values));
            (
                vec![(StateTable { ty: proc.result, bit: 0 }, table)],
                configs.end(ConfigKind::Return(0)),
            )
        } else {
            let location = Location::start(id, StateSize { words, ..StateSize::of(proc, tables)? });
            let slot = |(reg, slot): (Reg, StateTable)| {
                (slot, std::mem::replace(&mut values[reg.index()], Symbolic::Table(slot)))
            };
            let placed = Vec::from_iter(state_tables(proc, tables).map(slot));
            (placed, configs.at(ConfigKind::Other, location, (0..).map(Reg).zip(values)))
        };
        let name = configs.thunk(
            words,
            &Vec::from_iter(
                placed.iter().flat_map(|&(slot, table)| [Symbolic::Table(slot), table]),
            ),
        );
        let rule = graph.nodes.rule_for(name).or_else(|| {
            let rule = self.rule(&placed, words)?;
            Some(self.nodes().add_rule(name, rule))
        })?;
        Some(Node::Rule(rule, next))
    }
}
