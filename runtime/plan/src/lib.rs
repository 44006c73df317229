//! Plans how a consfree program is decided: the layout of its values, and code over words.
//!
//! The macro embeds the plans that most queries need and turns them into Rust. The runtime makes
//! any other when it is first needed, and interprets it.
//!
//! This crate is an implementation detail of `consfree`, and any release may change it.

pub mod ahead;
mod chains;
mod choices;
mod code;
mod constants;
mod drops;
mod flow;
mod forgetful;
mod guards;
mod key_shape;
mod keys;
mod layout;
mod lookups;
mod lower;
mod memos;
mod moves;
mod ops;
mod searches;
mod sieves;
mod styles;
pub mod thresholds;
mod tuning;
mod wire;

pub use chains::Link;
pub use code::{
    Functions, Label, Memo, MemoId, Mode, Parent, Plan, Point, Proc, ProcId, Purpose, Reg, Role,
    Sieve, SieveId, Site, Style,
};
pub use constants::Constants;
pub use key_shape::{KeyId, KeyPart, KeyShape};
pub use layout::{END, Encoding, Extent, Field, Layout, Sharing, decode_scalar, encode_scalar};
pub use ops::{Asks, Condition, Op, Operand, Over, Price, Resume, Source};
pub use tuning::{Optimisation, Tuning};

use consfree_ir::{FunctionId, Program};
use std::collections::BTreeSet;

impl Plan {
    /// Plans a cons-free `program`.
    pub fn of(program: &Program, layout: &Layout, mode: Mode, tuning: Tuning) -> Self {
        let draft = |moves: &BTreeSet<FunctionId>| {
            let mut plan = lower::lower(program, layout, mode, tuning, moves);
            let (facts, keys) = (styles::assign(&mut plan, program), keys::of(&plan));
            (plan, facts, keys)
        };
        let (mut plan, mut facts, mut keys) = draft(&BTreeSet::new());
        if mode.tables && !mode.is_traced() && tuning.has(Optimisation::Moves) {
            let moves = moves::find(&plan, &program.types, &facts, &keys);
            if !moves.is_empty() {
                drop((plan, facts, keys));
                (plan, facts, keys) = draft(&moves);
            }
        }
        memos::insert(&mut plan, program, &facts, &keys);
        sieves::insert(&mut plan, program, &facts, &keys);
        choices::improve(&mut plan, &facts);
        memos::add_visits(&mut plan);
        flow::finish(&mut plan);
        if mode.tables {
            forgetful::mark(&mut plan);
            drops::mark(&mut plan, &program.types);
        }
        plan
    }
}
