//! Turns a checked consfree program into a [`Plan`]: procedures over 32-bit words.
//!
//! [`Layout`] says how values are held as words. The planner then runs these passes:
//!
//! | pass | job |
//! |---|---|
//! | `lower` | Translates clauses into [`Op`]s. |
//! | `styles` | Decides which procedures are tabled, and which need a memo table. |
//! | `keys` | Finds the parameters that a memo key can leave out. |
//! | `memos` | Inserts the memo probes, and adapts each call to its callee's style. |
//! | `choices` | Keeps loops and sequences of choices from repeating work. |
//! | `unfolding` | Marks what the engine may partially evaluate. |
//! | `flow` | Removes dead code, and computes the live registers at each suspension. |
//!
//! The macro embeds the plans that most queries need, and turns them into Rust. The runtime makes
//! any other plan when it is first needed, and interprets it.
//!
//! This crate is an implementation detail of `consfree`, and any release may change it.

// The planner is reached only through `Plan::of` and `Layout::of`. Without those it is checked, but
// no code is generated for it.
#![cfg_attr(not(feature = "planner"), allow(dead_code, unused_imports))]

mod choices;
mod code;
mod constants;
mod flow;
mod key_shape;
mod keys;
mod layout;
mod lookups;
mod loops;
mod lower;
mod memos;
mod ops;
mod reloads;
mod repeats;
mod searches;
mod strata;
mod styles;
mod tail_calls;
pub mod thresholds;
mod tuning;
mod unfolding;
mod wire;

pub use code::{
    Functions, Label, Memo, MemoId, Mode, NOTE_OF_TAIL_CALL, NOTE_OF_UNTRACED_CALL, Plan, Point,
    Proc, ProcId, Purpose, Reg, Role, Site, Style,
};
pub use constants::Constants;
pub use key_shape::{KeyId, KeyPart, KeyShape};
pub use layout::{
    BUILT, END, Encoding, Extent, Field, Layout, Sharing, decode_scalar, encode_scalar,
};
#[cfg(feature = "planner")]
pub use lookups::{is_indexed, searched_list};
pub use ops::{Asks, Condition, Integer, Op, Operand, Over, Price, Resume, Source};
#[cfg(feature = "planner")]
pub use reloads::reloads;
pub use tuning::{Optimisation, Tuning};
pub use unfolding::{Gate, Unfolding, Uses};

use consfree_ir::Program;

#[cfg(feature = "planner")]
impl Plan {
    /// Plans a cons-free program. An explanation follows it as it is `written`.
    pub fn of(written: &Program, layout: &Layout, mode: Mode, tuning: Tuning) -> Self {
        let may_rewrite = matches!(mode.purpose, Purpose::Results | Purpose::Costs);
        let rewritten =
            (may_rewrite && tuning.has(Optimisation::Rewriting)).then(|| written.rewritten());
        let program = rewritten.as_deref().unwrap_or(written);
        // A layout from the macro lacks the index of its constants.
        let constants = Constants::of(&written.with_all_code(), layout);
        let mut plan = lower::lower(program, layout, constants, mode, tuning);
        loops::make(&mut plan);
        tail_calls::copy_for_extremes(&mut plan, program);
        let (facts, keys) = (styles::assign(&mut plan, program), keys::of(&plan));
        memos::insert(&mut plan, program, &facts, &keys);
        choices::improve(&mut plan, &facts);
        memos::add_visits(&mut plan);
        tail_calls::mark(&mut plan);
        if mode.tables {
            unfolding::mark(&mut plan, &program.types, &facts);
        }
        flow::finish(&mut plan, layout);
        for proc in plan.procs.iter_mut() {
            proc.aggregate = proc.function.and_then(|id| program.functions[id].origin.aggregate());
            proc.function = proc.function.map(|id| written.source_of(id));
        }
        plan
    }
}
