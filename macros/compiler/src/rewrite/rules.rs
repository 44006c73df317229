//! A function as Datalog has it: a relation between its arguments and its result, defined by rules.
//!
//! Tuples are spread out, so each variable and each column holds one scalar, list, sort or closure.
//! A variable in the pattern of an atom does not say whether it is bound or pinned there. That
//! depends on the order in which the atoms run, which is chosen later.

use super::effects::{Effect, Effects};
use super::terms::{Occurrence, assemble, free_variables, visit, visit_pattern};
use consfree_ir::{Expr, ExprKind, FunctionId, IdVec, Pattern, Program, TypeId, Types, VariableId};

/// A relation that a function denotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub function: FunctionId,
    pub part: Part,
    /// Whether the function's costs and outputs are left out, as they are inside a test.
    pub is_free: bool,
}

/// The columns of a [`Predicate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The arguments and the result.
    All,
    /// The arguments for which this is a result.
    Giving(bool),
    /// At least the values that the first column has.
    Keys,
}

/// The columns that a caller gives, as bits. It gets the others. This is also called an adornment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mode(pub u32);

/// The rules of one predicate. They share their variables, so that equal atoms are equal values.
#[derive(Clone, Default)]
pub struct Relation {
    pub terms: Terms,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Default)]
pub struct Terms(pub IdVec<VariableId, Term>);

/// A variable, or a constant under the id of one.
#[derive(Clone)]
pub struct Term {
    pub name: Option<String>,
    pub ty: TypeId,
    /// Constant data or an input.
    pub constant: Option<Expr>,
}

#[derive(Clone, PartialEq)]
pub struct Rule {
    pub head: Vec<VariableId>,
    /// The atoms, in the order in which they were written.
    pub body: Vec<Atom>,
}

#[derive(Clone, PartialEq)]
pub enum Atom {
    /// Some item of the list matches.
    Draw(VariableId, Pattern),
    /// The predicate holds of these columns.
    Call(Predicate, Vec<VariableId>),
    /// Some result of the expression matches. It runs only forwards, once its variables are bound.
    Let(Expr, Pattern),
    Equal(VariableId, VariableId),
}

impl Predicate {
    pub fn whole(function: FunctionId) -> Self {
        Self { function, part: Part::All, is_free: false }
    }

    /// The types of the columns, and the mode in which the function was written.
    pub fn columns(self, program: &Program) -> (Vec<TypeId>, Mode) {
        let function = &program.functions[self.function];
        let (arguments, result) = program.types.split(function.ty, function.arity);
        let mut columns = Vec::from_iter(arguments.iter().flat_map(|&it| program.types.leaves(it)));
        let written = Mode::of(columns.iter().map(|_| true));
        match self.part {
            Part::All => columns.extend(program.types.leaves(result)),
            Part::Giving(_) => {}
            Part::Keys => columns.push(program.types.leaves(result)[0]),
        }
        (columns, written)
    }
}

impl Mode {
    pub const NONE: Self = Self(0);
    pub const MOST_COLUMNS: usize = u32::BITS as usize;

    pub fn of(given: impl IntoIterator<Item = bool>) -> Self {
        let columns = given.into_iter().zip(0..Self::MOST_COLUMNS);
        Self(columns.map(|(is_given, column)| u32::from(is_given) << column).sum())
    }

    pub fn gives(self, column: usize) -> bool {
        column < Self::MOST_COLUMNS && self.0 >> column & 1 == 1
    }

    /// The items that belong to the given columns, and the others.
    pub fn split<T: Copy>(self, columns: &[T]) -> [Vec<T>; 2] {
        [true, false].map(|is_given| {
            let wanted = columns.iter().enumerate().filter(|it| self.gives(it.0) == is_given);
            wanted.map(|it| *it.1).collect()
        })
    }
}

impl Terms {
    pub fn fresh(&mut self, ty: TypeId) -> VariableId {
        self.0.push(Term { name: None, ty, constant: None })
    }

