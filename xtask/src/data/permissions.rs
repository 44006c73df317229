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
        // `accepts` would refuse to answer the one check that depends on its own exclusion.
        let results = printed("consfree", &["decide", &program, &call, &inputs[0], &inputs[1]])?;
        if results.trim_end() != translate(verdict, [("true", "true"), ("false", "")])? {
            return Err(format!("consfree printed {results:?}").into());
        }
        let tuples = Value::read(tuples)?.parts.iter().map(tuple).collect::<Outcome<Vec<_>>>()?;
        shell::write(&tuples_file, String::from_iter(tuples.iter().map(|it| it.join(",") + "\n")))?;
        let files = [&model_file, &tuples_file].map(|file| file.display().to_string());
        let question =
            [name(&Value::read(user)?)?, Value::read(relation)?.word, name(&Value::read(object)?)?];
        shell::write(&model_file, definitions(&Value::read(model)?, &tuples, &question[0])?)?;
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

/// The data has no type restrictions, so each relation takes every type, and the wildcards and
/// usersets of its own tuples.
fn definitions(model: &Value, tuples: &[[String; 3]], asker: &str) -> Outcome<String> {
    let kind_of = |name: &'_ str| name.split(':').next().unwrap_or_default().to_owned();
    let mut kinds = BTreeSet::from_iter(tuples.iter().map(|[user, ..]| kind_of(user)));
    kinds.extend(model.parts.iter().map(|entry| entry.words()[0].into()).chain([kind_of(asker)]));
    let mut text = String::new();
    for kind in &kinds {
        text += &format!("type {kind}\n");
        for entry in model.parts.iter().filter(|entry| entry.words()[0] == kind) {
            let [_, relation, body] = &entry.parts[..] else {
                return Err("expected a kind, a relation and a rule".into());
            };
            let own = tuples.iter().filter(|it| it[1] == relation.word && kind_of(&it[2]) == *kind);
            let forms = own.filter_map(|[user, ..]| match user.split_once('#') {
                Some((_, inner)) => Some(format!("{}#{inner}", kind_of(user))),
                None => user.ends_with(":*").then(|| user.clone()),
            });
            let forms = BTreeSet::from_iter(forms.chain(kinds.iter().cloned()));
            let direct = format!("[{}]", Vec::from_iter(forms).join(", "));
            text += &format!("define {}: {}\n", relation.word, rule(body, &direct)?);
        }
    }
    Ok(text)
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
