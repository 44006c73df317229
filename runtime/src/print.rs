//! Programs, types and scalars in the language's own syntax.
//!
//! The source of a program parses back to a program with the same results. Lambdas, counters and
//! machines appear as the ordinary functions that they became.

mod clause;
mod names;

use clause::ClausePrinter;
use consfree_ir::{FunctionId, Program, Scalar, SortId, Type, TypeId};
use names::Names;

/// The text of a `.cf` file that means the same as `program`.
pub(crate) fn source(program: &Program) -> String {
    let names = Names::of(program);
    let mut paragraphs = Vec::new();
    if program.profile.class.is_none() {
        paragraphs.push("#![allow_cons]\n".to_owned());
    }
    if !program.sorts.is_empty() {
        paragraphs.push(program.sorts.ids().map(|id| sort(program, &names, id)).collect());
    }
    // The order of the entries is that of their signatures.
    let others = program.functions.ids().filter(|id| !program.entries.contains(id));
    paragraphs.extend(program.entries.iter().map(|&id| function(program, &names, id, "pub ")));
    paragraphs.extend(others.map(|id| function(program, &names, id, "")));
    paragraphs.join("\n")
}

/// `ty` as a signature spells it.
pub(crate) fn type_name(program: &Program, ty: TypeId) -> String {
    spell_type(program, ty, &|id| &program.sorts[id].name)
}

/// A literal of type `ty`. A negative number has no brackets.
pub(crate) fn scalar(program: &Program, ty: TypeId, value: Scalar) -> String {
    match program.types[ty] {
        Type::Bool => (value.0 != 0).to_string(),
        Type::Char => format!("{:?}", character(value)),
        _ => value.0.to_string(),
    }
}

fn character(Scalar(code): Scalar) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn sort(program: &Program, names: &Names, id: SortId) -> String {
    let constructors = program.sorts[id].constructors.iter().map(|&constructor| {
        let fields = program.constructors[constructor].fields.iter();
        let fields = fields.map(|&field| spell_type(program, field, &|id| &names.sorts[id]));
        fields.fold(names.constructors[constructor].clone(), |text, field| text + " " + &field)
    });
    format!("data {} = {};\n", names.sorts[id], Vec::from_iter(constructors).join(" | "))
}

fn function(program: &Program, names: &Names, id: FunctionId, visibility: &str) -> String {
    let (function, name) = (&program.functions[id], &names.functions[id]);
    let ty = spell_type(program, function.ty, &|id| &names.sorts[id]);
    let mut text = format!("{visibility}{name} : {ty};\n");
    for clause in &function.clauses {
        text += &ClausePrinter::new(program, names, clause).clause(id);
    }
    if function.clauses.is_empty() {
        text += &format!("{name}{} = fail;\n", " _".repeat(function.arity));
    }
    text
}

fn spell_type<'a>(program: &Program, ty: TypeId, sort: &dyn Fn(SortId) -> &'a str) -> String {
    let spell = |ty| spell_type(program, ty, sort);
    match &program.types[ty] {
        Type::Bool => "bool".to_owned(),
        Type::Char => "char".to_owned(),
        Type::Int(int) => int.name().to_owned(),
        &Type::Sort(id) => sort(id).to_owned(),
        &Type::List(item) => format!("[{}]", spell(item)),
        Type::Tuple(parts) => tuple(parts.iter().map(|&part| spell(part)).collect()),
        &Type::Arrow(from, to) => match program.types[from] {
            Type::Arrow(..) => format!("({}) -> {}", spell(from), spell(to)),
            _ => format!("{} -> {}", spell(from), spell(to)),
        },
    }
}

fn tuple(parts: Vec<String>) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}
