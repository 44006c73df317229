//! Finds shortest ways over a table of roads. The search is in `programs/route.cf`.

use consfree_examples::{Answer, Arguments, Outcome, Rows, Usage, run, watched};
use consfree_examples::{DELIMITER, FROM, HEADER, TO};
use consfree_files::{Column, Kind, Matching, Refusal, name_of};
use std::process::ExitCode;

consfree::consfree! {
    mod map {
        include "programs/route.cf";
    }
}

const USAGE: Usage = Usage {
    name: "route",
    about: "Prints a shortest way from FROM to TO, or the distance to every town. ROADS is a table\n\
            of two towns and a length. `-` is standard input.",
    operands: "ROADS FROM [TO]",
    options: &[
        ("--one-way", "A road leads only from its first town to its second."),
        ("--avoid TOWN", "Do not enter this town. It may be given more than once."),
        HEADER,
        DELIMITER,
    ],
    verbatim: 0,
};

/// A cost is a whole number, so lengths are counted in units of this many decimal places.
const PLACES: usize = 6;

/// What a header may call the length of a road.
const LENGTH: &[&str] =
    &["length", "km", "m", "miles", "distance", "dist", "weight", "cost", "minutes", "time"];

type Road = (String, String, u64);

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path, from] => Some(answer(path, from, None, arguments)),
        [path, from, to] => Some(answer(path, from, Some(to), arguments)),
        _ => None,
    })
}

fn answer(path: &str, from: &str, to: Option<&str>, given: &Arguments<'_>) -> Outcome<Answer> {
    let town = |names| Column::new("a town", Kind::Text, names);
    let columns = [town(FROM), town(TO), Column::new("a length", Kind::Number, LENGTH)];
    let mut roads = Rows { columns, matching: Matching::Position, read: road }.of(path, given)?;
    let closed = given.values("--avoid");
    for &name in [from].iter().chain(&to).chain(&closed) {
        if !roads.iter().any(|(a, b, _)| a == name || b == name) {
            return Err(format!("{} has no {name:?}", name_of(path.as_ref())).into());
        }
    }
    if !given.has("--one-way") {
        roads.extend(roads.clone().into_iter().map(|(a, b, length)| (b, a, length)));
    }
    let query = map::Inputs { roads }.load().travel(closed, from);
    let mut stops = vec![(from.to_owned(), 0)];
    match to {
        None => stops = watched(query, |query| query.cheapest())?,
        Some(to) => match watched(query, |query| query.witness(&to.to_owned()))? {
            Some(way) => stops.extend(way.into_iter().scan(0, |distance, (town, length)| {
                *distance += length;
                Some((town, *distance))
            })),
            None => return Ok(Answer::no([format!("no way leads from {from} to {to}")])),
        },
    }
    stops.sort_by_key(|&(_, distance)| distance);
    Ok(Answer::yes(stops.iter().map(|(town, distance)| format!("{}\t{town}", show(*distance)))))
}

fn road([from, to, length]: [&str; 3]) -> Result<Road, Refusal> {
    if let Some(at) = [from, to].iter().position(|town| town.is_empty()) {
        return Err(Refusal::Cell(at, String::new()));
    }
    let hint =
        || Refusal::Cell(2, "write it as in 1250.5, with no decimal comma, sign or unit".into());
    Ok((from.into(), to.into(), units(length).ok_or_else(hint)?))
}

/// A decimal number in units, rounded to the nearest.
fn units(number: &str) -> Option<u64> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let rounds_up = fraction.as_bytes().get(PLACES).is_some_and(|&digit| digit >= b'5');
    format!("{whole}{fraction:0<PLACES$.PLACES$}")
        .parse::<u64>()
        .ok()?
        .checked_add(rounds_up.into())
}

fn show(units: u64) -> String {
    let digits = format!("{units:0>width$}", width = PLACES + 1);
    let (whole, fraction) = digits.split_at(digits.len() - PLACES);
    format!("{whole}.{fraction}").trim_end_matches('0').trim_end_matches('.').into()
}
