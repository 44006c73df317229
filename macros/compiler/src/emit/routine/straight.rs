//! The Rust for the ops that are the same in every form of a procedure.
//!
//! Registers are local variables. A jump forwards breaks out of a block that ends at its target.

use super::spelling::{
    after, arena, condition, declare, encoding, integer, jump, label, register, registers, variant,
    which_ask, word, words,
};
use consfree_ir::{IdVec, Line, TypeId};
use consfree_plan::{Asks, KeyId, Layout, Op, Over, Plan, Proc, ProcId, Reg, Source, Style};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;
use std::ops::Range;

/// How many steps are counted in a local before they are handed in.
pub(super) const STEPS_PER_REPORT: u32 = 64;

#[derive(Clone, Copy)]
pub(in crate::emit) struct Context<'a> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    /// Whether an arena has two layers.
    pub has_inputs: bool,
    /// Which procedures become Rust.
    pub native: &'a IdVec<ProcId, bool>,
}

/// The function that runs `proc` to its end on the native stack.
pub(super) fn nested_name(proc: ProcId) -> Ident {
    format_ident!("call{}", proc.0)
}

/// The function that runs `proc` from a point.
pub(in crate::emit) fn resumable_name(proc: ProcId) -> Ident {
    format_ident!("resume{}", proc.0)
}

/// A procedure, in one of the forms that it is written in.
pub(super) trait Form {
    fn context(&self) -> Context<'_>;
    fn id(&self) -> ProcId;
    /// Ends the path at the op at `at` with no result.
    fn fail(&self, at: usize) -> TokenStream;
    /// Ends it with `result`.
    fn give(&self, at: usize, result: &TokenStream) -> TokenStream;
    /// An op whose Rust depends on the form: one that calls, loops, chooses or suspends.
    fn control(&self, at: usize, op: &Op) -> TokenStream;
    /// Whether ops with a `resume` are gone on from by breaking out of a block.
    fn is_resumable(&self) -> bool;

    fn proc(&self) -> &Proc {
        &self.context().plan.procs[self.id()]
    }

