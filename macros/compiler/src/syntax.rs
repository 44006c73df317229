//! Programs as they are written: what the parser makes.

use crate::tokens::{Literal, Span};
use consfree_ir::{Class, Comparison, Operator};
use std::collections::BTreeSet;
use std::rc::Rc;

/// An identifier without `r#`, or a counter's member such as `c.pred`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// `visibility mod name { ... }`.
pub struct Module {
    pub name: Name,
    pub visibility: Option<Span>,
    pub body: Body,
}

/// The inside of a module or a file.
#[derive(Default)]
pub struct Body {
    pub attributes: Attributes,
    pub definitions: Vec<Definition>,
    pub constructions: Vec<Construction>,
    /// Each `include`, with the number of definitions before it.
    pub includes: Vec<(usize, Include)>,
    pub doubts: Doubts,
}

/// What items with errors may have meant to declare. No further error is given for these names.
#[derive(Default)]
pub struct Doubts {
    pub names: BTreeSet<Rc<str>>,
    /// Those of the names that may be constructors.
    pub constructors: BTreeSet<Rc<str>>,
    /// Whether a whole file is missing, which could have declared anything.
    pub everything: bool,
}

#[derive(Default)]
pub struct Attributes {
    pub demands: Vec<(Demand, Span)>,
    pub allow_cons: bool,
    /// Whether likely mistakes are let through.
    pub as_written: bool,
    /// The position of the bracket around the crate's path.
    pub crate_path: Option<usize>,
    pub passed_on: Docs,
}

/// Doc comments and other attributes for Rust, each as the position of its bracket.
pub type Docs = Vec<usize>;

/// What an attribute demands of the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Demand {
    DataOrder(u32),
    ArrowDepth(u32),
    Unitary,
    Deterministic,
    TailRecursive,
    PrimitiveRecursive,
    Class(Class),
    Degree(u32),
}

/// `include "path";`.
pub struct Include {
    pub path: Rc<str>,
    pub span: Span,
}

/// An item of the core language.
pub struct Definition {
    pub docs: Docs,
    pub name: Name,
    pub kind: DefinitionKind,
}

pub enum DefinitionKind {
    /// The constructors, and the path after `for`.
    Data(Vec<Variant>, Option<Span>),
    /// `extern type`, with its path.
    ExternType(Span),
    /// `extern fn`, with its path.
    ExternFunction(Type, Span),
    Alias(Type),
    Input(Type),
    /// The type is `None` if it could not be read.
    Signature {
        is_entry: bool,
        /// The names in `<...>`, which make the function generic.
        parameters: Vec<Name>,
        ty: Option<Type>,
    },
    Clause(Vec<Pattern>, Expr),
    /// A clause that could not be read, with a guess at its number of patterns.
    BrokenClause {
        arity: usize,
    },
}

pub struct Variant {
    pub docs: Docs,
    pub name: Name,
    pub fields: Vec<Type>,
    pub form: VariantForm,
    /// Whether it could not be read, so that only Rust should see it.
    pub is_guess: bool,
}

/// The name of the constructor that stands for all the variants which `..` leaves out.
pub const OTHER_VARIANTS: &str = "..";

/// How a constructor is declared, apart from its name and the types of its fields.
#[derive(Clone, Default)]
pub struct VariantForm {
    /// The name of each field, if they are in braces.
    pub labels: Option<Vec<Label>>,
    /// The positions among Rust's fields that a `_` leaves out.
    pub blanks: Vec<usize>,
    /// Whether `..` leaves out the other fields.
    pub has_rest: bool,
    /// The name before `as`.
    pub rust_name: Option<Name>,
}

/// The name of a field.
#[derive(Clone)]
pub struct Label {
    pub docs: Docs,
    pub name: Name,
    /// Whether Rust gives its value by a method.
    pub is_method: bool,
}

/// `Name { field: part, .. }`.
pub struct Record<T> {
    pub constructor: Name,
    pub fields: Vec<(Name, T)>,
    pub has_rest: bool,
}

/// An item that expands to definitions.
pub enum Construction {
    Counter(Name, Counter),
    Machine(Machine),
}

/// `exp(psi(base))`, with the outermost step first.
pub struct Counter {
    pub steps: Vec<CounterStep>,
    pub base: CounterBase,
}

#[derive(Clone, Copy)]
pub enum CounterStep {
    Exp,
    Psi,
}

