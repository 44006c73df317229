//! Inputs that change, and queries that share their work.

mod batches;
mod edits;
