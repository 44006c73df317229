//! The syntax tree of a random program.

use std::rc::Rc;

#[derive(Clone)]
pub struct Program {
    /// For each sort, the field types of each constructor.
    pub sorts: Vec<Vec<Vec<Type>>>,
    pub functions: Vec<Function>,
}

#[derive(Clone)]
pub struct Function {
    /// The declared type, which every entry has.
    pub signature: Option<Type>,
    pub is_entry: bool,
    pub clauses: Vec<Clause>,
}

/// A clause of a function, an arm of a `match`, or the inside of a lambda.
#[derive(Clone)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

#[derive(Clone)]
pub struct Call {
    pub entry: usize,
    pub arguments: Vec<Data>,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Bool,
    Char,
    /// An integer type by name, with the few values that programs and inputs use.
    Int(&'static str, &'static [i128]),
    Sort(usize),
    List(Box<Type>),
    Tuple(Vec<Type>),
    Arrow(Box<Type>, Box<Type>),
}

/// The root of a datum. The order is that of the Rust values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tag {
    Bool(bool),
    Char(char),
    Int(i128, &'static str),
    Nil,
    Cons,
    Tuple,
    Constructor { sort: usize, variant: usize },
}

/// A value without functions.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Data(pub Tag, pub Rc<[Data]>);

#[derive(Clone, Copy, PartialEq)]
pub struct Name(pub usize);

#[derive(Clone)]
pub enum Pattern {
    Wildcard,
    Variable(Name),
    Node(Tag, Vec<Pattern>),
    Range(Tag, Tag),
    Either(Vec<Pattern>),
}

#[derive(Clone)]
pub enum Expr {
    Variable(Name),
    Function(usize),
    Node(Tag, Vec<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    Lambda(Box<Clause>),
    If(Box<[Expr; 3]>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// Written as `let` when there is one arm.
    Match(Box<Expr>, Vec<Clause>),
    Choose(Vec<Expr>),
    Fail,
}

#[derive(Clone, Copy)]
pub enum Operator {
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Program {
    /// The argument types and the result type of the entry that `call` names.
    pub fn signature(&self, call: &Call) -> (Vec<Type>, &Type) {
        let declared = self.functions[call.entry].signature.as_ref();
        declared.expect("an entry has a signature").split(usize::MAX)
    }
}

impl Operator {
    pub const ALL: [Self; 8] = {
        use Operator::*;
        [And, Or, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
    };

    pub fn symbol(self) -> &'static str {
        ["&&", "||", "==", "!=", "<", "<=", ">", ">="][self as usize]
    }
}

impl Type {
    pub fn function(arguments: &[Type], result: Type) -> Type {
        arguments.iter().rfold(result, |to, from| Type::Arrow(from.clone().into(), to.into()))
    }

    /// The first `count` argument types, or all if there are fewer, and what is left.
    pub fn split(&self, count: usize) -> (Vec<Type>, &Type) {
        let (mut arguments, mut rest) = (Vec::new(), self);
        while let (true, Type::Arrow(from, to)) = (arguments.len() < count, rest) {
            arguments.push((**from).clone());
            rest = to;
        }
        (arguments, rest)
    }

    pub fn is_data(&self) -> bool {
        match self {
            Type::Arrow(..) => false,
            Type::Tuple(parts) => parts.iter().all(Type::is_data),
            _ => true,
        }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Type::Bool | Type::Char | Type::Int(..))
    }
}

impl Data {
    pub fn leaf(tag: Tag) -> Self {
        Self(tag, Rc::new([]))
    }

    pub fn to_expr(&self) -> Expr {
        Expr::Node(self.0, self.1.iter().map(Self::to_expr).collect())
    }
}

impl Pattern {
    /// The expression that is spelled like this pattern, if there is one.
    pub fn to_expr(&self) -> Option<Expr> {
        match self {
            Pattern::Variable(name) => Some(Expr::Variable(*name)),
            Pattern::Node(tag, parts) => {
                Some(Expr::Node(*tag, parts.iter().map(Self::to_expr).collect::<Option<_>>()?))
            }
            _ => None,
        }
    }
}
