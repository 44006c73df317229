//! The project's own commands. `cargo xtask` lists them.

mod bench;
mod data;
mod package;
mod picture;
mod playground;
mod random;
mod shell;

use std::process::ExitCode;

/// What a command gives: its failure is printed, and makes the exit code non-zero.
type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Task {
    name: &'static str,
    arguments: &'static str,
    summary: &'static str,
    run: fn(&[String]) -> Outcome,
}

const TASKS: &[Task] = &[
    Task { name: "ci", arguments: "", summary: "Run everything that CI runs.", run: ci },
    Task {
        name: "playground",
        arguments: playground::ARGUMENTS,
        summary: "Build the playground and serve it on localhost, or only build it into FOLDER.",
        run: playground::run,
    },
    Task {
        name: "bench",
        arguments: bench::ARGUMENTS,
        summary: "Measure time, memory and build time beside the alternatives.",
        run: bench::run,
    },
    Task {
        name: "data",
        arguments: "FOLDER",
        summary: "Run the examples on public test data.",
        run: data::run,
    },
    Task {
        name: "picture",
        arguments: "",
        summary: "Draw the derivation that the README shows.",
        run: picture::run,
    },
    Task {
        name: "package",
        arguments: "",
        summary: "Package the crates, and use them from outside the checkout.",
        run: package::run,
    },
    Task {
        name: "random",
        arguments: "[COUNT [FIRST_SEED]]",
        summary: "Hold 5,000 random programs against the definitions, and 500 more on long lists.",
        run: random::parsed,
    },
    Task {
        name: "random-macro",
        arguments: "[COUNT [FIRST_SEED]]",
        summary: "The same for 2,000 programs that go through the macro.",
        run: random::through_macro,
    },
    Task {
        name: "random-limits",
        arguments: "[COUNT [FIRST_SEED]]",
        summary: "Hold 1,000 random programs to small limits, in every way to run.",
        run: random::limits,
    },
    Task {
        name: "numbers",
        arguments: "[COUNT [FIRST_SEED]]",
        summary: "Check 3,000 random programs with numbers against exact arithmetic.",
        run: random::numbers,
    },
    Task {
        name: "growth",
        arguments: "[COUNT [FIRST_SEED]]",
        summary: "Hold the steps of 2,000 random programs against their proved degrees.",
        run: random::growth,
    },
];

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let outcome = match arguments.split_first() {
        Some((name, rest)) if !matches!(name.as_str(), "help" | "--help" | "-h") => {
            match TASKS.iter().find(|task| task.name == name) {
                Some(task) => (task.run)(rest),
                None => Err(format!("unknown command `{name}`\n\n{}", usage()).into()),
            }
        }
        _ => {
            println!("{}", usage());
            Ok(())
        }
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| 0.into())
}

fn usage() -> String {
    let describe = |task: &Task| {
        let call = format!("{} {}", task.name, task.arguments);
        format!("\n  {}\n      {}", call.trim_end(), task.summary)
    };
    format!("Usage: cargo xtask <command>\n{}", String::from_iter(TASKS.iter().map(describe)))
}

fn ci(_: &[String]) -> Outcome {
    shell::run(std::process::Command::new("bash").arg(shell::root().join(".ci/run")))
}
