//! Makes the [graph](super::graph), one node at a time, as paths come to need them.
//!
//! Each file uses only those listed before it:
//!
//! | file | job |
//! |---|---|
//! | `activations` | The registers of the code that is being unfolded. |
//! | `stops` | Why that code may stop. |
//! | `calls` | What becomes of its calls. |
//! | `ops` | Runs that code until it needs a cell, chooses or calls. |
//! | `steps` | Follows each way on from there. |
//! | `terms`, `cases` | Gathers many such steps into one test. |
//! | `typical` | Finds at once what a change does to all the cells that it does not single out. |
//! | `rules` | Finds how each cell of a new state follows from the old one. |
//! | `nodes` | Picks the node that does all that. |
//! | `searches` | Runs a search, and hands a path back to ordinary code where the graph ends. |

mod activations;
mod calls;
mod cases;
mod nodes;
mod ops;
mod rules;
mod searches;
mod steps;
mod stops;
mod terms;
mod typical;

pub(super) use nodes::learn_rule;
pub(super) use searches::ROUTINES;
