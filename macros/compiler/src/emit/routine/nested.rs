//! A depth-first procedure as a function that runs to its end on the native stack.

use super::peeling::Peeled;
use super::spelling::{register, registers, words};
use super::straight::{Context, Form, STEPS_PER_REPORT, nested_name};
use consfree_plan::{Op, Operand, ProcId, Style};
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
        let (parameters, iterations, first_iteration) =
            (self.parameters(), register(proc.iterations()), proc.first_iteration);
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
        let function = quote! {
            #signature {
                #if_deep
                #arenas
                let (height, mut steps, mut #iterations) = (m.height(), 0_u32, #first_iteration);
                let result: Option<u32> = 'run: loop {
                    #locals
                    steps += 1;
                    #body
                };
                #count
                #result
            }
        };
        let run = quote!(#name(m, (#(#parameters,)*)));
        let peeling = || Peeled { context: self.context, id: self.id }.shortcut();
        let shortcut = self.by_rule().or_else(|| self.by_memo()).or_else(peeling);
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

    /// Returns if a graph has the result.
    fn by_rule(&self) -> Option<TokenStream> {
        let gate = self.gate().filter(|_| self.proc().style == Style::Direct)?;
        Some(quote!(if let Some(outcome) = m.by_rule(#gate) { return outcome; }))
    }

    /// Returns if the memo has the result.
    fn by_memo(&self) -> Option<TokenStream> {
        let peek = self.context.peek(self.id, &registers(&self.proc().key))?;
        Some(quote!(if let Some(known) = #peek { return Some(known); }))
    }

    fn tabulate(&self, cell: ProcId) -> TokenStream {
        let (id, held) = (self.id.0, self.parameters());
        let call = self.context.call(cell, &quote!(#(#held,)* position,));
        quote!(break 'run m.tabulate(#id, &mut |m, position| #call);)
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
        let (id, parameters, iterations) =
            (self.id.0, self.parameters(), register(self.proc().iterations()));
        let count = quote!(if !m.step(#id, steps) { steps = 0; break 'run None; } steps = 0;);
        if let Op::Repeat(arguments) = op {
            // Iterations that are counted hand in their steps when they look at the memo.
            let is_counted = matches!(arguments.last(), Some(Operand::Reg(_)));
            let report = (!is_counted).then(|| quote!(if steps >= #STEPS_PER_REPORT { #count }));
            let arguments = words(arguments);
            quote!(#report [#(#parameters,)* #iterations] = [#arguments]; continue 'run;)
        } else if let Op::TailCall { proc, arguments } = op {
            let call = self.context.call(*proc, &words(arguments));
            quote!(break 'run #call;)
        } else if let &Op::Recall { period, asks } = op {
            self.recall(at, period, asks, &if period > 1 { count } else { quote!() })
        } else if let Op::Search = op {
            let gate = self.gate();
            quote!(if #iterations == 0 && m.may_search(#gate) { break 'run m.run_search(); })
        } else if let Op::Tabulate { cell } = *op {
            self.tabulate(cell)
        } else {
            unreachable!("only a goal chooses or pays")
        }
    }
}
