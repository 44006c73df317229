//! Whether earlier rows of patterns leave anything for a later one.
//!
//! This is Maranget's test of usefulness (*Warnings for pattern matching*, 2007). In doubt it says
//! that a row is reached: ranges are never added up, and the work for one program is bounded.

use crate::resolved::{Constant, Pattern, PatternKind, Program, ScalarType};
use consfree_ir::{IdVec, Scalar, ids};
use std::collections::BTreeMap;

/// The test takes exponential time at worst. This many patterns are looked at for one program.
const MOST_WORK: usize = 2_000_000;
/// Once those are spent, each row still gets this many.
const WORK_FOR_ANY_ROW: usize = 200;
/// Rows are told apart by this many constructors and literals before they are compared in pairs.
const LONGEST_PREFIX: usize = 32;

/// A row that is never reached.
pub struct Hidden {
    pub row: usize,
    /// The earlier rows that match some of its values.
    pub by: Vec<usize>,
    /// The first of those that matches all of them.
    pub by_one: Option<usize>,
    /// Whether that one matches no others.
    pub is_mutual: bool,
    /// Whether it would be reached without the doubtful rows.
    pub is_by_doubtful_rows: bool,
}

ids! {
    struct ShapeId;
}

enum Shape {
    Any,
    /// One of the `count` ways to make a value of its type, with the fields.
    Variant {
        index: usize,
        count: usize,
        fields: Vec<ShapeId>,
    },
    Range(Scalar, Scalar),
    Either(Vec<ShapeId>),
    /// Some values, of which nothing is known.
    Opaque,
}

const ANY: ShapeId = ShapeId(0);

/// The patterns that are still to be matched, the next one last.
type Row = Vec<ShapeId>;

pub struct Coverage {
    shapes: IdVec<ShapeId, Shape>,
    work: usize,
}

impl Default for Coverage {
    fn default() -> Self {
        Self { shapes: vec![Shape::Any].into(), work: 0 }
    }
}

impl Coverage {
    /// The rows that are never reached.
    pub fn hidden_rows(
        &mut self,
        program: &Program,
        rows: &[&[Pattern]],
        is_doubtful: &[bool],
    ) -> Vec<Hidden> {
        let rows = Vec::from_iter(rows.iter().map(|row| self.all(program, row)));
        let chosen = |indices: &[usize]| indices.iter().map(|&at| rows[at].clone()).collect();
        let (mut found, mut by_prefix) = (Vec::new(), BTreeMap::<Vec<Scalar>, Vec<usize>>::new());
        for (later, row) in rows.iter().enumerate() {
            // One hard function must not keep the easy ones after it from being checked.
            self.work = self.work.min(MOST_WORK - WORK_FOR_ANY_ROW);
            let prefix = self.prefix(row);
            let shorter = (0..prefix.len()).filter_map(|length| by_prefix.get(&prefix[..length]));
            let longer =
                by_prefix.range(prefix.clone()..).take_while(|it| it.0.starts_with(&prefix));
            let near = shorter.chain(longer.map(|it| it.1)).flatten().copied();
            let meets = |at| (self.work <= MOST_WORK).then(|| (at, self.may_meet(&rows[at], row)));
            let mut by = Vec::from_iter(near.map_while(meets).filter(|it| it.1).map(|it| it.0));
            by.sort_unstable();
            let is_hidden = self.is_reached(chosen(&by), row) == Some(false);
            if !is_hidden || is_doubtful[later] {
                by_prefix.entry(prefix).or_default().push(later);
            }
            if !is_hidden {
                continue;
            }
            let sure = Vec::from_iter(by.iter().copied().filter(|&at| !is_doubtful[at]));
            let is_by_doubtful_rows = self.is_reached(chosen(&sure), row) == Some(true);
            let by_one =
                by.iter().copied().find(|&at| self.is_reached(chosen(&[at]), row) == Some(false));
            let is_mutual = by_one
                .is_some_and(|at| self.is_reached(chosen(&[later]), &rows[at]) == Some(false));
            found.push(Hidden { row: later, by, by_one, is_mutual, is_by_doubtful_rows });
        }
        found
    }

    /// The constructors and literals with which `row` starts. Two rows can only match the same
    /// values if the prefix of one is a prefix of the other's.
    fn prefix(&self, row: &Row) -> Vec<Scalar> {
        let (mut prefix, mut pending) = (Vec::new(), Vec::from_iter(row.iter().rev()));
        while let Some(&next) = pending.pop().filter(|_| prefix.len() < LONGEST_PREFIX) {
            match &self.shapes[next] {
                Shape::Variant { index, fields, .. } => {
                    prefix.push(Scalar(*index as i128));
                    pending.extend(fields.iter().rev());
                }
                &Shape::Range(low, high) if low == high => prefix.push(low),
                _ => break,
            }
        }
        prefix
    }

    fn all(&mut self, program: &Program, patterns: &[Pattern]) -> Vec<ShapeId> {
        patterns.iter().map(|pattern| self.shape(program, pattern)).collect()
    }

