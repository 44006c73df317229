//! Embeds the plans, and chooses the procedures that become Rust. The runtime interprets the rest.

use super::bytes;
use super::routine::{self, Context};
use consfree_ir::{IdVec, Program};
use consfree_plan::{Layout, Mode, Op, Plan, Proc, ProcId, Style};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Each label or call of a procedure nests its Rust one block deeper.
const MOST_BLOCKS: usize = 160;
/// rustc takes more than linear time over one long function.
const MOST_OPS: usize = 1_200;
/// This bounds what the Rust of one plan adds to a build.
const MOST_OPS_IN_ALL: usize = 6_000;

/// A module for the plan on closures and one for that on tables, each with its `PLANNED`.
pub(super) fn emit(program: &Program, layout: &Layout) -> TokenStream {
    let has_plan = program.profile.class.is_some();
    let has_tables = has_plan && layout.has_tables();
    let [closures, tables] = [(false, has_plan), (true, has_tables)].map(|(tables, wanted)| {
        let [plan, traced] = [(false, wanted), (true, wanted && !program.profile.deterministic)]
            .map(|(traced, wanted)| {
                wanted.then(|| Plan::of(program, layout, Mode { tables, traced }))
            });
        let (functions, listed) = plan.as_ref().map(|it| routines(it, layout)).unwrap_or_default();
        let [plan, traced] =
            [plan, traced].map(|plan| plan.map_or(Literal::byte_string(&[]), |it| bytes(&it)));
        quote! {
            use super::__consfree::{Inputs, Machine, None, Option, Planned, STOP, Some, Width};
            pub(super) const PLANNED: Planned =
                Planned { plan: #plan, routines: &[#listed], traced: #traced };
            #functions
        }
    });
    quote! {
        #[cfg_attr(clippy, allow(clippy::too_many_arguments))]
        mod __consfree_closures { #closures }
        #[cfg_attr(clippy, allow(clippy::too_many_arguments))]
        mod __consfree_tables { #tables }
    }
}

/// The functions, and the list of those that the scheduler calls.
fn routines(plan: &Plan, layout: &Layout) -> (TokenStream, TokenStream) {
    let mut room = MOST_OPS_IN_ALL;
    let fits = |proc: &Proc| {
        let opens_block = |op: &&Op| matches!(op, Op::Label(_)) || op.resume().is_some();
        let fits = proc.ops.len() <= MOST_OPS.min(room)
            && proc.ops.iter().filter(opens_block).count() <= MOST_BLOCKS;
        room -= if fits { proc.ops.len() } else { 0 };
        fits
    };
    let native: IdVec<ProcId, bool> = plan.procs.iter().map(fits).collect();
    let chosen = || plan.procs.ids().filter(|&id| native[id]);
    let context = Context { plan, layout, native: &native };
    let listed = chosen().filter(|&id| plan.procs[id].style != Style::Direct).map(|id| {
        let (number, name) = (id.0, routine::name(id));
        quote!((#number, #name),)
    });
    (chosen().map(|id| routine::emit(context, id)).collect(), listed.collect())
}
