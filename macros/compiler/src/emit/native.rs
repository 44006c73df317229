//! Embeds the plans that most queries need, and chooses the procedures that become Rust. The
//! runtime interprets the rest.

use super::bytes;
use super::routine::{self, Context};
use consfree_ir::{IdVec, Program};
use consfree_plan::{Layout, Mode, Op, Plan, Proc, ProcId, Purpose, Style, Tuning};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Each label or call of a procedure nests its Rust one block deeper.
const MOST_BLOCKS: usize = 160;
/// rustc takes more than linear time over one long function.
const MOST_OPS: usize = 1_200;
/// This bounds what the Rust of one plan adds to a build.
const MOST_OPS_IN_ALL: usize = 6_000;

/// A module for each plan, and `__CONSFREE_PLANS`, which lists them.
pub(super) fn emit(program: &Program, layout: &Layout) -> TokenStream {
    let pays = Purpose::needs_costs(program);
    let is_needed = |&(tables, costs): &(bool, bool)| {
        program.profile.class.is_some() && (layout.has_tables() || !tables) && (pays || !costs)
    };
    let modes = [(false, false), (true, false), (false, true), (true, true)];
    let (mut names, mut modules) = (Vec::new(), Vec::new());
    for (tables, costs) in modes.into_iter().filter(is_needed) {
        let purpose = if costs { Purpose::Costs } else { Purpose::Results };
        let plan = Plan::of(program, layout, Mode { tables, purpose }, Tuning::default());
        let (functions, listed) = routines(&plan, layout, !program.inputs.is_empty());
        let (name, plan) = (format_ident!("__consfree_plan_{}", names.len()), bytes(&plan));
        modules.push(quote! {
            mod #name {
                use super::__consfree::{
                    Aggregate, Asks, Cursor, Encoding, IntType, Line, Machine, Operator, None, Onward, Option, Planned, Recalled, STOP,
                    Some, Width, interpret_direct,
                };
                pub(super) const PLANNED: Planned =
                    Planned { tables: #tables, costs: #costs, plan: #plan, routines: &[#listed] };
                #functions
            }
        });
        names.push(name);
    }
    quote! {
        const __CONSFREE_PLANS: &[__consfree::Planned] = &[#(#names::PLANNED),*];
        #(#modules)*
    }
}

/// The functions, and the list of those that the machine calls.
fn routines(plan: &Plan, layout: &Layout, has_inputs: bool) -> (TokenStream, TokenStream) {
    let mut room = MOST_OPS_IN_ALL;
    let fits = |proc: &Proc| {
        let opens_block = |op: &&Op| matches!(op, Op::Label(_)) || op.resume().is_some();
        // A stacked procedure is written twice: for the native stack, and for the one in the heap.
        let size = proc.ops.len() * if proc.style == Style::Stacked { 2 } else { 1 };
        let fits = proc.ops.len() <= MOST_OPS
            && size <= room
            && proc.ops.iter().filter(opens_block).count() <= MOST_BLOCKS;
        room -= if fits { size } else { 0 };
        fits
    };
    let native: IdVec<ProcId, bool> = plan.procs.iter().map(fits).collect();
    let chosen = || plan.procs.ids().filter(|&id| native[id]);
    let context = Context { plan, layout, has_inputs, native: &native };
    let listed = chosen().filter(|&id| plan.procs[id].style != Style::Direct).map(|id| {
        let (number, name) = (id.0, routine::resumable_name(id));
        quote!((#number, #name),)
    });
    (chosen().map(|id| routine::emit(context, id)).collect(), listed.collect())
}
