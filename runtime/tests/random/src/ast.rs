//! The syntax tree of a random program.

use std::rc::Rc;

#[derive(Clone)]
pub struct Program {
    /// For each sort, the field types of each constructor.
    pub sorts: Vec<Vec<Vec<Type>>>,
    /// The type of each input, and what is loaded for it.
    pub inputs: Vec<(Type, Data)>,
    /// The type of what `emit!` puts out, if the program may have one.
    pub output: Option<Type>,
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
    /// In the signature of a generic function.
    Parameter(usize),
}

/// The root of a datum. The order is that of the Rust values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(pub usize);

#[derive(Clone)]
pub enum Pattern {
    Wildcard,
    Variable(Name),
    /// Only in a `let`.
    Pin(Name),
    Node(Tag, Vec<Pattern>),
    Range(Tag, Tag),
    Either(Vec<Pattern>),
}

#[derive(Clone)]
pub enum Expr {
    Variable(Name),
    Function(usize),
    /// A function of the library, by its position there.
    Generic(usize),
    Input(usize),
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
    Draw(Box<Expr>, Box<Clause>),
    /// The clause has no patterns.
    Test(Aggregate, Box<Clause>),
    Cost(Box<[Expr; 2]>),
    Emit(Box<[Expr; 2]>),
    /// Written as its operand, a function that is only ever given these scalars. It lets the
    /// reference hold that function by its graph, and so end where closures nest without end.
    Graph(Vec<Tag>, Box<Expr>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Aggregate {
    Any,
    All,
    Has,
    Min,
    Max,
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

impl Aggregate {
    pub const ALL: [Self; 5] = [Self::Any, Self::All, Self::Has, Self::Min, Self::Max];

    pub fn symbol(self) -> &'static str {
        ["any!", "all!", "has!", "min!", "max!"][self as usize]
    }
}

impl Type {
    pub fn list(item: &Type) -> Type {
        Type::List(item.clone().into())
    }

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

    pub fn list(items: Vec<Data>) -> Self {
        let cons = |rest, item| Self(Tag::Cons, [item, rest].into());
        items.into_iter().rfold(Self::leaf(Tag::Nil), cons)
    }

    /// The items of a list. Any other datum has none.
    pub fn items(&self) -> impl Iterator<Item = &Data> {
        let rests = std::iter::successors(Some(self), |list| list.1.get(1));
        rests.take_while(|list| list.0 == Tag::Cons).map(|list| &list.1[0])
    }

    pub fn to_expr(&self) -> Expr {
        Expr::Node(self.0, self.1.iter().map(Self::to_expr).collect())
    }
}

impl Expr {
    /// Whether `name` is written in this, as a variable or a pin.
    pub fn mentions(&self, name: Name) -> bool {
        let among = |parts: &[Expr]| parts.iter().any(|part| part.mentions(name));
        match self {
            Expr::Variable(own) => *own == name,
            Expr::Function(_) | Expr::Generic(_) | Expr::Input(_) | Expr::Fail => false,
            Expr::Node(_, parts) | Expr::Choose(parts) => among(parts),
            Expr::Apply(head, arguments) => head.mentions(name) || among(arguments),
            Expr::Lambda(clause) | Expr::Test(_, clause) => clause.mentions(name),
            Expr::If(parts) => among(&**parts),
            Expr::Not(operand) | Expr::Graph(_, operand) => operand.mentions(name),
            Expr::Binary(_, parts) | Expr::Cost(parts) | Expr::Emit(parts) => among(&**parts),
            Expr::Match(value, arms) => {
                value.mentions(name) || arms.iter().any(|arm| arm.mentions(name))
            }
            Expr::Draw(list, arm) => list.mentions(name) || arm.mentions(name),
        }
    }
}

impl Clause {
    pub fn mentions(&self, name: Name) -> bool {
        self.body.mentions(name) || self.patterns.iter().any(|pattern| pattern.pins(name))
    }
}

impl Pattern {
    fn pins(&self, name: Name) -> bool {
        match self {
            Pattern::Pin(own) => *own == name,
            Pattern::Node(_, parts) | Pattern::Either(parts) => {
                parts.iter().any(|it| it.pins(name))
            }
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Range(..) => false,
        }
    }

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
