//! Brings each result of a goal to each of its consumers, and finds when a goal is complete.
//!
//! This is tabling with local scheduling. Tasks run last in, first out. A new goal runs until it is
//! *quiet*, with no task left, and only then does its caller see its results. A goal that then
//! waits for nothing is complete. So is a whole strongly connected component that is quiet, unless
//! it has an open test: then it is *stuck*, and the machine must find which of its tests are false.
//!
//! For `path = choose edge (let (a, b) = path in ..)`:
//!
//! 1. The goal `path` is opened, and gets each edge as a result.
//! 2. Its second branch calls `path`, which is open, and so becomes a consumer of it.
//! 3. Each new result wakes that consumer, which may add more.
//! 4. When no task is left, the component, which is just `path`, is complete.

mod cycles;
mod gathering;
mod goals;
mod results;
mod sccs;
mod state;
mod stuck;
mod tasks;

pub(super) use goals::{Continuation, Status};
pub(super) use state::{Next, Request, Scheduler};
