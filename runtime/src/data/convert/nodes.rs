//! Makes the values of recursive sorts without recursion.
//!
//! A *node* is a row of a recursive sort. Nodes are built children first, and each waits until its
//! parent takes it. A parent that puts it in an `Rc` or an `Arc` leaves a second pointer, which all
//! later parents share. Any other leaves nothing, so the next parent has it built again. That is a
//! pass of its own, inside the first; but each level of such passes doubles the size of the value.

use super::{Encoded, Reader};
use crate::Error;
use crate::budget::{Budget, Charge, Counted};
use crate::data::store::PagedMap;
use consfree_ir::{Id, Type, TypeId};
use consfree_plan::END;
use rustc_hash::FxHashMap;
use std::any::Any;

/// A Rust type that stands for the recursive sort `T`.
pub trait Build<T>: Any + Sized {
    /// The Rust value of `value`, whose children are ready.
    fn build(reader: &Reader<'_>, value: Encoded<'_>) -> Self;
}

/// Builds a node of one sort. To ask for `Send` here would have rustc prove it round every cycle
/// of sorts.
pub type Builder = fn(&Reader<'_>, Encoded<'_>) -> Box<dyn Any>;

/// The [`Builder`] for `A`.
pub fn build<T, A: Build<T>>(reader: &Reader<'_>, value: Encoded<'_>) -> Box<dyn Any> {
    Box::new(reader.build::<T, A>(value))
}

/// What has been made for some rows.
pub(super) struct Nodes<'a> {
    /// The values that wait for a parent, and for each node 0 or its position here plus 1.
    waiting: Counted<'a, Option<Box<dyn Any>>>,
    waiting_at: PagedMap,
    /// The same for the shared pointers, children first. A tuple has no row, and is found by its words.
    pointers: Counted<'a, Box<dyn Any>>,
    pointer_at: PagedMap,
    tuples: FxHashMap<(TypeId, Vec<u32>), u32>,
    /// For each row, the latest pass that has been through it.
    visited: PagedMap,
    passes: u32,
    maps_charge: Charge<'a>,
}

/// A step of a pass.
#[derive(Clone, Copy)]
enum Task {
    Visit(TypeId, u32),
    Build(TypeId, u32, Builder),
}

impl<'a> Nodes<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let (waiting_at, pointer_at, visited, tuples) = Default::default();
        let (waiting, pointers) = (Counted::new(budget), Counted::new(budget));
        let maps_charge = Charge::new(budget, 0);
        Self { waiting, waiting_at, pointers, pointer_at, tuples, visited, passes: 0, maps_charge }
    }

    fn waiting(&mut self, ty: TypeId, row: u32) -> Option<&mut Option<Box<dyn Any>>> {
        let position = self.waiting_at.of_row(ty, row).checked_sub(1)?;
        Some(&mut self.waiting[position as usize])
    }

    /// Whether `pass` has yet to go through a row, for which nothing is ready. It then has.
    fn visit(&mut self, ty: TypeId, row: u32, pass: u32) -> bool {
        self.maps_charge
            .set(self.waiting_at.bytes() + self.pointer_at.bytes() + self.visited.bytes());
        std::mem::replace(self.visited.of_row(ty, row), pass) != pass
            && (pass == 1
                || *self.pointer_at.of_row(ty, row) == 0
                    && self.waiting(ty, row).is_none_or(|it| it.is_none()))
    }

    fn leave(&mut self, ty: TypeId, row: u32, value: Box<dyn Any>) {
        match self.waiting(ty, row) {
            Some(place) => *place = Some(value),
            None => {
                self.waiting.push(Some(value));
                *self.waiting_at.of_row(ty, row) = self.waiting.len() as u32;
            }
        }
    }

    fn new_pass(&mut self) -> u32 {
        self.passes += 1;
        self.passes
    }
}

impl Drop for Nodes<'_> {
    /// Parents go first, so that the drop of one stops at its children.
    fn drop(&mut self) {
        self.waiting.clear();
        while self.pointers.pop().is_some() {}
    }
}

