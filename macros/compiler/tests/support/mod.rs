//! What the compiler's tests share.
#![allow(dead_code, reason = "each test file uses some of the helpers")]

mod invariants;

pub use invariants::assert_invariants;

use consfree_compiler::{Diagnostic, Kind, compile_text};
use consfree_ir::{Function, Program};

/// The program for `text`, which must compile and keep the promises of `consfree_ir`.
#[track_caller]
pub fn accepted(text: &str) -> Program {
    let program = compile_text(text).unwrap_or_else(|errors| panic!("{}", lines(&errors)));
    assert_invariants(&program);
    assert_invariants(&program.rewritten());
    program
}

/// The one error in `text`.
#[track_caller]
pub fn refused(text: &str) -> Diagnostic {
    let mut errors = compile_text(text).expect_err("the program should be refused");
    assert_eq!(errors.len(), 1, "{}", lines(&errors));
    errors.remove(0)
}

/// Asserts that `text` has one error, of `kind`, whose message has `words` in it.
#[track_caller]
pub fn assert_refused(text: &str, kind: Kind, words: &str) {
    let error = refused(text);
    assert!(error.kind == kind && error.message.contains(words), "{error}");
}

pub fn function<'a>(program: &'a Program, name: &str) -> &'a Function {
    program.functions.iter().find(|function| function.name == name).expect("no such function")
}

/// `part` for each number below `count`, with `separator` between.
pub fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// `core` inside `depth` pairs of `open` and `close`.
pub fn nested(depth: usize, open: &str, core: &str, close: &str) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

fn lines(errors: &[Diagnostic]) -> String {
    joined(errors.len(), "\n", |index| errors[index].to_string())
}
