//! The patterns and the body of one clause, with no more brackets than the grammar needs.

use super::names::Names;
use super::{character, scalar, tuple};
use consfree_ir::{
    Arm, Clause, Expr, ExprKind, FunctionId, IdVec, Pattern, Program, Scalar, Type, TypeId, Types,
    VariableId,
};

/// A body that would end beyond this column is broken at its `if`, `let` or `match`.
const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Indentation stops growing here, so that deep nesting does not give quadratic text.
const MAX_INDENT: usize = 60;

pub(super) struct ClausePrinter<'a> {
    program: &'a Program,
    names: &'a Names,
    clause: &'a Clause,
    /// What to write for each variable. For an alias, that is its pattern.
    variables: IdVec<VariableId, Text>,
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Open,
    Or,
    And,
    Comparison,
    Cons,
    Prefix,
    Application,
    Atom,
}

#[derive(Clone)]
struct Text(Level, String);

impl Text {
    /// The text for a place that needs at least `level`.
    fn at(self, level: Level) -> String {
        if self.0 >= level { self.1 } else { format!("({})", self.1) }
    }
}

impl<'a> ClausePrinter<'a> {
    pub fn new(program: &'a Program, names: &'a Names, clause: &'a Clause) -> Self {
        let variables = names.variables(clause).into_iter().map(atom).collect();
        Self { program, names, clause, variables }
    }

    pub fn clause(mut self, function: FunctionId) -> String {
        let Clause { patterns, body, .. } = self.clause;
        let (types, _) = self.program.types.split(self.program.functions[function].ty, usize::MAX);
        let name = self.names.functions[function].clone();
        let head = application(name, self.patterns(patterns, &types)).1;
        let flat = self.expr(body).1;
        if head.len() + flat.len() + " = ;".len() <= WIDTH {
            return format!("{head} = {flat};\n");
        }
        format!("{head} ={}{};\n", line(INDENT), self.block(body, INDENT))
    }

    /// `expr` on as many lines as it needs.
    fn block(&mut self, expr: &Expr, indent: usize) -> String {
        let is_short = expr.descendants().nth(WIDTH).is_none();
        if is_short && indent + self.expr(expr).1.len() < WIDTH {
            return self.expr(expr).1;
        }
        let (inner, next) = (indent + INDENT, line(indent));
        match &expr.kind {
            ExprKind::If(parts) if connective(parts).is_none() => {
                let (condition, yes) = (self.expr(&parts[0]).1, self.block(&parts[1], inner));
                let no = self.block(&parts[2], indent);
                format!("if {condition} then{}{yes}{next}else {no}", line(inner))
            }
            ExprKind::Match(value, arms) if arms.len() == 1 => {
                let binding = self.binding(value, &arms[0]);
                format!("{binding}{next}{}", self.block(&arms[0].body, indent))
            }
            ExprKind::Match(value, arms) => {
                let mut text = format!("match {} {{", self.expr(value).at(Level::Or));
                for Arm { pattern, body } in arms {
                    let pattern = self.pattern(pattern, value.ty).1;
                    let body = self.block(body, inner + INDENT);
                    let gap = if body.contains('\n') { line(inner + INDENT) } else { " ".into() };
                    text += &format!("{}{pattern} =>{gap}{body},", line(inner));
                }
                text + &next + "}"
            }
            _ => self.expr(expr).1,
        }
    }