    /// The term for `value`, which is one and the same wherever it is written alike.
    pub fn constant(&mut self, value: Expr) -> VariableId {
        let known = self.0.enumerate().find(|it| it.1.constant.as_ref() == Some(&value));
        let known = known.map(|it| it.0);
        known.unwrap_or_else(|| {
            self.0.push(Term { name: None, ty: value.ty, constant: Some(value) })
        })
    }

    pub fn value(&self, id: VariableId) -> Option<&Expr> {
        self.0[id].constant.as_ref()
    }

    pub fn is_input(&self, id: VariableId) -> bool {
        self.value(id).is_some_and(|value| matches!(value.kind, ExprKind::Input(_)))
    }

    pub fn expr(&self, id: VariableId) -> Expr {
        Expr::new(self.0[id].ty, ExprKind::Variable(id))
    }

    /// The value of type `ty` that has these terms as its leaves.
    pub fn assemble(&self, types: &Types, ty: TypeId, leaves: &[VariableId]) -> Expr {
        let mut leaves = leaves.iter().map(|&it| self.expr(it));
        assemble(types, ty, &mut |_| leaves.next().expect("a term for each leaf"))
    }
}

impl Rule {
    /// Puts `new` wherever `old` stands.
    pub fn replace(&mut self, old: VariableId, new: VariableId) {
        let mut change = |it: &mut VariableId| *it = if *it == old { new } else { *it };
        self.head.iter_mut().for_each(&mut change);
        self.body.iter_mut().for_each(|atom| atom.rename(&mut change));
    }

    /// How often `variable` stands in the head and the atoms.
    pub fn occurrences(&self, variable: VariableId) -> usize {
        let atoms = self.body.iter().flat_map(Atom::variables);
        self.head.iter().copied().chain(atoms).filter(|&it| it == variable).count()
    }
}

impl Atom {
    pub fn rename(&mut self, change: &mut dyn FnMut(&mut VariableId)) {
        match self {
            Self::Draw(list, pattern) => {
                change(list);
                visit_pattern(pattern, &mut |it, _| change(it));
            }
            Self::Call(_, columns) => columns.iter_mut().for_each(change),
            Self::Let(value, pattern) => {
                visit(value, &mut |it, _| change(it));
                visit_pattern(pattern, &mut |it, _| change(it));
            }
            Self::Equal(left, right) => [left, right].into_iter().for_each(change),
        }
    }

    /// The variables that must be bound before it runs, and those that it binds or compares.
    pub fn needs_and_gives(&self) -> [Vec<VariableId>; 2] {
        let (mut needs, pattern) = match self {
            Self::Draw(list, pattern) => (vec![*list], pattern),
            Self::Let(value, pattern) => (free_variables(&mut value.clone()), pattern),
            Self::Call(_, columns) => return [Vec::new(), columns.clone()],
            &Self::Equal(left, right) => return [vec![left, right], Vec::new()],
        };
        let mut gives = Vec::new();
        visit_pattern(&mut pattern.clone(), &mut |&mut variable, occurrence| match occurrence {
            Occurrence::Binds => gives.push(variable),
            Occurrence::Uses => needs.push(variable),
        });
        [needs, gives]
    }

    pub fn variables(&self) -> Vec<VariableId> {
        self.needs_and_gives().concat()
    }

    pub fn has(&self, effects: &Effects, effect: Effect) -> bool {
        match self {
            Self::Draw(..) => matches!(effect, Effect::Chooses | Effect::Searches),
            Self::Call(callee, _) => {
                effects.of_call(callee.function, effect)
                    && !(callee.is_free && matches!(effect, Effect::Pays | Effect::Emits))
            }
            Self::Let(value, _) => effects.of_expr(value, effect),
            Self::Equal(..) => false,
        }
    }

    /// Whether all that is written before it must run before it, and all else after it.
    pub fn is_barrier(&self, effects: &Effects) -> bool {
        self.has(effects, Effect::Raises) || self.has(effects, Effect::Emits)
    }
}
