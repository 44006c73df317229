//! `cargo xtask bench`: time and memory beside the alternatives, as the tables of the manual.

mod builds;
mod changes;
mod interpreter;
mod optimisations;
mod own_types;
mod runner;
mod scaling;
mod speed;
mod spellings;
mod workloads;

use crate::Outcome;
use std::collections::BTreeSet;

pub const ARGUMENTS: &str = "[speed] [held-out] [spellings] [scaling] [types] \
    [changes] [interpreter] [optimisations] [build] [--only WORKLOAD,..] [--against PEER,..] \
    [--rounds N] [--size N]";

type Section = fn(&Options, &mut Report) -> Outcome;

const SECTIONS: [(&str, Section); 9] = [
    ("speed", |options, report| speed::run(workloads::MEASURED, options, report)),
    ("held-out", |options, report| speed::run(workloads::HELD_OUT, options, report)),
    ("spellings", spellings::run),
    ("scaling", scaling::run),
    ("types", own_types::run),
    ("changes", changes::run),
    ("interpreter", interpreter::run),
    ("optimisations", optimisations::run),
    ("build", builds::run),
];

struct Options {
    sections: Vec<String>,
    only: Vec<String>,
    against: Vec<String>,
    rounds: usize,
    size: Option<u32>,
}

pub fn run(arguments: &[String]) -> Outcome {
    let options = Options::read(arguments)?;
    let mut report = Report::default();
    for (_, section) in SECTIONS.iter().filter(|(name, _)| picks(&options.sections, name)) {
        section(&options, &mut report)?;
    }
    report.finish()
}

impl Options {
    fn read(arguments: &[String]) -> Outcome<Self> {
        let (sections, only, against) = Default::default();
        let mut options = Self { sections, only, against, rounds: 5, size: None };
        let rows = || workloads::MEASURED.iter().chain(workloads::HELD_OUT);
        let workloads = BTreeSet::from_iter(
            rows()
                .map(|row| row.name)
                .chain(scaling::workloads())
                .chain(spellings::workloads())
                .chain([changes::WORKLOAD, own_types::WORKLOAD]),
        );
        let peers = BTreeSet::from_iter(rows().flat_map(|row| row.peers).copied());
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            let positive = |text: &String| {
                let number = text.parse::<u32>().ok().filter(|&number| number > 0);
                number.ok_or(format!("{argument} takes a positive number, not `{text}`"))
            };
            match argument.as_str() {
                "--only" => options.only = names(value()?, &workloads)?,
                "--against" => options.against = names(value()?, &peers)?,
                "--rounds" => options.rounds = positive(value()?)? as usize,
                "--size" => options.size = Some(positive(value()?)?),
                name if SECTIONS.iter().any(|it| it.0 == name) => {
                    options.sections.push(name.into())
                }
                _ => {
                    return Err(format!("unexpected `{argument}`; usage: bench {ARGUMENTS}").into());
                }
            }
        }
        if options.size.is_some() && options.only.is_empty() {
            return Err("--size needs --only, since no size suits every workload".into());
        }
        Ok(options)
    }
}

fn names(list: &str, known: &BTreeSet<&str>) -> Outcome<Vec<String>> {
    match list.split(',').find(|name| !known.contains(name)) {
        Some(name) => {
            let known = Vec::from_iter(known.iter().copied()).join(", ");
            Err(format!("`{name}` is not one of {known}").into())
        }
        None => Ok(list.split(',').map(String::from).collect()),
    }
}

/// Whether `name` is among those chosen. To choose none is to choose all.
fn picks(chosen: &[String], name: &str) -> bool {
    chosen.is_empty() || chosen.iter().any(|choice| choice == name)
}

/// The targets that were missed.
#[derive(Default)]
struct Report {
    missed: Vec<String>,
}

impl Report {
    /// Gives `ratio` as a cell of a table. If it is over `limit`, that is noted, and the cell is bold.
    fn at_most(&mut self, what: &str, ratio: Option<f64>, limit: f64) -> String {
        if ratio.is_some_and(|ratio| ratio > limit) {
            self.missed.push(format!("{what} is {}, and may be {limit}", figure(ratio)));
            return format!("**{}**", figure(ratio));
        }
        figure(ratio)
    }

    fn finish(self) -> Outcome {
        if self.missed.is_empty() {
            return Ok(());
        }
        Err(format!("targets were missed:\n  {}", self.missed.join("\n  ")).into())
    }
}

fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    Some((values.get(values.len() / 2)? + values[(values.len() - 1) / 2]) / 2.0)
}

/// A number to two or more significant digits, or a dash for one that was not measured.
fn figure(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| {
        let decimals = (1.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
        format!("{value:.decimals$}")
    })
}

/// A number with commas between its thousands.
fn grouped(number: u32) -> String {
    match (number / 1000, number % 1000) {
        (0, units) => units.to_string(),
        (thousands, units) => format!("{},{units:03}", grouped(thousands)),
    }
}

fn print_heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn print_row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
}
