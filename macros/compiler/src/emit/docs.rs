//! What rustdoc says of a program, after the user's own words.

use crate::Module;
use consfree_ir::degree::{self, Degree};
use consfree_ir::graph::{Graph, reachable, reversed};
use consfree_ir::{ExprKind, FunctionId, Profile, Program};
use proc_macro2::TokenStream;
use quote::quote;

/// The user's `attributes`, and `fallback` if they have no doc, so that `missing_docs` is content.
pub(super) fn documented(attributes: &TokenStream, fallback: &str) -> TokenStream {
    let is_doc = |tree| match tree {
        proc_macro2::TokenTree::Group(group) => {
            group.stream().into_iter().next().is_some_and(|word| word.to_string() == "doc")
        }
        _ => false,
    };
    match attributes.clone().into_iter().any(is_doc) {
        true => attributes.clone(),
        false => quote!(#attributes #[doc = #fallback]),
    }
}

pub(super) fn of_module(module: &Module, degrees: &[Degree]) -> TokenStream {
    let Some(program) = &module.program else {
        return paragraphs(["This program has errors.".into()]);
    };
    let loading = "It has inputs: fill in `Inputs` and `load` them once. The \
                   entries are the methods of `Loaded`.";
    let loading = (!program.inputs.is_empty()).then(|| loading.into());
    let bound = degree::greatest(degrees).map(steps);
    let notes = [Some(summary(program.profile)), bound, size(program), externs(program), loading];
    paragraphs(notes.into_iter().flatten())
}

/// The functions on which the class and the degree rest.
fn externs(program: &Program) -> Option<String> {
    let names = Vec::from_iter(program.externs.declared.iter().map(|it| format!("`{}`", it.name)));
    let text = "It calls Rust, which is taken to be pure and to need one step";
    (!names.is_empty()).then(|| format!("{text}: {}.", names.join(", ")))
}

/// For each entry, its degree if it has one, and which ways to run it tell more than `decide` does.
pub(super) fn of_entries(program: &Program, degrees: &[Degree]) -> Vec<TokenStream> {
    let callers = reversed(&mentions(program));
    let reaching = |is_form: fn(&ExprKind) -> bool| {
        let owners = program.expressions().filter(|(_, expr)| is_form(&expr.kind));
        reachable(&callers, owners.map(|(function, _)| function))
    };
    let pays = reaching(|kind| matches!(kind, ExprKind::Cost(_)));
    let emits = reaching(|kind| matches!(kind, ExprKind::Emit(_)));
    let of_entry = |(position, &entry): (usize, &FunctionId)| {
        let notes = [
            (
                pays[entry],
                "It has costs: `cheapest` gives each result with the least that it costs.",
            ),
            (emits[entry], "It has outputs: `witness` gives those of a cheapest way to a result."),
        ];
        let notes = notes.into_iter().filter(|note| note.0).map(|note| note.1.into());
        paragraphs(notes.chain(degrees.get(position).map(steps)).chain(size(program)))
    };
    program.entries.iter().enumerate().map(of_entry).collect()
}

fn size(program: &Program) -> Option<String> {
    program
        .has_nats()
        .then(|| "The size n of an input counts the value of each `nat` in it.".into())
}

fn steps(degree: &Degree) -> String {
    format!("`decide` takes {degree} steps: {}.", degree.reason)
}

/// The functions that each function mentions, apart from the operands of its tests.
fn mentions(program: &Program) -> Graph<FunctionId> {
    let mut graph: Graph<FunctionId> = program.functions.ids().map(|_| Vec::new()).collect();
    for (function, expr) in program.expressions() {
        if let ExprKind::Call(callee, _) = expr.kind
            && !matches!(program.functions[callee].origin, consfree_ir::Origin::Operand(_))
        {
            graph[function].push(callee);
        }
    }
    graph
}

/// The class and the measures.
fn summary(profile: Profile) -> String {
    let class = match profile.class {
        Some(class) => format!("A cons-free program, proved to be in **{class}**"),
        None => "A program that may build data, and so has no class".to_owned(),
    };
    let properties = [
        (profile.unitary, ", unitary"),
        (profile.deterministic, ", deterministic"),
        (!profile.deterministic, ", non-deterministic"),
        (profile.tail_recursive, ", tail recursive"),
        (profile.primitive_recursive, ", primitive recursive"),
    ];
    let properties: String = properties.iter().filter(|it| it.0).map(|it| it.1).collect();
    let (order, depth) = (profile.data_order, profile.arrow_depth);
    format!("{class}: data order {order}, arrow depth {depth}{properties}.")
}

/// Each text has the leading space of a `///` line, since rustdoc unindents all lines alike.
fn paragraphs(texts: impl IntoIterator<Item = String>) -> TokenStream {
    let texts = texts.into_iter().map(|text| format!(" {text}"));
    quote!(#(#[doc = ""] #[doc = #texts])*)
}
