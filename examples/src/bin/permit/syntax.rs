//! Reads a model in OpenFGA's language, without conditions or modules.

use crate::permit::Rule;
use consfree_files::quoted;
use std::collections::BTreeMap;
use std::fmt;
use std::iter::Peekable;
use std::sync::Arc;

/// A rule is read and dropped by recursion, which this keeps shallow.
const MAX_WORDS: usize = 1_000;

/// The relations of each type, by their names.
pub type Types = BTreeMap<String, BTreeMap<String, Relation>>;

/// A line of the model, with what is wrong in it.
pub type Flaw = (usize, String);

pub struct Relation {
    pub rule: Rule,
    /// Who a tuple may name.
    pub direct: Vec<Form>,
    pub line: usize,
}

/// A kind of subject: `user`, `user:*` or `group#member`.
#[derive(PartialEq)]
pub enum Form {
    One(String),
    Everyone(String),
    Set(String, String),
}

impl Form {
    fn read(word: &str) -> Self {
        match (word.split_once('#'), word.strip_suffix(":*")) {
            (Some((kind, relation)), _) => Self::Set(kind.into(), relation.into()),
            (None, Some(kind)) => Self::Everyone(kind.into()),
            (None, None) => Self::One(word.into()),
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(kind) => write!(f, "{kind}"),
            Self::Everyone(kind) => write!(f, "{kind}:*"),
            Self::Set(kind, relation) => write!(f, "{kind}#{relation}"),
        }
    }
}

pub fn read(text: &str) -> Result<Types, Flaw> {
    let (mut types, mut kind) = (Types::new(), None);
    let mut lines = (1..).zip(text.lines());
    while let Some((line, source)) = lines.next() {
        let at = |why| (line, why);
        match words(source)[..] {
            [] | ["model" | "relations"] | ["schema", "1.1" | "1.2"] => {}
            ["schema", _] => return Err(at("the schema must be 1.1 or 1.2".into())),
            ["type", name] => {
                if types.insert(checked_name(name).map_err(at)?, BTreeMap::new()).is_some() {
                    return Err(at(format!("the type {} is declared twice", quoted(name))));
                }
                kind = Some(name);
            }
            ["define", ref rest @ ..] => {
                let relations = kind.and_then(|kind| types.get_mut(kind));
                let relations = relations.ok_or(at("`define` must follow a `type`".into()))?;
                // A list of types may go on over several lines.
                let (mut text, mut is_open) = (rest.join(" "), opens_list(rest).unwrap_or(false));
                while is_open && let Some((_, next)) = lines.next() {
                    is_open = opens_list(&words(next)).unwrap_or(true);
                    text.extend(words(next).into_iter().flat_map(|word| [" ", word]));
                }
                let (name, relation) = define(&text, line).map_err(at)?;
                if let Some(first) = relations.insert(name.clone(), relation) {
                    return Err(at(format!("line {} defines {} too", first.line, quoted(&name))));
                }
            }
            _ => {
                let found = quoted(source.trim());
                return Err(at(format!("expected `type` or `define`, found {found}")));
            }
        }
    }
    Ok(types)
}

/// The words of a line, up to its comment.
fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().take_while(|word| !word.starts_with('#')).collect()
}

/// Whether the last square bracket is an opening one, if there is any.
fn opens_list(words: &[&str]) -> Option<bool> {
    words.iter().flat_map(|word| word.matches(['[', ']'])).last().map(|bracket| bracket == "[")
}

fn checked_name(name: &str) -> Result<String, String> {
    let is_foreign = |c: char| c.is_whitespace() || c.is_control() || ":#@*()[],".contains(c);
    match name {
        "self" | "this" => Err(format!("{} is a reserved word", quoted(name))),
        _ if name.is_empty() || name.contains(is_foreign) => Err(expected("a name", Some(name))),
        _ => Ok(name.into()),
    }
}

fn define(text: &str, line: usize) -> Result<(String, Relation), String> {
    let (name, rule) = text.split_once(':').ok_or("expected `define NAME: RULE`")?;
    let spaced = ["(", ")", "[", "]", ","]
        .iter()
        .fold(rule.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    let words = Vec::from_iter(spaced.split_whitespace());
    if words.len() > MAX_WORDS {
        return Err(format!("a rule may have at most {MAX_WORDS} words and brackets"));
    }
    let mut reader = Reader { words: words.into_iter().peekable(), direct: Vec::new() };
    let rule = reader.rule(None)?;
    Ok((checked_name(name.trim())?, Relation { rule, direct: reader.direct, line }))
}

struct Reader<'a> {
    words: Peekable<std::vec::IntoIter<&'a str>>,
    direct: Vec<Form>,
}

impl Reader<'_> {
    /// Reads operands up to `end`. Two different operators need brackets.
    fn rule(&mut self, end: Option<&str>) -> Result<Rule, String> {
        let (mut rule, mut operator) = (self.operand()?, None);
        loop {
            let word = self.words.next();
            let join = match word {
                _ if word == end => return Ok(rule),
                Some("or") => Rule::Or,
                Some("and") => Rule::And,
                Some("but") if self.words.next_if_eq(&"not").is_some() => Rule::ButNot,
                None => return Err(expected("`)`", word)),
                Some(_) => return Err(expected("`or`, `and` or `but not`", word)),
            };
            if *operator.get_or_insert(word) != word {
                return Err("`or`, `and` and `but not` need brackets where they are mixed".into());
            }
            rule = join(Arc::new(rule), Arc::new(self.operand()?));
        }
    }

    fn operand(&mut self) -> Result<Rule, String> {
        if self.words.next_if_eq(&"(").is_some() {
            return self.rule(Some(")"));
        } else if self.words.next_if_eq(&"[").is_some() {
            return self.direct().map(|()| Rule::This);
        }
        let name = self.name()?;
        let via = self.words.next_if_eq(&"from").map(|_| self.name()).transpose()?;
        Ok(match via {
            Some(via) => Rule::From(name, via),
            None => Rule::Computed(name),
        })
    }

    fn direct(&mut self) -> Result<(), String> {
        if !self.direct.is_empty() {
            return Err("a rule may have only one list of types".into());
        }
        loop {
            let form = Form::read(&self.name()?);
            if self.direct.contains(&form) {
                return Err(format!("{} is listed twice", quoted(&form.to_string())));
            }
            self.direct.push(form);
            match self.words.next() {
                Some(",") => {}
                Some("]") => return Ok(()),
                Some("with") => return Err("conditions are not supported".into()),
                other => return Err(expected("`,` or `]`", other)),
            }
        }
    }

    fn name(&mut self) -> Result<String, String> {
        match self.words.next() {
            Some(name) if !["(", ")", "[", "]", ","].contains(&name) => Ok(name.into()),
            other => Err(expected("a name", other)),
        }
    }
}

fn expected(wanted: &str, found: Option<&str>) -> String {
    format!("expected {wanted}, found {}", found.map_or("the end of the line".into(), quoted))
}
