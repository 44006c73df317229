//! Choice points that are tried again in place.
//!
//! A choice point is *held* in local variables: a flag, a cursor, and copies of any registers that
//! later ops overwrite. A path that ends goes back to the latest one that is held. Only when control
//! must leave the procedure are the held ones *spilt* to the machine as tasks, earliest first. So a
//! loop over alternatives that fail at once, as most do, costs no task.
//!
//! The ops after an `Each` are a loop of Rust, as far as they can be reached only through it. A path that
//! ends further on goes back by way of the procedure's `entry`.

use super::spelling::{block_name, register, registers};
use consfree_ir::IdVec;
use consfree_plan::{Label, Op, Proc, Reg, Resume};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// A path holds no more choice points than this, which bounds the code for ending or leaving it.
const MOST_HELD: usize = 6;

pub(super) struct Choices<'a> {
    proc: &'a Proc,
    /// For each op, the positions of the choice points that may be held when it starts.
    held: Vec<BTreeSet<usize>>,
    /// For each op, the position of the `Each` whose loop it is in.
    loops: Vec<Option<usize>>,
}

impl<'a> Choices<'a> {
    pub fn of(proc: &'a Proc) -> Self {
        let mut at_label: IdVec<Label, BTreeSet<usize>> =
            vec![BTreeSet::new(); proc.labels.len()].into();
        let (mut held, mut now) = (Vec::new(), BTreeSet::new());
        for (at, op) in proc.ops.iter().enumerate() {
            if let Op::Label(label) = *op {
                now.append(&mut at_label[label]);
            }
            held.push(now.clone());
            if now.len() >= MOST_HELD && (is_choice(op) || matches!(op, Op::Label(_))) {
                now.clear();
            }
            op.targets().into_iter().for_each(|target| at_label[target].extend(&now));
            now.extend(is_choice(op).then_some(at));
            if !op.falls_through() {
                now.clear();
            }
        }
        Self { proc, held, loops: loops(proc) }
    }

    /// The position of the first op after the loop of the `Each` at `at`.
    pub fn end_of_loop(&self, at: usize) -> usize {
        at + 1 + self.loops[at + 1..].iter().take_while(|&&each| each == Some(at)).count()
    }

