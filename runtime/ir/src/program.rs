//! Programs after names are resolved, types are inferred and lambdas are lifted.

use crate::{
    ConstructorId, Externs, FunctionId, IdVec, InputId, Line, Profile, Rewriting, SortId, TypeId,
    Types, VariableId,
};

/// No [`Expr`] is nested deeper than this, so passes may recurse on a known amount of stack.
pub const MAX_EXPR_DEPTH: usize = 512;

/// No [`Pattern`] and no type is nested deeper than this.
pub const MAX_PATTERN_DEPTH: usize = 128;

/// A well-typed, well-formed program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    /// The name of the module.
    pub name: String,
    /// Every type that the program mentions, that of each sort included.
    pub types: Types,
    /// The `data` declarations.
    pub sorts: IdVec<SortId, Sort>,
    /// The constructors of all sorts.
    pub constructors: IdVec<ConstructorId, Constructor>,
    /// The data that the caller supplies once.
    pub inputs: IdVec<InputId, Input>,
    /// The type of what `emit!` puts out, if the program has one.
    pub output: Option<TypeId>,
    /// The functions.
    pub functions: IdVec<FunctionId, Function>,
    /// The functions that are left to Rust.
    pub externs: Externs,
    /// The functions that Rust may call. Each takes every argument that its type has, which may be
    /// more than its arity. The arguments and the result have order 0.
    pub entries: Vec<FunctionId>,
    /// What `decide` runs in place of some functions. All else speaks of them as they are written.
    pub rewriting: Rewriting,
    /// The paths of the included files, as messages show them.
    pub files: Vec<String>,
    /// The measures. The class is `None` exactly when the program may build data.
    pub profile: Profile,
}

/// A `data` declaration, or an `extern type`, which has no constructors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    /// The declared name.
    pub name: String,
    /// The constructors, in the order of declaration.
    pub constructors: Vec<ConstructorId>,
}

/// A constructor of a sort.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    /// The declared name.
    pub name: String,
    /// The type that it builds.
    pub ty: TypeId,
    /// Its position among the constructors of its sort.
    pub variant: u32,
    /// The types of its fields, which have order 0.
    pub fields: Vec<TypeId>,
    /// The name of each field, if they have names.
    pub labels: Vec<String>,
}

/// An `input` declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// The declared name.
    pub name: String,
    /// The type, which has order 0.
    pub ty: TypeId,
}

/// A function and its clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The name to show, without `r#`. It need be neither an identifier nor unique, unless the
    /// origin is [`Origin::Written`].
    pub name: String,
    /// Where the function comes from.
    pub origin: Origin,
    /// The whole type.
    pub ty: TypeId,
    /// The number of patterns in each clause.
    pub arity: usize,
    /// The clauses, of which only the first that matches is used.
    pub clauses: Vec<Clause>,
}

/// Where a function comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The user named it.
    Written,
    /// It is a lambda, whose name is its source text, shortened if it is long.
    Lambda {
        /// How many of the leading parameters are the lambda's free variables.
        captures: usize,
    },
    /// It is the operand of one test, and is called nowhere else. Its one clause has a variable
    /// for each outer variable that the operand uses. Its name is the test's source text,
    /// shortened if it is long.
    Operand(Aggregate),
    /// A counter, a machine or a transformation made it.
    Generated,
}

impl Function {
    /// Whether it is the operand of an `all!(e)`. That is `!e`, so the user sees the other result.
    pub fn is_universal(&self) -> bool {
        self.origin == Origin::Operand(Aggregate::Any) && self.name.starts_with("all")
    }
}

impl Origin {
    /// The test of which the function is the operand, if it is one.
    pub fn aggregate(&self) -> Option<Aggregate> {
        if let &Self::Operand(aggregate) = self { Some(aggregate) } else { None }
    }
}

/// `f p1 ... pk = body`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// Every variable that the patterns or the body bind. Each is bound in one place, so there is
    /// no shadowing, though names may repeat.
    pub variables: IdVec<VariableId, Variable>,
    /// The patterns for the arguments.
    pub patterns: Vec<Pattern>,
    /// The right-hand side.
    pub body: Expr,
    /// Where it starts.
    pub line: Line,
}

/// A variable of a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// The name to show.
    pub name: String,
    /// The type.
    pub ty: TypeId,
}

/// A `bool` as 0 or 1, a `char` as its code point, or an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scalar(pub i128);