    /// `code`, and then the ops at these `positions`.
    fn body(&self, mut code: TokenStream, mut positions: Range<usize>) -> TokenStream {
        while let Some(at) = positions.next() {
            let op = &self.proc().ops[at];
            code.extend(self.op(at, op));
            if let Op::Label(target) = op {
                let (block, then) = (label(*target), self.after_label(at));
                code = quote!(#block: { #code } #then);
            } else if let Some(resume) = op.resume().filter(|_| self.is_resumable()) {
                let (block, then) = (after(resume), self.after_resuming(at, &mut positions));
                code = quote!(#block: { #code } #then);
            }
        }
        code
    }

    /// What comes after the block that ends at a label.
    fn after_label(&self, _at: usize) -> Option<TokenStream> {
        None
    }

    /// What comes after the block that an op is gone on from. It may take some `later` ops too.
    fn after_resuming(&self, _at: usize, _later: &mut Range<usize>) -> TokenStream {
        quote!()
    }

    fn op(&self, at: usize, op: &Op) -> TokenStream {
        let (fail, catch) = (self.fail(at), self.proc().catch(at).map(jump).into_iter());
        let fail = quote!(#(if m.may_catch() { #catch })* #fail);
        match op {
            Op::Label(_) | Op::Merge | Op::Catch(_) => quote!(),
            Op::Jump(target) => jump(*target),
            Op::Branch(holds, target) => {
                let (holds, jump) = (condition(holds), jump(*target));
                quote!(if #holds { #jump })
            }
            Op::Switch(tag, cases) => {
                let (tag, values) = (word(*tag), cases.iter().map(|case| case.0));
                let jumps = cases.iter().map(|case| jump(case.1));
                quote!(match #tag { #(#values => { #jumps })* _ => {} })
            }
            Op::Set(to, source) => {
                let (to, value) = (register(*to), source_of(self.context(), source));
                quote!(#to = #value;)
            }
            Op::Call { to, proc, arguments, resume }
                if resume.is_none() || !self.is_resumable() =>
            {
                let call = assign(*to, &self.context().call(*proc, &words(arguments)), &fail);
                let step =
                    self.context().plan.procs[*proc].makes_by_rule().then(|| quote!(steps += 1;));
                quote!(#step #call)
            }
            Op::Cell { to, ty, table, argument } => {
                let method =
                    if self.context().plan.is_set(*ty) { quote!(member) } else { quote!(cell) };
                let (ty, table, argument) = (ty.0, word(*table), words(argument));
                assign(*to, &quote!(m.#method(#ty, #table, &[#argument])), &fail)
            }
            Op::Compute { to, operator, operands, line } => {
                let (high, low, id) = (register(*to), register(Reg(to.0 + 1)), self.id().0);
                let (operator, [left, right], Line { number, file }) =
                    (variant(operator), operands.each_ref().map(integer), line);
                let result = quote!(m.compute(Operator::#operator, [#left, #right], #id, Line { number: #number, file: #file }));
                quote!([#high, #low] = match #result { Some(words) => words, None => { #fail } };)
            }
            Op::Fold { aggregate, term, is_boxed } => {
                let (aggregate, id, term) =
                    (variant(aggregate), word(term.words[0]), integer(term));
                let is_goal = self.proc().style.is_goal();
                match is_boxed {
                    true => quote!(m.fold_boxed(#is_goal, Aggregate::#aggregate, #id);),
                    false => quote!(m.fold(#is_goal, Aggregate::#aggregate, #term);),
                }
            }
            Op::Open => {
                let (id, parameters) = (self.id().0, self.parameters());
                quote!(m.open(#id, &[#(#parameters),*]);)
            }
            Op::Close { to } => assign(*to, &quote!(m.close()), &fail),
            Op::Begin(over) => {
                let alternatives = rows_or_numbers(over);
                quote!(let alternatives = #alternatives; m.begin(alternatives);)
            }
            Op::Advance { to, is_fixed, done } => {
                assign(*to, &quote!(m.lap(#is_fixed)), &jump(*done))
            }
            Op::Once { memo, key } => {
                let (memo, key) = (memo.0, registers(key));
                quote!(if !m.once(#memo, &mut [0, #key]) { #fail })
            }
            Op::File { memo, key, result } => {
                let (memo, key, result) = (memo.0, words(key), word(*result));
                quote!(m.file(#memo, &mut [0, #key], #result);)
            }
            Op::Prove { trail, result } => {
                let words = words(&[*trail, *result]);
                quote!(m.prove(#words);)
            }
            Op::Return(result) => self.give(at, &word(*result)),
            Op::Fail => fail,
            Op::Call { .. }
            | Op::TailCall { .. }
            | Op::Enter { .. }
            | Op::Repeat(_)
            | Op::Tabulate { .. }
            | Op::Fork { .. }
            | Op::Each { .. }
            | Op::Pay { .. }
            | Op::Extreme { .. }
            | Op::Search
            | Op::Recall { .. } => self.control(at, op),
        }
    }

    /// Looks at the memo when that is due, after doing `first`.
    fn recall(&self, at: usize, period: u32, asks: Asks, first: &TokenStream) -> TokenStream {
        let (proc, fail, give) = (self.proc(), self.fail(at), self.give(at, &quote!(known)));
        let Some(entry) = self.memo_entry() else { return quote!() };
        let iterations = register(proc.iterations());
        let look = quote! {
            #first
            match m.recall(#entry) {
                Recalled::New => {}
                Recalled::NoResult => { #fail }
                Recalled::Result(known) => { #give }
            }
        };
        let is_checkpoint = (period > 1).then(|| quote!(#iterations.is_multiple_of(#period)));
        let (memo, which) = (proc.memo.map(|memo| memo.0), which_ask(asks));
        let is_due =
            (asks != Asks::Always).then(|| quote!((#iterations != 0 || m.is_due(#memo, #which))));
        let conditions = Vec::from_iter(is_checkpoint.into_iter().chain(is_due));
        if conditions.is_empty() { look } else { quote!(if #(#conditions)&&* { #look }) }
    }

    /// The arguments that name this call's entry in its memo.
    fn memo_entry(&self) -> Option<TokenStream> {
        let (memo, key) = (self.memo()?, registers(&self.proc().key));
        Some(quote!(#memo, &mut [#key]))
    }

    /// Remembers `result` for this procedure's own calls above `height`, where most calls are.
    fn remember(&self, height: &TokenStream, result: &TokenStream) -> Option<TokenStream> {
        let (memo, words) =
            (self.memo().filter(|_| self.proc().first_iteration == 0)?, self.proc().key.len());
        Some(quote!(m.remember_own::<#words>(#height, #memo, #result);))
    }

    /// The memo, and the width of its values.
    fn memo(&self) -> Option<TokenStream> {
        self.context().memo(self.id())
    }

    /// The arguments by which the machine finds this call's graph, if it has a gate.
    fn gate(&self) -> Option<TokenStream> {
        let (id, gate, all) = (self.id().0, self.proc().gate.as_ref()?, self.parameters());
        let (memo, key) = (gate.memo.0, registers(&gate.key));
        Some(quote!(#id, #memo, &[#key], &[#(#all),*]))
    }

    fn parameters(&self) -> Vec<Ident> {
        (0..self.proc().iterations().0).map(Reg).map(register).collect()
    }

    /// Declares the registers that the ops write, but for those that last from iteration to iteration.
    fn locals(&self) -> TokenStream {
        let written: BTreeSet<Reg> = self.proc().ops.iter().flat_map(Op::written).collect();
        let fresh = written.into_iter().filter(|&reg| reg > self.proc().iterations());
        declare(&Vec::from_iter(fresh.map(register)))
    }

    fn arenas(&self) -> TokenStream {
        let Context { layout, has_inputs, .. } = self.context();
        let loaded =
            |op: &Op| if let Op::Set(_, Source::Load(ty, ..)) = *op { Some(ty) } else { None };
        let types: BTreeSet<TypeId> = self.proc().ops.iter().filter_map(loaded).collect();
        let declare = |ty: TypeId| {
            let (name, id, only) = (arena(ty), ty.0, (!has_inputs).then(|| quote!(.only())));
            let method = if layout.is_narrow(ty) { quote!(narrow_arena) } else { quote!(arena) };
            quote!(let #name = m.#method(#id) #only;)
        };
        types.into_iter().map(declare).collect()
    }
}

impl Context<'_> {
    fn memo(&self, proc: ProcId) -> Option<TokenStream> {
        let memo = self.plan.procs[proc].memo?;
        let width = if self.plan.memos[memo].boolean { quote!(Pair) } else { quote!(Word) };
        let memo = memo.0;
        Some(quote!(#memo, Width::#width))
    }

    /// The result under `key` in the memo of `id`, where every call asks that. It is a part of the
    /// caller's step.
    pub(super) fn peek(&self, id: ProcId, key: &TokenStream) -> Option<TokenStream> {
        let (proc, memo) = (&self.plan.procs[id], self.memo(id)?);
        let asks = matches!(proc.ops.first(), Some(Op::Recall { asks: Asks::Always, .. }));
        (asks && proc.first_iteration == 0).then(|| quote!(m.peek(#memo, &mut [#key])))
    }

    /// Runs `proc`, which is no goal, to its end.
    pub(super) fn call(&self, proc: ProcId, arguments: &TokenStream) -> TokenStream {
        let (id, name) = (proc.0, nested_name(proc));
        match (self.native[proc], self.plan.procs[proc].style == Style::Direct) {
            (true, _) => quote!(#name(m, (#arguments))),
            (false, true) => quote!(interpret_direct(m, #id, &[#arguments])),
            (false, false) => quote!(m.run_stacked(#id, &[#arguments])),
        }
    }
}

fn source_of(context: Context<'_>, source: &Source) -> TokenStream {
    let call = |method: &str, id: Option<u32>, operands: &[_], rest: TokenStream| {
        let (method, id, operands) = (format_ident!("{method}"), id.into_iter(), words(operands));
        quote!(m.#method(#(#id,)* #operands #rest))
    };
    let slice = |operands: &[_]| {
        let words = words(operands);
        quote!(&[#words])
    };
    match *source {
        Source::Copy(from) => word(from),
        Source::Next(from) => {
            let from = word(from);
            quote!(#from.wrapping_add(1))
        }
        Source::Holds(ref holds) => {
            let holds = condition(holds);
            quote!((#holds) as u32)
        }
        Source::Load(ty, row, column) => {
            let (arena, row, stride) = (arena(ty), word(row), context.layout.stride(ty));
            quote!(#arena.word::<#stride>(#row, #column))
        }
        Source::Order(ref sides) => {
            let [left, right] = sides.each_ref().map(integer);
            quote!(if #left < #right { 0 } else if #left == #right { 1 } else { 2 })
        }
        Source::OrderOfData(TypeId(ty), [ref left, ref right]) => {
            let (left, right) = (slice(left), slice(right));
            quote!(m.order(#ty, #left, #right))
        }
        Source::Convert(ref value, ty, column) => {
            let (value, encoding) = (integer(value), encoding(ty));
            quote!(#encoding.encode(#value)[#column])
        }
        Source::Length(TypeId(ty), list) => call("length", Some(ty), &[list], quote!()),
        Source::Offset(parts) => {
            let [list, position] = parts.map(word);
            quote!(#list.wrapping_add(#position))
        }
        Source::PackInt(TypeId(ty), ref parts) => {
            let parts = words(parts);
            quote!(m.pack_int(#ty, [#parts]))
        }
        Source::UnpackInt(TypeId(ty), packed, column) => {
            call("unpack_int", Some(ty), &[packed], quote!(#column))
        }
        Source::Extern(position, ref parts) => {
            call("call_extern", Some(position), &[], slice(parts))
        }
        Source::Input(at) => quote!(m.input(#at)),
        Source::Canonical(TypeId(ty), row) => call("canonical", Some(ty), &[row], quote!()),
        Source::Seek(KeyId(shape), list, ref key) => call("seek", Some(shape), &[list], slice(key)),
        Source::Pack(TypeId(ty), ref parts) => call("pack", Some(ty), &[], slice(parts)),

        Source::Unpack(TypeId(ty), id, column) => call("unpack", Some(ty), &[id], quote!(#column)),
        Source::Argument(TypeId(ty), at, column) => {
            call("argument", Some(ty), &[at], quote!(#column))
        }
        Source::Contains(operands) => {
            let operands = words(&operands);
            quote!(m.contains([#operands]))
        }
        Source::Producer => quote!(m.producer()),
        Source::Now => quote!(m.now()),
        Source::Outputs => quote!(m.outputs()),
        Source::Output(operands) => call("then_output", None, &operands, quote!()),
        Source::Splice(operands) => call("then_outputs_of", None, &operands, quote!()),
        Source::Position(..) | Source::Note(_) => {
            unreachable!("a traced plan is only interpreted")
        }
    }
}

/// The cursor of `over`, if it needs neither a goal nor a table.
pub(super) fn rows_or_numbers(over: &Over) -> Option<TokenStream> {
    match over {
        Over::Rows { ty: TypeId(ty), list, key } => {
            let list = word(*list);
            Some(match key.as_ref().map(|(KeyId(shape), key)| (shape, words(key))) {
                Some((shape, key)) => quote!(m.rows_with(#ty, #shape, #list, &[#key])),
                None => quote!(m.rows(#ty, #list)),
            })
        }
        Over::Numbers(ends) => {
            let ends = words(ends);
            Some(quote!(m.numbers(#ends)))
        }
        Over::Results { .. } | Over::Cell { .. } | Over::Filed { .. } => None,
    }
}

fn assign(to: Reg, outcome: &TokenStream, fail: &TokenStream) -> TokenStream {
    let to = register(to);
    quote!(#to = match #outcome { Some(result) => result, None => { #fail } };)
}