    /// Declares the variables of every choice point.
    pub fn declare(&self) -> TokenStream {
        let points = (0..self.proc.ops.len()).filter(|&at| is_choice(&self.proc.ops[at]));
        let declare = |at| {
            let (flag, cursor, copies) = (flag(at), cursor(at), self.copies(at).1);
            quote!(let (mut #flag, mut #cursor) = (false, Cursor::EMPTY); #(let mut #copies = 0_u32;)*)
        };
        points.map(declare).collect()
    }

    /// Spills what is held at `at`, if that is too much to hold any longer.
    pub fn make_room(&self, at: usize) -> Option<TokenStream> {
        (self.held[at].len() >= MOST_HELD).then(|| self.spill(at))
    }

    /// Holds the choice point at `at`.
    pub fn hold(&self, at: usize) -> TokenStream {
        let (flag, (originals, copies)) = (flag(at), self.copies(at));
        quote!(#flag = true; #(#copies = #originals;)*)
    }

    /// Lets go of the one at `at`, and puts the registers back as they were there.
    pub fn release(&self, at: usize) -> TokenStream {
        let (flag, (originals, copies)) = (flag(at), self.copies(at));
        quote!(#flag = false; #(#originals = #copies;)*)
    }

    /// Goes back to the latest choice point that is held at `at`, if there is one.
    pub fn go_back(&self, at: usize) -> TokenStream {
        let back = |&point: &usize| {
            let (flag, entry) = (flag(point), Self::entry(point));
            if self.loops[at] != Some(point) {
                return quote!(if #flag { entry = #entry; continue 'iteration; });
            }
            let (release, name) = (self.release(point), loop_name(point));
            quote!(if #flag { #release continue #name; })
        };
        self.held[at].iter().rev().map(back).collect()
    }

    /// The value of `entry` that goes back to the choice point at `at`.
    pub fn entry(at: usize) -> u32 {
        u32::MAX - 2 - at as u32
    }

    /// Leaves a task for each choice point that is held at `at`.
    pub fn spill(&self, at: usize) -> TokenStream {
        let spill = |&point: &usize| {
            let (flag, cursor, resume) = (flag(point), cursor(point), self.resume(point));
            let (overwritten, number) = (self.overwritten(point), resume.point.0);
            let saved = resume.saved.iter().map(|&reg| match overwritten.contains(&reg) {
                true => copy(point, reg),
                false => register(reg),
            });
            let (bounds, rest) = match &self.proc.ops[point] {
                Op::Each { over, .. } if !over.is_fixed() => (quote!(), quote!(#cursor)),
                Op::Each { .. } => (quote!(#cursor.next, #cursor.end), quote!(Cursor::EMPTY)),
                _ => (quote!(), quote!(Cursor::EMPTY)),
            };
            quote!(if #flag { #flag = false; m.save(&[#(#saved,)* #bounds]); m.fork(#number, #rest); })
        };
        self.held[at].iter().map(spill).collect()
    }

    fn resume(&self, at: usize) -> &Resume {
        self.proc.ops[at].resume().expect("a choice point says how it goes on")
    }

    /// The saved registers of the choice point at `at` that are written while it is held.
    fn overwritten(&self, at: usize) -> Vec<Reg> {
        let ops = self.proc.ops.iter().zip(&self.held).filter(|(_, held)| held.contains(&at));
        let written: BTreeSet<Reg> = ops.flat_map(|(op, _)| op.written()).collect();
        self.resume(at).saved.iter().copied().filter(|reg| written.contains(reg)).collect()
    }

    fn copies(&self, at: usize) -> (Vec<Ident>, Vec<Ident>) {
        self.overwritten(at).into_iter().map(|reg| (register(reg), copy(at, reg))).unzip()
    }
}

/// A loop ends where a point or a jump from before it would enter it.
fn loops(proc: &Proc) -> Vec<Option<usize>> {
    let mut first_jumps: IdVec<Label, Option<usize>> = vec![None; proc.labels.len()].into();
    let (mut loops, mut each) = (Vec::new(), None);
    for (at, op) in proc.ops.iter().enumerate() {
        if op.resume().is_some() || matches!(*op, Op::Label(label) if first_jumps[label] < each) {
            each = None;
        }
        loops.push(each);
        op.targets().into_iter().for_each(|label| _ = first_jumps[label].get_or_insert(at));
        each = matches!(op, Op::Each { .. }).then_some(at).or(each);
    }
    loops
}

/// Takes back what the op at `at` has left with the machine.
pub(super) fn restore(at: usize, op: &Op, resume: &Resume) -> TokenStream {
    let (saved, rest) = (registers(&resume.saved), cursor(at));
    match op {
        Op::Each { over, .. } if over.is_fixed() => {
            quote!([#saved #rest.next, #rest.end] = m.restore();)
        }
        Op::Each { .. } => quote!([#saved] = m.restore(); #rest = m.cursor();),
        _ => quote!([#saved] = m.restore();),
    }
}

pub(super) fn loop_name(at: usize) -> TokenStream {
    block_name(&format_ident!("each{at}"))
}

pub(super) fn is_choice(op: &Op) -> bool {
    matches!(op, Op::Fork { .. } | Op::Each { .. })
}

pub(super) fn cursor(at: usize) -> Ident {
    format_ident!("rest{at}")
}

fn flag(at: usize) -> Ident {
    format_ident!("held{at}")
}

fn copy(at: usize, reg: Reg) -> Ident {
    format_ident!("r{}_at{at}", reg.0)
}