pub enum CounterBase {
    Poly { factor: usize, degree: usize },
    Named(Name),
}

pub struct Machine {
    pub docs: Docs,
    pub name: Name,
    pub is_entry: bool,
    /// The clock, unless it could not be read.
    pub clock: Option<Counter>,
    pub transitions: Vec<Transition>,
}

/// `state read => write direction next;`.
pub struct Transition {
    pub state: Name,
    pub read: Name,
    pub write: Name,
    pub direction: Direction,
    pub next: Name,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Left,
    Right,
}

pub struct Type {
    pub span: Span,
    pub kind: TypeKind,
}

pub enum TypeKind {
    Name(Name),
    List(Box<Type>),
    Tuple(Vec<Type>),
    /// `A -> B -> C`, with at least two parts.
    Arrows(Vec<Type>),
    /// A type in a declaration that could not be read.
    Unread,
}

/// A literal of any type.
#[derive(Clone)]
pub enum Constant {
    Bool(bool),
    Other(Literal),
}

pub struct Pattern {
    pub span: Span,
    pub kind: PatternKind,
}

pub enum PatternKind {
    Wildcard,
    Constant(Constant),
    Range(Box<[Constant; 2]>),
    /// A variable, or a constructor with its fields.
    Name(Name, Vec<Pattern>),
    Record(Box<Record<Pattern>>),
    /// `^x`.
    Pin(Name),
    /// `^(e)`.
    PinValue(Box<Expr>),
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    Either(Vec<Pattern>),
}

pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

pub enum ExprKind {
    Name(Name),
    Constant(Constant),
    Fail,
    List(Vec<Expr>, Option<Box<Expr>>),
    Tuple(Vec<Expr>),
    Record(Box<Record<Expr>>),
    /// `record.field`, or `counter.member`.
    Field(Box<Expr>, Name),
    /// A head that is not itself an application, and at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    Choose(Vec<Expr>),
    Not(Box<Expr>),
    /// A chain of `&&` or of `||`.
    Chain(Connective, Vec<Expr>),
    Compare(Comparison, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    /// A `match`, or a `let` as its one arm.
    Match(Box<Expr>, Vec<(Pattern, Expr)>),
    Lambda(Vec<Pattern>, Box<Expr>),
    /// `let pattern <- list in body`.
    Draw(Box<Expr>, Box<(Pattern, Expr)>),
    Test(Test, Box<Expr>),
    Cost(Box<[Expr; 2]>),
    Emit(Box<[Expr; 2]>),
    Builtin(Builtin, Vec<Expr>),
}

/// An operation that is built in. Lowering makes a [`consfree_ir::Primitive`] of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Arithmetic(Operator),
    UpTo,
    Length,
    At,
    /// `a..b` or `a..=b`, as the list of a draw.
    Range {
        inclusive: bool,
    },
    /// The right side of a binder `p = e`.
    Distinct,
}

#[derive(Clone, Copy)]
pub enum Test {
    Any,
    All,
    Has,
    Min,
    Max,
    /// `sum!` or `count!`, whose operand is a `let` for each binder around the term.
    Sum,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

impl VariantForm {
    /// The names of the fields, if they have any.
    pub fn names(&self) -> impl Iterator<Item = &Name> + Clone {
        self.labels.iter().flatten().map(|label| &label.name)
    }

    pub fn position(&self, field: &str) -> Option<usize> {
        self.names().position(|name| &*name.text == field)
    }

    /// Whether the fields say less than the Rust value holds.
    pub fn leaves_out_fields(&self) -> bool {
        let mut labels = self.labels.iter().flatten();
        self.has_rest || !self.blanks.is_empty() || labels.any(|label| label.is_method)
    }
}

impl Doubts {
    /// Whether an item with an error may have declared `name`.
    pub fn cover(&self, name: &str) -> bool {
        let counter = name.split('.').next().unwrap_or(name);
        self.everything || self.names.contains(counter)
    }

    pub fn absorb(&mut self, other: Self) {
        self.names.extend(other.names);
        self.constructors.extend(other.constructors);
        self.everything |= other.everything;
    }
}

impl Attributes {
    pub fn absorb(&mut self, other: Self) {
        self.demands.extend(other.demands);
        self.allow_cons |= other.allow_cons;
        self.as_written |= other.as_written;
        self.crate_path = self.crate_path.or(other.crate_path);
        self.passed_on.extend(other.passed_on);
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}
