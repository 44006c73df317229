//! Totals and the critical path of a bill of materials. The rules are in `programs/parts.cf`.

use consfree::Error;
use consfree_examples::{Answer, Arguments, DELIMITER, HEADER, Outcome, Rows, Usage, run, watched};
use consfree_files::{Column, Kind, Matching, Refusal, name_of};
use std::process::ExitCode;

consfree::consfree! {
    mod bill {
        include "programs/parts.cf";
    }
}

const USAGE: Usage = Usage {
    name: "parts",
    about: "Prints how many of each part one PRODUCT needs, and the parts that decide how long it\n\
            takes. BILL is a table of assembly, part, quantity and days. `-` is standard input.",
    operands: "BILL PRODUCT",
    options: &[HEADER, DELIMITER],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path, product] => Some(answer(path, product, arguments)),
        _ => None,
    })
}

fn answer(path: &str, product: &str, given: &Arguments<'_>) -> Outcome<Answer> {
    let columns = [
        Column::new("an assembly", Kind::Text, &["assembly", "parent", "whole", "product"]),
        Column::new("a part", Kind::Text, &["part", "child", "component", "item"]),
        Column::new("a quantity", Kind::Number, &["quantity", "qty", "count", "amount"]),
        Column::new("a number of days", Kind::Number, &["days", "lead", "lead time", "duration"]),
    ];
    let uses = Rows { columns, matching: Matching::Position, read: row }.of(path, given)?;
    if !uses.iter().any(|(whole, ..)| whole == product) {
        return Err(format!("{} has no assembly {product:?}", name_of(path.as_ref())).into());
    }
    let bill = bill::Inputs { uses }.load();
    if let Err(Error::Circular { calls, .. }) = watched(bill.longest(), |query| query.decide()) {
        let round = calls.iter().chain(calls.first());
        let names = Vec::from_iter(round.map(|call| call.trim_start_matches("days ")));
        return Ok(Answer::no([format!("an assembly contains itself: {}", names.join(" has "))]));
    }
    let totals = watched(bill.totals(product), |query| query.decide())?;
    let path = watched(bill.critical(product), |query| query.witness(&true))?.unwrap_or_default();
    let totals = totals.iter().map(|(part, number)| format!("{number}\t{part}"));
    let path = path.iter().rev().map(|(part, day)| format!("day {day}\t{part}"));
    Ok(Answer::yes(totals.chain([String::new(), "critical path".into()]).chain(path)))
}

fn row(cells: [&str; 4]) -> Result<(String, String, u32, u32), Refusal> {
    if let Some(at) = cells.iter().position(|cell| cell.is_empty()) {
        return Err(Refusal::Cell(at, String::new()));
    }
    let number = |at: usize| {
        cells[at]
            .parse()
            .map_err(|_| Refusal::Cell(at, "write a whole number, with no unit".into()))
    };
    Ok((cells[0].into(), cells[1].into(), number(2)?, number(3)?))
}
