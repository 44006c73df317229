//! Reads JSON. Each value is held to its type, and handed on in the language's syntax.

use super::spelling;
use crate::types::{self, is_bytes, is_text, record};
use consfree_files::{Mistake, Text, is_same_name, quoted};
use consfree_ir::{Constructor, Program, Type, TypeId};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

/// A JSON value. Unlike `serde_json::Value`, it keeps a key that occurs twice, to be refused.
enum Json {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// Gives `push` the text of each row: each value of the file, or each item if the file `may_be_array`
/// and is one array.
pub fn rows(
    program: &Program,
    item: TypeId,
    text: &Text,
    may_be_array: bool,
    mut push: impl FnMut(&str) -> Result<(), String>,
) -> Result<(), Mistake> {
    let mut add = |row: &Json| push(&Reader(program).value(row, item)?);
    let mut values = serde_json::Deserializer::from_str(&text.contents).into_iter::<Json>();
    let rest_after = |offset: usize| text.contents[offset..].trim_start();
    let mut start = 0;
    while let Some(value) = values.next() {
        let is_alone = start == 0 && rest_after(values.byte_offset()).is_empty();
        match value.map_err(|error| malformed(text, &error))? {
            Json::Array(rows) if may_be_array && is_alone => {
                for (number, row) in (1..).zip(&rows) {
                    add(row).map_err(|why| {
                        Mistake::in_file(&text.file, format!("item {number}: {why}"))
                    })?;
                }
            }
            row => add(&row)
                .map_err(|why| text.mistake(text.contents.len() - rest_after(start).len(), why))?,
        }
        start = values.byte_offset();
    }
    Ok(())
}

/// The text of the one value of a file.
pub fn value(program: &Program, ty: TypeId, text: &Text) -> Result<String, Mistake> {
    let json = serde_json::from_str(&text.contents).map_err(|error| malformed(text, &error))?;
    Reader(program).value(&json, ty).map_err(|why| Mistake::in_file(&text.file, why))
}

fn malformed(text: &Text, error: &serde_json::Error) -> Mistake {
    Mistake::in_file(&text.file, format!("this is not JSON: {error}"))
}

struct Reader<'p>(&'p Program);

impl Reader<'_> {
    fn value(&self, json: &Json, ty: TypeId) -> Result<String, String> {
        let program = self.0;
        // A larger float may have lost digits.
        let is_whole = |number: f64| number.fract() == 0.0 && number.abs() < 2f64.powi(53);
        Ok(match (json, &program.types[ty]) {
            (Json::Bool(value), Type::Bool) => value.to_string(),
            (Json::Integer(number), Type::Int(_)) => number.to_string(),
            (&Json::Float(number), Type::Int(_)) if is_whole(number) => (number as i64).to_string(),
            (Json::String(text), Type::Int(_)) if text.parse::<i128>().is_ok() => {
                text.trim_start_matches('+').into()
            }
            (Json::String(text), Type::Char) if text.chars().count() == 1 => {
                format!("'{}'", text.escape_default())
            }
            (Json::String(text), _) if is_text(program, ty) => format!("{text:?}"),
            (Json::String(text), _) if is_bytes(program, ty) => format!("{:?}", text.as_bytes()),
            (Json::Array(items), &Type::List(item)) if !is_text(program, ty) => {
                let items = self.items(items.iter().map(|json| (json, item)))?;
                format!("[{}]", items.join(","))
            }
            (Json::Null, Type::List(_)) if !is_text(program, ty) => "[]".into(),
            (Json::Array(items), Type::Tuple(parts)) if items.len() == parts.len() => {
                spelling::tuple(self.items(items.iter().zip(parts.iter().copied()))?)
            }
            (Json::Object(_), Type::Tuple(_)) => {
                let expected = types::name(program, ty);
                return Err(format!(
                    "`{expected}` has no names for the keys of an object; declare a record, or give an array"
                ));
            }
            (_, &Type::Sort(sort)) => {
                let named = |name: &str| {
                    let mut all = program.sorts[sort]
                        .constructors
                        .iter()
                        .map(|&id| &program.constructors[id]);
                    all.find(|constructor| constructor.name == name)
                };
                let found = match (record(program, ty), json) {
                    (Some(record), _) => Some((record, json)),
                    (_, Json::String(name)) => {
                        named(name).filter(|it| it.fields.is_empty()).map(|it| (it, json))
                    }
                    (_, Json::Object(members)) if members.len() == 1 => {
                        named(&members[0].0).map(|it| (it, &members[0].1))
                    }
                    _ => None,
                };
                let (constructor, inside) = found.ok_or_else(|| self.mismatch(json, ty))?;
                spelling::constructor(constructor, self.fields(constructor, inside)?)
            }
            _ => return Err(self.mismatch(json, ty)),
        })
    }

    fn items<'j>(
        &self,
        items: impl Iterator<Item = (&'j Json, TypeId)>,
    ) -> Result<Vec<String>, String> {
        let item = |(at, (json, ty))| self.value(json, ty).map_err(|why| format!("[{at}]: {why}"));
        items.enumerate().map(item).collect()
    }

    fn fields(&self, constructor: &Constructor, json: &Json) -> Result<Vec<String>, String> {
        let Constructor { labels, fields, .. } = constructor;
        match (json, &fields[..]) {
            (Json::String(_), []) => Ok(Vec::new()),
            (Json::Object(members), _) if !labels.is_empty() => {
                let field = |(label, &ty): (&String, _)| {
                    self.value(member(members, label)?, ty)
                        .map_err(|why| format!("`{label}`: {why}"))
                };
                labels.iter().zip(fields).map(field).collect()
            }
            (_, &[only]) if labels.is_empty() => Ok(vec![self.value(json, only)?]),
            (Json::Array(items), _) if items.len() == fields.len() => {
                self.items(items.iter().zip(fields.iter().copied()))
            }
            _ => Err(self.mismatch(json, constructor.ty)),
        }
    }

    fn mismatch(&self, json: &Json, ty: TypeId) -> String {
        let found = match json {
            Json::Null => "null".into(),
            Json::Bool(value) => value.to_string(),
            Json::Integer(number) => number.to_string(),
            Json::Float(number) => format!("{number:?}"),
            Json::String(text) => quoted(text),
            Json::Array(items) => format!("an array of {}", items.len()),
            Json::Object(_) => "an object".into(),
        };
        format!("expected `{}`, found {found}", types::name(self.0, ty))
    }
}

fn member<'j>(members: &'j [(String, Json)], label: &str) -> Result<&'j Json, String> {
    let mut found = members.iter().filter(|(key, _)| is_same_name(key, label));
    match (found.next(), found.next()) {
        (Some((_, value)), None) => Ok(value),
        (Some((first, _)), Some((second, _))) => {
            Err(format!("both {} and {} could be `{label}`", quoted(first), quoted(second)))
        }
        (None, _) => {
            let keys = Vec::from_iter(members.iter().take(40).map(|(key, _)| quoted(key)));
            Err(format!("there is no key `{label}`; the keys are {}", keys.join(", ")))
        }
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Integer(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Integer(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::String(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Json::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| members.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Json::Object)
    }
}
