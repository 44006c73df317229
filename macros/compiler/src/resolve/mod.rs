//! Looks names up, and checks the form of clauses, patterns and constructors.

mod builtins;
mod expressions;
mod externs;
mod functions;
mod generics;
mod inputs;
mod patterns;
mod records;
mod types;

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::expand::Expanded;
use crate::resolved::{Expr, NodeId, Program};
use crate::say;
use crate::syntax::Name;
use crate::tokens::Sources;
use crate::wording::did_you_mean;
use consfree_ir::{ConstructorId, FunctionId, InputId, TypeId};
use std::collections::HashMap;
use std::rc::Rc;

pub fn resolve(sources: &Sources, module: &Expanded, errors: &mut Errors) -> Program {
    let mut resolver = Resolver {
        sources,
        module,
        errors,
        program: Program::default(),
        type_names: HashMap::new(),
        constructors: HashMap::new(),
        functions: HashMap::new(),
        inputs: HashMap::new(),
        scope: Scope::default(),
        pinned: Vec::new(),
    };
    resolver.declare_types();
    resolver.declare_inputs();
    resolver.define_functions();
    resolver.program
}

struct Resolver<'a> {
    sources: &'a Sources,
    module: &'a Expanded,
    errors: &'a mut Errors,
    program: Program,
    /// A name for a type with an error stands for `None`.
    type_names: HashMap<Rc<str>, Option<TypeId>>,
    /// So does a constructor that is declared twice.
    constructors: HashMap<Rc<str>, Option<ConstructorId>>,
    functions: HashMap<Rc<str>, FunctionId>,
    inputs: HashMap<Rc<str>, InputId>,
    scope: Scope,
    /// The inputs and the expressions that the open `let`s pin, each with the variable that is to
    /// hold it.
    pinned: Vec<(Expr, NodeId)>,
}

/// The variables in scope.
#[derive(Default)]
struct Scope {
    /// Innermost last.
    bindings: Vec<Binding>,
    /// For each name, the index of its innermost binding.
    visible: HashMap<Rc<str>, usize>,
    /// How many of the bindings are from outside the latest patterns.
    outside: usize,
}

struct Binding {
    name: Rc<str>,
    /// The pattern that binds it, unless that has an error.
    pattern: Option<NodeId>,
    shadowed: Option<usize>,
}

impl Scope {
    fn bind(&mut self, name: Rc<str>, pattern: Option<NodeId>) {
        let shadowed = self.visible.insert(name.clone(), self.bindings.len());
        self.bindings.push(Binding { name, pattern, shadowed });
    }

    fn find(&self, name: &str) -> Option<&Binding> {
        self.visible.get(name).map(|&index| &self.bindings[index])
    }

    /// The binding of `name` that was visible before the latest patterns.
    fn find_outside(&self, name: &str) -> Option<&Binding> {
        let innermost = self.visible.get(name).copied();
        let mut indices = std::iter::successors(innermost, |&index| self.bindings[index].shadowed);
        indices.find(|&index| index < self.outside).map(|index| &self.bindings[index])
    }

    /// Ends the scope of all but the first `count` bindings.
    fn truncate(&mut self, count: usize) {
        for Binding { name, shadowed, .. } in self.bindings.drain(count..).rev() {
            match shadowed {
                Some(index) => self.visible.insert(name, index),
                None => self.visible.remove(&name),
            };
        }
    }
}

/// What a user may name of a counter.
const COUNTER_FUNCTIONS: [&str; 5] = ["seed", "pred", "succ", "zero", "equal"];
const COUNTER_TYPES: [&str; 1] = ["Num"];

impl Resolver<'_> {
    /// Whether `name` is plain, or generated, or one of the `members` of a counter. If not, there
    /// is an error.
    fn is_accessible(&mut self, name: &Name, members: &[&str]) -> bool {
        let Some((counter, member)) = name.text.split_once('.') else { return true };
        if self.sources.is_generated(name.span) {
            return true;
        }
        let counters = &self.module.counters;
        let is_counter = counters.binary_search_by(|other| (*other.text).cmp(counter)).is_ok();
        if is_counter && members.contains(&member) {
            return true;
        }
        if !self.is_worth_an_error(name) {
            return false;
        }
        let error = |headline| Error::new(Kind::Name, name.span, headline);
        self.errors.push(if is_counter {
            error(say::unknown_member(counter, member)).help(say::members_of_counter())
        } else {
            let near = did_you_mean(counter, counters.iter().map(|other| &*other.text));
            error(say::unknown_counter(counter)).help_if(near)
        });
        false
    }

    /// Whether it would be news that `name` is unknown.
    fn is_worth_an_error(&self, name: &Name) -> bool {
        !self.errors.is_full() && !self.module.doubts.cover(&name.text)
    }

    /// The constructor called `name`, which is `Some(None)` if its declaration has an error.
    fn constructor(&self, name: &Name) -> Option<Option<ConstructorId>> {
        // The variables of our own clauses must not turn into the user's constructors.
        let is_ours = self.sources.is_generated(name.span) || self.sources.is_prelude(name.span);
        if is_ours && !name.text.contains('.') {
            return None;
        }
        let doubted = || self.module.doubts.constructors.contains(&name.text).then_some(None);
        self.constructors.get(&name.text).copied().or_else(doubted)
    }
}

/// The names in `table` that a user can write.
fn plain_names<T>(table: &HashMap<Rc<str>, T>) -> impl Iterator<Item = &str> {
    table.keys().map(|name| &**name).filter(|name| !name.contains('.'))
}
