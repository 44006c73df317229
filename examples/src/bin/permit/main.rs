//! Checks permissions as OpenFGA does, and shows the tuples that grant one.
//!
//! The rules are in `programs/permit.cf`.

mod model;

use consfree_examples::{Answer, Arguments, Outcome, Usage, read_rows, read_text, run};
use consfree_files::{Kind, Refusal};
use model::Model;
use permit::Subject;
use std::process::ExitCode;

consfree::consfree! {
    mod permit {
        include "programs/permit.cf";
    }
}

const USAGE: Usage = Usage {
    name: "permit",
    about: "Says whether USER has RELATION to OBJECT, and by which tuples. MODEL is in OpenFGA's\n\
            language. TUPLES is a table of user, relation and object. `-` is standard input.",
    operands: "MODEL TUPLES USER RELATION OBJECT",
    options: &[],
    verbatim: 0,
};

const SUBJECT: &str = "`kind:id`, `kind:*` or `kind:id#relation`";
const OBJECT: &str = "`kind:id`";

type Object = (String, String);
type Tuple = (Object, String, Subject);

fn main() -> ExitCode {
    run(&USAGE, |Arguments { operands, .. }| match operands[..] {
        [model, tuples, user, relation, object] => {
            Some(check(model, tuples, user, relation, object))
        }
        _ => None,
    })
}

fn check(model: &str, tuples: &str, user: &str, relation: &str, object: &str) -> Outcome<Answer> {
    let model = Model::read(&read_text(model)?.intact()?)?;
    let who = subject(user).ok_or(format!("the user must be {SUBJECT}, not {user:?}"))?;
    let what = kind_and_id(object).ok_or(format!("the object must be {OBJECT}, not {object:?}"))?;
    model.relation(&what.0, relation)?;
    let columns = [SUBJECT, "a relation", OBJECT].map(|expected| (expected, Kind::Verbatim));
    let tuples = read_rows(tuples, columns, tuple)?;
    // This is apart from reading, so that a first row which is refused is not taken for a header.
    for tuple in &tuples {
        model
            .admit(tuple)
            .map_err(|why| format!("the tuple {:?} is refused: {why}", show(tuple)))?;
    }
    let query = permit::Inputs { model: model.rules(), tuples }.load().check(who, relation, what);
    if let Some(grants) = query.witness(&true)? {
        return Ok(Answer::yes(["allowed".into()].into_iter().chain(grants.iter().map(show))));
    }
    Ok(Answer::no([match query.accepts_with_statistics().1.undecided {
        0 => "denied",
        _ => "denied, and an exclusion depends on itself",
    }]))
}

fn tuple([user, relation, object]: [&str; 3]) -> Result<Tuple, Refusal> {
    let user = subject(user).ok_or(Refusal::Cell(0, String::new()))?;
    Ok((kind_and_id(object).ok_or(Refusal::Cell(2, String::new()))?, relation.into(), user))
}

fn kind_and_id(text: &str) -> Option<Object> {
    let (kind, id) = text.split_once(':')?;
    let is_plain = !kind.is_empty() && !id.is_empty() && id != "*" && !text.contains('#');
    is_plain.then(|| (kind.into(), id.into()))
}

fn subject(text: &str) -> Option<Subject> {
    if let Some((object, relation)) = text.split_once('#') {
        kind_and_id(object).map(|(kind, id)| Subject::Set(kind, id, relation.into()))
    } else if let Some(kind) = text.strip_suffix(":*") {
        Some(Subject::Everyone(kind.into()))
    } else {
        kind_and_id(text).map(|(kind, id)| Subject::User(kind, id))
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
