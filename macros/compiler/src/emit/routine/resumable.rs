//! A stacked procedure or a goal, as a function that runs from a point and gives the next.
//!
//! The loop `'run` takes one point after another for as long as they are its own. Inside it, `'iteration`
//! is entered again with the registers as they are: at the start, or at a choice point.

use super::choices::{Choices, cursor, is_choice, loop_name, restore};
use super::spelling::{after, key_of, label, register, registers, word, words};
use super::straight::{Context, Form, STEPS_PER_REPORT, resumable_name, rows_or_numbers};
use consfree_ir::{TypeId, Types};
use consfree_plan::{MemoId, Op, Operand, Over, Price, ProcId, Resume, Role, Style};
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;

/// The value of `entry` that starts the procedure with its parameters already set.
const AGAIN: u32 = u32::MAX - 1;

pub(super) struct Resumable<'a> {
    context: Context<'a>,
    id: ProcId,
    choices: Choices<'a>,
}

impl<'a> Resumable<'a> {
    pub fn new(context: Context<'a>, id: ProcId) -> Self {
        Self { context, id, choices: Choices::of(&context.plan.procs[id]) }
    }

    pub fn function(&self) -> TokenStream {
        let (proc, id, name) = (self.proc(), self.id.0, resumable_name(self.id));
        let (arenas, locals, choices) = (self.arenas(), self.locals(), self.choices.declare());
        let (parameters, iterations) = (self.parameters(), register(proc.iterations()));
        let (start, first_iteration, step) = (proc.start.0, proc.first_iteration, self.step());
        let ops = proc.ops.iter().enumerate();
        let resumes = ops.filter_map(|(at, op)| Some(self.resumption(at, op, op.resume()?)));
        let dispatch = quote! {
            match entry {
                #start => [#(#parameters),*] = m.passed(),
                #AGAIN => {}
                #(#resumes)*
                _ => break 'run,
            }
            #step
        };
        let body = self.body(dispatch, 0..proc.ops.len());
        let next_task = proc.style.is_goal().then(|| {
            quote!(if point == STOP {
                point = m.next_point();
            })
        });
        // Every return of a stacked procedure breaks out to here, so this is written once.
        let remember = self.remember(&quote!(0), &quote!(given));
        let returns = proc.ops.iter().any(|op| matches!(op, Op::Return(_) | Op::Recall { .. }));
        let (given, give) = match proc.style.is_goal() || !returns {
            true => (quote!(), quote!()),
            false => (quote!(let given: u32;), quote!(#remember point = m.give(given);)),
        };
        quote! {
            fn #name(m: &mut Machine<'_>, mut point: u32) -> u32 {
                #arenas
                let mut steps = 0_u32;
                'run: loop {
                    #next_task
                    #(let mut #parameters = 0_u32;)*
                    let (mut #iterations, mut entry) = (#first_iteration, point);
                    #locals
                    #choices
                    #given
                    'iteration: loop { #body }
                    #give
                }
                if m.step(#id, steps) { point } else { STOP }
            }
        }
    }

    fn step(&self) -> TokenStream {
        let id = self.id.0;
        quote! {
            steps += 1;
            if steps >= #STEPS_PER_REPORT {
                if !m.step(#id, steps) {
                    return STOP;
                }
                steps = 0;
            }
        }
    }

    /// The arms that go on after `op`: from the machine, and for a choice point in place too.
    fn resumption(&self, at: usize, op: &Op, resume: &Resume) -> TokenStream {
        let target = if let Op::Fork { other, .. } = *op { label(other) } else { after(resume) };
        let (point, restore) = (resume.point.0, restore(at, op, resume));
        let received = if let Op::Call { to, .. } = *op {
            let (to, catch) = (register(to), self.proc().catch(at).map(label).into_iter());
            quote!(#(if m.has_caught() { break #catch; })* #to = m.result();)
        } else {
            matches!(op, Op::Pay { .. }).then(|| self.step()).unwrap_or_default()
        };
        let in_place = is_choice(op).then(|| {
            let (entry, release) = (Choices::entry(at), self.choices.release(at));
            quote!(#entry => { #release break #target; })
        });
        quote!(#point => { #restore #received break #target; } #in_place)
    }

    /// Hands control to `point`, after leaving tasks for the choice points and doing `first`.
    fn leave(&self, at: usize, first: &TokenStream, point: &TokenStream) -> TokenStream {
        let spill = self.choices.spill(at);
        quote!(#spill #first point = #point; continue 'run;)
    }

    /// Starts the next iteration.
    fn repeat(&self, at: usize, arguments: &TokenStream) -> TokenStream {
        let (parameters, iterations) = (self.parameters(), register(self.proc().iterations()));
        let spill = self.choices.spill(at);
        quote!(#spill [#(#parameters,)* #iterations] = [#arguments]; entry = #AGAIN; continue 'iteration;)
    }

    /// Starts `callee`, as a part of what is running.
    fn start(&self, at: usize, callee: ProcId, arguments: &[Operand]) -> TokenStream {
        let (proc, arguments) = (&self.context.plan.procs[callee], words(arguments));
        let (start, first_iteration) = (proc.start.0, proc.first_iteration);
        match callee == self.id {
            true => self.repeat(at, &quote!(#arguments #first_iteration)),
            false => self.leave(at, &quote!(m.pass(&[#arguments]);), &quote!(#start)),
        }
    }

    /// Starts a goal as a part of the running one if it can, after doing `first`, and else carries on.
    fn join(
        &self,
        at: usize,
        callee: ProcId,
        arguments: &[Operand],
        first: &TokenStream,
    ) -> TokenStream {
        let proc = &self.context.plan.procs[callee];
        let Some(MemoId(memo)) = proc.memo else { return quote!() };
        let (key, fail, start) =
            (key_of(proc, arguments), self.fail(at), self.start(at, callee, arguments));
        if !proc.joins_caller {
            return quote!(if m.follow(#memo, &[#key]) == Onward::Done { #fail });
        }
        let mut onward = quote!(m.join(#memo, &[#key]));
        if let Some(MemoId(visits)) = proc.visits {
            onward =
                quote!(match m.visit(#visits, &mut [#key]) { Some(it) => it, None => #onward });
        }
        quote! {
            let onward = #onward;
            if onward == Onward::Done { #fail }
            if onward == Onward::Enter { #first #start }
        }
    }

    /// Finds the alternatives, or else has them brought to the point of `resume`.
    fn each(&self, at: usize, over: &Over, resume: &Resume) -> TokenStream {
        let (point, saved, rest) = (resume.point.0, registers(&resume.saved), cursor(at));
        let or_else =
            |found, later| quote!(match #found { Some(found) => found, None => { #later } });
        let alternatives = match over {
            Over::Results { proc, arguments } => {
                let (callee, id) = (&self.context.plan.procs[*proc], proc.0);
                let (memo, key, arguments) =
                    (callee.memo.map(|it| it.0), key_of(callee, arguments), words(arguments));
                let first = quote!(m.save(&[#saved]); m.pass(&[#arguments]););
                let ask = self.leave(at, &first, &quote!(m.call(#id, #point)));
                or_else(quote!(m.finished(#memo, &[#key])), ask)
            }
            Over::Cell { ty: TypeId(ty), table, argument } => {
                let (table, argument) = (word(*table), words(argument));
                quote!(m.results_in_cell(#ty, #table, &[#argument]))
            }
            Over::Rows { .. } | Over::Numbers(_) => rows_or_numbers(over).unwrap_or_default(),
            Over::Filed { memo: MemoId(memo), filer, key } => {
                let (key, fail) = (words(&[&[*filer], &key[..]].concat()), self.fail(at));
                let watch = quote!(m.save(&[#saved]); m.watch_filed(#memo, &[#key], #point); #fail);
                or_else(quote!(m.filed(#memo, &[#key])), watch)
            }
        };
        let make_room = self.choices.make_room(at);
        quote!(#make_room #rest = #alternatives;)
    }

    fn pay(&self, at: usize, price: &Price, resume: &Resume) -> TokenStream {
        let until = match *price {
            Price::Cost(ref amount) => {
                let amount = words(amount);
                quote!(m.after_cost(&[#amount]))
            }
            Price::Output => quote!(m.after_output()),
            Price::Result { since, result } => {
                let words = words(&[since, result]);
                quote!(m.after_result(#words))
            }
        };
        let (point, saved, fail) = (resume.point.0, registers(&resume.saved), self.fail(at));
        quote!(if let Some(until) = #until { m.sleep(until, &mut [#saved #point, 0]); #fail })
    }
}

impl Form for Resumable<'_> {
    fn context(&self) -> Context<'_> {
        self.context
    }

    fn id(&self) -> ProcId {
        self.id
    }

    fn is_resumable(&self) -> bool {
        true
    }

    fn fail(&self, at: usize) -> TokenStream {
        let go_back = self.choices.go_back(at);
        quote!(#go_back point = STOP; continue 'run;)
    }

    fn give(&self, at: usize, result: &TokenStream) -> TokenStream {
        let (proc, fail) = (self.proc(), self.fail(at));
        match proc.style {
            Style::Direct | Style::Stacked => quote!(given = #result; break 'iteration;),
            Style::Goal(Role::Joined) => quote!(m.answer_joined(#result); #fail),
            // A `true` may decide a test or the query, so what it wakes comes before other choices.
            Style::Goal(_) if proc.result == Types::BOOL => {
                let first = self.leave(at, &quote!(m.answer(1);), &quote!(STOP));
                quote!(if #result == 1 && m.lacks_true() { #first } m.answer(#result); #fail)
            }
            Style::Goal(_) => quote!(m.answer(#result); #fail),
        }
    }

    fn after_label(&self, at: usize) -> Option<TokenStream> {
        self.choices.make_room(at)
    }

    fn after_resuming(&self, at: usize, later: &mut Range<usize>) -> TokenStream {
        let Op::Each { to, ref over, .. } = self.proc().ops[at] else { return quote!() };
        let (to, rest, fail, step) = (register(to), cursor(at), self.fail(at), self.step());
        let hold = self.choices.hold(at);
        // To say that the alternatives are rows spares a look at their source.
        let of_rows = over.is_fixed().then(|| quote!(#rest = #rest.of_rows();));
        let take = quote! {
            #of_rows
            #to = match m.advance(&mut #rest) { Some(next) => next, None => { #fail } };
            #step
            if !#rest.is_empty() { #hold }
        };
        later.start = self.choices.end_of_loop(at);
        let (name, body) = (loop_name(at), self.body(take, at + 1..later.start));
        let end = self.proc().ops[later.start - 1].falls_through().then(|| quote!(break;));
        quote!(#name: loop { #body #end })
    }

    fn control(&self, at: usize, op: &Op) -> TokenStream {
        match (op, op.resume()) {
            (Op::Repeat(arguments), _) => self.repeat(at, &words(arguments)),
            (&Op::Recall { period, asks }, _) => self.recall(at, period, asks, &quote!()),
            (Op::Search, _) => {
                let (iterations, gate) = (register(self.proc().iterations()), self.gate());
                quote!(if #iterations == 0 && m.may_search(#gate) { point = m.search_point(); continue 'run; })
            }
            (Op::Call { to, proc, arguments, .. }, Some(resume)) => {
                let (saved, point) = (registers(&resume.saved), resume.point.0);
                let start = self.start(at, *proc, arguments);
                let key = key_of(&self.context.plan.procs[*proc], arguments);
                let (peek, to, after) =
                    (self.context.peek(*proc, &key).into_iter(), register(*to), after(resume));
                quote! {
                    #(if let Some(known) = #peek { #to = known; break #after; })*
                    m.save(&[#saved]); m.return_to(#point); #start
                }
            }
            (Op::TailCall { proc, arguments }, _) if !self.proc().style.is_goal() => {
                self.start(at, *proc, arguments)
            }
            (Op::TailCall { proc, arguments }, _) => {
                let (join, id, arguments) =
                    (self.join(at, *proc, arguments, &quote!()), proc.0, words(arguments));
                let ask = self.leave(at, &quote!(m.pass(&[#arguments]);), &quote!(m.forward(#id)));
                quote!(#join #ask)
            }
            (Op::Enter { proc, arguments, outputs }, _) => {
                let outputs = word(*outputs);
                self.join(at, *proc, arguments, &quote!(m.pass_outputs(#outputs);))
            }
            (Op::Tabulate { .. }, _) => {
                let (held, fail) = (self.parameters(), self.fail(at));
                quote!(m.tabulate_by_goals(&[#(#held),*]); #fail)
            }
            // The goal is then finished, so whatever is held is dropped.
            (Op::Extreme { greatest }, _) => {
                quote!(if m.take_extreme(#greatest) { point = STOP; continue 'run; })
            }
            (Op::Fork { .. }, _) => {
                let (make_room, hold) = (self.choices.make_room(at), self.choices.hold(at));
                quote!(#make_room #hold)
            }
            (Op::Each { over, .. }, Some(resume)) => self.each(at, over, resume),
            (Op::Pay { price, .. }, Some(resume)) => self.pay(at, price, resume),
            _ => unreachable!("the other ops are the same in every form"),
        }
    }
}
