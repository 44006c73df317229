//! Programs with their names looked up and their form checked. What has an error is marked, so that
//! later stages check the rest and say nothing more about it.

use crate::say::{self, Text};
use crate::syntax::{Builtin, Connective, Docs, Name, OTHER_VARIANTS, VariantForm};
use crate::tokens::Span;
use crate::type_table::TypeTable;
use crate::wording::did_you_mean;
use consfree_ir::{
    Aggregate, Comparison, ConstructorId, FunctionId, IdVec, InputId, IntType, Scalar, SortId,
    Type, TypeId, Types, ids,
};
use std::collections::HashSet;

ids! {
    /// An expression or a pattern. A variable is known by the pattern that binds it.
    pub struct NodeId;
}

#[derive(Default)]
pub struct Program {
    /// The types that are written in declarations.
    pub types: TypeTable,
    pub sorts: IdVec<SortId, Sort>,
    pub constructors: IdVec<ConstructorId, Constructor>,
    pub aliases: Vec<Alias>,
    pub inputs: IdVec<InputId, Input>,
    /// After `specialise` none of these is generic, and the copies are among them.
    pub functions: IdVec<FunctionId, Function>,
    /// The generic functions that `specialise` has set aside. Their calls name nothing any more.
    pub templates: Vec<Function>,
    pub entries: Vec<FunctionId>,
    /// The place of each node.
    pub spans: IdVec<NodeId, Span>,
}

/// A `data` declaration, or an `extern type`, which has no constructors.
pub struct Sort {
    pub name: Name,
    pub docs: Docs,
    pub ty: TypeId,
    pub constructors: Vec<ConstructorId>,
    /// The path of the Rust type that it stands for, unless the program exports one.
    pub path: Option<Span>,
}

pub struct Constructor {
    pub name: Name,
    pub docs: Docs,
    pub sort: SortId,
    pub fields: Vec<WrittenType>,
    pub form: VariantForm,
}

pub struct Alias {
    pub name: Name,
    pub docs: Docs,
    /// The type, unless it has an error.
    pub ty: Option<TypeId>,
}

pub struct Input {
    pub name: Name,
    pub docs: Docs,
    pub ty: WrittenType,
}

/// A type in a declaration, which is `None` if it has an error.
#[derive(Clone, Copy)]
pub struct WrittenType {
    pub ty: Option<TypeId>,
    pub span: Span,
}

/// The signature of a generic function.
pub struct Generic {
    pub parameters: Vec<Name>,
    pub scheme: Scheme,
}

/// A type with parameters in it.
pub enum Scheme {
    /// The parameter at this position.
    Parameter(usize),
    /// A type without parameters, unless it has an error.
    Fixed(Option<TypeId>),
    List(Box<Scheme>),
    Tuple(Vec<Scheme>),
    /// `A -> B -> C`, with at least two parts.
    Arrows(Vec<Scheme>),
}

pub struct Function {
    /// The name in the signature, or else in the first clause.
    pub name: Name,
    pub docs: Docs,
    /// The types between the arrows of the signature, unless that is generic.
    pub signature: Option<Vec<WrittenType>>,
    pub generic: Option<Generic>,
    pub arity: usize,
    pub clauses: Vec<Clause>,
    /// The path of an `extern fn`, which has no clauses.
    pub path: Option<Span>,
    /// Whether a signature or a clause could not be read.
    pub is_incomplete: bool,
}

#[derive(Clone)]
pub struct Clause {
    pub span: Span,
    /// The patterns. It is an error if their number is not the arity.
    pub patterns: Vec<Pattern>,
    pub body: Expr,
}

/// A literal.
#[derive(Clone)]
pub enum Constant {
    Scalar(ScalarType, Scalar),
    /// A string, as the list of its characters or bytes.
    String(ScalarType, Vec<Scalar>),
}

#[derive(Clone, Copy)]
pub enum ScalarType {
    Bool,
    Char,
    /// An integer, whose type may be left to inference.
    Int(Option<IntType>),
}

#[derive(Clone)]
pub struct Pattern {
    pub id: NodeId,
    pub kind: PatternKind,
}

