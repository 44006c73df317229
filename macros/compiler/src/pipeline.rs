//! The stages in order. Each goes on after an error, up to lowering, so all mistakes show at once.

use crate::classify::Proof;
use crate::diagnostic::{Diagnostic, Kind, Location};
use crate::errors::{Error, Errors};
use crate::expand::{self, Expanded, Search};
use crate::exports::{self, Exports};
use crate::folds::Folds;
use crate::infer::Typing;
use crate::measure::Measures;
use crate::module::{Checked, Module};
use crate::say;
use crate::syntax::{self, Attributes, Demand};
use crate::tokens::{Provenance, Sources, Span, file};
use crate::{
    cons_free, degree, infer, lower, mistakes, parse, resolve, resolved, restrictions, rewrite,
    specialise,
};
use consfree_ir::{Program, Types};
use proc_macro2::{Ident, TokenStream, TokenTree};
use std::path::Path;

/// Checks the input of `consfree!`. Includes are relative to `CARGO_MANIFEST_DIR`.
pub fn check(input: TokenStream) -> Checked {
    let (mut sources, mut stray) = (Sources::default(), Errors::default());
    let tokens = sources.add_stream(input).map_err(|error| stray.push(error)).unwrap_or_default();
    let written = parse::modules(&sources, tokens, &mut stray);
    let search =
        Search::Manifest(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into());
    let mut checked = Checked { modules: Vec::new(), diagnostics: stray.into_reports(&sources) };
    for (module, mut errors) in written {
        let module = check_module(&mut sources, module, &search, &mut errors);
        let first = checked.diagnostics.len();
        checked.diagnostics.extend(errors.into_reports(&sources));
        let errors = first..checked.diagnostics.len();
        checked.modules.extend(module.map(|module| Module { errors, ..module }));
    }
    checked
}

/// What the compiler makes of a text or a file.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// The program, or every mistake in it, in source order.
    pub program: Result<Program, Vec<Diagnostic>>,
    /// What compiles, but may not be what was meant, in source order.
    pub warnings: Vec<Diagnostic>,
}

impl Compiled {
    fn refused(kind: Kind, message: String, location: Option<Location>) -> Self {
        Self { program: Err(vec![Diagnostic { kind, message, location }]), warnings: Vec::new() }
    }
}

/// Compiles the inside of one `mod`, to a program called `program`. It reads no file, so an
/// `include` is an error.
pub fn check_text(text: &str) -> Compiled {
    on_large_stack(|| compile(text, None))
}

/// Compiles a file that holds the inside of one `mod`, to a program named after the file. Includes
/// are relative to the file.
pub fn check_file(path: &Path) -> Compiled {
    match file::read(path) {
        Ok(text) => on_large_stack(|| compile(&text, Some(path))),
        Err(reason) => Compiled::refused(
            Kind::Name,
            say::cannot_read(path.display(), reason).to_string(),
            None,
        ),
    }
}

/// [`check_text`] without the warnings.
///
/// # Errors
/// Every mistake in the text, in source order.
pub fn compile_text(text: &str) -> Result<Program, Vec<Diagnostic>> {
    check_text(text).program
}

/// [`check_file`] without the warnings.
///
/// # Errors
/// Why the file cannot be read, or every mistake in it.
pub fn compile_file(path: &Path) -> Result<Program, Vec<Diagnostic>> {
    check_file(path).program
}

/// What the stages make of one module.
struct Outcome {
    expanded: Expanded,
    types: Types,
    exports: Exports,
    warnings: Errors,
    /// The further errors on a target whose pointers have 32 bits.
    narrow_errors: Errors,
    program: Option<Program>,
}

fn run(
    sources: &mut Sources,
    name: &str,
    body: syntax::Body,
    search: &Search,
    errors: &mut Errors,
) -> Outcome {
    let mut warnings = Errors::default();
    let expanded = expand::expand(sources, body, search, errors, &mut warnings);
    let mut resolved = resolve::resolve(sources, &expanded, errors);
    let (mut typing, copies) = infer::infer(sources, &resolved, errors);
    specialise::specialise(sources, &mut resolved, &mut typing, &copies, errors);
    let sources = &*sources;
    let narrow_errors = infer::demands::check(sources, &resolved, &typing, errors);
    let exports = exports::exports(sources, &resolved, &typing, errors);
    let program = prove(sources, name, &expanded.attributes, &resolved, &typing, errors);
    let types = program.as_ref().map_or(&*typing.types, |program| &program.types).clone();
    if errors.is_empty() && !expanded.attributes.as_written {
        mistakes::check(sources, &expanded, &resolved, &typing, errors);
    }
    let program = program.filter(|_| errors.is_empty());
    Outcome { expanded, types, exports, warnings, narrow_errors, program }
}