/// A pattern. Its type is that of the value which it meets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `_`.
    Wildcard,
    /// A variable.
    Variable(VariableId),
    /// A constructor or list pattern that the body repeats. The body names the matched value by
    /// this variable, and so builds nothing.
    Alias(VariableId, Box<Pattern>),
    /// `^x`: the value of a variable of order 0 that is bound outside this pattern.
    Pin(VariableId),
    /// A literal.
    Scalar(Scalar),
    /// `low..=high`.
    Range(Scalar, Scalar),
    /// A constructor with a pattern for each field.
    Constructor(ConstructorId, Vec<Pattern>),
    /// `a :: b :: rest`, or `[a, b]` when there is no rest. There is no rest without an item.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// A tuple.
    Tuple(Vec<Pattern>),
    /// `p | q`, which binds no variables.
    Either(Vec<Pattern>),
}

/// An expression with its type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    /// The type.
    pub ty: TypeId,
    /// The form.
    pub kind: ExprKind,
    /// Where it starts.
    pub line: Line,
}

/// The forms of expression. `!`, `&&` and `||` are written with `If`, and `let` with `Match`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    /// A variable.
    Variable(VariableId),
    /// A literal.
    Scalar(Scalar),
    /// A constructor with all its fields. In a cons-free program it is constant data, or a part of an
    /// output.
    Construct(ConstructorId, Vec<Expr>),
    /// `a :: b :: rest`, or `[a, b]` when there is no rest. There is no rest without an item. In a
    /// cons-free program it is constant data, or a part of an output.
    List(Vec<Expr>, Option<Box<Expr>>),
    /// A tuple.
    Tuple(Vec<Expr>),
    /// A function with any number of arguments: none, fewer than its arity, or more.
    Call(FunctionId, Vec<Expr>),
    /// A head that is neither a `Call` nor an `Apply`, with at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    /// The condition, and the branches for `true` and `false`.
    If(Box<[Expr; 3]>),
    /// The body of the first arm that matches.
    Match(Box<Expr>, Vec<Arm>),
    /// Any one of at least one operand.
    Choose(Vec<Expr>),
    /// A comparison of data of one type, in the order that Rust derives.
    Compare(Comparison, Box<[Expr; 2]>),
    /// No result.
    Fail,
    /// The value of an input.
    Input(InputId),
    /// The body of the arm, for each item of the list that its pattern matches.
    Draw(Box<Expr>, Box<Arm>),
    /// A test. Its operand is a full `Call`, on variables, of a function of [`Origin::Operand`].
    Test(Aggregate, Box<Expr>),
    /// `cost!(weight, body)`, where the weight has an unsigned integer type.
    Cost(Box<[Expr; 2]>),
    /// `emit!(output, body)`.
    Emit(Box<[Expr; 2]>),
    /// An operation that is built in, with all its operands.
    Primitive(crate::Primitive, Vec<Expr>),
}

/// What a test makes of all the results of its operand. `all!` and `has!` are written with `Any`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aggregate {
    /// Whether `true` is among them.
    Any,
    /// The least.
    Min,
    /// The greatest.
    Max,
    /// The sum over the *ways* through the operand, whose body is a chain of binders and then a term
    /// that cannot choose. A draw gives a way for each item, repeats included, and a `Match` on a
    /// [`Distinct`](crate::Primitive::Distinct) one for each different result.
    Sum,
}

/// `pattern => body`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    /// The pattern.
    pub pattern: Pattern,
    /// The body.
    pub body: Expr,
}

/// A comparison operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `==`.
    Equal,
    /// `!=`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`.
    LessOrEqual,
    /// `>`.
    Greater,
    /// `>=`.
    GreaterOrEqual,
}

impl Comparison {
    /// Whether the comparison holds between `left` and `right`.
    #[inline]
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }

    /// The comparison that holds exactly where this one does not.
    pub fn opposite(self) -> Self {
        use Comparison::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            LessOrEqual => Greater,
            Greater => LessOrEqual,
            GreaterOrEqual => Less,
        }
    }

    /// Whether it is `==` or `!=`.
    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    /// The operator as it is written.
    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }
}

impl Program {
    /// The argument types and the result type of an entry.
    pub fn signature(&self, entry: FunctionId) -> (Vec<TypeId>, TypeId) {
        self.types.split(self.functions[entry].ty, usize::MAX)
    }

    /// How deeply expressions, patterns and types nest: the depth to which a pass may recurse.
    pub fn depth(&self) -> usize {
        let mut types: IdVec<TypeId, usize> = IdVec::default();
        for ty in self.types.ids() {
            types.push(1 + self.types.parts(ty).iter().map(|&it| types[it]).max().unwrap_or(0));
        }
        let rewritten = self.rewriting.replaced.iter().chain(&self.rewriting.added).map(|it| &it.1);
        let functions = self.functions.iter().chain(rewritten);
        let clauses = || functions.clone().flat_map(|function| &function.clauses);
        let mut patterns: Vec<&Pattern> = clauses().flat_map(|clause| &clause.patterns).collect();
        for expr in clauses().flat_map(|clause| clause.body.descendants()) {
            if let ExprKind::Match(_, arms) = &expr.kind {
                patterns.extend(arms.iter().map(|arm| &arm.pattern));
            } else if let ExprKind::Draw(_, arm) = &expr.kind {
                patterns.push(&arm.pattern);
            }
        }
        let bodies = clauses().map(|clause| &clause.body).collect();
        let code = levels(bodies, Expr::children) + levels(patterns, Pattern::children);
        types.into_iter().fold(code, usize::max)
    }

