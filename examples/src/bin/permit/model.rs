//! Reads a model in OpenFGA's language, without conditions or modules.

use crate::Tuple;
use crate::permit::{Rule, Subject};
use consfree_files::{Text, quoted};
use std::collections::BTreeMap;
use std::iter::Peekable;
use std::sync::Arc;

/// A rule is read and dropped by recursion, which this keeps shallow.
const MAX_WORDS: usize = 1_000;

/// Each relation, by its kind of object and its name.
pub struct Model(BTreeMap<(String, String), Relation>);

pub struct Relation {
    rule: Rule,
    /// Who a tuple may name: `user`, `user:*` or `group#member`.
    direct: Vec<String>,
    /// The other relations of the same object that the rule uses.
    uses: Vec<String>,
    line: usize,
}

impl Model {
    pub fn read(text: &Text) -> Result<Self, String> {
        let at = |line, why| format!("{}: line {line}: {why}", text.file);
        let (mut model, mut kind) = (Self(BTreeMap::new()), None);
        for (line, source) in (1..).zip(text.contents.lines()) {
            let words = source.split_whitespace().take_while(|word| !word.starts_with('#'));
            match Vec::from_iter(words)[..] {
                [] | ["model" | "relations"] | ["schema", _] => {}
                ["type", name] => kind = Some(name),
                ["define", ref rest @ ..] => {
                    model.define(kind, &rest.join(" "), line).map_err(|why| at(line, why))?;
                }
                _ => {
                    let found = quoted(source.trim());
                    return Err(at(line, format!("expected `type` or `define`, found {found}")));
                }
            }
        }
        for ((kind, _), relation) in &model.0 {
            for name in &relation.uses {
                model.relation(kind, name).map_err(|why| at(relation.line, why))?;
            }
        }
        Ok(model)
    }

    fn define(&mut self, kind: Option<&str>, text: &str, line: usize) -> Result<(), String> {
        let kind = kind.ok_or("`define` must follow a `type`")?;
        let (name, rule) = text.split_once(':').ok_or("expected `define NAME: RULE`")?;
        let spaced = ["(", ")", "[", "]", ","]
            .iter()
            .fold(rule.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        let words = Vec::from_iter(spaced.split_whitespace());
        if words.len() > MAX_WORDS {
            return Err(format!("a rule may have at most {MAX_WORDS} words and brackets"));
        }
        let mut reader =
            Reader { words: words.into_iter().peekable(), direct: vec![], uses: vec![] };
        let rule = reader.rule(None)?;
        let relation = Relation { rule, direct: reader.direct, uses: reader.uses, line };
        match self.0.insert((kind.into(), name.trim().into()), relation) {
            Some(first) => Err(format!("line {} defines {} too", first.line, quoted(name.trim()))),
            None => Ok(()),
        }
    }

    pub fn relation(&self, kind: &str, name: &str) -> Result<&Relation, String> {
        let found = self.0.get(&(kind.into(), name.into()));
        found.ok_or_else(|| format!("the type {} has no relation {}", quoted(kind), quoted(name)))
    }

    /// Fails if the model does not let this tuple be written.
    pub fn admit(&self, ((kind, _), name, subject): &Tuple) -> Result<(), String> {
        let direct = &self.relation(kind, name)?.direct;
        let form = match subject {
            Subject::User(kind, _) => kind.clone(),
            Subject::Everyone(kind) => format!("{kind}:*"),
            Subject::Set(kind, _, relation) => format!("{kind}#{relation}"),
        };
        let refusal = || format!("{} takes only [{}]", quoted(name), direct.join(", "));
        direct.contains(&form).then_some(()).ok_or_else(refusal)
    }

    /// The input `model` of the program.
    pub fn rules(&self) -> Vec<(&str, &str, Rule)> {
        self.0.iter().map(|((kind, name), it)| (&**kind, &**name, it.rule.clone())).collect()
    }
}

struct Reader<'a> {
    words: Peekable<std::vec::IntoIter<&'a str>>,
    direct: Vec<String>,
    uses: Vec<String>,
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
        self.uses.push(via.as_ref().unwrap_or(&name).clone());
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
            let form = self.name()?;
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