impl Reader<'_> {
    /// The Rust value of a node.
    pub fn node<T, A: Build<T>>(&self, value: Encoded<'_>) -> A {
        let (ty, row) = (value.ty, value.words[0]);
        let ready = self.nodes.borrow_mut().waiting(ty, row).and_then(Option::take);
        if let Some(ready) = ready {
            return *ready.downcast().expect("a sort is built as one Rust type");
        }
        let (mut tasks, pass) = (Counted::new(self.budget), self.nodes.borrow_mut().new_pass());
        self.want_parts(ty, row, &mut tasks);
        // A value has to be given even if the run has hit a limit, so this pass goes on to its end.
        while let Some(task) = tasks.pop() {
            let _halted = self.budget.goes_on_after(1);
            self.perform(task, pass, &mut tasks);
        }
        self.build(value)
    }

    /// The pointer that `make` gives for `value`, or a clone of the one that it gave before.
    pub(super) fn shared<P: Any + Clone>(&self, value: Encoded<'_>, make: impl FnOnce() -> P) -> P {
        let (ty, layout) = (value.ty, self.program.layout());
        if layout.references(ty).is_empty() {
            return make();
        }
        let position = |nodes: &mut Nodes<'_>, new: Option<u32>| {
            let cell = match layout.stride(ty) {
                0 => nodes.tuples.entry((ty, value.words[..layout.width(ty)].into())).or_default(),
                _ => nodes.pointer_at.of_row(ty, value.words[0]),
            };
            *cell = new.unwrap_or(*cell);
            cell.checked_sub(1)
        };
        let known = position(&mut self.nodes.borrow_mut(), None);
        let known =
            known.and_then(|at| self.nodes.borrow().pointers[at as usize].downcast_ref().cloned());
        known.unwrap_or_else(|| {
            let (pointer, mut nodes) = (make(), self.nodes.borrow_mut());
            nodes.pointers.push(Box::new(pointer.clone()));
            let count = nodes.pointers.len() as u32;
            position(&mut nodes, Some(count));
            pointer
        })
    }

    /// Builds every node in the values of type `ty` that are side by side in `words`.
    pub(super) fn build_nodes(&self, ty: TypeId, words: &[u32]) -> Result<(), Error> {
        let (layout, pass) = (self.program.layout(), self.nodes.borrow_mut().new_pass());
        let mut tasks = Counted::new(self.budget);
        for value in words.chunks_exact(layout.width(ty).max(1)) {
            self.budget.work(1)?;
            layout
                .references(ty)
                .iter()
                .for_each(|it| self.want(it.ty, value[it.offset], &mut tasks));
            while let Some(task) = tasks.pop() {
                self.budget.work(1)?;
                self.perform(task, pass, &mut tasks);
            }
        }
        self.budget.verdict()
    }

    fn build<T, A: Build<T>>(&self, value: Encoded<'_>) -> A {
        // A pointer to it has two counts, and the reader a box for that pointer.
        self.charge.borrow_mut().add(size_of::<A>() + 3 * size_of::<usize>());
        A::build(self, value)
    }

    fn perform(&self, task: Task, pass: u32, tasks: &mut Counted<'_, Task>) {
        match task {
            Task::Visit(ty, row) if self.nodes.borrow_mut().visit(ty, row, pass) => {
                if let Type::Sort(sort) = self.program.ir().types[ty]
                    && let Some(builder) = self.program.builders()[sort.index()]
                {
                    tasks.push(Task::Build(ty, row, builder));
                }
                self.want_parts(ty, row, tasks);
            }
            Task::Visit(..) => {}
            Task::Build(ty, row, builder) => {
                let value = builder(self, Encoded::new(ty, &[row]));
                self.nodes.borrow_mut().leave(ty, row, value);
            }
        }
    }

    fn want_parts(&self, ty: TypeId, row: u32, tasks: &mut Counted<'_, Task>) {
        let (layout, words) = (self.program.layout(), self.store.row(ty, row));
        if words[0] == END {
            return;
        } else if layout.is_list(ty) {
            tasks.push(Task::Visit(ty, row + 1));
        }
        for reference in layout.row_references(ty, words[0]) {
            self.want(reference.ty, words[reference.offset], tasks);
        }
    }

    fn want(&self, ty: TypeId, row: u32, tasks: &mut Counted<'_, Task>) {
        if self.program.layout().referred(ty).next().is_some() {
            tasks.push(Task::Visit(ty, row));
        }
    }
}
