//! The patterns and the body of one clause, with no more brackets than the grammar needs.

mod numbers;

use super::names::{Names, Namespace};
use super::{character, record, scalar, tuple};
use consfree_ir::{
    Aggregate, Arm, Clause, ConstructorId, Expr, ExprKind, FunctionId, IntType, Pattern, Program,
    Scalar, Type, TypeId, Types, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A body that would end beyond this column is broken at its `if`, `let`, `match` or `choose`.
const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Indentation stops growing here, so that deep nesting does not give quadratic text.
const MAX_INDENT: usize = 60;

pub(super) struct ClausePrinter<'a> {
    program: &'a Program,
    names: &'a Names,
    /// The function of the clause, or the operand inside it that is being put back.
    function: FunctionId,
    /// What to write for each variable of either. For an alias, that is its pattern.
    variables: FxHashMap<(FunctionId, VariableId), Text>,
    locals: Namespace,
    /// Whether a pattern is being spelled as the expression that repeats it, so without `^`.
    is_repeating: bool,
    /// In a cost or an output, which no signature covers: the type of a literal without a suffix.
    default_integer: Option<IntType>,
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Open,
    Or,
    And,
    Comparison,
    Cons,
    Sum,
    Product,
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
    pub fn print(
        program: &'a Program,
        names: &'a Names,
        function: FunctionId,
        clause: &Clause,
    ) -> String {
        let (variables, locals) = Default::default();
        let mut printer = Self {
            program,
            names,
            function,
            variables,
            locals,
            is_repeating: false,
            default_integer: None,
        };
        printer.name_variables(function, clause, 0);
        printer.clause(clause)
    }

    /// Names the variables of `clause` after the first `outer`, and those inside its tests.
    fn name_variables(&mut self, function: FunctionId, clause: &Clause, outer: usize) {
        let parameters = clause.patterns[..outer].iter().filter_map(bound_variable);
        let parameters = FxHashSet::from_iter(parameters);
        for (id, variable) in
            clause.variables.enumerate().filter(|(id, _)| !parameters.contains(id))
        {
            let name = self.names.variable(&variable.name, &mut self.locals);
            self.variables.insert((function, id), atom(name));
        }
        for expr in clause.body.descendants() {
            if let ExprKind::Test(_, operand) = &expr.kind {
                let (id, arguments, clause) = self.operand(operand);
                self.name_variables(id, clause, arguments.len());
            }
        }
    }

    fn clause(mut self, Clause { patterns, body, .. }: &Clause) -> String {
        let (types, _) = self.program.signature(self.function);
        let name = self.names.functions[self.function].clone();
        let head = application(name, self.patterns(patterns, &types)).1;
        let flat = self.expr(body).1;
        if head.len() + flat.len() + " = ;".len() <= WIDTH {
            return format!("{head} = {flat};\n");
        }
        format!("{head} ={}{};\n", line(INDENT), self.block(body, INDENT))
    }

    /// `expr` on as many lines as it needs.
    fn block(&mut self, expr: &Expr, indent: usize) -> String {
        let expr = self.past_conversions(expr);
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
            ExprKind::Choose(options) if options.iter().any(|it| !it.children().is_empty()) => {
                let mut text = "choose".to_owned();
                for option in options {
                    text += &format!("{}({})", line(inner), self.block(option, inner + 1));
                }
                text
            }
            ExprKind::Draw(list, arm) => {
                let draw = self.draw(list, arm);
                format!("{draw}{next}{}", self.block(&arm.body, indent))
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
            ExprKind::Variable(_)
            | ExprKind::Scalar(_)
            | ExprKind::Construct(..)
            | ExprKind::List(..)
            | ExprKind::Tuple(_)
            | ExprKind::Call(..)
            | ExprKind::Apply(..)
            | ExprKind::If(_)
            | ExprKind::Choose(_)
            | ExprKind::Compare(..)
            | ExprKind::Fail
            | ExprKind::Input(_)
            | ExprKind::Test(..)
            | ExprKind::Cost(_)
            | ExprKind::Primitive(..)
            | ExprKind::Emit(_) => self.expr(expr).1,
        }
    }

    fn expr(&mut self, expr: &Expr) -> Text {
        let expr = self.past_conversions(expr);
        match &expr.kind {
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Input(input) => atom(self.names.inputs[*input].clone()),
            ExprKind::Scalar(value) => self.literal(expr.ty, *value),
            ExprKind::Construct(id, fields) => {
                let fields = self.exprs(fields);
                self.constructor(*id, fields)
            }
            ExprKind::List(items, rest) => {
                let scalars =
                    items.iter().map(|item| literal_value(item).filter(|_| rest.is_none()));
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
            ExprKind::Draw(list, arm) => {
                Text(Level::Open, format!("{} {}", self.draw(list, arm), self.expr(&arm.body).1))
            }
            ExprKind::Test(aggregate, operand) => self.test(*aggregate, operand),
            ExprKind::Primitive(primitive, operands) => self.primitive(*primitive, operands),
            ExprKind::Cost(parts) => self.effect("cost", IntType::U64, parts),
            ExprKind::Emit(parts) => self.effect("emit", IntType::I32, parts),
        }
    }

    fn constructor(&self, id: ConstructorId, fields: Vec<Text>) -> Text {
        if self.program.constructors[id].labels.is_empty() {
            return application(self.names.constructors[id].clone(), fields);
        }
        Text(Level::Application, record(self.program, self.names, id, loose(fields)))
    }

    fn variable(&self, variable: VariableId) -> Text {
        self.variables[&(self.function, variable)].clone()
    }

    fn effect(&mut self, name: &str, default_integer: IntType, [first, body]: &[Expr; 2]) -> Text {
        let outside = self.default_integer.replace(default_integer);
        let first = self.expr(first).1;
        self.default_integer = outside;
        atom(format!("{name}!({first}, {})", self.expr(body).1))
    }

    /// The function that a test's operand became, the outer variables that it gets, and its clause.
    fn operand<'e>(&self, call: &'e Expr) -> (FunctionId, &'e [Expr], &'a Clause) {
        let ExprKind::Call(id, arguments) = &call.kind else {
            unreachable!("the operand of a test is a call")
        };
        (*id, arguments, &self.program.functions[*id].clauses[0])
    }

    fn test(&mut self, aggregate: Aggregate, operand: &Expr) -> Text {
        let body = &self.operand(operand).2.body;
        match aggregate {
            Aggregate::Any => match discarded(body) {
                Some(value) => self.test_of("has", operand, value),
                None => self.test_of("any", operand, body),
            },
            Aggregate::Sum => {
                self.inside(operand, |printer| atom(format!("sum!({})", printer.binders(body))))
            }
            Aggregate::Min => self.test_of("min", operand, body),
            Aggregate::Max => self.test_of("max", operand, body),
        }
    }

    /// `name!(shown)`, where `shown` is all or part of the body of `operand`.
    fn test_of(&mut self, name: &str, operand: &Expr, shown: &Expr) -> Text {
        self.inside(operand, |printer| atom(format!("{name}!({})", printer.expr(shown).1)))
    }

    /// What `print` gives among the variables of `operand`.
    fn inside(&mut self, operand: &Expr, print: impl FnOnce(&mut Self) -> Text) -> Text {
        let (id, arguments, clause) = self.operand(operand);
        for (parameter, argument) in clause.patterns.iter().zip(arguments) {
            let text = self.expr(argument);
            self.variables.extend(bound_variable(parameter).map(|it| ((id, it), text)));
        }
        let outside = std::mem::replace(&mut self.function, id);
        let text = print(self);
        self.function = outside;
        text
    }

    /// `all!(e)`, if the conditional is `!any!(!e)`.
    fn universal(&mut self, parts: &[Expr; 3]) -> Option<Text> {
        let ExprKind::Test(Aggregate::Any, operand) = &negated(parts)?.kind else { return None };
        let ExprKind::If(inner) = &self.operand(operand).2.body.kind else { return None };
        Some(self.test_of("all", operand, negated(inner)?))
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Text> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn conditional(&mut self, parts: &[Expr; 3]) -> Text {
        if let Some(text) = self.universal(parts) {
            return text;
        }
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

    fn draw(&mut self, list: &Expr, arm: &Arm) -> String {
        let pattern = self.pattern(&arm.pattern, self.program.types.parts(list.ty)[0]).1;
        format!("let {pattern} <- {} in", self.expr(list).1)
    }

    /// Also notes each alias, so a pattern must be printed before its body.
    fn pattern(&mut self, pattern: &Pattern, ty: TypeId) -> Text {
        let program = self.program;
        match pattern {
            Pattern::Pin(variable) | Pattern::Alias(variable, _) if self.is_repeating => {
                self.variable(*variable)
            }
            Pattern::Pin(variable) => atom(format!("^{}", self.variable(*variable).1)),
            Pattern::Wildcard => atom("_".to_owned()),
            Pattern::Variable(variable) => self.variable(*variable),
            Pattern::Alias(variable, inner) => {
                let text = self.pattern(inner, ty);
                self.is_repeating = true;
                let repeated = self.pattern(inner, ty);
                self.is_repeating = false;
                self.variables.insert((self.function, *variable), repeated);
                text
            }
            Pattern::Scalar(value) => self.literal(ty, *value),
            Pattern::Range(low, high) => {
                let (low, high) = (self.literal(ty, *low).1, self.literal(ty, *high).1);
                Text(Level::Comparison, format!("{low}..={high}"))
            }
            Pattern::Constructor(id, fields) => {
                let fields = self.patterns(fields, &program.constructors[*id].fields);
                self.constructor(*id, fields)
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
        let scalars = items.iter().map(|item| {
            let (&Pattern::Scalar(value), None) = (item, rest) else { return None };
            Some(value)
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
        let is_wide = i32::try_from(value.0).is_err();
        if let Type::Int(int) = self.program.types[ty]
            && (is_wide || self.default_integer.is_some_and(|default| default != int))
        {
            text += int.name();
        }
        atom(if value.0 < 0 { format!("({text})") } else { text })
    }
}

/// The level of `!`, `&&` or `||`, if the conditional is one of those.
fn connective([_, yes, no]: &[Expr; 3]) -> Option<Level> {
    match (truth(yes), truth(no)) {
        (Some(false), Some(true)) => Some(Level::Prefix),
        (_, Some(false)) => Some(Level::And),
        (Some(true), _) => Some(Level::Or),
        _ => None,
    }
}

/// `e`, if the conditional is `!e`.
fn negated(parts: &[Expr; 3]) -> Option<&Expr> {
    (connective(parts) == Some(Level::Prefix)).then_some(&parts[0])
}

/// `e`, if `expr` is `let _ = e in true`.
fn discarded(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Match(value, arms) = &expr.kind else { return None };
    let [Arm { pattern: Pattern::Wildcard, body }] = &arms[..] else { return None };
    (truth(body) == Some(true)).then_some(value)
}

fn literal_value(expr: &Expr) -> Option<Scalar> {
    let ExprKind::Scalar(value) = expr.kind else { return None };
    Some(value)
}

fn truth(expr: &Expr) -> Option<bool> {
    literal_value(expr).filter(|_| expr.ty == Types::BOOL).map(|value| value.0 != 0)
}

fn bound_variable(pattern: &Pattern) -> Option<VariableId> {
    let (Pattern::Variable(variable) | Pattern::Alias(variable, _)) = pattern else { return None };
    Some(*variable)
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
