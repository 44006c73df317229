//! The first iterations of a small loop, as a part of its caller and of its caller's step.
//!
//! Most runs of spaces or digits are short, and to call a function costs as much as several iterations.

use super::spelling::{register, words};
use super::straight::{Context, Form};
use consfree_plan::thresholds::{MOST_OPS_IN_CALLER, TRIVIAL_STEPS};
use consfree_plan::{Op, ProcId};
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Peeled<'a> {
    pub context: Context<'a>,
    pub id: ProcId,
}

impl Peeled<'_> {
    /// Returns if the loop ends that soon, and else leaves the parameters as they are for the next iteration.
    pub fn shortcut(&self) -> Option<TokenStream> {
        let proc = self.proc();
        let is_plain = |op: &Op| match op {
            Op::Set(_, source) => source.only_computes(),
            Op::Label(_) | Op::Jump(_) | Op::Branch(..) | Op::Switch(..) => true,
            _ => matches!(op, Op::Recall { .. } | Op::Repeat(_) | Op::Return(_) | Op::Fail),
        };
        // A loop with an entry is expected to be asked the same again.
        let suits = proc.first_iteration > 0
            && proc.ops.len() <= MOST_OPS_IN_CALLER
            && proc.ops.iter().any(|op| matches!(op, Op::Repeat(_)))
            && proc.ops.iter().all(is_plain);
        suits.then_some(())?;
        let (arenas, locals, iterations) =
            (self.arenas(), self.locals(), register(proc.iterations()));
        let body = self.body(quote!(), 0..proc.ops.len());
        Some(quote!(#arenas 'run: for #iterations in 0..#TRIVIAL_STEPS { #locals #body }))
    }
}

impl Form for Peeled<'_> {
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
        quote!(return None;)
    }

    fn give(&self, _: usize, result: &TokenStream) -> TokenStream {
        quote!(return Some(#result);)
    }

    fn control(&self, _: usize, op: &Op) -> TokenStream {
        let Op::Repeat(arguments) = op else { return quote!() };
        let (parameters, arguments) = (self.parameters(), words(arguments));
        quote!([#(#parameters,)* _] = [#arguments]; continue 'run;)
    }
}
