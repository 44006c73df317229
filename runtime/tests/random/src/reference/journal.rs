//! What happened in each call of a run, for refutations to be held against.

#![cfg_attr(not(feature = "check"), allow(dead_code))]

use super::values::{Closure, Environment, Form, Value, Values};
use crate::ast::{Name, Program, Tag};
use crate::library::LIBRARY;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Journal<'a> {
    /// The calls that are running, innermost last.
    pub running: Vec<Closure<'a>>,
    /// Without a call, it is the query that applies what its entry gave.
    seen: HashSet<(Option<Closure<'a>>, Sight<'a>, Environment)>,
    /// The results of each call so far.
    pub results: HashMap<Closure<'a>, Vec<Value>>,
    pub has_cycle: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Sight<'a> {
    /// No clause matched the arguments, or no arm the value.
    Unmatched(Vec<Value>),
    EmptyDraw,
    Fail,
    Compared(Value, &'static str, Value, bool),
    Tested(Vec<Value>),
    Called(Closure<'a>),
}

/// A sight in words. Every tuple, list and constructor is its parts in brackets.
pub struct Entry {
    /// Whether it happened outside every call.
    pub is_in_query: bool,
    /// The name of the function, unless it is a lambda or a test.
    pub function: Option<String>,
    pub arguments: Vec<String>,
    pub variables: Vec<(String, String)>,
    pub sight: String,
}

impl<'a> Journal<'a> {
    pub fn note(&mut self, sight: Sight<'a>, env: &Environment) {
        self.seen.insert((self.running.last().cloned(), sight, env.clone()));
    }

    pub fn entries(&self, program: &Program, values: &Values<'a>) -> Vec<Entry> {
        let all = |list: &[Value]| Vec::from_iter(list.iter().map(|&it| spell(values, it)));
        let entry = |call: Option<&Closure<'_>>, env: &[(_, Value)], sight| Entry {
            is_in_query: call.is_none(),
            function: call.and_then(|call| name(program, call)),
            arguments: call.map_or(Vec::new(), |call| all(&call.arguments)),
            variables: (env.iter())
                .map(|&(Name(number), it)| (format!("x{number}"), spell(values, it)))
                .collect(),
            sight,
        };
        let sights = self.seen.iter().map(|(call, sight, env)| {
            let words = match sight {
                Sight::Unmatched(given) => format!("unmatched {}", all(given).join(" ")),
                Sight::EmptyDraw => "no row".into(),
                Sight::Fail => "fail".into(),
                &Sight::Compared(left, operator, right, holds) => {
                    format!(
                        "{} {operator} {} is {holds}",
                        spell(values, left),
                        spell(values, right)
                    )
                }
                Sight::Tested(results) => format!("test gives [{}]", all(results).join(" ")),
                Sight::Called(callee) => {
                    let results = all(self.results.get(callee).map_or(&[], |it| it)).join("][");
                    format!("{} gives [{results}]", name(program, callee).unwrap_or_default())
                }
            };
            entry(call.as_ref(), env, words)
        });
        let results =
            self.results.iter().flat_map(|(call, all)| all.iter().map(move |it| (call, it)));
        let results = results
            .map(|(call, &it)| entry(Some(call), &[], format!("result {}", spell(values, it))));
        sights.chain(results).collect()
    }
}

fn name(program: &Program, call: &Closure<'_>) -> Option<String> {
    let is_it = |clauses: &[_]| std::ptr::eq(clauses, call.code.0);
    let own = program.functions.iter().position(|it| is_it(&it.clauses)).map(|at| format!("f{at}"));
    own.or_else(|| LIBRARY.iter().find(|it| is_it(&it.clauses)).map(|it| it.name.into()))
}

fn spell(values: &Values<'_>, mut value: Value) -> String {
    let Form::Node(tag, parts) = &*values.form(value) else { return "function".into() };
    let mut parts = parts.clone();
    let name = match *tag {
        Tag::Bool(it) => return it.to_string(),
        Tag::Char(it) => return format!("{it:?}"),
        Tag::Int(it, _) => return it.to_string(),
        Tag::Constructor { sort, variant } => format!("C{sort}_{variant}"),
        Tag::Tuple | Tag::Nil => String::new(),
        Tag::Cons => {
            parts.clear();
            while let (_, &[item, rest]) = values.node(value) {
                parts.push(item);
                value = rest;
            }
            String::new()
        }
    };
    format!("{name}({})", Vec::from_iter(parts.iter().map(|&it| spell(values, it))).join(" "))
}
