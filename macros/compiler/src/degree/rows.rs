//! Finds the columns that always travel together from one row of the input.
//!
//! The input has O(n) rows, so such columns have O(n) combinations however many they are. They stay
//! so when they are copied, reordered or mixed with constants, which a fixed number of columns
//! allows in only a constant number of ways. The analysis is partition refinement: all the columns
//! of a bundle start in one class, which splits wherever some source fills it from two rows.

use super::body::{Body, Bundle, NodeId, Provenance};
use super::routines::{RoutineId, Routines};
use consfree_ir::IdVec;
use rustc_hash::FxHashMap;

/// How often every routine is looked at before the analysis gives up.
const MOST_SWEEPS: usize = 32;

/// For each column of a bundle, the first column that comes from the same row.
pub type Classes = Vec<usize>;

/// The classes of every bundle. In one that is absent, each column is alone.
#[derive(Default)]
pub struct Rows(FxHashMap<Bundle, Classes>);

/// The row that a node comes from, within one body.
#[derive(Clone, Copy, PartialEq)]
enum Row {
    /// Any, since it has a constant number of values.
    Any,
    /// The one that this node is, or stands for.
    Node(NodeId),
    /// That of a class, in the copy of a bundle that starts at this node.
    Class(NodeId, usize),
}

impl Rows {
    pub fn of(routines: &Routines, bodies: &IdVec<RoutineId, Body>) -> Self {
        let mut sources: Vec<(&Body, Bundle, &[NodeId])> = Vec::new();
        for &routine in routines.components.iter().flat_map(|component| &component.members) {
            let body = &bodies[routine];
            let calls = body.sites.iter().map(|it| (Bundle::Arguments(it.callee), &it.arguments));
            let ends = body.ends.iter().map(|end| (Bundle::Results(routine), &end.value));
            let joins = body.joins.iter().enumerate().flat_map(|(position, values)| {
                values.iter().map(move |value| (Bundle::Join(routine, position), value))
            });
            let all = calls.chain(joins).chain(ends).filter(|(_, nodes)| nodes.len() > 1);
            sources.extend(all.map(|(bundle, nodes)| (body, bundle, &nodes[..])));
        }
        let together = sources.iter().map(|&(_, bundle, nodes)| (bundle, vec![0; nodes.len()]));
        // The arguments of a query have one value each, and so are as one row.
        let query =
            routines.entries().map(|it| (Bundle::Arguments(it), vec![0; bodies[it].columns]));
        let mut rows = Self(together.chain(query).collect());
        for _ in 0..MOST_SWEEPS {
            let splits = sources.iter().filter(|(body, to, nodes)| rows.refine(body, *to, nodes));
            if splits.count() == 0 {
                rows.0.retain(|_, classes| classes.iter().enumerate().any(|(at, &it)| at != it));
                return rows;
            }
            // Results flow up the order of the routines, and arguments down.
            sources.reverse();
        }
        Self::default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first column of `bundle` that comes from the same row as `column`.
    pub fn class(&self, bundle: Bundle, column: usize) -> usize {
        self.0.get(&bundle).map_or(column, |classes| classes[column])
    }

    /// Splits the classes of `bundle` that `nodes` fill from several rows. Says whether any did.
    fn refine(&mut self, body: &Body, bundle: Bundle, nodes: &[NodeId]) -> bool {
        let old = &self.0[&bundle];
        // The old class, the row and the first column of each new class.
        let mut parts: Vec<(usize, Row, usize)> = Vec::new();
        let mut class_of = |(column, &node): (usize, &NodeId)| {
            let Some(row) = self.row(body, node) else { return column };
            let fits = |other: Row| row == other || row == Row::Any || other == Row::Any;
            let Some(part) = parts.iter_mut().find(|it| it.0 == old[column] && fits(it.1)) else {
                parts.push((old[column], row, column));
                return column;
            };
            if part.1 == Row::Any {
                part.1 = row;
            }
            part.2
        };
        let new = Classes::from_iter(nodes.iter().enumerate().map(&mut class_of));
        let has_split = new != *old;
        self.0.insert(bundle, new);
        has_split
    }

    /// There is none if the node has more than O(n) values.
    fn row(&self, body: &Body, id: NodeId) -> Option<Row> {
        let node = &body.nodes[id];
        (node.exponent <= 1).then(|| match node.provenance {
            _ if node.exponent == 0 => Row::Any,
            Provenance::Unknown => Row::Node(id),
            Provenance::Row(row) => Row::Node(row),
            Provenance::Column { bundle, start, column } => {
                Row::Class(start, self.class(bundle, column))
            }
        })
    }
}
