//! Plans how a consfree program is decided: the layout of its values, and code over words.
//!
//! The macro embeds each plan as bytes and turns it into Rust, and the runtime interprets what the
//! macro left out.
//!
//! This crate is an implementation detail of `consfree`, and any release may change it.

mod choices;
mod code;
mod constants;
mod flow;
mod key_shape;
mod keys;
mod layout;
mod lower;
mod memos;
mod styles;
mod tuning;
mod wire;

pub use code::{
    Cadence, Functions, Label, Memo, MemoId, Mode, Op, Operand, Plan, Point, Proc, ProcId, Reads,
    Reg, Resume, Site, Source, Style, Test,
};
pub use constants::Constants;
pub use key_shape::{KeyId, KeyPart, KeyShape};
pub use layout::{END, Encoding, Extent, Field, Layout, Sharing, decode_scalar, encode_scalar};
pub use tuning::{Optimisation, Tuning};

use consfree_ir::Program;

impl Plan {
    /// Plans a cons-free `program`.
    pub fn of(program: &Program, layout: &Layout, mode: Mode) -> Self {
        let mut plan = lower::lower(program, layout, mode);
        let facts = styles::assign(&mut plan, program);
        let keys = keys::varying_parameters(&plan);
        memos::insert(&mut plan, &facts, &keys);
        choices::improve(&mut plan, &facts);
        memos::add_visits(&mut plan);
        flow::finish(&mut plan);
        plan
    }
}