    fn shape(&mut self, program: &Program, pattern: &Pattern) -> ShapeId {
        let shape = match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Variable => return ANY,
            PatternKind::Pin(_) | PatternKind::Error => Shape::Opaque,
            &PatternKind::Constant(Constant::Scalar(ScalarType::Bool, Scalar(value))) => {
                Shape::Variant { index: (value != 0).into(), count: 2, fields: Vec::new() }
            }
            &PatternKind::Constant(Constant::Scalar(_, value)) => Shape::Range(value, value),
            PatternKind::Constant(Constant::String(_, items)) => {
                let items =
                    items.iter().map(|&it| self.shapes.push(Shape::Range(it, it))).collect();
                return self.list(items, None);
            }
            PatternKind::Range(ends) => Shape::Range(ends[0].1, ends[1].1),
            PatternKind::Constructor(id, fields) => {
                let siblings = &program.sorts[program.constructors[*id].sort].constructors;
                let index = siblings.partition_point(|other| other < id);
                Shape::Variant { index, count: siblings.len(), fields: self.all(program, fields) }
            }
            PatternKind::List(items, rest) => {
                let items = self.all(program, items);
                let rest = rest.as_ref().map(|rest| self.shape(program, rest));
                return self.list(items, rest);
            }
            PatternKind::Tuple(parts) => {
                Shape::Variant { index: 0, count: 1, fields: self.all(program, parts) }
            }
            PatternKind::Either(alternatives) => Shape::Either(self.all(program, alternatives)),
        };
        self.shapes.push(shape)
    }

    fn list(&mut self, items: Vec<ShapeId>, rest: Option<ShapeId>) -> ShapeId {
        let mut variant =
            |index, fields| self.shapes.push(Shape::Variant { index, count: 2, fields });
        let end = rest.unwrap_or_else(|| variant(0, Vec::new()));
        items.into_iter().rfold(end, |rest, item| variant(1, vec![item, rest]))
    }

    /// Whether some values may match both rows.
    fn may_meet(&mut self, one: &Row, other: &Row) -> bool {
        let mut pending = Vec::from_iter(one.iter().zip(other));
        while let Some((&one, &other)) = pending.pop() {
            self.work += 1;
            match (&self.shapes[one], &self.shapes[other]) {
                (
                    Shape::Variant { index, fields, .. },
                    Shape::Variant { index: at, fields: others, .. },
                ) => {
                    if index != at {
                        return false;
                    }
                    pending.extend(fields.iter().zip(others));
                }
                (Shape::Range(low, high), Shape::Range(from, to)) if high < from || to < low => {
                    return false;
                }
                _ => {}
            }
        }
        true
    }

    /// Whether some values match `row` and none of `earlier`, unless that takes too much work.
    fn is_reached(&mut self, earlier: Vec<Row>, row: &Row) -> Option<bool> {
        let mut pending = vec![(earlier, row.clone())];
        while let Some((earlier, mut row)) = pending.pop() {
            if earlier.is_empty() {
                return Some(true);
            }
            let Some(next) = row.pop() else { continue };
            let earlier = self.heads(earlier)?;
            for case in self.cases(next, &earlier) {
                let fields = self.fields(case);
                let narrow = |(head, rest): &(ShapeId, Row)| {
                    Some([&rest[..], &self.remainder(*head, case)?].concat())
                };
                let (left, row) = match &self.shapes[case] {
                    // An alternative inside another is taken apart in the next turn.
                    Shape::Either(_) => {
                        let whole =
                            earlier.iter().map(|(head, rest)| [&rest[..], &[*head]].concat());
                        (Vec::from_iter(whole), [&row[..], &[case]].concat())
                    }
                    _ => (earlier.iter().filter_map(narrow).collect(), [&row[..], fields].concat()),
                };
                self.spend(earlier.len() * (1 + row.len()))?;
                pending.push((left, row));
            }
        }
        Some(false)
    }

    /// Each row as its next pattern and the rest, and once for each alternative of that pattern.
    fn heads(&mut self, rows: Vec<Row>) -> Option<Vec<(ShapeId, Row)>> {
        let mut heads = Vec::new();
        for mut row in rows {
            let mut pending = Vec::from_iter(row.pop());
            while let Some(head) = pending.pop() {
                self.spend(1 + row.len())?;
                match &self.shapes[head] {
                    Shape::Either(alternatives) => pending.extend(alternatives),
                    _ => heads.push((head, row.clone())),
                }
            }
        }
        Some(heads)
    }

    /// The shapes into which `next` has to be split, given the patterns above it.
    fn cases(&mut self, next: ShapeId, earlier: &[(ShapeId, Row)]) -> Vec<ShapeId> {
        match &self.shapes[next] {
            Shape::Either(alternatives) => return alternatives.clone(),
            Shape::Any => {}
            Shape::Variant { .. } | Shape::Range(..) | Shape::Opaque => return vec![next],
        }
        let (mut widths, mut total) = (BTreeMap::new(), None);
        for &(head, _) in earlier {
            if let Shape::Variant { index, count, fields } = &self.shapes[head] {
                widths.insert(*index, fields.len());
                total = Some(*count);
            }
        }
        let Some(count) = total.filter(|&count| count == widths.len()) else { return vec![ANY] };
        let variant = |(index, width)| Shape::Variant { index, count, fields: vec![ANY; width] };
        widths.into_iter().map(|case| self.shapes.push(variant(case))).collect()
    }

    /// What `head` still asks of the fields of `case`, unless it refuses `case` outright.
    fn remainder(&self, head: ShapeId, case: ShapeId) -> Option<Vec<ShapeId>> {
        match (&self.shapes[head], &self.shapes[case]) {
            (Shape::Any, _) => Some(vec![ANY; self.fields(case).len()]),
            (
                Shape::Variant { index, fields, .. },
                Shape::Variant { index: at, fields: others, .. },
            ) => (index == at && fields.len() == others.len()).then(|| fields.clone()),
            (Shape::Range(low, high), Shape::Range(from, to)) => {
                (low <= from && to <= high).then(Vec::new)
            }
            _ => None,
        }
    }

    fn fields(&self, shape: ShapeId) -> &[ShapeId] {
        if let Shape::Variant { fields, .. } = &self.shapes[shape] { fields } else { &[] }
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= MOST_WORK).then_some(())
    }
}
