//! One procedure as Rust. It asks of the machine what the runtime's interpreter does.

mod choices;
mod nested;
mod peeling;
mod resumable;
mod spelling;
mod straight;

pub(super) use straight::{Context, resumable_name};

use consfree_plan::{ProcId, Style};
use nested::Nested;
use proc_macro2::TokenStream;
use quote::quote;
use resumable::Resumable;

/// A stacked procedure has both forms, and goes from the first to the second once it is deep.
pub(super) fn emit(context: Context<'_>, id: ProcId) -> TokenStream {
    let style = context.plan.procs[id].style;
    let nested = (!style.is_goal()).then(|| Nested { context, id }.function());
    let resumable = (style != Style::Direct).then(|| Resumable::new(context, id).function());
    quote!(#nested #resumable)
}
