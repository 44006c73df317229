//! Brings each result of a goal to each of its waiters, and finds when a goal has all.
//!
//! Tasks run last in, first out. A new goal runs until it is *quiet*, with no task left, and only
//! then does its caller see its results. A goal that then waits for nothing is finished. So is a
//! whole group that is quiet, unless it has an open test: then it is *stuck*, and the machine must
//! find which of its tests are false.

mod goals;
mod groups;
mod results;
mod state;
mod stuck;
mod tasks;

pub(super) use goals::{Life, Then};
pub(super) use state::{Errand, Next, Scheduler};
