//! Decides whether a user may approve a payment. The policy is in `service.rs`, and reads the types
//! of `model.rs` as they are.

mod events;
mod model;
mod service;

use consfree_examples::{Answer, Arguments, DELIMITER, HEADER, Outcome, Rows, Usage, run};
use consfree_files::{Column, Kind, Matching, Refusal};
use events::Event;
use model::{AccountId, Mandate, Membership, Request, TeamId, UserId, Window};
use service::{Approvals, Verdict};
use std::fmt::Display;
use std::process::ExitCode;
use std::str::FromStr;

const USAGE: Usage = Usage {
    name: "approve",
    about: "Says whether USER may approve a payment, and why. MEMBERS is a table of a user and a team.\n\
            MANDATES is one of a team, an account, a limit, the times at which it opens and closes,\n\
            and a network. In place of a request, EVENTS is a table of many, between which users join and\n\
            leave teams.",
    operands: "MEMBERS MANDATES (USER ACCOUNT AMOUNT TIME ADDRESS | EVENTS)",
    options: &[HEADER, DELIMITER],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [members, mandates, user, account, amount, time, address] => {
            let request = request(user, account, amount, time, address);
            Some(request.and_then(|request| answer(&load(members, mandates, arguments)?, &request)))
        }
        [members, mandates, events] => {
            Some(load(members, mandates, arguments).and_then(|it| replay(it, events, arguments)))
        }
        _ => None,
    })
}

fn answer(approvals: &Approvals, request: &Request) -> Outcome<Answer> {
    let line = |TeamId(team), what| format!("the mandate of {team}: {what}");
    Ok(match approvals.decide(request)? {
        Verdict::Approved(teams) => {
            let reasons = teams.into_iter().map(|team| line(team, "it covers the payment"));
            Answer::yes(["approved".into()].into_iter().chain(reasons))
        }
        Verdict::Refused(objections) if objections.is_empty() => {
            Answer::no(["refused", "none of the user's teams has a mandate for the account"])
        }
        Verdict::Refused(objections) => {
            let reasons = objections.into_iter().map(|(team, objection)| line(team, objection));
            Answer::no(["refused".into()].into_iter().chain(reasons))
        }
    })
}

fn replay(approvals: Approvals, events: &str, given: &Arguments<'_>) -> Outcome<Answer> {
    let columns = [
        ("`join`, `leave` or `ask`", "event"),
        ("a user", "user"),
        ("a team", "team"),
        ("an account", "account"),
        ("an amount", "amount"),
        ("a time", "time"),
        ("an address", "address"),
    ];
    let columns = columns.map(|(expected, name)| Column::new(expected, Kind::Text, &[name]));
    let events = Rows { columns, matching: Matching::Position, read: event }.of(events, given)?;
    let line = |(Request { user, account, .. }, verdict): (&Request, Verdict)| {
        let word = if matches!(verdict, Verdict::Approved(_)) { "approved" } else { "refused" };
        format!("{word}: {:?} for {:?}", user.0, account.0)
    };
    Ok(Answer::yes(events::serve(approvals, &events)?.into_iter().map(line)))
}

fn event(cells: [&str; 7]) -> Result<Event, Refusal> {
    let (user, team) = (name(&cells, 1).map(UserId), name(&cells, 2).map(TeamId));
    Ok(match cells[0] {
        "join" => Event::Join(Membership { user: user?, team: team? }),
        "leave" => Event::Leave(Membership { user: user?, team: team? }),
        "ask" => {
            let (user, account) = (user?, AccountId(name(&cells, 3)?));
            let (amount, time) = (cell(&cells, 4)?, cell(&cells, 5)?);
            let address = cells[6].parse().map_err(|_| Refusal::Cell(6, String::new()))?;
            Event::Ask(Request { user, account, amount, time, address }, team.ok())
        }
        _ => return Err(Refusal::Cell(0, String::new())),
    })
}

fn request(user: &str, account: &str, amount: &str, time: &str, address: &str) -> Outcome<Request> {
    fn operand<T: FromStr<Err: Display>>(text: &str) -> Result<T, String> {
        text.parse().map_err(|reason| format!("{text:?}: {reason}"))
    }
    let (user, account) = (UserId(user.into()), AccountId(account.into()));
    let (amount, time, address) = (operand(amount)?, operand(time)?, operand(address)?);
    Ok(Request { user, account, amount, time, address })
}

fn load(members: &str, mandates: &str, given: &Arguments<'_>) -> Outcome<Approvals> {
    let text = |expected, name| Column::new(expected, Kind::Text, &[name]);
    let matching = Matching::Position;
    let columns = [text("a user", "user"), text("a team", "team")];
    let members = Rows { columns, matching, read: membership }.of(members, given)?;
    let columns = [
        text("a team", "team"),
        text("an account", "account"),
        Column::new("an amount", Kind::Number, &["limit"]),
        text("a time", "opens"),
        text("a time", "closes"),
        text("a network", "network"),
    ];
    let mandates = Rows { columns, matching, read: mandate }.of(mandates, given)?;
    Ok(Approvals::new(&members, &mandates))
}

fn membership(cells: [&str; 2]) -> Result<Membership, Refusal> {
    Ok(Membership { user: UserId(name(&cells, 0)?), team: TeamId(name(&cells, 1)?) })
}

fn mandate(cells: [&str; 6]) -> Result<Mandate, Refusal> {
    Ok(Mandate {
        team: TeamId(name(&cells, 0)?),
        account: AccountId(name(&cells, 1)?),
        limit: cell(&cells, 2)?,
        hours: Window { opens: cell(&cells, 3)?, closes: cell(&cells, 4)? },
        network: cell(&cells, 5)?,
    })
}

fn name(cells: &[&str], at: usize) -> Result<String, Refusal> {
    if cells[at].is_empty() { Err(Refusal::Cell(at, String::new())) } else { Ok(cells[at].into()) }
}

fn cell<T: FromStr<Err = &'static str>>(cells: &[&str], at: usize) -> Result<T, Refusal> {
    cells[at].parse().map_err(|reason: &str| Refusal::Cell(at, reason.into()))
}
