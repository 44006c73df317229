//! Answers several calls from one load: those of a file, or each entry that has no arguments.

use crate::arguments::{Method, Options};
use crate::outcome::{Outcome, Stop, print};
use crate::output::{Format, Sink, Writer};
use crate::run::{NO_RESULT, bounded, find};
use consfree::__private::ir_of;
use consfree::{Batch, Error, Program, Query, Value};
use consfree_files::{Text, name_of, read_bytes};
use std::fs::{self, File};
use std::path::Path;
use std::time::Instant;

/// The calls of a file, each with the number of its line.
pub struct Calls {
    file: String,
    pub lines: Vec<(usize, String)>,
}

impl Calls {
    pub fn read(path: &Path) -> Outcome<Self> {
        let text = Text::decode(&name_of(path), read_bytes(path)?)?.intact()?.with_line_feeds();
        let lines = (1..).zip(text.contents.lines().map(str::trim));
        let calls = lines.filter(|(_, call)| !call.is_empty() && !call.starts_with("//"));
        Ok(Self { lines: calls.map(|(line, call)| (line, call.into())).collect(), file: text.file })
    }

    /// Says in a mistake or a limit which call it is about.
    pub fn on_line<T>(&self, line: usize, outcome: Result<T, impl Into<Stop>>) -> Outcome<T> {
        outcome.map_err(|stop| about(stop.into(), format_args!("{}: line {line}", self.file)))
    }

    pub fn answer(&self, method: Method, program: &Program, options: &Options) -> Outcome {
        let deadline = options.deadline();
        let query = |(line, call): &(usize, String)| {
            Ok(bounded(self.on_line(*line, program.call(call))?, options, deadline))
        };
        let queries = self.lines.iter().map(query).collect::<Outcome<Vec<_>>>()?;
        match method {
            Method::Accepts => self.verdicts(&queries, &batch(&queries, options, deadline)),
            _ => self.results(method, program, &queries, options, deadline),
        }
    }

    fn verdicts(&self, queries: &[Query<Value>], batch: &Batch<Value>) -> Outcome {
        let (mut lines, shared) = (Vec::new(), unless_one_fails(batch.accepts())?);
        for (position, (&(line, _), query)) in self.lines.iter().zip(queries).enumerate() {
            let verdict =
                match shared.as_ref().map_or_else(|| query.accepts(), |all| Ok(all[position])) {
                    Err(Error::Undecided) => "undecided",
                    answer if self.on_line(line, answer.clone())? => "accepted",
                    _ => "not accepted",
                };
            lines.push(format!("{line}\t{verdict}"));
        }
        print(lines)
    }

    fn results(
        &self,
        method: Method,
        program: &Program,
        queries: &[Query<Value>],
        options: &Options,
        deadline: Option<Instant>,
    ) -> Outcome {
        let mut stdout = std::io::stdout().lock();
        let format = options.format.unwrap_or(Format::Plain);
        let mut writer = Writer::new(ir_of(program), format, Sink::new(&mut stdout, deadline));
        let mut types = queries.iter().map(Query::result_type);
        if let Some(ty) = types.next().filter(|&first| types.all(|ty| ty == first)) {
            writer.header(ty, true, method == Method::Cheapest);
        }
        let shared = match method {
            Method::Decide => unless_one_fails(batch(queries, options, deadline).decide())?,
            _ => None,
        };
        let mut count = 0;
        for (position, (&(line, _), query)) in self.lines.iter().zip(queries).enumerate() {
            let found = shared
                .as_ref()
                .map_or_else(|| find(method, query).0, |all| query.as_found(&all[position]));
            let found = self.on_line(line, found)?;
            writer.write(&found, Some(line))?;
            count += found.count;
        }
        writer.finish()?;
        if count == 0 && !queries.is_empty() {
            Err(Stop::Negative(NO_RESULT.into()))
        } else {
            Ok(())
        }
    }
}

/// The queries as one run, which the limits bound as a whole.
fn batch(queries: &[Query<Value>], options: &Options, deadline: Option<Instant>) -> Batch<Value> {
    let batch = Batch::from_iter(queries.iter().cloned());
    let batch = options.max_steps.into_iter().fold(batch, Batch::max_steps);
    let batch = options.max_memory.into_iter().fold(batch, Batch::max_memory);
    deadline.into_iter().fold(batch, Batch::deadline)
}

/// The answers of a batch. Where one call has an error of its own, they are run one by one, to tell which.
fn unless_one_fails<T>(answers: Result<T, Error>) -> Outcome<Option<T>> {
    match answers {
        Err(limit @ (Error::StepLimit { .. } | Error::MemoryLimit { .. } | Error::Deadline)) => {
            Err(limit.into())
        }
        answers => Ok(answers.ok()),
    }
}

fn about(stop: Stop, place: std::fmt::Arguments<'_>) -> Stop {
    match stop {
        Stop::Mistake(message) => Stop::Mistake(format!("{place}: {message}")),
        Stop::Limit(message) => Stop::Limit(format!("{place}: {message}")),
        Stop::Negative(_) => stop,
    }
}

/// The names of the entries that take no arguments.
pub fn constants(program: &Program) -> Outcome<Vec<String>> {
    let program = ir_of(program);
    let entries = program.entries.iter().filter(|&&entry| program.signature(entry).0.is_empty());
    let names = Vec::from_iter(entries.map(|&entry| program.functions[entry].name.clone()));
    match names.is_empty() {
        true => Err(Stop::Mistake(
            "--output writes the entries that take no arguments, and there are none".into(),
        )),
        false => Ok(names),
    }
}

/// Writes the results of each of those entries to a file of its name.
pub fn write_all(method: Method, program: &Program, folder: &Path, options: &Options) -> Outcome {
    let unwritable =
        |path: &Path, error| Stop::Mistake(format!("cannot write {}: {error}", path.display()));
    fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    let (format, deadline) = (options.format.unwrap_or(Format::Tsv), options.deadline());
    for name in constants(program)? {
        let query = bounded(program.call(&format!("r#{name}"))?, options, deadline);
        let found = find(method, &query)
            .0
            .map_err(|error| about(error.into(), format_args!("`{name}`")))?;
        // A file that was cut short must not pass for the answer.
        let path = folder.join(format!("{name}.{}", format.extension()));
        let draft = path.with_extension("unfinished");
        let mut file = File::create(&draft).map_err(|error| unwritable(&path, error))?;
        let mut writer = Writer::new(ir_of(program), format, Sink::new(&mut file, deadline));
        writer.header(found.ty, false, found.costs.is_some());
        let written = writer.write(&found, None).and_then(|()| writer.finish());
        drop(file);
        written.inspect_err(|_| _ = fs::remove_file(&draft))?;
        fs::rename(&draft, &path).map_err(|error| unwritable(&path, error))?;
    }
    Ok(())
}
