//! A partial evaluator, which makes the [graph](super::graph) one node at a time, as paths reach
//! them.
//!
//! To *unfold* code is to run it on known data and an unknown state. With `near = [2, 5]`, the loop
//! `any Seen near` runs until it needs the cell of `Seen` for 2. Both contents of that cell are
//! then tried: one ends the loop, and the other leads to the cell for 5. The two reads are gathered
//! into one node, which matches the terms "bit 2" and "bit 5" at once.
//!
//! Each file uses only those listed before it:
//!
//! | file | job |
//! |---|---|
//! | `activations` | Holds the registers of the code that is being unfolded. |
//! | `stops` | Lists why that code may stop. |
//! | `calls` | Evaluates, inlines or keeps each call. |
//! | `ops` | Runs the code until it needs a cell, chooses or calls. |
//! | `transitions` | Follows each way on from there. |
//! | `terms`, `cases` | Gather many transitions into the terms of one node. |
//! | `typical` | Finds at once what a new table has in most of its cells. |
//! | `rules` | Finds how each cell of a new state follows from the old state. |
//! | `nodes` | Makes the node of a configuration. |
//! | `searches` | Drives a search, and hands a path to ordinary code where the graph ends. |

mod activations;
mod calls;
mod cases;
mod nodes;
mod ops;
mod rules;
mod searches;

mod stops;
mod terms;
mod transitions;
mod typical;

pub(super) use nodes::learn;
pub(super) use searches::ROUTINES;