#[derive(Clone)]
pub enum PatternKind {
    Wildcard,
    Variable,
    /// `^x`, with the pattern that binds `x`.
    Pin(NodeId),
    Constant(Constant),
    Range(Box<[(ScalarType, Scalar); 2]>),
    Constructor(ConstructorId, Vec<Pattern>),
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    Either(Vec<Pattern>),
    Error,
}

#[derive(Clone)]
pub struct Expr {
    pub id: NodeId,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    Variable(NodeId),
    Constant(Constant),
    Fail,
    Construct(ConstructorId, Vec<Expr>),
    List(Vec<Expr>, Option<Box<Expr>>),
    Tuple(Vec<Expr>),
    /// `record.field`.
    Field(Box<Expr>, Name),
    /// A function with any number of arguments.
    Call(FunctionId, Vec<Expr>),
    /// Any other head, with at least one argument.
    Apply(Box<Expr>, Vec<Expr>),
    Choose(Vec<Expr>),
    Not(Box<Expr>),
    Chain(Connective, Vec<Expr>),
    Compare(Comparison, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Match(Box<Expr>, Vec<(Pattern, Expr)>),
    Lambda(Vec<Pattern>, Box<Expr>),
    Input(InputId),
    Draw(Box<Expr>, Box<(Pattern, Expr)>),
    /// A test. `all!` and `has!` are written with `Any`, by nodes that have the whole test's span.
    Test(Aggregate, Box<Expr>),
    Cost(Box<[Expr; 2]>),
    Emit(Box<[Expr; 2]>),
    Builtin(Builtin, Vec<Expr>),
    /// Something with an error, and the expressions inside it.
    Error(Vec<Expr>),
}

impl Program {
    pub fn sort_names(&self) -> IdVec<SortId, String> {
        self.sorts.iter().map(|sort| sort.name.to_string()).collect()
    }

    /// A sort inside `ty`, at any depth, whose declaration leaves out a part of its Rust type.
    pub fn partial_sort(&self, types: &Types, ty: TypeId) -> Option<&Sort> {
        let (mut pending, mut seen) = (vec![ty], HashSet::from([ty]));
        while let Some(ty) = pending.pop() {
            let mut parts = types.parts(ty);
            if let Type::Sort(sort) = types[ty] {
                for constructor in self.sorts[sort].constructors.iter() {
                    let Constructor { name, fields, form, .. } = &self.constructors[*constructor];
                    if form.leaves_out_fields() || &*name.text == OTHER_VARIANTS {
                        return Some(&self.sorts[sort]);
                    }
                    parts.extend(fields.iter().filter_map(|field| field.ty));
                }
            }
            pending.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        None
    }

    /// Every clause, with its function.
    pub fn clauses(&self) -> impl Iterator<Item = (FunctionId, &Clause)> {
        let functions = self.functions.enumerate();
        functions.flat_map(|(id, function)| function.clauses.iter().map(move |clause| (id, clause)))
    }

    /// Every expression in every clause.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.clauses().flat_map(|(_, clause)| clause.body.descendants())
    }

    /// The first operand of the first `emit!`, which has the type of all outputs.
    pub fn first_output(&self) -> Option<NodeId> {
        self.expressions().find_map(|expr| match &expr.kind {
            ExprKind::Emit(operands) => Some(operands[0].id),
            _ => None,
        })
    }

