//! Directed graphs as lists of successors. Nothing here recurses.

use crate::{Id, IdVec};

/// For each node, the nodes that its edges lead to.
pub type Graph<I> = IdVec<I, Vec<I>>;

/// The strongly connected components of a graph.
#[derive(Debug)]
pub struct Components<I> {
    /// The components, each after all those that it reaches.
    pub groups: Vec<Vec<I>>,
    position: IdVec<I, usize>,
}

impl<I: Id> Components<I> {
    /// Finds the components by Tarjan's algorithm.
    pub fn of(graph: &Graph<I>) -> Self {
        let successors: Vec<Vec<usize>> =
            graph.iter().map(|edges| edges.iter().map(|to| to.index()).collect()).collect();
        let (position, count) = number_components(&successors);
        let mut groups = vec![Vec::new(); count];
        graph.ids().for_each(|node| groups[position[node.index()]].push(node));
        Self { groups, position: position.into() }
    }

    /// Whether each of `a` and `b` reaches the other, or they are one node.
    pub fn together(&self, a: I, b: I) -> bool {
        self.position[a] == self.position[b]
    }

    /// Whether a path of at least one edge leads from `node` back to it.
    pub fn on_cycle(&self, graph: &Graph<I>, node: I) -> bool {
        graph[node].iter().any(|&next| self.together(node, next))
    }
}

/// Marks the nodes that `starts` reach, themselves included.
pub fn reachable<I: Id>(graph: &Graph<I>, starts: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen: IdVec<I, bool> = vec![false; graph.len()].into();
    let mut pending = Vec::from_iter(starts);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(&graph[node]);
        }
    }
    seen
}

/// The graph with every edge turned round.
pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed: Graph<I> = vec![Vec::new(); graph.len()].into();
    for (from, edges) in graph.enumerate() {
        edges.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

fn number_components(successors: &[Vec<usize>]) -> (Vec<usize>, usize) {
    const NONE: usize = usize::MAX;
    let mut component = vec![NONE; successors.len()];
    let mut found_at = component.clone();
    let mut low = component.clone();
    let (mut open, mut path, mut clock, mut count) = (Vec::new(), Vec::new(), 0, 0);
    for root in 0..successors.len() {
        if found_at[root] == NONE {
            path.push((root, 0));
        }
        while let Some((node, edge)) = path.pop() {
            if found_at[node] == NONE {
                (found_at[node], low[node]) = (clock, clock);
                clock += 1;
                open.push(node);
            }
            match successors[node].get(edge) {
                Some(&next) if found_at[next] == NONE => path.extend([(node, edge), (next, 0)]),
                Some(&next) => {
                    if component[next] == NONE {
                        low[node] = low[node].min(low[next]);
                    }
                    path.push((node, edge + 1));
                }
                None if low[node] == found_at[node] => {
                    while let Some(member) = open.pop_if(|member| found_at[*member] >= low[node]) {
                        component[member] = count;
                    }
                    count += 1;
                }
                None => {}
            }
        }
    }
    (component, count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FunctionId;

    #[test]
    fn components_come_after_those_they_reach() {
        let edges: [&[u32]; 5] = [&[1], &[2, 3], &[0], &[4], &[4]];
        let graph: Graph<FunctionId> =
            edges.iter().map(|edges| edges.iter().copied().map(FunctionId).collect()).collect();
        let components = Components::of(&graph);
        let groups: Vec<Vec<u32>> =
            components.groups.iter().map(|group| group.iter().map(|id| id.0).collect()).collect();
        assert_eq!(groups, [vec![4], vec![3], vec![0, 1, 2]]);
        let cyclic: Vec<bool> = graph.ids().map(|id| components.on_cycle(&graph, id)).collect();
        assert_eq!(cyclic, [true, true, true, false, true]);
    }
}
