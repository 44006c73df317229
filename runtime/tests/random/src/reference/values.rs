//! The values of the reference. Each is kept once, so that equal ones have equal ids.

use super::journal::Journal;
use crate::ast::{Clause, Data, Name, Tag};
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(usize);

#[derive(PartialEq, Eq, Hash)]
pub enum Form<'a> {
    /// Data, or a tuple that holds a function.
    Node(Tag, Vec<Value>),
    Closure(Closure<'a>),
    /// A function, as the pairs of an argument and a result.
    Graph(Vec<(Value, Value)>),
}

/// A function, a lambda or the operand of a test, with its arguments so far.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Closure<'a> {
    pub code: Code<'a>,
    pub environment: Environment,
    pub arguments: Vec<Value>,
}

/// Later bindings shadow earlier ones.
pub type Environment = Vec<(Name, Value)>;

/// Clauses, which are told apart by their place in the program.
#[derive(Clone, Copy)]
pub struct Code<'a>(pub &'a [Clause]);

#[derive(Default)]
pub struct Values<'a> {
    forms: Vec<Rc<Form<'a>>>,
    ids: HashMap<Rc<Form<'a>>, Value>,
    /// Of the latest run.
    pub journal: Journal<'a>,
}

impl<'a> Values<'a> {
    pub fn add(&mut self, form: Form<'a>) -> Value {
        *self.ids.entry(form.into()).or_insert_with_key(|form| {
            self.forms.push(Rc::clone(form));
            Value(self.forms.len() - 1)
        })
    }

    pub fn leaf(&mut self, tag: Tag) -> Value {
        self.add(Form::Node(tag, Vec::new()))
    }

    pub fn add_data(&mut self, Data(tag, parts): &Data) -> Value {
        let parts = parts.iter().map(|part| self.add_data(part)).collect();
        self.add(Form::Node(*tag, parts))
    }

    pub fn form(&self, value: Value) -> Rc<Form<'a>> {
        Rc::clone(&self.forms[value.0])
    }

    pub fn node(&self, value: Value) -> (Tag, &[Value]) {
        match &*self.forms[value.0] {
            Form::Node(tag, parts) => (*tag, parts),
            Form::Closure(_) | Form::Graph(_) => unreachable!("the program is well typed"),
        }
    }

    pub fn tag(&self, value: Value) -> Tag {
        self.node(value).0
    }

    pub fn data(&self, value: Value) -> Data {
        let (tag, parts) = self.node(value);
        Data(tag, parts.iter().map(|&part| self.data(part)).collect())
    }
}

impl<'a> Closure<'a> {
    pub fn of_function(clauses: &'a [Clause]) -> Self {
        Self { code: Code(clauses), environment: Vec::new(), arguments: Vec::new() }
    }

    /// It keeps only the variables that it names, or the others would make it nest.
    pub fn of_lambda(lambda: &'a Clause, outer: &Environment) -> Self {
        let environment =
            outer.iter().copied().filter(|&(name, _)| lambda.mentions(name)).collect();
        Self { environment, ..Self::of_function(std::slice::from_ref(lambda)) }
    }
}

impl PartialEq for Code<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Code<'_> {}

impl Hash for Code<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
