//! OpenFGA's checks, through the command and through the example `permit`.
//!
//! The data spells values of the types of `permit.cf`. The command takes those as they are, and for
//! the example they are written back in OpenFGA's own forms.

use super::{Verdicts, each_row, expect, printed, translate};
use crate::Outcome;
use crate::shell::{self, Scratch};
use std::collections::BTreeSet;
use std::path::Path;

pub fn check(folder: &Path) -> Outcome<Verdicts> {
    let scratch = Scratch::new("permissions")?;
    let [model_file, tuples_file] = ["model.fga", "tuples.csv"].map(|name| scratch.join(name));
    let program = shell::root().join("examples/programs/permit.cf").display().to_string();
    each_row(&folder.join("checks.tsv"), |[_, verdict, model, tuples, user, relation, object]| {
        let call = format!("check {user} {relation} {object}");
        let inputs = [format!("--value=model={model}"), format!("--value=tuples={tuples}")];
        let accepted = printed("consfree", &["accepts", &program, &call, &inputs[0], &inputs[1]])?;
        if accepted.trim_end() != translate(verdict, [("true", "accepted"), ("false", "")])? {
            return Err(format!("consfree printed {accepted:?}").into());
        }
        let tuples = Value::read(tuples)?.parts.iter().map(tuple).collect::<Outcome<Vec<_>>>()?;
        shell::write(&tuples_file, String::from_iter(tuples.iter().map(|it| it.join(",") + "\n")))?;
        shell::write(&model_file, definitions(&Value::read(model)?, &tuples)?)?;
        let files = [&model_file, &tuples_file].map(|file| file.display().to_string());
        let question =
            [name(&Value::read(user)?)?, Value::read(relation)?.word, name(&Value::read(object)?)?];
        let word = translate(verdict, [("true", "allowed"), ("false", "denied")])?;
        expect("permit", &[&files[..], &question].concat(), |printed| printed.starts_with(word))
    })
}

/// A name or a text, or else the parts between two brackets.
#[derive(Default)]
struct Value {
    word: String,
    parts: Vec<Value>,
}

impl Value {
    /// No text in the data holds a bracket, a comma or a space.
    fn read(text: &str) -> Outcome<Self> {
        let spaced = text.replace(['(', '['], " ( ").replace([')', ']'], " ) ").replace(',', " ");
        let mut open = vec![Self::default()];
        for word in spaced.split_whitespace() {
            let value = match word {
                "(" => {
                    open.push(Self::default());
                    continue;
                }
                ")" => open.pop().unwrap_or_default(),
                _ => Self { word: word.trim_matches('"').into(), parts: Vec::new() },
            };
            open.last_mut().ok_or("a bracket is closed twice")?.parts.push(value);
        }
        Ok(open.pop().and_then(|mut all| all.parts.pop()).ok_or("a value is missing")?)
    }

    fn words(&self) -> Vec<&str> {
        self.parts.iter().map(|part| &*part.word).collect()
    }
}

/// A subject or an object.
fn name(value: &Value) -> Outcome<String> {
    match value.words()[..] {
        ["Everyone", kind] => Ok(format!("{kind}:*")),
        ["Set", kind, id, relation] => Ok(format!("{kind}:{id}#{relation}")),
        ["User", kind, id] | [kind, id] => Ok(format!("{kind}:{id}")),
        _ => Err("expected a subject or an object".into()),
    }
}

/// The user, the relation and the object.
fn tuple(value: &Value) -> Outcome<[String; 3]> {
    let [object, relation, user] = &value.parts[..] else { return Err("expected a tuple".into()) };
    Ok([name(user)?, relation.word.clone(), name(object)?])
}

/// The data has no type restrictions, so each relation takes the types of all the tuples.
fn definitions(model: &Value, tuples: &[[String; 3]]) -> Outcome<String> {
    let type_of = |[user, ..]: &[String; 3]| match (user.split_once(':'), user.split_once('#')) {
        (Some((kind, _)), Some((_, relation))) => format!("{kind}#{relation}"),
        (Some((kind, id)), None) if id != "*" => kind.into(),
        _ => user.clone(),
    };
    let types = BTreeSet::from_iter(tuples.iter().map(type_of).chain(["user".into()]));
    let direct = format!("[{}]", Vec::from_iter(types).join(", "));
    let define = |entry: &Value| match &entry.parts[..] {
        [kind, relation, body] => {
            Ok(format!("type {}\ndefine {}: {}\n", kind.word, relation.word, rule(body, &direct)?))
        }
        _ => Err("expected a kind, a relation and a rule".into()),
    };
    model.parts.iter().map(define).collect()
}

fn rule(value: &Value, direct: &str) -> Outcome<String> {
    let operator = match value.words()[..] {
        [] if value.word == "This" => return Ok(direct.into()),
        ["Computed", relation] => return Ok(relation.into()),
        ["From", relation, via] => return Ok(format!("{relation} from {via}")),
        ["Or", _, _] => "or",
        ["And", _, _] => "and",
        ["ButNot", _, _] => "but not",
        _ => return Err("expected a rule".into()),
    };
    Ok(format!(
        "({} {operator} {})",
        rule(&value.parts[1], direct)?,
        rule(&value.parts[2], direct)?
    ))
}
