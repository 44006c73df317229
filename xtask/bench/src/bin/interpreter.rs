//! Some workloads through the macro and through `Program::parse`, with the same call as text.
//!
//! The time is that of `decide` alone. The answer is the number of results, and the last of them.

use consfree::{Error, Program, Query, Value};
use peers::{Contest, Size, recognisers, recursions, relations, searches};
use std::process::ExitCode;

macro_rules! workloads {
    ($($name:ident: $path:tt, $call:expr;)*) => {
        consfree::consfree! { $(mod $name { include $path; })* }

        fn main() -> ExitCode {
            let mut contest = Contest::new(3..=u32::MAX);
            $(
                let path = concat!(env!("CARGO_MANIFEST_DIR"), "/", $path);
                contest = enter(contest, stringify!($name), &$name::PROGRAM, path, $call);
            )*
            contest.finish()
        }
    };
}

workloads! {
    ambiguous: "../../runtime/tests/cases/workloads/ambiguous.cf",
        |size| format!("derives {:?}", recursions::inputs::ambiguous(size));
    interleave: "../../runtime/tests/cases/workloads/interleave.cf", |size| {
        let (part, whole) = recursions::inputs::interleave(size);
        format!("shuffle {part:?} {part:?} {whole:?}")
    };
    scan: "../../runtime/tests/cases/workloads/scan.cf",
        |size| format!("odd {:?}", recursions::inputs::scan(size));
    reach: "programs/reach.cf",
        |size| format!("reachable {:?} 0", relations::inputs::graph(size.n, 4));
    hamilton: "../../runtime/tests/cases/workloads/hamilton.cf",
        |size| format!("has_path {:?}", Vec::from_iter((0..).zip(recursions::inputs::hamilton(size))));
    sliding: "programs/sliding.cf", |size| {
        let board = searches::sliding::input(size);
        format!("solvable {:?} {:?}", board.neighbours, board.start)
    };
    json: "../../examples/programs/json.cf",
        |size| format!("valid {:?}", recognisers::json::records(size));
}

fn enter(
    contest: Contest,
    name: &str,
    compiled: &Program,
    path: &str,
    call: fn(Size) -> String,
) -> Contest {
    let parsed = |size| Program::parse_file(path)?.call(&call(size));
    contest.ours_as(&format!("{name}-compiled"), |size| compiled.call(&call(size)), decide).ours_as(
        &format!("{name}-interpreted"),
        parsed,
        decide,
    )
}

fn decide(query: &Result<Query<Value>, Error>) -> Result<String, Error> {
    let results = query.as_ref().map_err(Error::clone)?.decide()?;
    Ok(format!("{}/{}", results.len(), results.last().map(Value::to_string).unwrap_or_default()))
}
