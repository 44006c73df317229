//! `cargo xtask bench`: time and memory beside the alternatives, as Markdown tables.

mod builds;
mod runner;
mod scaling;
mod speed;

use crate::Outcome;

pub const ARGUMENTS: &str =
    "[speed] [scaling] [build] [--only WORKLOAD,..] [--against PEER,..] [--rounds N] [--size N]";

const SECTIONS: [&str; 3] = ["speed", "scaling", "build"];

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
    if picks(&options.sections, "speed") {
        speed::run(&options, &mut report)?;
    }
    if picks(&options.sections, "scaling") {
        scaling::run(&options, &mut report)?;
    }
    if options.sections.iter().any(|section| section == "build")
        || options.sections.is_empty() && options.only.is_empty()
    {
        builds::run(&options, &mut report)?;
    }
    report.finish()
}

impl Options {
    fn read(arguments: &[String]) -> Outcome<Self> {
        let (sections, only, against) = Default::default();
        let mut options = Self { sections, only, against, rounds: 5, size: None };
        let workloads = speed::WORKLOADS.map(|row| row.name).into_iter();
        let workloads = Vec::from_iter(workloads.chain(scaling::WORKLOADS.map(|row| row.0)));
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
            let positive = |text: &String| {
                let number = text.parse::<u32>().ok().filter(|&number| number > 0);
                number.ok_or(format!("{argument} takes a positive number, not `{text}`"))
            };
            match argument.as_str() {
                "--only" => options.only = names(value()?, &workloads)?,
                "--against" => options.against = names(value()?, &speed::PEERS)?,
                "--rounds" => options.rounds = positive(value()?)? as usize,
                "--size" => options.size = Some(positive(value()?)?),
                section if SECTIONS.contains(&section) => options.sections.push(section.into()),
                _ => {
                    return Err(format!("unexpected `{argument}`; usage: bench {ARGUMENTS}").into());
                }
            }
        }
        Ok(options)
    }
}

fn names(list: &str, known: &[&str]) -> Outcome<Vec<String>> {
    match list.split(',').find(|name| !known.contains(name)) {
        Some(name) => Err(format!("`{name}` is not one of {}", known.join(", ")).into()),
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
    /// Notes a miss if `ratio` is over `limit`, and gives it as a cell of a table.
    fn at_most(&mut self, what: &str, ratio: Option<f64>, limit: f64) -> String {
        if ratio.is_some_and(|ratio| ratio > limit) {
            self.missed.push(format!("{what} is {}, and may be {limit}", figure(ratio)));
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

fn print_heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
}

fn print_row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
}
