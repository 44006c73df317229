//! The syntax tree as text. Every compound form has brackets, so precedence plays no part.

use crate::ast::{Call, Clause, Data, Expr, Pattern, Program, Tag, Type};
use crate::library::LIBRARY;

pub fn program(program: &Program) -> String {
    let mut text = String::from("#![as_written]\n");
    for (sort, variants) in program.sorts.iter().enumerate() {
        let variants = variants.iter().enumerate().map(|(variant, fields)| {
            spaced(atom(Tag::Constructor { sort, variant }), fields.iter().map(ty))
        });
        text += &format!("data S{sort} = {};\n", join(variants, " | "));
    }
    for (index, (input, _)) in program.inputs.iter().enumerate() {
        text += &format!("input in{index} : {};\n", ty(input));
    }
    if let Some(output) = program.output.as_ref().map(ty) {
        // Nothing else need fix the type of the outputs, which decides how they display.
        text += &format!("shows : {output} -> ();\nshows x = emit!(x, ());\n");
    }
    for (index, function) in program.functions.iter().enumerate() {
        if let Some(signature) = &function.signature
            && !function.clauses.is_empty()
        {
            let visibility = if function.is_entry { "pub " } else { "" };
            text += &format!("{visibility}f{index} : {};\n", ty(signature));
        }
        text += &clauses(&format!("f{index}"), &function.clauses);
    }
    for generic in LIBRARY.iter().filter(|generic| !generic.is_prelude) {
        if text.contains(generic.name) {
            let parameters = join((0..generic.parameters).map(|it| ty(&Type::Parameter(it))), ", ");
            text += &format!("{}<{parameters}> : {};\n", generic.name, ty(&generic.ty));
            text += &clauses(generic.name, &generic.clauses);
        }
    }
    text
}

/// The name and the text of each input.
pub fn inputs(program: &Program) -> Vec<(String, String)> {
    let inputs = program.inputs.iter().enumerate();
    inputs.map(|(index, (ty, data))| (format!("in{index}"), value(program, data, ty))).collect()
}

pub fn call(program: &Program, call: &Call) -> String {
    let (types, _) = program.signature(call);
    let arguments = call.arguments.iter().zip(&types).map(|(it, ty)| field(program, it, ty));
    spaced(format!("f{}", call.entry), arguments)
}

/// `data` as a result displays.
pub fn value(program: &Program, data: &Data, ty: &Type) -> String {
    let items = data.items();
    match (ty, data.0) {
        (Type::List(item), _) if **item == Type::Char => {
            let characters = items.filter_map(|item| match item.0 {
                Tag::Char(character) => Some(character),
                _ => None,
            });
            format!("{:?}", String::from_iter(characters))
        }
        (Type::List(item), _) => {
            format!("[{}]", join(items.map(|it| value(program, it, item)), ", "))
        }
        (Type::Tuple(types), _) => {
            tuple(data.1.iter().zip(types).map(|(it, ty)| value(program, it, ty)).collect())
        }
        (_, Tag::Constructor { sort, variant }) => {
            let fields = data.1.iter().zip(&program.sorts[sort][variant]);
            spaced(atom(data.0), fields.map(|(it, ty)| field(program, it, ty)))
        }
        (_, Tag::Int(number, _)) => number.to_string(),
        (_, tag) => atom(tag),
    }
}

fn clauses(name: &str, clauses: &[Clause]) -> String {
    let clause = |Clause { patterns, body }: &Clause| {
        format!("{} = {};\n", spaced(name.to_owned(), patterns.iter().map(pattern)), expr(body))
    };
    clauses.iter().map(clause).collect()
}

fn field(program: &Program, data: &Data, ty: &Type) -> String {
    let text = value(program, data, ty);
    match data.0 {
        Tag::Int(..0, _) => format!("({text})"),
        Tag::Constructor { .. } if !data.1.is_empty() => format!("({text})"),
        _ => text,
    }
}

fn ty(it: &Type) -> String {
    match it {
        Type::Bool => "bool".to_owned(),
        Type::Char => "char".to_owned(),
        Type::Int(name, _) => (*name).to_owned(),
        Type::Sort(sort) => format!("S{sort}"),
        Type::Parameter(index) => format!("T{index}"),
        Type::List(item) => format!("[{}]", ty(item)),
        Type::Tuple(parts) => tuple(parts.iter().map(ty).collect()),
        Type::Arrow(from, to) if matches!(**from, Type::Arrow(..)) => {
            format!("({}) -> {}", ty(from), ty(to))
        }
        Type::Arrow(from, to) => format!("{} -> {}", ty(from), ty(to)),
    }
}

