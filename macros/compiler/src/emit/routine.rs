//! One procedure as a Rust function. It does what the runtime's interpreter does, op for op.
//!
//! Registers are local variables. A jump forwards breaks out of a block that ends at its target.
//! A procedure that can be suspended starts with a `match` on the point at which to go on.

use consfree_ir::{Comparison, IdVec, TypeId};
use consfree_plan::{
    Label, Layout, Op, Operand, Plan, Proc, ProcId, Reads, Reg, Resume, Source, Style, Test,
};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeSet;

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
        quote! {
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
        }
    }

    fn resumable(&self) -> TokenStream {
        let (id, name, arenas, locals) =
            (self.id, name(ProcId(self.id)), self.arenas(), self.locals());
        let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
        let (start, first_lap) = (self.proc.start.0, self.proc.first_lap);
        let resumes = self.proc.ops.iter().filter_map(|op| Some(self.resumption(op, op.resume()?)));
        let body = self.body(quote! {
            match point {
                #start => [#(#parameters),*] = m.passed(),
                #(#resumes)*
                _ => return point,
            }
            if !m.step(#id, 1) {
                return STOP;
            }
        });
        quote! {
            fn #name(m: &mut Machine<'_>, mut point: u32) -> u32 {
                #arenas
                'run: loop {
                    #(let mut #parameters = 0_u32;)*
                    let mut #laps = #first_lap;
                    #locals
                    #body
                }
            }
        }
    }

    /// The arm that goes on after `op` has suspended the procedure.
    fn resumption(&self, op: &Op, resume: &Resume) -> TokenStream {
        let (point, saved) = (resume.point.0, registers(&resume.saved));
        let target = match *op {
            Op::Repeat { .. } => {
                let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
                return quote!(#point => [#(#parameters,)* #laps] = m.passed(),);
            }
            Op::Fork { other, .. } => label(other),
            _ => after(resume),
        };
        let result = op.written().map(register).map(|to| quote!(#to = m.result();));
        quote!(#point => { [#saved] = m.restore(); #result break #target; })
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
            Op::Repeat { arguments, resume: None } => {
                let (parameters, laps) = (self.parameters(), register(self.proc.laps()));
                let arguments = words(arguments);
                quote!([#(#parameters,)* #laps] = [#arguments]; continue 'run;)
            }
            Op::Once { memo, key } => {
                let (memo, key) = (memo.0, registers(key));
                quote!(if !m.once(#memo, &[#key]) { #fail })
            }
            Op::Recall { every } => self.recall(*every),
            Op::Tabulate { row, reads } => self.tabulate(*row, reads.as_ref()),
            Op::Answer(result) => {
                let result = word(*result);
                quote!(m.answer(#result);)
            }
            Op::Return(result) => self.give(&word(*result)),
            Op::Fail => fail,
            Op::Label(_) | Op::Merge | Op::Prove { .. } => quote!(),
            _ => self.transfer(op),
        }
    }

    /// An op that hands control to another point, now or later.
    fn transfer(&self, op: &Op) -> TokenStream {
        let point = op.resume().map(|resume| resume.point.0);
        let saved = registers(op.resume().map_or(&[], |resume| &resume.saved));
        let code = match op {
            Op::Call { proc, arguments, .. } | Op::TailCall { proc, arguments } => {
                let (callee, id, arguments) =
                    (&self.context.plan.procs[*proc], proc.0, words(arguments));
                let start = callee.start.0;
                let next = match (callee.style, point) {
                    (Style::Stacked, Some(_)) => quote!(m.save(&[#saved #point]); #start),
                    (Style::Stacked, None) => quote!(#start),
                    (_, Some(_)) => quote!(m.save(&[#saved]); m.call(#id, #point)),
                    (_, None) => quote!(m.forward(#id)),
                };
                quote!(m.pass(&[#arguments]); #next)
            }
            Op::Repeat { arguments, .. } => {
                let arguments = words(arguments);
                quote!(m.pass(&[#arguments]); #point)
            }
            Op::Row { ty: TypeId(ty), table, argument, .. } => {
                let key = words(&[*table, *argument]);
                quote!(m.save(&[#saved]); m.rows(#ty, #key #point))
            }
            _ => return quote!(m.save(&[#saved]); m.fork(#point);),
        };
        let peek = self.peek(op);
        quote!(#peek point = { #code }; continue 'run;)
    }

    /// Skips a call of another stacked procedure if its memo has the result.
    fn peek(&self, op: &Op) -> Option<TokenStream> {
        let Op::Call { to, proc, arguments, resume: Some(resume), .. } = op else { return None };
        let (callee, id) = (&self.context.plan.procs[*proc], proc.0);
        let has_entry = callee.style == Style::Stacked && callee.first_lap == 0;
        let memo = callee.memo.filter(|_| has_entry && id != self.id)?.0;
        let key = callee.key.iter().map(|reg| word(arguments[reg.0 as usize]));
        let (to, after) = (register(*to), after(resume));
        Some(quote! {
            if let Some(known) = m.peek(#id, #memo, &[#(#key),*]) {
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
                quote!(#arena[#row as usize * #stride + #column])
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

    fn recall(&self, every: Option<u32>) -> TokenStream {
        let (memo, key) = (self.proc.memo.map(|memo| memo.0), registers(&self.proc.key));
        let (id, fail, give) = (self.id, self.fail(), self.give(&quote!(known)));
        let look = quote! {
            match m.recall(#memo, &[#key]) {
                Some(Some(known)) => { #give }
                Some(None) => { #fail }
                None => {}
            }
        };
        let Some(every) = every else { return look };
        let laps = register(self.proc.laps());
        let count =
            self.is_direct().then(|| quote!(if !m.step(#id, steps) { return None; } steps = 0;));
        quote!(if #laps % #every == 0 { #count #look })
    }

    fn tabulate(&self, row: ProcId, reads: Option<&Reads>) -> TokenStream {
        let (ty, held, id) = (self.proc.result.0, self.parameters(), row.0);
        if !self.is_direct() {
            return quote!(return m.tabulate_by_goals(#ty, #id, &[#(#held),*]););
        }
        let call = self.call(row, quote!(#(#held,)* argument));
        let Some(reads) = reads else {
            return self.give(&quote!(m.tabulate(#ty, |m, argument| #call)));
        };
        let (source, table, memo) = (reads.ty.0, register(reads.table), reads.memo.0);
        let key = registers(&reads.key);
        let inputs =
            quote!(Inputs { proc: #id, ty: #source, table: #table, memo: #memo, key: &[#key] });
        self.give(&quote!(m.tabulate_from(#ty, &#inputs, &mut |m, argument| #call)))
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
            Style::Goal { .. } => quote!(return m.answer(#result);),
        }
    }

    fn fail(&self) -> TokenStream {
        if self.is_direct() { quote!(break 'run None;) } else { quote!(return STOP;) }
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
        quote!(#(let #names = m.arena(#ids);)*)
    }
}

fn assign(to: Reg, outcome: &TokenStream, fail: &TokenStream) -> TokenStream {
    let to = register(to);
    quote!(#to = match #outcome { Some(result) => result, None => { #fail } };)
}

fn test(Test { comparison, left, right }: &Test) -> TokenStream {
    let operator: TokenStream = comparison.symbol().parse().expect("it is an operator of Rust too");
    let pairs = left.iter().zip(right).map(|(&a, &b)| (word(a), word(b)));
    let each: Vec<_> = pairs.map(|(a, b)| quote!(#a #operator #b)).collect();
    match (comparison, &each[..]) {
        (_, [only]) => only.clone(),
        (Comparison::Equal, _) => quote!(true #(&& #each)*),
        (Comparison::NotEqual, _) => quote!(false #(|| #each)*),
        _ => {
            let (left, right) = (words(left), words(right));
            quote!((#left) #operator (#right))
        }
    }
}

fn word(operand: Operand) -> TokenStream {
    match operand {
        Operand::Reg(reg) => quote::ToTokens::into_token_stream(register(reg)),
        Operand::Word(word) => quote!(#word),
    }
}

/// The operands, each with a comma after it.
fn words(operands: &[Operand]) -> TokenStream {
    let words = operands.iter().copied().map(word);
    quote!(#(#words,)*)
}

fn registers(registers: &[Reg]) -> TokenStream {
    words(&Vec::from_iter(registers.iter().copied().map(Operand::Reg)))
}

fn register(reg: Reg) -> Ident {
    format_ident!("r{}", reg.0)
}

fn arena(ty: TypeId) -> Ident {
    format_ident!("rows{}", ty.0)
}

fn jump(target: Label) -> TokenStream {
    let label = label(target);
    quote!(break #label;)
}

fn label(label: Label) -> TokenStream {
    block_name(&format_ident!("l{}", label.0))
}

fn after(resume: &Resume) -> TokenStream {
    block_name(&format_ident!("p{}", resume.point.0))
}

fn block_name(name: &Ident) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    quote!(#tick #name)
}
