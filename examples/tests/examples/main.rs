//! Runs each example as a user does.

mod approve;
mod borrows;
mod diff;
mod json;
mod machine;
mod parts;
mod permit;
mod reach;
mod regex;
mod route;
mod running;
mod sat;
mod shared;
mod unreached;

const APPROVE: &str = env!("CARGO_BIN_EXE_approve");
const BORROWS: &str = env!("CARGO_BIN_EXE_borrows");
const DIFF: &str = env!("CARGO_BIN_EXE_diff");
const JSON: &str = env!("CARGO_BIN_EXE_json");
const MACHINE: &str = env!("CARGO_BIN_EXE_machine");
const PARTS: &str = env!("CARGO_BIN_EXE_parts");
const PERMIT: &str = env!("CARGO_BIN_EXE_permit");
const REACH: &str = env!("CARGO_BIN_EXE_reach");
const REGEX: &str = env!("CARGO_BIN_EXE_regex");
const ROUTE: &str = env!("CARGO_BIN_EXE_route");
const SAT: &str = env!("CARGO_BIN_EXE_sat");
const TOWER: &str = env!("CARGO_BIN_EXE_tower");
const UNREACHED: &str = env!("CARGO_BIN_EXE_unreached");
const ALL: [&str; 13] = [
    APPROVE, BORROWS, DIFF, JSON, MACHINE, PARTS, PERMIT, REACH, REGEX, ROUTE, SAT, TOWER,
    UNREACHED,
];

const MODEL: &str = "examples/samples/drive.fga";
const TUPLES: &str = "examples/samples/drive.csv";
