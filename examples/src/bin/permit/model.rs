//! Holds a model, its tuples and a question to OpenFGA's rules.
//!
//! A name that leads nowhere must be an error: under `but not`, it would let everyone in.

use crate::permit::Rule;
use crate::syntax::{self, Flaw, Form, Relation, Types};
use consfree_files::{Text, quoted};
use std::collections::{BTreeMap, BTreeSet};

/// A model in which every name exists, and is of a kind that may stand where it does.
pub struct Model(Types);

/// A type, and one of its relations.
type Key<'a> = (&'a str, &'a str);

impl Model {
    pub fn read(text: &Text) -> Result<Self, String> {
        let model = syntax::read(&text.contents).map(Self);
        let valid = model.and_then(|model| model.validate().map(|()| model));
        valid.map_err(|(line, why)| format!("{}: line {line}: {why}", text.file))
    }

    pub fn relation(&self, kind: &str, name: &str) -> Result<&Relation, String> {
        let found = self.relations_of(kind)?.get(name);
        found.ok_or_else(|| format!("the type {} has no relation {}", quoted(kind), quoted(name)))
    }

    /// Fails if the model lacks the type or the relation of a subject.
    pub fn knows(&self, form: &Form) -> Result<(), String> {
        match form {
            Form::One(kind) | Form::Everyone(kind) => self.relations_of(kind).map(drop),
            Form::Set(kind, name) => self.relation(kind, name).map(drop),
        }
    }

    /// Fails if the model lets no such tuple be written.
    pub fn admit(&self, kind: &str, name: &str, subject: &Form) -> Result<(), String> {
        match &self.relation(kind, name)?.direct[..] {
            direct if direct.contains(subject) => Ok(()),
            [] => Err(format!("{} is computed, and takes no tuples", quoted(name))),
            direct => {
                let forms = Vec::from_iter(direct.iter().map(Form::to_string));
                Err(format!("{} takes only [{}]", quoted(name), forms.join(", ")))
            }
        }
    }

    /// The input `model` of the program.
    pub fn rules(&self) -> Vec<(&str, &str, &Rule)> {
        self.relations().map(|((kind, name), it)| (kind, name, &it.rule)).collect()
    }

    fn relations_of(&self, kind: &str) -> Result<&BTreeMap<String, Relation>, String> {
        self.0.get(kind).ok_or_else(|| format!("the model has no type {}", quoted(kind)))
    }

    fn relations(&self) -> impl Iterator<Item = (Key<'_>, &Relation)> {
        let all = self.0.iter().flat_map(|(kind, all)| all.iter().map(move |it| (kind, it)));
        all.map(|(kind, (name, relation))| ((&**kind, &**name), relation))
    }

    fn validate(&self) -> Result<(), Flaw> {
        let mut relations = Vec::from_iter(self.relations());
        relations.sort_by_key(|(_, relation)| relation.line);
        let mut users = BTreeMap::<Key<'_>, Vec<_>>::new();
        for &(key, relation) in &relations {
            let at = |why| (relation.line, why);
            relation.direct.iter().try_for_each(|form| self.knows(form)).map_err(at)?;
            for used in self.uses(key.0, relation, &relation.rule).map_err(at)? {
                users.entry(used).or_default().push((key, relation));
            }
        }
        let (mut possible, mut pending) = (BTreeSet::new(), relations.clone());
        while let Some((key, relation)) = pending.pop() {
            if self.is_possible(key.0, relation, &relation.rule, &possible) && possible.insert(key)
            {
                pending.extend(users.remove(&key).unwrap_or_default());
            }
        }
        match relations.iter().find(|(key, _)| !possible.contains(key)) {
            Some(((_, name), relation)) => {
                let why = "it only leads round in a circle, and never to a type of user";
                Err((relation.line, format!("no one can have {}: {why}", quoted(name))))
            }
            None => Ok(()),
        }
    }

    /// The relations that a part of a relation's rule asks about.
    fn uses<'a>(
        &'a self,
        kind: &'a str,
        relation: &'a Relation,
        rule: &'a Rule,
    ) -> Result<Vec<Key<'a>>, String> {
        match rule {
            Rule::This => {
                let set = |form: &'a Form| match form {
                    Form::Set(kind, name) => Some((&**kind, &**name)),
                    Form::One(_) | Form::Everyone(_) => None,
                };
                Ok(relation.direct.iter().filter_map(set).collect())
            }
            Rule::Computed(name) => self.relation(kind, name).map(|_| vec![(kind, &**name)]),
            Rule::From(name, via) => self.targets(kind, name, via),
            Rule::Or(a, b) | Rule::And(a, b) | Rule::ButNot(a, b) => {
                Ok([self.uses(kind, relation, a)?, self.uses(kind, relation, b)?].concat())
            }
        }
    }

    /// The relations that `name from via` leads to.
    fn targets<'a>(&'a self, kind: &str, name: &'a str, via: &str) -> Result<Vec<Key<'a>>, String> {
        let (link, via) = (self.relation(kind, via)?, quoted(via));
        if link.rule != Rule::This {
            return Err(format!("the relation after `from` must be direct, but {via} is computed"));
        }
        let mut targets = Vec::new();
        for form in &link.direct {
            let Form::One(target) = form else {
                return Err(format!(
                    "the relation after `from` takes only types, but {via} takes {form}"
                ));
            };
            targets.extend(self.relation(target, name).is_ok().then_some((&**target, name)));
        }
        if targets.is_empty() {
            return Err(format!("no type of {via} has the relation {}", quoted(name)));
        }
        Ok(targets)
    }

    /// Whether some tuples could let a user meet a part of a relation's rule.
    fn is_possible(
        &self,
        kind: &str,
        relation: &Relation,
        rule: &Rule,
        known: &BTreeSet<Key<'_>>,
    ) -> bool {
        let part = |rule| self.is_possible(kind, relation, rule, known);
        match rule {
            Rule::Or(a, b) => part(a) || part(b),
            Rule::And(a, b) | Rule::ButNot(a, b) => part(a) && part(b),
            Rule::This if relation.direct.iter().any(|form| !matches!(form, Form::Set(..))) => true,
            Rule::This | Rule::Computed(_) | Rule::From(..) => {
                self.uses(kind, relation, rule).iter().flatten().any(|key| known.contains(key))
            }
        }
    }
}