    /// Every expression in every clause, with the function that it stands in.
    pub fn expressions(&self) -> impl Iterator<Item = (FunctionId, &Expr)> {
        self.functions.enumerate().flat_map(|(id, function)| {
            let bodies = function.clauses.iter().flat_map(|clause| clause.body.descendants());
            bodies.map(move |expr| (id, expr))
        })
    }
}

fn levels<'a, T>(mut level: Vec<&'a T>, children: fn(&'a T) -> Vec<&'a T>) -> usize {
    let mut count = 0;
    while !level.is_empty() {
        level = level.into_iter().flat_map(children).collect();
        count += 1;
    }
    count
}

impl Pattern {
    /// The patterns directly inside this one, from left to right.
    pub fn children(&self) -> Vec<&Pattern> {
        use Pattern::*;
        match self {
            Wildcard | Variable(_) | Pin(_) | Scalar(_) | Range(..) => Vec::new(),
            Alias(_, inner) => vec![inner],
            Constructor(_, parts) | Tuple(parts) | Either(parts) => parts.iter().collect(),
            List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
        }
    }

    /// The patterns directly inside this one, to be changed.
    pub fn children_mut(&mut self) -> Vec<&mut Pattern> {
        use Pattern::*;
        match self {
            Wildcard | Variable(_) | Pin(_) | Scalar(_) | Range(..) => Vec::new(),
            Alias(_, inner) => vec![inner],
            Constructor(_, parts) | Tuple(parts) | Either(parts) => parts.iter_mut().collect(),
            List(items, rest) => items.iter_mut().chain(rest.as_deref_mut()).collect(),
        }
    }
}

impl Expr {
    /// An expression that is written on no line.
    pub fn new(ty: TypeId, kind: ExprKind) -> Self {
        Self { ty, kind, line: Line::default() }
    }

    /// The expressions directly inside this one, from left to right.
    pub fn children(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.kind {
            Variable(_) | Scalar(_) | Fail | Input(_) => Vec::new(),
            Construct(_, parts)
            | Tuple(parts)
            | Call(_, parts)
            | Choose(parts)
            | Primitive(_, parts) => parts.iter().collect(),
            List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
            Apply(head, arguments) => [&**head].into_iter().chain(arguments).collect(),
            If(parts) => parts.iter().collect(),
            Match(value, arms) => {
                [&**value].into_iter().chain(arms.iter().map(|arm| &arm.body)).collect()
            }
            Compare(_, operands) | Cost(operands) | Emit(operands) => operands.iter().collect(),
            Draw(list, arm) => vec![list, &arm.body],
            Test(_, operand) => vec![operand],
        }
    }

    /// The expressions directly inside this one, to be changed.
    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        use ExprKind::*;
        match &mut self.kind {
            Variable(_) | Scalar(_) | Fail | Input(_) => Vec::new(),
            Construct(_, parts)
            | Tuple(parts)
            | Call(_, parts)
            | Choose(parts)
            | Primitive(_, parts) => parts.iter_mut().collect(),
            List(items, rest) => items.iter_mut().chain(rest.as_deref_mut()).collect(),
            Apply(head, arguments) => [&mut **head].into_iter().chain(arguments).collect(),
            If(parts) => parts.iter_mut().collect(),
            Match(value, arms) => {
                [&mut **value].into_iter().chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
            }
            Compare(_, operands) | Cost(operands) | Emit(operands) => operands.iter_mut().collect(),
            Draw(list, arm) => vec![list, &mut arm.body],
            Test(_, operand) => vec![operand],
        }
    }

    /// Whether it has only literals, constructors, lists and tuples.
    pub fn is_constant(&self) -> bool {
        use ExprKind::*;
        self.descendants()
            .all(|it| matches!(it.kind, Scalar(_) | Construct(..) | List(..) | Tuple(_)))
    }

    /// Whether it has a constructor or a list that is not constant.
    pub fn builds(&self) -> bool {
        match self.kind {
            ExprKind::Construct(..) | ExprKind::List(..) => !self.is_constant(),
            _ => self.children().into_iter().any(Self::builds),
        }
    }

    /// This expression and all inside it, outermost and leftmost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().into_iter().rev());
            Some(expr)
        })
    }
}
