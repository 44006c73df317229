//! Puts a refutation in OpenFGA's terms: the exclusions that hold, and the tuples that are missing.

use crate::model::Model;
use crate::syntax::Form;
use consfree::{Reason, Refutation, Stop, Value};

/// The most reasons that are listed.
const MOST: usize = 20;

/// Why `user`, who has the given form, is denied.
pub fn reasons(refutation: &Refutation, model: &Model, user: &str, form: &Form) -> Vec<String> {
    let stops = || refutation.stops().iter();
    let missing = stops().flat_map(|stop| missing(stop, model, user, form).unwrap_or_default());
    let mut lines = Vec::new();
    for line in stops().filter_map(|stop| exclusion(stop, user)).chain(missing) {
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    if lines.len() > MOST || !refutation.is_complete() {
        lines.truncate(MOST);
        lines.push("and more, which are left out".into());
    }
    lines
}

fn exclusion(stop: &Stop, user: &str) -> Option<String> {
    let Reason::Test { holds, rows, .. } = &stop.reason else { return None };
    let (excluded, object) = (rule(stop.value("b")?), name(stop.value("object")?));
    let lead = format!("{} of {object} excludes {excluded}", text(stop.value("relation")?));
    Some(match holds {
        Some(true) => {
            let lines = tuples(rows).map(|tuple| format!("\n  {tuple}"));
            format!("{lead}, which {user} has by:{}", String::from_iter(lines))
        }
        Some(false) => return None,
        None => format!("{lead}, which depends on that exclusion itself"),
    })
}

/// The tuples that a draw did not find, as far as the model would take them.
fn missing(stop: &Stop, model: &Model, user: &str, form: &Form) -> Option<Vec<String>> {
    let Reason::NoRow { list, key } = &stop.reason else { return None };
    let object = stop.arguments.last()?;
    let (kind, object) = (text(&object.parts()[0]), name(object));
    let relation = text(stop.value("via").or(stop.value("relation"))?);
    // The link that makes this object matter.
    let link =
        tuples(&stop.drawn).next().map_or(String::new(), |it| format!("  (reached by {it})"));
    if list == "model" {
        return model.relation(&kind, &relation).err().map(|why| vec![why + &link]);
    }
    if stop.value("via").is_some() {
        return Some(vec![format!("no tuple gives {object} a {relation}{link}")]);
    }
    let direct = &model.relation(&kind, &relation).ok()?.direct;
    let subjects = direct.iter().filter_map(|taken| match (taken, form) {
        // The draw for the user is told of in full, and then says enough.
        _ if direct.contains(form) => (taken == form && key.ends_with("\")")).then(|| user.into()),
        (Form::Everyone(all), Form::One(own)) if all == own && key.ends_with("Everyone _)") => {
            Some(taken.to_string())
        }
        (Form::Set(kind, inner), _) if key.ends_with("Set _ _ _)") => {
            Some(format!("{kind}:…#{inner}"))
        }
        _ => None,
    });
    let mut lines =
        Vec::from_iter(subjects.map(|it| format!("no tuple {it} {relation} {object}{link}")));
    let could_grant = |taken: &Form| match (taken, form) {
        (Form::Everyone(all), Form::One(own)) => all == own,
        _ => taken == form || matches!(taken, Form::Set(..)),
    };
    if lines.is_empty() && !direct.iter().any(could_grant) {
        lines.push(format!("{relation} of {kind} takes no {form}"));
    }
    Some(lines)
}

/// The tuples among some rows.
fn tuples(rows: &[(String, Value)]) -> impl Iterator<Item = String> {
    let tuples = rows.iter().filter(|(list, _)| list == "tuples").map(|(_, row)| row.parts());
    tuples.map(|it| format!("{} {} {}", name(&it[2]), text(&it[1]), name(&it[0])))
}

fn text(value: &Value) -> String {
    value.as_text().unwrap_or_default()
}

/// An object or a subject, as a tuple spells it.
fn name(value: &Value) -> String {
    match &Vec::from_iter(value.parts().iter().map(text))[..] {
        [kind] => format!("{kind}:*"),
        [kind, id, relation] => format!("{kind}:{id}#{relation}"),
        parts => parts.join(":"),
    }
}

/// A rule, as a model spells it.
fn rule(value: &Value) -> String {
    match (value.constructor(), &value.parts()[..]) {
        (Some("Computed"), [other]) => text(other),
        (Some("From"), [other, via]) => format!("{} from {}", text(other), text(via)),
        (Some("Or"), [a, b]) => format!("({} or {})", rule(a), rule(b)),
        (Some("And"), [a, b]) => format!("({} and {})", rule(a), rule(b)),
        (Some("ButNot"), [a, b]) => format!("({} but not {})", rule(a), rule(b)),
        _ => "its own tuples".into(),
    }
}