fn pattern(it: &Pattern) -> String {
    match it {
        Pattern::Wildcard => "_".to_owned(),
        Pattern::Variable(name) => format!("x{}", name.0),
        Pattern::Pin(name) => format!("^x{}", name.0),
        Pattern::Node(tag, parts) => node(*tag, parts.iter().map(pattern).collect()),
        Pattern::Range(low, high) => format!("({}..={})", atom(*low), atom(*high)),
        Pattern::Either(options) => format!("({})", join(options.iter().map(pattern), " | ")),
    }
}

fn expr(it: &Expr) -> String {
    let compound = match it {
        Expr::Variable(name) => return format!("x{}", name.0),
        Expr::Function(index) => return format!("f{index}"),
        Expr::Generic(index) => return LIBRARY[*index].name.to_owned(),
        Expr::Input(index) => return format!("in{index}"),
        Expr::Graph(_, function) => return expr(function),
        Expr::Test(aggregate, operand) => {
            return format!("{}({})", aggregate.symbol(), expr(&operand.body));
        }
        Expr::Cost(parts) => return format!("cost!({})", join(parts.iter().map(expr), ", ")),
        Expr::Emit(parts) => return format!("emit!({})", join(parts.iter().map(expr), ", ")),
        Expr::Draw(list, arm) => {
            format!("let {} <- {} in {}", pattern(&arm.patterns[0]), expr(list), expr(&arm.body))
        }
        Expr::Node(tag, parts) => return node(*tag, parts.iter().map(expr).collect()),
        Expr::Fail => return "fail".to_owned(),
        Expr::Apply(head, arguments) => spaced(expr(head), arguments.iter().map(expr)),
        Expr::Lambda(lambda) => {
            format!("|{}| {}", join(lambda.patterns.iter().map(pattern), ", "), expr(&lambda.body))
        }
        Expr::If(parts) => {
            let [condition, yes, no] = parts.each_ref().map(expr);
            format!("if {condition} then {yes} else {no}")
        }
        Expr::Not(operand) => format!("!{}", expr(operand)),
        Expr::Binary(operator, sides) => {
            format!("{} {} {}", expr(&sides[0]), operator.symbol(), expr(&sides[1]))
        }
        Expr::Match(value, arms) => {
            let mut arms = arms.iter().map(|arm| (pattern(&arm.patterns[0]), expr(&arm.body)));
            if let (1, Some((pattern, body))) = (arms.len(), arms.clone().next()) {
                format!("let {pattern} = {} in {body}", expr(value))
            } else {
                let arms = arms.by_ref().map(|(pattern, body)| format!("{pattern} => {body}"));
                format!("match {} {{ {} }}", expr(value), join(arms, ", "))
            }
        }
        Expr::Choose(options) => spaced("choose".to_owned(), options.iter().map(expr)),
    };
    format!("({compound})")
}

fn node(tag: Tag, parts: Vec<String>) -> String {
    match (tag, &parts[..]) {
        (Tag::Tuple, _) => tuple(parts),
        (_, []) => atom(tag),
        (Tag::Cons, [item, rest]) => match rest.strip_prefix('[') {
            Some("]") => format!("[{item}]"),
            Some(items) => format!("[{item}, {items}"),
            None => format!("({item} :: {rest})"),
        },
        _ => format!("({})", spaced(atom(tag), parts.into_iter())),
    }
}

fn atom(tag: Tag) -> String {
    match tag {
        Tag::Bool(value) => value.to_string(),
        Tag::Char(value) => format!("{value:?}"),
        Tag::Int(number, name) => {
            // A literal whose type nothing else fixes is an `i32`.
            let suffix = if i32::try_from(number).is_ok() { "" } else { name };
            if number < 0 { format!("({number}{suffix})") } else { format!("{number}{suffix}") }
        }
        Tag::Constructor { sort, variant } => format!("C{sort}_{variant}"),
        Tag::Nil => "[]".to_owned(),
        Tag::Cons | Tag::Tuple => unreachable!("these are written around their parts"),
    }
}

fn tuple(parts: Vec<String>) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}

fn spaced(head: String, arguments: impl Iterator<Item = String>) -> String {
    join([head].into_iter().chain(arguments), " ")
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}