    fn expr(&mut self, expr: &Expr) -> Text {
        match &expr.kind {
            ExprKind::Input(_)
            | ExprKind::Draw(..)
            | ExprKind::Test(..)
            | ExprKind::Cost(_)
            | ExprKind::Emit(_) => todo!(),
            ExprKind::Variable(variable) => self.variables[*variable].clone(),
            ExprKind::Scalar(value) => self.literal(expr.ty, *value),
            ExprKind::Construct(id, fields) => {
                application(self.names.constructors[*id].clone(), self.exprs(fields))
            }
            ExprKind::List(items, rest) => {
                let scalars = items.iter().map(|item| match item.kind {
                    ExprKind::Scalar(value) if rest.is_none() => Some(value),
                    _ => None,
                });
                self.string(expr.ty, scalars)
                    .unwrap_or_else(|| list(self.exprs(items), rest.as_ref().map(|r| self.expr(r))))
            }
            ExprKind::Tuple(parts) => atom(tuple(loose(self.exprs(parts)))),
            ExprKind::Call(id, arguments) => {
                application(self.names.functions[*id].clone(), self.exprs(arguments))
            }
            ExprKind::Apply(head, arguments) => {
                application(self.expr(head).at(Level::Atom), self.exprs(arguments))
            }
            ExprKind::If(parts) => self.conditional(parts),
            ExprKind::Match(value, arms) => self.matching(value, arms),
            ExprKind::Choose(options) => application("choose".to_owned(), self.exprs(options)),
            ExprKind::Compare(comparison, operands) => {
                let [left, right] = operands.each_ref().map(|side| self.expr(side).at(Level::Cons));
                Text(Level::Comparison, format!("{left} {} {right}", comparison.symbol()))
            }
            ExprKind::Fail => atom("fail".to_owned()),
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Text> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn conditional(&mut self, parts: &[Expr; 3]) -> Text {
        let [condition, yes, no] = parts.each_ref().map(|part| self.expr(part));
        let level = connective(parts).unwrap_or(Level::Open);
        let text = match level {
            Level::Prefix => format!("!{}", condition.at(Level::Application)),
            Level::And => format!("{} && {}", condition.at(Level::And), yes.at(Level::And)),
            Level::Or => format!("{} || {}", condition.at(Level::Or), no.at(Level::Or)),
            _ => format!("if {} then {} else {}", condition.1, yes.1, no.1),
        };
        Text(level, text)
    }

    fn matching(&mut self, value: &Expr, arms: &[Arm]) -> Text {
        if let [arm] = arms {
            let binding = self.binding(value, arm);
            return Text(Level::Open, format!("{binding} {}", self.expr(&arm.body).1));
        }
        let scrutinee = self.expr(value).at(Level::Or);
        let arms = arms.iter().map(|Arm { pattern, body }| {
            format!("{} => {}", self.pattern(pattern, value.ty).1, self.expr(body).1)
        });
        let arms = Vec::from_iter(arms).join(", ");
        Text(Level::Prefix, format!("match {scrutinee} {{ {arms} }}"))
    }

    fn binding(&mut self, value: &Expr, arm: &Arm) -> String {
        format!("let {} = {} in", self.pattern(&arm.pattern, value.ty).1, self.expr(value).1)
    }

    /// Also notes each alias, so a pattern must be printed before its body.
    fn pattern(&mut self, pattern: &Pattern, ty: TypeId) -> Text {
        let program = self.program;
        match pattern {
            consfree_ir::Pattern::Pin(_) => todo!(),
            Pattern::Wildcard => atom("_".to_owned()),
            Pattern::Variable(variable) => self.variables[*variable].clone(),
            Pattern::Alias(variable, inner) => {
                self.variables[*variable] = self.pattern(inner, ty);
                self.variables[*variable].clone()
            }
            Pattern::Scalar(value) => self.literal(ty, *value),
            Pattern::Range(low, high) => {
                let (low, high) = (self.literal(ty, *low).1, self.literal(ty, *high).1);
                Text(Level::Comparison, format!("{low}..={high}"))
            }
            Pattern::Constructor(id, fields) => {
                let fields = self.patterns(fields, &program.constructors[*id].fields);
                application(self.names.constructors[*id].clone(), fields)
            }
            Pattern::List(items, rest) => self.list_pattern(items, rest.as_deref(), ty),
            Pattern::Tuple(parts) => {
                atom(tuple(loose(self.patterns(parts, &program.types.parts(ty)))))
            }
            Pattern::Either(options) => {
                let options = self.patterns(options, &vec![ty; options.len()]);
                let options = options.into_iter().map(|option| option.at(Level::Comparison));
                Text(Level::Or, Vec::from_iter(options).join(" | "))
            }
        }
    }

    fn patterns(&mut self, patterns: &[Pattern], types: &[TypeId]) -> Vec<Text> {
        patterns.iter().zip(types).map(|(pattern, &ty)| self.pattern(pattern, ty)).collect()
    }

    fn list_pattern(&mut self, items: &[Pattern], rest: Option<&Pattern>, ty: TypeId) -> Text {
        let scalars = items.iter().map(|item| match item {
            Pattern::Scalar(value) if rest.is_none() => Some(*value),
            _ => None,
        });
        self.string(ty, scalars).unwrap_or_else(|| {
            let items = self.patterns(items, &self.program.types.parts(ty).repeat(items.len()));
            list(items, rest.map(|rest| self.pattern(rest, ty)))
        })
    }

    /// A string literal, if `ty` is `[char]` and every item is known.
    fn string(&self, ty: TypeId, items: impl Iterator<Item = Option<Scalar>>) -> Option<Text> {
        let types = &self.program.types;
        matches!(types[ty], Type::List(item) if types[item] == Type::Char).then_some(())?;
        let text: Option<String> = items.map(|item| item.map(character)).collect();
        text.filter(|text| !text.is_empty()).map(|text| atom(format!("{text:?}")))
    }

    fn literal(&self, ty: TypeId, value: Scalar) -> Text {
        let mut text = scalar(self.program, ty, value);
        // Normalisation may drop the code that fixed the type, which would then be `i32`.
        if let (Type::Int(int), Err(_)) = (&self.program.types[ty], i32::try_from(value.0)) {
            text += int.name();
        }
        atom(if value.0 < 0 { format!("({text})") } else { text })
    }
}

/// The level of `!`, `&&` or `||`, if the conditional is one of those.
fn connective([_, yes, no]: &[Expr; 3]) -> Option<Level> {
    let constant = |expr: &Expr| match expr.kind {
        ExprKind::Scalar(value) if expr.ty == Types::BOOL => Some(value.0 != 0),
        _ => None,
    };
    match (constant(yes), constant(no)) {
        (Some(false), Some(true)) => Some(Level::Prefix),
        (_, Some(false)) => Some(Level::And),
        (Some(true), _) => Some(Level::Or),
        _ => None,
    }
}

fn atom(text: String) -> Text {
    Text(Level::Atom, text)
}

fn application(head: String, arguments: Vec<Text>) -> Text {
    let level = if arguments.is_empty() { Level::Atom } else { Level::Application };
    let arguments = arguments.into_iter().map(|argument| argument.at(Level::Atom));
    Text(level, arguments.fold(head, |text, argument| text + " " + &argument))
}

fn list(items: Vec<Text>, rest: Option<Text>) -> Text {
    let Some(rest) = rest else { return atom(format!("[{}]", loose(items).join(", "))) };
    let items = items.into_iter().map(|item| item.at(Level::Prefix));
    Text(Level::Cons, Vec::from_iter(items.chain([rest.at(Level::Cons)])).join(" :: "))
}

fn loose(texts: Vec<Text>) -> Vec<String> {
    texts.into_iter().map(|text| text.1).collect()
}

fn line(indent: usize) -> String {
    format!("\n{}", " ".repeat(indent.min(MAX_INDENT)))
}
