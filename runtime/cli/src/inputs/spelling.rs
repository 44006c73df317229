//! Compound values in the language's syntax, from the texts of their parts.

use consfree_ir::Constructor;
use std::fmt::Display;

pub fn tuple(parts: Vec<impl Display>) -> String {
    format!("({})", String::from_iter(parts.iter().map(|part| format!("{part},"))))
}

pub fn constructor(constructor: &Constructor, fields: Vec<impl Display>) -> String {
    let name = &constructor.name;
    if constructor.labels.is_empty() {
        return format!(
            "{name}{}",
            String::from_iter(fields.iter().map(|field| format!(" ({field})")))
        );
    }
    let named =
        constructor.labels.iter().zip(fields).map(|(label, field)| format!("r#{label}: {field},"));
    format!("{name} {{{}}}", String::from_iter(named))
}
