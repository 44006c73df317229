//! A depth-first procedure as a function that runs to its end on the native stack.

use super::spelling::{parent, register, words};
use super::straight::{Context, Form, nested_name};
use consfree_plan::{Op, Parent, ProcId, Style};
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
        let (arenas, locals, body) = (self.arenas(), self.locals(), self.body(quote!()));
        let (parameters, laps, first_lap) =
            (self.parameters(), register(proc.laps()), proc.first_lap);
        let types = Vec::from_iter(parameters.iter().map(|_| quote!(u32)));
        let signature = quote!(fn #name(m: &mut Machine<'_>, (#(mut #parameters,)*): (#(#types,)*)) -> Option<u32>);
        let if_deep = (proc.style == Style::Stacked)
            .then(|| quote!(if !m.has_room() { return m.run_stacked(#id, &[#(#parameters),*]); }));
        let count = proc.counted.then(|| quote!(if !m.step(#id, steps) { result = None; }));
        let result =
            if proc.memo.is_some() { quote!(m.leave(height, result)) } else { quote!(result) };
        let function = quote! {
            #signature {
                #if_deep
                #arenas
                let (height, mut steps, mut #laps) = (m.height(), 0_u32, #first_lap);
                let mut result: Option<u32> = 'run: loop {
                    #locals
                    steps += 1;
                    #body
                };
                #count
                #result
            }
        };
        let Some(Op::ByRule(source)) = proc.ops.first() else { return function };
        // A rule nearly always has the answer, and costs less than a call.
        let (ty, source) = (proc.result.0, parent(source));
        quote! {
            #[inline(always)]
            #signature {
                #[inline(never)]
                #function
                match m.by_rule(#ty, &#source) {
                    Some(table) => if m.step(#id, 1) { Some(table) } else { None },
                    None => #name(m, (#(#parameters,)*)),
                }
            }
        }
    }

    fn tabulate(&self, cell: ProcId, source: Option<&Parent>) -> TokenStream {
        let (id, held) = (self.id.0, self.parameters());
        let call = self.context.call(cell, &quote!(#(#held,)* position,));
        let Some(source) = source else {
            return quote!(break 'run m.tabulate(#id, None, &mut |m, _, position| #call););
        };
        let (table, source) = (register(source.table), parent(source));
        quote! {
            break 'run m.tabulate(#id, Some(&#source), &mut |m, probe, position| {
                let #table = probe.unwrap_or(#table);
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
        if let Op::Repeat(arguments) = op {
            let arguments = words(arguments);
            quote!([#(#parameters,)* #laps] = [#arguments]; continue 'run;)
        } else if let Op::TailCall { proc, arguments } = op {
            let call = self.context.call(*proc, &words(arguments));
            quote!(break 'run #call;)
        } else if let &Op::Recall { period, sampled } = op {
            let count = quote!(if !m.step(#id, steps) { steps = 0; break 'run None; } steps = 0;);
            self.recall(at, period, sampled, &if period > 1 { count } else { quote!() })
        } else if let Op::Tabulate { cell, parent } = op {
            self.tabulate(*cell, parent.as_ref())
        } else {
            debug_assert!(matches!(op, Op::ByRule(_)), "only a goal chooses or pays");
            quote!()
        }
    }
}
