//! Finds the first clause or arm that matches. A long run of cases that each demand one constructor
//! or literal, as in a lexer, becomes an [`Op::Switch`].

use super::body::{Body, Words};
use crate::thresholds::SHORTEST_SWITCH;
use crate::{Label, Op, Optimisation, Source, encode_scalar};
use consfree_ir::{Pattern, Type, TypeId};

impl Body<'_, '_> {
    /// Tries `cases` in order on `values`, and fails if none matches. `case` emits the one with the
    /// given index: its patterns, which go to the label if they do not match, and its body.
    pub fn first_match(
        &mut self,
        types: &[TypeId],
        values: &[Words],
        cases: &[&[Pattern]],
        mut case: impl FnMut(&mut Self, usize, Label),
    ) {
        let (free, mut most, mut done) = (self.free, self.free, 0);
        while done < cases.len() {
            let after = self.label();
            let jumps = match self.longest_run(types, &cases[done..]) {
                Some((column, tags)) => self.switch(types[column], &values[column], &tags, after),
                None => vec![(self.label(), after)],
            };
            for (start, otherwise) in jumps {
                self.free = free;
                self.emit(Op::Label(start));
                case(self, done, otherwise);
                (most, done) = (most.max(self.free), done + 1);
            }
            self.emit(Op::Label(after));
        }
        self.emit(Op::Fail);
        // A choice point in an arm may be tried again after the code that follows has run.
        self.free = most;
    }

    /// The column in which the most leading cases each demand one tag, and those tags.
    fn longest_run(&self, types: &[TypeId], cases: &[&[Pattern]]) -> Option<(usize, Vec<u32>)> {
        let runs = types.iter().enumerate().map(|(column, &ty)| {
            (column, cases.iter().map_while(|case| self.tag(&case[column], ty)).collect())
        });
        runs.rev()
            .max_by_key(|(_, tags): &(_, Vec<_>)| tags.len())
            .filter(|(_, tags)| tags.len() >= SHORTEST_SWITCH && self.may(Optimisation::Switches))
    }

    /// The word that [`switch`](Self::switch) must find if `pattern` is to match.
    fn tag(&self, pattern: &Pattern, ty: TypeId) -> Option<u32> {
        let (program, layout) = (self.lowering.program, self.lowering.layout);
        match pattern {
            Pattern::Alias(_, inner) => self.tag(inner, ty),
            &Pattern::Scalar(scalar) => encode_scalar(&program.types[ty], scalar).last(),
            Pattern::Constructor(id, _) => Some(program.constructors[*id].variant),
            Pattern::List(items, _) => {
                let item = layout.parts(ty)[0].ty;
                self.tag(items.first()?, item).filter(|_| layout.stride(item) == 0)
            }
            Pattern::Wildcard
            | Pattern::Variable(_)
            | Pattern::Pin(_)
            | Pattern::Range(..)
            | Pattern::Tuple(_)
            | Pattern::Either(_) => None,
        }
    }

    /// Goes to the first case with the value's tag. Gives each case its own label and that of the
    /// next with the same tag.
    fn switch(
        &mut self,
        ty: TypeId,
        value: &Words,
        tags: &[u32],
        after: Label,
    ) -> Vec<(Label, Label)> {
        let last = value[value.len() - 1];
        let tag = match self.lowering.program.types[ty] {
            Type::Sort(_) => self.compute(Source::Load(ty, last, 0)),
            // An empty list may share a tag with some case, whose pattern then refuses it.
            Type::List(_) => {
                self.compute(Source::Load(ty, last, self.lowering.layout.stride(ty) - 1))
            }
            Type::Bool
            | Type::Char
            | Type::Int(_)
            | Type::Extern(_)
            | Type::Tuple(_)
            | Type::Arrow(..) => last,
        };
        let mut first: Vec<(u32, Label)> = Vec::new();
        let mut jumps = Vec::new();
        for &tag in tags.iter().rev() {
            let start = self.label();
            let next = match first.binary_search_by_key(&tag, |case| case.0) {
                Ok(at) => std::mem::replace(&mut first[at].1, start),
                Err(at) => {
                    first.insert(at, (tag, start));
                    after
                }
            };
            jumps.push((start, next));
        }
        jumps.reverse();
        self.emit(Op::Switch(tag, first));
        self.emit(Op::Jump(after));
        jumps
    }
}
