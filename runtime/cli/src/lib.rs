//! The `consfree` command, which the playground shares. Any release may change this library.

mod arguments;
mod calls;
pub mod embedded;
mod inputs;
mod outcome;
mod output;
mod quantities;
mod run;
mod summary;
mod types;

use arguments::{Action, Inputs, Method, Options, Request};
use calls::Calls;
use consfree::__command::{callee, with_entries};
use consfree::{Error, Program};
use consfree_files::{Text, say};
use outcome::{Outcome, Stop, print};
use std::collections::BTreeSet;
use std::io::{self, Read};
use std::process::ExitCode;

/// Past what `call` takes, even in UTF-16, so that endless input is refused and not stored.
const MAX_CALL_BYTES: u64 = 64 << 20;

/// Does what the command line asks.
pub fn main() -> ExitCode {
    let outcome = match arguments::read(std::env::args_os().skip(1)) {
        Ok(request) => serve(request),
        Err(mistake) if mistake.use_stderr() => {
            Err(Stop::Mistake(mistake.to_string().trim_start_matches("error: ").trim_end().into()))
        }
        Err(help) => print(help.to_string().lines()),
    };
    outcome.map_or_else(Stop::report, |()| ExitCode::SUCCESS)
}

fn serve(Request { action, file, call, options, inputs }: Request) -> Outcome {
    let parsed = Program::parse_file(file);
    let warnings = match &parsed {
        Ok(program) => program.warnings(),
        Err(Error::Parse { warnings, .. }) => warnings,
        Err(_) => &[],
    };
    warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
    let program = parsed?;
    match action {
        Action::Check if inputs == Inputs::default() => print(summary::of(&program)),
        Action::Check => print(summary::of(&inputs::load(&program, &inputs, None)?)),
        Action::Plan => print(program.plan().lines()),
        Action::Normalise => print(program.normalise().to_string().lines()),
        Action::Run(method) => answer(method, &program, call, &options, &inputs),
    }
}

/// Loads what the calls need, and answers them.
fn answer(
    method: Method,
    program: &Program,
    call: String,
    options: &Options,
    inputs: &Inputs,
) -> Outcome {
    let load = |called: Outcome<BTreeSet<_>>| {
        let called = Vec::from_iter(called?.into_iter().flatten());
        inputs::load(&with_entries(program, &called)?, inputs, Some(&called))
    };
    if let Some(folder) = &options.output {
        let names = calls::constants(program)?;
        let called = names.iter().map(|name| Ok(callee(program, &format!("r#{name}"))?));
        calls::write_all(method, &load(called.collect())?, folder, options)
    } else if let Some(path) = &options.calls {
        let calls = Calls::read(path)?;
        let called =
            calls.lines.iter().map(|(line, call)| calls.on_line(*line, callee(program, call)));
        calls.answer(method, &load(called.collect())?, options)
    } else {
        let call = if call == "-" { standard_input()? } else { call };
        let program = load(Ok([callee(program, &call)?].into()))?;
        run::run(method, &program, program.call(&call)?, options, &mut io::stdout().lock())
    }
}

fn standard_input() -> Outcome<String> {
    let mut bytes = Vec::new();
    let read = io::stdin().take(MAX_CALL_BYTES).read_to_end(&mut bytes);
    read.map_err(|error| Stop::Mistake(format!("cannot read the call: {error}")))?;
    // A call that is UTF-8 stays as it is, since its strings may hold any character.
    match String::from_utf8(bytes) {
        Ok(call) => Ok(call),
        Err(error) => {
            Ok(Text::decode("the call", error.into_bytes())?.intact()?.with_line_feeds().contents)
        }
    }
}
