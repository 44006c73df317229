//! Programs, types and scalars in the language's own syntax.
//!
//! The source of a program parses back to a program with the same results. Lambdas, counters,
//! machines and the copies of generic functions appear as the ordinary functions that they became.
//! The operand of a test is a function too, but is put back in its place.

mod clause;
mod names;
#[cfg(feature = "paper")]
mod plan;

use crate::room::with_room;
use clause::ClausePrinter;
use consfree_ir::{
    ConstructorId, Function, FunctionId, InputId, Origin, Program, Scalar, SortId, Type, TypeId,
};
use names::Names;
#[cfg(feature = "paper")]
pub(crate) use plan::plan;

/// The comments to print above a function. If there are none, the function is left out.
type Comments<'a> = &'a (dyn Fn(&Names, FunctionId) -> Option<String> + Sync);

/// The text of a `.cf` file that means the same as `program`.
pub(crate) fn source(program: &Program) -> String {
    text(program, &|_, _| Some(String::new()))
}

fn text(program: &Program, comments: Comments<'_>) -> String {
    // Each operand that is put back may add its own depth to that of its test.
    let operands = program.functions.iter().filter(|function| is_operand(function)).count();
    with_room(if operands == 0 { 0 } else { (1 + operands) * program.depth() }, || {
        items(program, comments)
    })
}

fn items(program: &Program, comments: Comments<'_>) -> String {
    let names = Names::of(program);
    // Negations have become conditionals, which could be taken for likely mistakes.
    let mut paragraphs = vec!["#![as_written]\n".to_owned()];
    if program.profile.class.is_none() {
        paragraphs[0] += "#![allow_cons]\n";
    }
    if !program.sorts.is_empty() {
        paragraphs.push(program.sorts.ids().map(|id| sort(program, &names, id)).collect());
    }
    if !program.inputs.is_empty() {
        paragraphs.push(program.inputs.ids().map(|id| input(program, &names, id)).collect());
    }
    // The order of the entries is that of their signatures.
    let others = program.functions.ids().filter(|id| !program.entries.contains(id));
    let others = others.filter(|&id| !is_operand(&program.functions[id]));
    for (id, visibility) in
        program.entries.iter().map(|&id| (id, "pub ")).chain(others.map(|id| (id, "")))
    {
        paragraphs
            .extend(comments(&names, id).map(|it| it + &function(program, &names, id, visibility)));
    }
    paragraphs.join("\n")
}

/// `ty` as a signature spells it.
pub(crate) fn type_name(program: &Program, ty: TypeId) -> String {
    program.types.show(ty, &|id| &program.sorts[id].name)
}

/// A literal of type `ty`. A negative number has no brackets.
pub(crate) fn scalar(program: &Program, ty: TypeId, value: Scalar) -> String {
    match program.types[ty] {
        Type::Bool => (value.0 != 0).to_string(),
        Type::Char => format!("{:?}", character(value)),
        Type::Int(_)
        | Type::Sort(_)
        | Type::Extern(_)
        | Type::List(_)
        | Type::Tuple(_)
        | Type::Arrow(..) => value.0.to_string(),
    }
}

fn character(Scalar(code): Scalar) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn sort(program: &Program, names: &Names, id: SortId) -> String {
    if program.sorts[id].constructors.is_empty() {
        return format!("extern type {0} = super::{0};\n", names.sorts[id]);
    }
    let constructors = program.sorts[id].constructors.iter().map(|&constructor| {
        let fields = program.constructors[constructor].fields.iter();
        let fields = fields.map(|&field| program.types.show(field, &|id| &names.sorts[id]));
        if !program.constructors[constructor].labels.is_empty() {
            return record(program, names, constructor, fields);
        }
        fields.fold(names.constructors[constructor].clone(), |text, field| text + " " + &field)
    });
    format!("data {} = {};\n", names.sorts[id], Vec::from_iter(constructors).join(" | "))
}

/// A constructor whose fields have names, with something for each.
fn record(
    program: &Program,
    names: &Names,
    id: ConstructorId,
    fields: impl IntoIterator<Item = String>,
) -> String {
    let labelled = program.constructors[id].labels.iter().zip(fields);
    let fields = labelled.map(|(label, field)| format!("{}: {field}", names::escaped(label)));
    format!("{} {{ {} }}", names.constructors[id], Vec::from_iter(fields).join(", "))
}

fn input(program: &Program, names: &Names, id: InputId) -> String {
    let ty = program.types.show(program.inputs[id].ty, &|id| &names.sorts[id]);
    format!("input {} : {ty};\n", names.inputs[id])
}

fn is_operand(function: &Function) -> bool {
    matches!(function.origin, Origin::Operand(_))
}

fn function(program: &Program, names: &Names, id: FunctionId, visibility: &str) -> String {
    let (function, name) = (&program.functions[id], &names.functions[id]);
    let ty = program.types.show(function.ty, &|id| &names.sorts[id]);
    if function.origin == Origin::Written && program.profile.extern_fns.contains(&&*function.name) {
        return format!(
            "extern fn {name} : {ty} = super::{name};
"
        );
    }
    let mut text = format!("{visibility}{name} : {ty};\n");
    for clause in &function.clauses {
        text += &ClausePrinter::print(program, names, id, clause);
    }
    if function.clauses.is_empty() {
        text += &format!("{name}{} = fail;\n", " _".repeat(function.arity));
    }
    text
}

fn tuple(parts: Vec<String>) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}
