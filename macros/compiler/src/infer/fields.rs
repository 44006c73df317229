//! The type of `record.field`, which has to wait for that of the record if several sorts have such
//! a field.

use super::Inference;
use super::terms::{Shape, Term, TermId, Terms};
use crate::diagnostic::Kind;
use crate::errors::Error;
use crate::resolved::{Expr, NodeId};
use crate::say;
use crate::syntax::Name;
use consfree_ir::{SortId, Type};

/// A `record.field`.
pub struct FieldRead {
    id: NodeId,
    record: NodeId,
    record_type: TermId,
    field: Name,
    expected: TermId,
}

impl Inference<'_> {
    pub(super) fn field(&mut self, id: NodeId, record: &Expr, field: &Name, expected: TermId) {
        let (record_type, field) = (self.infer(record), field.clone());
        let read = FieldRead { id, record: record.id, record_type, field, expected };
        if matches!(self.terms[record_type], Term::Unknown)
            && let [only] = self.sorts_with(&read.field)[..]
        {
            let sort = Shape::Leaf(Type::Sort(only));
            let sort = self.terms.known(sort, self.origin("the field of", record.id));
            self.fit(record.id, sort, record_type);
        }
        if !self.try_field(&read) {
            self.field_reads.push(read);
        }
    }

    /// Types each waiting field whose record has got its type.
    pub(super) fn retry_fields(&mut self) {
        loop {
            let mut waiting = std::mem::take(&mut self.field_reads);
            let before = waiting.len();
            waiting.retain(|read| !self.try_field(read));
            self.field_reads = waiting;
            if self.field_reads.len() == before {
                return;
            }
        }
    }

    /// Refuses the fields that still wait, once nothing more can be learnt.
    pub(super) fn refuse_waiting_fields(&mut self) {
        for read in std::mem::take(&mut self.field_reads) {
            if !self.try_field(&read) {
                let record = self.sources.quote(self.program.spans[read.record]);
                let headline = say::field_of_unknown_sort(record, &read.field);
                let error = Error::new(Kind::Type, read.field.span, headline);
                self.refuse_field(&read, error.help(say::give_the_sort()));
                _ = self.terms.unify(read.record_type, Terms::ERROR);
            }
        }
    }

    /// Types the field, unless the type of its record is unknown.
    fn try_field(&mut self, read: &FieldRead) -> bool {
        let (program, field) = (self.program, &read.field);
        let constructors = match self.terms[read.record_type] {
            Term::Unknown => return false,
            Term::Error => {
                self.fit(read.id, read.expected, Terms::ERROR);
                return true;
            }
            Term::Known(Shape::Leaf(Type::Sort(sort)), _) => &program.sorts[sort].constructors[..],
            _ => &[],
        };
        let holder = constructors
            .iter()
            .find_map(|&id| Some((id, program.constructors[id].form.position(&field.text)?)));
        let ty = self.show(read.record_type);
        let error = match (holder, constructors) {
            (Some((id, position)), [_]) => {
                self.fit(read.id, read.expected, self.fields[id][position]);
                return true;
            }
            (Some((id, _)), _) => {
                let advice = say::match_the_constructor(&program.constructors[id].name, field);
                Error::new(Kind::Type, field.span, say::field_of_several(ty, field)).help(advice)
            }
            (None, &[only]) => Error::new(Kind::Name, field.span, say::no_such_field(ty, field))
                .help(program.constructors[only].advice_for_field(field)),
            (None, _) => Error::new(Kind::Name, field.span, say::no_such_field(ty, field)),
        };
        self.refuse_field(read, error);
        true
    }

    fn refuse_field(&mut self, read: &FieldRead, error: Error) {
        self.report(self.program.spans[read.id], error);
        _ = self.terms.unify(read.expected, Terms::ERROR);
    }

    fn sorts_with(&self, field: &Name) -> Vec<SortId> {
        let constructors = self.program.constructors.iter();
        let holders = constructors.filter(|it| it.form.position(&field.text).is_some());
        let mut sorts = Vec::from_iter(holders.map(|constructor| constructor.sort));
        sorts.dedup();
        // Only a sort with one constructor can be meant, if there is one.
        let is_record = |&sort: &SortId| self.program.sorts[sort].constructors.len() == 1;
        if sorts.iter().any(is_record) {
            sorts.retain(is_record);
        }
        sorts
    }
}
