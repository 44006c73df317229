//! `consfree`: checks and runs a cons-free program in a file.

mod arguments;

use arguments::{Method, Options, Request};
use consfree::{Error, Program, Query, Statistics, Value};
use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::time::Instant;

/// Why the exit code is not 0.
enum Stop {
    /// The answer is no.
    Negative(String),
    Mistake(String),
    Limit(String),
}

type Outcome<T = ()> = Result<T, Stop>;

/// Past what `call` takes, so that endless input is refused and not stored.
const MAX_CALL_BYTES: u64 = 32 << 20;

fn main() -> ExitCode {
    let request = arguments::read(std::env::args_os().skip(1))
        .map_err(|mistake| Stop::Mistake(format!("{mistake}\nTry `consfree --help`.")));
    let (code, message) = match request.and_then(serve) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Stop::Negative(message)) => (1, message),
        Err(Stop::Mistake(message)) => (2, format!("error: {message}")),
        Err(Stop::Limit(message)) => (3, format!("error: {message}")),
    };
    eprintln!("{message}");
    ExitCode::from(code)
}

fn serve(request: Request) -> Outcome {
    match request {
        Request::Help => print(include_str!("help.txt").lines()),
        Request::Version => print([concat!("consfree ", env!("CARGO_PKG_VERSION"))]),
        Request::Check(file) => print(summary(&Program::parse_file(file)?)),
        Request::Normalise(file) => {
            print(Program::parse_file(file)?.normalise().to_string().lines())
        }
        Request::Run { method, file, call, options } => {
            let program = Program::parse_file(file)?;
            let call = if call == "-" { standard_input()? } else { call };
            run(method, &bounded(program.call(&call)?, &options), &options)
        }
    }
}

fn summary(program: &Program) -> Vec<String> {
    let profile = program.profile();
    let yes_or_no = |holds| String::from(if holds { "yes" } else { "no" });
    let measures = [
        ("class", profile.class.map_or("none (allow_cons)".into(), |class| class.to_string())),
        ("data order", profile.data_order.to_string()),
        ("arrow depth", profile.arrow_depth.to_string()),
        ("unitary", yes_or_no(profile.unitary)),
        ("deterministic", yes_or_no(profile.deterministic)),
        ("tail recursive", yes_or_no(profile.tail_recursive)),
    ];
    let entries = program.entries().into_iter().map(|entry| ("entry", entry));
    measures.into_iter().chain(entries).map(|(name, value)| format!("{name:<16}{value}")).collect()
}

fn standard_input() -> Outcome<String> {
    io::read_to_string(io::stdin().take(MAX_CALL_BYTES))
        .map_err(|error| Stop::Mistake(format!("cannot read the call: {error}")))
}

fn bounded(mut query: Query<Value>, options: &Options) -> Query<Value> {
    if let Some(steps) = options.max_steps {
        query = query.max_steps(steps);
    }
    if let Some(bytes) = options.max_memory {
        query = query.max_memory(bytes);
    }
    // `explain` makes two runs, which share one deadline.
    match options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)) {
        Some(deadline) => query.deadline(deadline),
        None => query,
    }
}

fn run(method: Method, query: &Query<Value>, options: &Options) -> Outcome {
    match method {
        Method::Decide => print(some(report(query.decide_with_statistics(), options)?)?),
        Method::Evaluate => print(some(Vec::from_iter(query.evaluate()?))?),
        Method::Tableau => print(some(query.tableau()?)?),
        Method::Accepts if report(query.accepts_with_statistics(), options)? => print(["accepted"]),
        Method::Accepts => Err(Stop::Negative("not accepted".into())),
        Method::Explain => explain(query, options),
    }
}

fn explain(query: &Query<Value>, options: &Options) -> Outcome {
    let results = some(query.decide()?)?;
    let wanted = options.result.as_deref().map(str::trim);
    let named = results.iter().find(|result| result.to_string() == wanted.unwrap_or("true"));
    let derivation = match named.or(results.first().filter(|_| wanted.is_none())) {
        Some(result) => query.explain(result)?,
        None => None,
    };
    match derivation {
        Some(derivation) if options.dot => print(derivation.to_dot().lines()),
        Some(derivation) => print(derivation.to_string().lines()),
        None => Err(Stop::Negative("that is not a result; `decide` lists them".into())),
    }
}

fn some(results: Vec<Value>) -> Outcome<Vec<Value>> {
    if results.is_empty() { Err(Stop::Negative("no result".into())) } else { Ok(results) }
}

fn report<T>((answer, statistics): (T, Statistics), options: &Options) -> T {
    if options.statistics {
        eprintln!("{}", statistics.to_string().trim_end());
    }
    answer
}

fn print(lines: impl IntoIterator<Item: Display>) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{line}"));
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Stop::Mistake(format!("cannot write the answer: {error}")))
        }
        _ => Ok(()),
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::StepLimit { .. }
            | Error::MemoryLimit { .. }
            | Error::Deadline
            | Error::Capacity
            | Error::TableTooLarge { .. } => Self::Limit(error.to_string()),
            Error::Parse { messages, .. } => Self::Mistake(messages.join("\nerror: ")),
            _ => Self::Mistake(error.to_string()),
        }
    }
}
