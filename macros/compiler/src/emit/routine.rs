//! One procedure as a Rust function. It does what the runtime's interpreter does, op for op.
//!
//! Registers are local variables. A jump forwards breaks out of a block that ends at its target.
//! A procedure that can be suspended starts with a `match` on the point at which to go on.

use super::spelling::{
    after, arena, inputs, jump, key_of, label, register, registers, test, word, words,
};
use consfree_ir::{IdVec, TypeId};
use consfree_plan::{
    Cadence, Layout, MemoId, Op, Plan, Proc, ProcId, Reads, Reg, Resume, Source, Style,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// How many steps a resumable procedure counts in a local before it hands them in.
const STEPS_PER_REPORT: u32 = 64;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    /// Which procedures become Rust.
    pub native: &'a IdVec<ProcId, bool>,
}

pub(super) fn name(proc: ProcId) -> Ident {
    format_ident!("p{}", proc.0)
}

pub(super) fn emit(context: Context<'_>, id: ProcId) -> TokenStream {
    let routine = Routine { context, id: id.0, proc: &context.plan.procs[id] };
    if routine.is_direct() { routine.direct() } else { routine.resumable() }
}

struct Routine<'a> {
    context: Context<'a>,
    id: u32,
    proc: &'a Proc,
}

impl Routine<'_> {
    /// Steps are counted in a local and handed in when the call ends, or looks at the memo.
    fn direct(&self) -> TokenStream {
        let (id, name, arenas, locals) =
            (self.id, name(ProcId(self.id)), self.arenas(), self.locals());
        let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
        let (first_lap, body) = (self.proc.first_lap, self.body(quote!()));
        let leave = self.proc.memo.map(|_| quote!(m.leave(depth, result?);));
        let function = quote! {
            fn #name(m: &mut Machine<'_>, #(mut #parameters: u32),*) -> Option<u32> {
                #arenas
                let (depth, mut steps, mut #laps) = (m.depth(), 0, #first_lap);
                let result: Option<u32> = 'run: loop {
                    #locals
                    steps += 1;
                    #body
                };
                if !m.step(#id, steps) {
                    return None;
                }
                #leave
                result
            }
        };
        let Some(Op::ByRule(reads)) = self.proc.ops.first() else { return function };
        // A rule nearly always has the answer, and costs less than a call.
        let (ty, inputs) = (self.proc.result.0, inputs(reads));
        quote! {
            #[inline(always)]
            fn #name(m: &mut Machine<'_>, #(#parameters: u32),*) -> Option<u32> {
                #[inline(never)]
                #function
                if let known @ Some(_) = m.by_rule(#ty, &#inputs) {
                    return known;
                }
                #name(m, #(#parameters),*)
            }
        }
    }

    /// The loop `'run` goes on at a point, and `'lap` starts again with parameters already set.
    fn resumable(&self) -> TokenStream {
        let (id, name, arenas, locals) =
            (self.id, name(ProcId(self.id)), self.arenas(), self.locals());
        let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
        let (start, first_lap) = (self.proc.start.0, self.proc.first_lap);
        let resumes = self.proc.ops.iter().filter_map(|op| Some(resumption(op, op.resume()?)));
        let body = self.body(quote! {
            if !again {
                match point {
                    #start => [#(#parameters),*] = m.passed(),
                    #(#resumes)*
                    _ => break 'run point,
                }
            }
            steps += 1;
            if steps == #STEPS_PER_REPORT {
                if !m.step(#id, steps) {
                    return STOP;
                }
                steps = 0;
            }
        });
        quote! {
            fn #name(m: &mut Machine<'_>, mut point: u32) -> u32 {
                #arenas
                let mut steps = 0_u32;
                let next: u32 = 'run: loop {
                    #(let mut #parameters = 0_u32;)*
                    let (mut #laps, mut again) = (#first_lap, false);
                    'lap: loop {
                        #locals
                        #body
                    }
                };
                if m.step(#id, steps) { next } else { STOP }
            }
        }
    }

    fn body(&self, mut code: TokenStream) -> TokenStream {
        for op in &self.proc.ops {
            code.extend(self.op(op));
            let block = match op {
                Op::Label(target) => label(*target),
                Op::Call { resume: Some(it), .. } | Op::Row { resume: Some(it), .. } => after(it),
                _ => continue,
            };
            code = quote!(#block: { #code });
        }
        code
    }

    fn op(&self, op: &Op) -> TokenStream {
        let fail = op.otherwise().map_or_else(|| self.fail(), jump);
        match op {
            Op::Jump(target) => jump(*target),
            Op::Branch(condition, target) => {
                let (condition, jump) = (test(condition), jump(*target));
                quote!(if #condition { #jump })
            }
            Op::Switch(tag, cases) => {
                let (tag, values) = (word(*tag), cases.iter().map(|case| case.0));
                let jumps = cases.iter().map(|case| jump(case.1));
                quote!(match #tag { #(#values => { #jumps })* _ => {} })
            }
            Op::Set(to, source) => {
                let (to, value) = (register(*to), self.source(source));
                quote!(#to = #value;)
            }
            Op::Call { to, proc, arguments, resume: None, .. } => {
                assign(*to, &self.call(*proc, words(arguments)), &fail)
            }
            Op::Row { to, ty: TypeId(ty), table, argument, resume: None, .. } => {
                let key = words(&[*table, *argument]);
                assign(*to, &quote!(m.row(#ty, #key)), &fail)
            }
            Op::Repeat(arguments) => self.repeat(&words(arguments)),
            Op::Once { memo, key } => {
                let (memo, key) = (memo.0, registers(key));
                quote!(if !m.once(#memo, &[#key]) { #fail })
            }
            Op::Recall(cadence) => self.recall(*cadence),
            Op::Tabulate { row, reads } => self.tabulate(*row, reads.as_ref()),
            Op::Answer(result) => {
                let result = word(*result);
                quote!(m.answer(#result);)
            }
            Op::Return(result) => self.give(&word(*result)),
            Op::Fail => fail,
            Op::Label(_) | Op::Merge | Op::Prove { .. } | Op::ByRule(_) => quote!(),
            _ => self.transfer(op),
        }
    }

    /// Starts the procedure again with `arguments`, the last of which counts the laps.
    fn repeat(&self, arguments: &TokenStream) -> TokenStream {
        let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
        let next = if self.is_direct() {
            quote!(continue 'run;)
        } else {
            quote!(again = true; continue 'lap;)
        };
        quote!([#(#parameters,)* #laps] = [#arguments]; #next)
    }

    /// An op that hands control to another point, now or later.
    fn transfer(&self, op: &Op) -> TokenStream {
        let point = op.resume().map(|resume| resume.point.0);
        let saved = registers(op.resume().map_or(&[], |resume| &resume.saved));
        let (proc, arguments) = match op {
            Op::Call { proc, arguments, .. } | Op::TailCall { proc, arguments } => {
                (*proc, arguments)
            }
            Op::Row { ty: TypeId(ty), table, argument, .. } => {
                let key = words(&[*table, *argument]);
                return quote!(m.save(&[#saved]); point = m.rows(#ty, #key #point); continue 'run;);
            }
            _ => return quote!(m.save(&[#saved]); m.fork(#point);),
        };
        let (callee, id) = (&self.context.plan.procs[proc], proc.0);
        let (memo, key) = (callee.memo.map(|memo| memo.0), key_of(callee, arguments));
        let (start, first_lap, arguments) = (callee.start.0, callee.first_lap, words(arguments));
        let (peek, stacked) = (self.peek(op), callee.style == Style::Stacked);
        let save = point.map(|point| match stacked {
            true => quote!(m.save(&[#saved #point]);),
            false => quote!(m.save(&[#saved]);),
        });
        let next = match point {
            _ if stacked && id == self.id => {
                let repeat = self.repeat(&quote!(#arguments #first_lap));
                return quote!(#save #repeat);
            }
            _ if stacked => quote!(#start),
            Some(point) => quote!(m.call(#id, #memo, &[#key], #point)),
            None if callee.makes_table() => quote!(m.forward_table(#id)),
            None => {
                let forward = quote!(m.forward(#id, #memo, &[#key], #start));
                match callee.visits {
                    Some(MemoId(visits)) => quote! {
                        match m.visit(#visits, &[#key], #start) { Some(next) => next, None => #forward }
                    },
                    None => forward,
                }
            }
        };
        quote!(#peek #save m.pass(&[#arguments]); point = #next; continue 'run;)
    }

    /// Skips a call of another stacked procedure if its memo has the result.
    fn peek(&self, op: &Op) -> Option<TokenStream> {
        let Op::Call { to, proc, arguments, resume: Some(resume), .. } = op else { return None };
        let (callee, id) = (&self.context.plan.procs[*proc], proc.0);
        let has_entry = callee.style == Style::Stacked && callee.first_lap == 0;
        let memo = self.memo_and_width(callee.memo.filter(|_| has_entry && id != self.id)?);
        let key = key_of(callee, arguments);
        let (to, after) = (register(*to), after(resume));
        Some(quote! {
            if let Some(known) = m.peek(#memo, &[#key]) {
                #to = known;
                break #after;
            }
        })
    }

    fn source(&self, source: &Source) -> TokenStream {
        match *source {
            Source::Copy(from) => word(from),
            Source::Next(from) => {
                let from = word(from);
                quote!(#from.wrapping_add(1))
            }
            Source::Test(ref condition) => {
                let condition = test(condition);
                quote!((#condition) as u32)
            }
            Source::Load(ty, row, column) => {
                let (arena, row, stride) = (arena(ty), word(row), self.context.layout.stride(ty));
                quote!(#arena.get(#row as usize * #stride + #column))
            }
            Source::Canonical(TypeId(ty), row) => {
                let row = word(row);
                quote!(m.canonical(#ty, #row))
            }
            Source::Pack(TypeId(ty), ref parts) => {
                let parts = words(parts);
                quote!(m.pack(#ty, &[#parts]))
            }
            Source::Unpack(TypeId(ty), id, column) => {
                let id = word(id);
                quote!(m.unpack(#ty, #id, #column))
            }
            Source::Giver | Source::Note(_) => unreachable!("a traced plan is only interpreted"),
        }
    }

    fn recall(&self, cadence: Cadence) -> TokenStream {
        let (memo, key) = (self.proc.memo.map(|memo| memo.0), registers(&self.proc.key));
        let sized = self.proc.memo.map(|memo| self.memo_and_width(memo));
        let (id, fail, give) = (self.id, self.fail(), self.give(&quote!(known)));
        let look = quote! {
            match m.recall(#sized, &[#key]) {
                Some(Some(known)) => { #give }
                Some(None) => { #fail }
                None => {}
            }
        };
        let every = match cadence {
            Cadence::Always => return look,
            Cadence::Calls(period) => return quote!(if m.is_due(#memo, #period) { #look }),
            Cadence::Laps(period) => period,
        };
        let laps = register(self.proc.laps());
        let count =
            self.is_direct().then(|| quote!(if !m.step(#id, steps) { return None; } steps = 0;));
        quote!(if #laps % #every == 0 { #count #look })
    }

    fn memo_and_width(&self, memo: MemoId) -> TokenStream {
        let (id, boolean) = (memo.0, self.context.plan.memos[memo].boolean);
        if boolean { quote!(#id, Width::Pair) } else { quote!(#id, Width::Word) }
    }

    fn tabulate(&self, row: ProcId, reads: Option<&Reads>) -> TokenStream {
        let (ty, held, id) = (self.proc.result.0, self.parameters(), row.0);
        if !self.is_direct() {
            return quote!(break 'run m.tabulate_by_goals(#ty, #id, &[#(#held),*]););
        }
        let call = self.call(row, quote!(#(#held,)* argument));
        let Some(reads) = reads else {
            return self.give(&quote!(m.tabulate(#ty, |m, argument| #call)));
        };
        let inputs = inputs(reads);
        self.give(&quote!(m.tabulate_from(#ty, #id, &#inputs, &mut |m, argument| #call)))
    }

    fn call(&self, proc: ProcId, arguments: TokenStream) -> TokenStream {
        let (id, name) = (proc.0, name(proc));
        match self.context.native[proc] {
            true => quote!(#name(m, #arguments)),
            false => quote!(m.interpret_direct(#id, &[#arguments])),
        }
    }

    fn give(&self, result: &TokenStream) -> TokenStream {
        match self.proc.style {
            Style::Direct => quote!(break 'run Some(#result);),
            Style::Stacked => quote!(point = m.give(#result); continue 'run;),
            Style::Goal { .. } => quote!(break 'run m.answer(#result);),
        }
    }

    fn fail(&self) -> TokenStream {
        if self.is_direct() { quote!(break 'run None;) } else { quote!(break 'run STOP;) }
    }

    fn is_direct(&self) -> bool {
        self.proc.style == Style::Direct
    }

    fn parameters(&self) -> Vec<Ident> {
        (0..self.proc.laps().0).map(Reg).map(register).collect()
    }

    fn locals(&self) -> TokenStream {
        let written: BTreeSet<Reg> = self.proc.ops.iter().filter_map(Op::written).collect();
        let names = written.into_iter().map(register);
        quote!(#(let mut #names = 0_u32;)*)
    }

    fn arenas(&self) -> TokenStream {
        let loaded =
            |op: &Op| if let Op::Set(_, Source::Load(ty, ..)) = *op { Some(ty) } else { None };
        let types: BTreeSet<TypeId> = self.proc.ops.iter().filter_map(loaded).collect();
        let (names, ids) = (types.iter().copied().map(arena), types.iter().map(|ty| ty.0));
        let narrow = |&ty| self.context.layout.is_narrow(ty);
        let arenas =
            types.iter().map(|ty| if narrow(ty) { quote!(narrow_arena) } else { quote!(arena) });
        quote!(#(let #names = m.#arenas(#ids);)*)
    }
}

/// The arm that goes on after `op` has suspended its procedure.
fn resumption(op: &Op, resume: &Resume) -> TokenStream {
    let (point, saved) = (resume.point.0, registers(&resume.saved));
    let target = if let Op::Fork { other, .. } = *op { label(other) } else { after(resume) };
    let result = op.written().map(register).map(|to| quote!(#to = m.result();));
    quote!(#point => { [#saved] = m.restore(); #result break #target; })
}

fn assign(to: Reg, outcome: &TokenStream, fail: &TokenStream) -> TokenStream {
    let to = register(to);
    quote!(#to = match #outcome { Some(result) => result, None => { #fail } };)
}
