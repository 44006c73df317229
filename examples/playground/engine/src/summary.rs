//! What the page shows beside a program that compiles.

use consfree::{Class, Profile, Program};
use serde_json::{Value, json};

/// The program's `Summary`.
pub fn of(program: &Program) -> Value {
    let (profile, degrees) = (program.profile(), program.degrees().unwrap_or_default());
    let entries = program.entries().into_iter().enumerate().map(|(position, signature)| {
        let degree = degrees.get(position);
        json!({
            "signature": signature,
            "degree": degree.map(ToString::to_string),
            "reason": degree.map(|it| &it.reason),
        })
    });
    let inputs = program.input_names().into_iter().zip(program.inputs());
    let inputs = inputs.map(|(name, signature)| json!({ "name": name, "signature": signature }));
    json!({
        "class": profile.class.map_or("none".into(), |class| class.to_string()),
        "classReason": class_reason(&profile),
        "entries": Value::from_iter(entries),
        "inputs": Value::from_iter(inputs),
    })
}

/// The class in words, and the measures that it follows from.
fn class_reason(profile: &Profile) -> String {
    let meaning = match profile.class {
        None => return "A program with `allow_cons` may build data, so it has no class.".into(),
        Some(Class::L) => "Logarithmic space",
        Some(Class::NL) => "Non-deterministic logarithmic space",
        Some(Class::P) => "Polynomial time",
        Some(Class::PSpace) => "Polynomial space",
        Some(Class::ExpTime(1)) => "Exponential time",
        Some(Class::ExpSpace(1)) => "Exponential space",
        Some(Class::ExpSpace(_)) => "Space within a tower of exponentials",
        Some(_) => "Time within a tower of exponentials",
    };
    let Profile { data_order, arrow_depth, .. } = *profile;
    let traits = [
        (true, if profile.deterministic { "deterministic" } else { "non-deterministic" }),
        (profile.tail_recursive, "tail recursive"),
        (profile.primitive_recursive, "primitive recursive"),
        (data_order > 0 && profile.unitary, "unitary"),
        (data_order > 0 && profile.degree.is_some(), "with closures of bounded depth"),
    ];
    let traits = Vec::from_iter(traits.into_iter().filter_map(|(holds, it)| holds.then_some(it)));
    format!(
        "{meaning}, since the program is cons-free, of data order {data_order} and arrow depth \
         {arrow_depth}, {}.",
        traits.join(", ")
    )
}