/// The stages after inference. There is a program unless there is an error.
fn prove(
    sources: &Sources,
    name: &str,
    attributes: &Attributes,
    resolved: &resolved::Program,
    typing: &Typing,
    errors: &mut Errors,
) -> Option<Program> {
    let is_cons_free = !attributes.allow_cons;
    let repeats = is_cons_free.then(|| cons_free::check(sources, resolved, typing, errors));
    restrictions::check_tests(sources, resolved, typing, is_cons_free, errors);
    if is_cons_free {
        crate::computed::check(sources, resolved, typing, errors);
    }
    let is_well_formed = errors.is_empty();
    let measures = Measures::of(sources, resolved, typing);
    let folds = Folds::of(sources, resolved, typing, &measures);
    let (mut classes, mut exponents) = (Vec::new(), Vec::new());
    for &(demand, span) in &attributes.demands {
        match demand {
            Demand::Class(class) if is_cons_free => classes.push((class, span)),
            Demand::Class(_) => errors.push(classless(span)),
            Demand::Degree(most) if is_cons_free => exponents.push((most, span)),
            Demand::Degree(_) => errors.push(degree::unbounded(span)),
            Demand::PrimitiveRecursive => folds.enforce(span, errors),
            _ => measures.enforce(demand, span, errors),
        }
    }
    if !is_well_formed {
        return None;
    }
    let errors_before = errors.len();
    let mut lowered =
        lower::lower(sources, name, resolved, typing, &repeats.unwrap_or_default(), errors);
    let mut profile = measures.profile;
    profile.primitive_recursive = folds.rank().is_some();
    let is_within_limits = errors.len() == errors_before && !errors.is_full();
    if is_cons_free {
        restrictions::check_effects(sources, &lowered, typing, errors);
        let proof = Proof::of(sources, &lowered, typing, &measures).with_folds(&folds);
        classes.iter().for_each(|&(class, span)| proof.enforce(class, span, errors));
        profile.class = Some(proof.class);
        if is_within_limits {
            if let Some(rewritten) = rewrite::rewrite(&lowered.program) {
                lowered.program = rewritten;
            }
            let degrees = degree::of_entries(&lowered.program);
            for demand in exponents {
                degree::enforce(
                    sources,
                    degrees.as_deref(),
                    proof.nesting.as_ref(),
                    demand,
                    errors,
                );
            }
            profile.degree = degrees.as_deref().map(consfree_ir::degree::exponent);
        }
    }
    errors.is_empty().then_some(Program { profile, ..lowered.program })
}

fn classless(attribute: Span) -> Error {
    Error::new(Kind::Restriction, attribute, say::no_class_under_allow_cons())
        .note(say::classes_need_no_building())
}

fn check_module(
    sources: &mut Sources,
    module: syntax::Module,
    search: &Search,
    errors: &mut Errors,
) -> Option<Module> {
    let syntax::Module { name, visibility, body } = module;
    let Outcome { expanded, types, exports, warnings, narrow_errors, program } =
        run(sources, &name.text, body, search, errors);
    let Some(ident) = exports::ident(sources, &name) else {
        errors.push(exports::unspellable("a module", &name));
        return None;
    };
    let visibility = visibility.into_iter().flat_map(|span| {
        let keyword = TokenTree::from(Ident::new("pub", sources.unlinted_span(span.first)));
        let restriction = sources.rust_group(span.first + 1).filter(|_| span.first < span.last);
        [keyword].into_iter().chain(restriction.cloned().map(TokenTree::from))
    });
    let crate_path = expanded.attributes.crate_path.and_then(|open| sources.rust_group(open));
    Some(Module {
        ident,
        visibility: visibility.collect(),
        attributes: exports::attributes(sources, &expanded.attributes.passed_on),
        crate_path: crate_path.map(proc_macro2::Group::stream),
        included: expanded.included,
        types,
        sorts: exports.sorts,
        aliases: exports.aliases,
        inputs: exports.inputs,
        output: exports.output,
        entries: exports.entries,
        externs: exports.externs,
        errors: 0..0,
        narrow_errors: narrow_errors.into_reports(sources),
        warnings: warnings.into_reports(sources),
        program,
    })
}

fn compile(text: &str, path: Option<&Path>) -> Compiled {
    let (mut sources, mut errors) = (Sources::default(), Errors::default());
    let tokens = sources.add_text(text, Provenance::Written { file: path, included_at: None });
    let (program, warnings) = match tokens {
        Ok(tokens) if tokens.is_empty() => {
            let location = Location { file: path.map(Into::into), line: 1, column: 1 };
            let message = format!("{}\nhelp: {}", say::empty_program(), say::write_a_clause());
            return Compiled::refused(Kind::Syntax, message, Some(location));
        }
        Ok(tokens) => {
            let body = parse::body(&sources, tokens, &mut errors);
            let name = path
                .and_then(Path::file_stem)
                .map_or("program".into(), |stem| stem.to_string_lossy());
            let search = path.map_or(Search::Nowhere, |path| Search::Nearby(path.into()));
            let outcome = run(&mut sources, &name, body, &search, &mut errors);
            if usize::BITS < 64 && outcome.program.is_some() {
                errors = outcome.narrow_errors;
            }
            (outcome.program.filter(|_| errors.is_empty()), outcome.warnings)
        }
        Err(error) => {
            errors.push(error);
            (None, Errors::default())
        }
    };
    let diagnostics = |found: Errors| {
        Vec::from_iter(found.into_reports(&sources).into_iter().map(|report| report.diagnostic))
    };
    Compiled {
        program: program.ok_or_else(|| diagnostics(errors)),
        warnings: diagnostics(warnings),
    }
}

/// Runs `work` on a stack that holds the deepest program within the limits, whatever the caller's.
fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    const STACK_BYTES: usize = 32 << 20;
    // Inside a procedural macro, only rustc's own thread may make tokens.
    if proc_macro::is_available() {
        return work();
    }
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
