//! A depth-first procedure as a function that runs to its end on the native stack.

use super::first_laps::FirstLaps;
use super::spelling::{parent, register, which_ask, words};
use super::straight::{Context, Form, STEPS_PER_REPORT, nested_name};
use consfree_plan::{Asks, Op, Operand, ProcId, Style};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Nested<'a> {
    pub context: Context<'a>,
    pub id: ProcId,
}

impl Nested<'_> {
    /// Steps are counted in a local and handed in when the call ends, or looks at the memo.
    pub fn function(&self) -> TokenStream {
        let (proc, id, name) = (self.proc(), self.id.0, nested_name(self.id));
        let (arenas, locals) = (self.arenas(), self.locals());
        let body = self.body(quote!(), 0..proc.ops.len());
        let (parameters, laps, first_lap) =
            (self.parameters(), register(proc.laps()), proc.first_lap);
        let ahead = register(proc.ahead());
        let types = Vec::from_iter(parameters.iter().map(|_| quote!(u32)));
        let signature = quote!(fn #name(m: &mut Machine<'_>, (#(mut #parameters,)*): (#(#types,)*)) -> Option<u32>);
        let if_deep = (proc.style == Style::Stacked)
            .then(|| quote!(if !m.has_room() { return m.run_stacked(#id, &[#(#parameters),*]); }));
        let count = proc
            .counted
            .then(|| quote!(let result = if m.step(#id, steps) { result } else { None };));
        let remember = self.remember(&quote!(height), &quote!(found)).into_iter();
        let result = match proc.memo {
            Some(_) => {
                quote!(#(if let Some(found) = result { #remember })* m.leave(height, result))
            }
            None => quote!(result),
        };
        let dropped = self.context.plan.dropped.filter(|_| proc.drops).map(|ty| ty.0);
        let (mark, drop) = dropped
            .map(|ty| {
                (
                    quote!(let first_table = m.next_table(#ty);),
                    quote!(m.drop_tables(#ty, first_table);),
                )
            })
            .unzip();
        let function = quote! {
            #signature {
                #if_deep
                #arenas
                #mark
                let (height, mut steps, mut #laps, mut #ahead) = (m.height(), 0_u32, #first_lap, 0_u32);
                let result: Option<u32> = 'run: loop {
                    #locals
                    steps += 1;
                    #body
                };
                #count
                #drop
                #result
            }
        };
        let run = quote!(#name(m, (#(#parameters,)*)));
        let first_laps = || FirstLaps { context: self.context, id: self.id }.shortcut();
        let shortcut = self.by_rule(&run).or_else(|| self.by_memo()).or_else(first_laps);
        let Some(shortcut) = shortcut else { return function };
        // It nearly always has the answer, and costs less than a call.
        quote! {
            #[inline(always)]
            #signature {
                #[inline(never)]
                #function
                #shortcut
                #run
            }
        }
    }

    /// Returns if a rule has the result. `run` calls the procedure itself.
    fn by_rule(&self, run: &TokenStream) -> Option<TokenStream> {
        let (proc, id, source) = (self.proc(), self.id.0, self.proc().parent.as_ref()?);
        let (ty, table, source) = (proc.result.0, register(source.table), parent(source));
        Some(match proc.cell_proc() {
            Some(_) => quote! {
                if let Some(table) = m.make_by_rule(#ty, &#source) { return Some(table); }
            },
            None => quote! {
                match m.read_by_rule(&#source) {
                    Ruling::Gives(outcome) => return outcome,
                    Ruling::Run => {}
                    Ruling::Untried => m.count_towards_rule(#id, &#source, &mut move |m, probe, _| {
                        let #table = probe?;
                        #run
                    }),
                }
            },
        })
    }

    /// Returns if the memo has the result, where nearly every call asks it. That is a part of the
    /// caller's step.
    fn by_memo(&self) -> Option<TokenStream> {
        let &Op::Recall { asks, .. } = self.proc().ops.first()? else { return None };
        let (entry, which) = (self.memo_entry()?, which_ask(asks));
        (asks != Asks::WhileItPays && self.proc().first_lap == 0)
            .then(|| quote!(if let Some(known) = m.peek(#entry, #which) { return Some(known); }))
    }

    fn tabulate(&self, cell: ProcId) -> TokenStream {
        let (id, held) = (self.id.0, self.parameters());
        let call = self.context.call(cell, &quote!(#(#held,)* position,));
        let Some(source) = &self.proc().parent else {
            return quote!(break 'run m.tabulate(#id, None, &mut |m, _, position| #call););
        };
        let (table, other) = (register(source.table), source.other.map(register).into_iter());
        let source = parent(source);
        quote! {
            break 'run m.tabulate(#id, Some(&#source), &mut |m, probe, position| {
                let #table = probe.unwrap_or(#table);
                #(let #other = probe.map_or(#other, |probe| probe + 1);)*
                #call
            });
        }
    }
}

impl Form for Nested<'_> {
    fn context(&self) -> Context<'_> {
        self.context
    }

    fn id(&self) -> ProcId {
        self.id
    }

    fn is_resumable(&self) -> bool {
        false
    }

    fn fail(&self, _: usize) -> TokenStream {
        quote!(break 'run None;)
    }

    fn give(&self, _: usize, result: &TokenStream) -> TokenStream {
        quote!(break 'run Some(#result);)
    }

    fn control(&self, at: usize, op: &Op) -> TokenStream {
        let (id, parameters, laps) = (self.id.0, self.parameters(), register(self.proc().laps()));
        let count = quote!(if !m.step(#id, steps) { steps = 0; break 'run None; } steps = 0;);
        if let Op::Repeat(arguments) = op {
            // Laps that are counted hand in their steps when they look at the memo.
            let is_counted = matches!(arguments.last(), Some(Operand::Reg(_)));
            let report = (!is_counted).then(|| quote!(if steps >= #STEPS_PER_REPORT { #count }));
            let arguments = words(arguments);
            quote!(#report [#(#parameters,)* #laps] = [#arguments]; continue 'run;)
        } else if let Op::TailCall { proc, arguments } = op {
            let call = self.context.call(*proc, &words(arguments));
            quote!(break 'run #call;)
        } else if let &Op::Recall { period, asks } = op {
            self.recall(at, period, asks, &if period > 1 { count } else { quote!() })
        } else if let Op::Tabulate { cell } = *op {
            self.tabulate(cell)
        } else {
            unreachable!("only a goal chooses or pays")
        }
    }
}
