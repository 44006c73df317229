//! The syntax tree of a program with numbers, and its text.

use std::fmt::{self, Display, Formatter};

/// A program, what is loaded for its inputs `items` and `edges`, and some calls.
pub struct Sample {
    pub program: Program,
    pub inputs: [Value; 2],
    pub calls: Vec<(usize, Vec<Value>)>,
}

pub struct Program {
    /// The Rust integer type that [`Type::Item`] stands for.
    pub item: &'static str,
    pub functions: Vec<Function>,
}

/// Its parameters are the variables from 0 on.
pub struct Function {
    pub parameters: Vec<Type>,
    pub result: Type,
    pub body: Expr,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Bool,
    Int,
    Nat,
    Item,
    Items,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Number(i128),
    Tuple(Vec<Value>),
    List(Vec<Value>),
}

/// Variables are numbered by how many are in scope where they are bound.
pub enum Expr {
    Literal(i128),
    Variable(usize),
    Input(usize),
    Fail,
    Apply(Operation, Vec<Expr>),
    If(Box<[Expr; 3]>),
    Choose(Box<[Expr; 2]>),
    /// A list, the value if it is empty, and else the value with this variable and the next as its
    /// first item and its rest.
    Split(usize, Box<[Expr; 3]>),
    Let(Box<Binder>, Box<Expr>),
    Any(Box<Expr>),
    /// `min!` or `max!`.
    Extreme(&'static str, Box<Expr>),
    Count(Vec<Binder>, Option<Box<Expr>>),
    Sum(Vec<Binder>, Box<Expr>),
}

/// What takes the values of all its operands.
#[derive(Clone, Copy)]
pub enum Operation {
    Call(usize),
    /// An operator or a function that is built in, as it is written.
    Infix(&'static str),
    Prefix(&'static str),
    /// An operator that is written where a `nat` is expected.
    Shrink(&'static str),
    Tuple,
}

pub struct Binder {
    /// The parts of a tuple, or else the one pattern.
    pub patterns: Vec<Pattern>,
    pub source: Source,
}

pub enum Pattern {
    Variable(usize),
    Pin(Expr),
}

pub enum Source {
    List(Expr),
    /// The two ends, with `..` or `..=`.
    Range(Expr, &'static str, Expr),
    Results(Expr),
}

pub const INPUTS: [&str; 2] = ["items", "edges"];

fn joined(parts: &[impl Display], separator: &str) -> String {
    Vec::from_iter(parts.iter().map(ToString::to_string)).join(separator)
}

/// The text of a call.
pub fn call(function: usize, arguments: &[Value]) -> String {
    arguments.iter().fold(format!("f{function}"), |text, argument| format!("{text} ({argument})"))
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "#![as_written]\ntype Item = {};", self.item)?;
        writeln!(f, "input items : [Item];\ninput edges : [(nat, nat, Item)];")?;
        for (id, Function { parameters, result, body }) in self.functions.iter().enumerate() {
            writeln!(f, "pub f{id} : {} -> {result};", joined(parameters, " -> "))?;
            let names = Vec::from_iter((0..parameters.len()).map(Expr::Variable));
            writeln!(f, "f{id} {} = {body};", joined(&names, " "))?;
        }
        Ok(())
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(["bool", "int", "nat", "Item", "[Item]"][*self as usize])
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Tuple(parts) => write!(f, "({})", joined(parts, ", ")),
            Self::List(items) => write!(f, "[{}]", joined(items, ", ")),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(number @ 0..) => number.fmt(f),
            Self::Literal(number) => write!(f, "({number})"),
            Self::Variable(id) => write!(f, "v{id}"),
            Self::Input(id) => f.write_str(INPUTS[*id]),
            Self::Fail => f.write_str("fail"),
            Self::Apply(operation, operands) => match operation {
                Operation::Call(id) => write!(f, "(f{id} {})", joined(operands, " ")),
                Operation::Infix(symbol) | Operation::Shrink(symbol) => {
                    write!(f, "({})", joined(operands, &format!(" {symbol} ")))
                }
                Operation::Prefix(name) => write!(f, "({name} {})", joined(operands, " ")),
                Operation::Tuple => write!(f, "({})", joined(operands, ", ")),
            },
            Self::If(parts) => write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Self::Choose(parts) => write!(f, "(choose {} {})", parts[0], parts[1]),
            Self::Split(id, parts) => {
                let [list, empty, other] = &**parts;
                write!(f, "(match {list} {{ [] => {empty}, v{id} :: v{} => {other} }})", id + 1)
            }
            Self::Let(binder, body) => write!(f, "(let {binder} in {body})"),
            Self::Any(operand) => write!(f, "any!({operand})"),
            Self::Extreme(name, operand) => write!(f, "{name}!({operand})"),
            Self::Count(binders, None) => write!(f, "count!({})", joined(binders, ", ")),
            Self::Count(binders, Some(last)) => {
                write!(f, "count!({}, {last})", joined(binders, ", "))
            }
            Self::Sum(binders, term) => write!(f, "sum!({}, {term})", joined(binders, ", ")),
        }
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.patterns[..] {
            [only] => only.fmt(f)?,
            parts => write!(f, "({})", joined(parts, ", "))?,
        }
        match &self.source {
            Source::List(list) => write!(f, " <- {list}"),
            Source::Range(low, dots, high) => write!(f, " <- {low}{dots}{high}"),
            Source::Results(value) => write!(f, " = {value}"),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(id) => write!(f, "v{id}"),
            Self::Pin(value) => write!(f, "^({value})"),
        }
    }
}
