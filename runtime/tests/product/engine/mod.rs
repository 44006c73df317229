//! How the engine works, as its counts of steps, calls and tables show it.

mod backtracking;
mod chains;
mod cliffs;
mod growth;
mod guards;
mod idioms;
mod layering;
mod long_tables;
mod loops;
mod rules;
mod searches;
mod shortcuts;
mod spellings;
mod tables;