    /// For each function, those that its clauses mention.
    pub fn mentions(&self) -> consfree_ir::graph::Graph<FunctionId> {
        let of_clause = |clause: &Clause| -> Vec<FunctionId> {
            let mentioned = |expr: &Expr| match expr.kind {
                ExprKind::Call(function, _) => Some(function),
                _ => None,
            };
            clause.body.descendants().filter_map(mentioned).collect()
        };
        let of_function =
            |function: &Function| function.clauses.iter().flat_map(of_clause).collect();
        self.functions.iter().map(of_function).collect()
    }
}

impl Constructor {
    /// What to tell someone who has named a `field` that it lacks.
    pub fn advice_for_field(&self, field: &Name) -> Text {
        let names = || self.form.names().map(|name| &*name.text);
        did_you_mean(&field.text, names()).unwrap_or_else(|| {
            if self.form.has_rest {
                say::declare_the_field(field)
            } else if names().next().is_none() {
                say::fields_have_no_names(&self.name)
            } else {
                say::list_of_fields(Vec::from_iter(names().map(|it| format!("`{it}`"))).join(", "))
            }
        })
    }
}

impl Clause {
    /// Every pattern in the clause, at any depth.
    pub fn all_patterns(&self) -> impl Iterator<Item = &Pattern> {
        let in_body = self.body.descendants().flat_map(Expr::patterns);
        self.patterns.iter().chain(in_body).flat_map(Pattern::descendants)
    }
}

impl Pattern {
    pub fn children(&self) -> Vec<&Self> {
        use PatternKind::*;
        match &self.kind {
            Wildcard | Variable | Pin(_) | Constant(_) | Range(_) | Error => Vec::new(),
            Constructor(_, parts) | Tuple(parts) | Either(parts) => parts.iter().collect(),
            List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
        }
    }

    /// Each pin in this pattern, and the pattern that binds its variable.
    pub fn pins(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.descendants().filter_map(|part| match part.kind {
            PatternKind::Pin(binder) => Some((part.id, binder)),
            _ => None,
        })
    }

    /// This pattern and all inside it, outermost and leftmost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        preorder(self, Self::children)
    }
}

impl Expr {
    /// The expressions directly inside this one, from left to right.
    pub fn children(&self) -> Vec<&Self> {
        use ExprKind::*;
        match &self.kind {
            Variable(_) | Constant(_) | Fail | Input(_) => Vec::new(),
            Construct(_, parts)
            | Tuple(parts)
            | Call(_, parts)
            | Choose(parts)
            | Chain(_, parts)
            | Builtin(_, parts)
            | Error(parts) => parts.iter().collect(),
            List(items, rest) => items.iter().chain(rest.as_deref()).collect(),
            Apply(head, arguments) => [&**head].into_iter().chain(arguments).collect(),
            Not(inner) | Field(inner, _) | Lambda(_, inner) | Test(_, inner) => vec![inner],
            Compare(_, operands) | Cost(operands) | Emit(operands) => operands.iter().collect(),
            Draw(list, arm) => vec![list, &arm.1],
            If(parts) => parts.iter().collect(),
            Match(value, arms) => {
                [&**value].into_iter().chain(arms.iter().map(|(_, body)| body)).collect()
            }
        }
    }

    /// The patterns that this expression itself has.
    pub fn patterns(&self) -> Vec<&Pattern> {
        match &self.kind {
            ExprKind::Match(_, arms) => arms.iter().map(|(pattern, _)| pattern).collect(),
            ExprKind::Draw(_, arm) => vec![&arm.0],
            ExprKind::Lambda(patterns, _) => patterns.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// This expression and all inside it, outermost and leftmost first.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        preorder(self, Self::children)
    }

    /// The [`descendants`](Self::descendants) that are not inside an expression which `is_closed`.
    pub fn descendants_unless(&self, is_closed: fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        preorder(self, move |expr| if is_closed(expr) { Vec::new() } else { expr.children() })
    }

    /// Each use or pin of a variable in this expression, and the pattern that binds the variable.
    pub fn uses(&self) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.descendants().flat_map(|expr| {
            let used = if let ExprKind::Variable(binder) = expr.kind {
                Some((expr.id, binder))
            } else {
                None
            };
            expr.patterns().into_iter().flat_map(Pattern::pins).chain(used)
        })
    }

    /// The body, if this is a `let`, a draw or a binder.
    pub fn after_binding(&self) -> Option<&Self> {
        match &self.kind {
            ExprKind::Draw(_, arm) => Some(&arm.1),
            ExprKind::Match(_, arms) if arms.len() == 1 => Some(&arms[0].1),
            _ => None,
        }
    }
}

fn preorder<'a, T>(
    root: &'a T,
    children: impl Fn(&'a T) -> Vec<&'a T>,
) -> impl Iterator<Item = &'a T> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(children(node).into_iter().rev());
        Some(node)
    })
}
