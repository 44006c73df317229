//! Checks permissions as OpenFGA does, and shows the tuples that grant one, or why none do.
//!
//! The rules are in `programs/permit.cf`.

mod model;
mod reasons;
mod syntax;

use consfree_examples::{
    Answer, Arguments, DELIMITER, HEADER, Outcome, Rows, Usage, read_text, run,
};
use consfree_files::{Column, Kind, Matching, Refusal, quoted};
use model::Model;
use permit::Subject;
use std::process::ExitCode;
use syntax::Form;

consfree::consfree! {
    mod permit {
        include "programs/permit.cf";
    }
}

const USAGE: Usage = Usage {
    name: "permit",
    about: "Says whether USER has RELATION to OBJECT, and by which tuples, or why not. MODEL is in\n\
            OpenFGA's language. TUPLES is a table of user, relation and object.\n\
            `-` is standard input.",
    operands: "MODEL TUPLES USER RELATION OBJECT",
    options: &[HEADER, DELIMITER],
    verbatim: 0,
};

const SUBJECT: &str = "`kind:id`, `kind:*` or `kind:id#relation`";
const OBJECT: &str = "`kind:id`";

type Object = (String, String);
type Tuple = (Object, String, Subject);

fn main() -> ExitCode {
    run(&USAGE, |given| match given.operands[..] {
        [model, tuples, user, relation, object] => {
            Some(check(model, tuples, [user, relation, object], given))
        }
        _ => None,
    })
}

fn check(model: &str, tuples: &str, question: [&str; 3], given: &Arguments<'_>) -> Outcome<Answer> {
    let [user, relation, object] = question;
    let model = Model::read(&read_text(model)?.intact()?)?;
    let wrong =
        |role, form, text, why| format!("the {role} must be {form}, not {}: {why}", quoted(text));
    let who = subject(user).map_err(|why| wrong("user", SUBJECT, user, why))?;
    let what = kind_and_id(object).map_err(|why| wrong("object", OBJECT, object, why))?;
    let kind_of_user = form(&who);
    model.knows(&kind_of_user)?;
    model.relation(&what.0, relation)?;
    let columns = [(SUBJECT, "user"), ("a relation", "relation"), (OBJECT, "object")]
        .map(|(expected, name)| Column::new(expected, Kind::Text, &[name]));
    let read = |cells: [&str; 3]| tuple(cells, &model);
    let tuples = Rows { columns, matching: Matching::Position, read }.of(tuples, given)?;
    let query = permit::Inputs { model: model.rules(), tuples }.load().check(who, relation, what);
    if let Some(grants) = query.witness(&true)? {
        return Ok(Answer::yes(["allowed".into()].into_iter().chain(grants.iter().map(show))));
    }
    let refutation = query.why_not(&true)?.ok_or("a check without a witness has a refutation")?;
    let reasons = reasons::reasons(&refutation, &model, user, &kind_of_user);
    Ok(Answer::no(["denied".into()].into_iter().chain(reasons)))
}

fn tuple([user, relation, object]: [&str; 3], model: &Model) -> Result<Tuple, Refusal> {
    let user = subject(user).map_err(|why| Refusal::Cell(0, why.into()))?;
    let object = kind_and_id(object).map_err(|why| Refusal::Cell(2, why.into()))?;
    let admitted = model.admit(&object.0, relation, &form(&user));
    let tuple = (object, relation.into(), user);
    match admitted {
        Ok(()) => Ok(tuple),
        Err(why) => Err(Refusal::Row(format!("the tuple {:?} is refused: {why}", show(&tuple)))),
    }
}

fn kind_and_id(text: &str) -> Result<Object, &'static str> {
    match text.split_once(':') {
        None | Some(("", _)) => Err("the type is missing"),
        Some((_, "")) => Err("the id is missing"),
        Some((_, "*")) => Err("`*` stands only for every user of a type"),
        Some((_, id)) if id.contains([':', '#']) => Err("an id has no `:` or `#`"),
        _ if text.contains(is_unseen) => Err("an id has no white space"),
        Some((kind, id)) => Ok((kind.into(), id.into())),
    }
}

/// Whether a character would make two ids differ that look the same.
fn is_unseen(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn subject(text: &str) -> Result<Subject, &'static str> {
    if let Some((object, relation)) = text.split_once('#') {
        kind_and_id(object).map(|(kind, id)| Subject::Set(kind, id, relation.into()))
    } else if let Some(kind) = text.strip_suffix(":*") {
        Ok(Subject::Everyone(kind.into()))
    } else {
        kind_and_id(text).map(|(kind, id)| Subject::User(kind, id))
    }
}

fn form(subject: &Subject) -> Form {
    match subject {
        Subject::User(kind, _) => Form::One(kind.clone()),
        Subject::Everyone(kind) => Form::Everyone(kind.clone()),
        Subject::Set(kind, _, relation) => Form::Set(kind.clone(), relation.clone()),
    }
}

fn show(((kind, id), relation, subject): &Tuple) -> String {
    let user = match subject {
        Subject::User(kind, id) => format!("{kind}:{id}"),
        Subject::Everyone(kind) => format!("{kind}:*"),
        Subject::Set(kind, id, relation) => format!("{kind}:{id}#{relation}"),
    };
    format!("{user} {relation} {kind}:{id}")
}
