//! Large programs compile up to each stated limit, and are refused just past it.

mod support;

use consfree_compiler::{Kind, check, compile_text};
use support::{accepted, assert_refused, joined, nested};

/// Asserts that `program` compiles at the size `limit`, and is refused with `words` at the next.
#[track_caller]
fn assert_limit(limit: usize, words: &str, program: impl Fn(usize) -> String) {
    accepted(&program(limit));
    assert_refused(&program(limit + 1), Kind::Restriction, words);
}

fn variables(count: usize, separator: &str) -> String {
    joined(count, separator, |index| format!("x{index}"))
}

#[test]
fn long_programs_and_long_chains_compile() {
    let calls = joined(2000, "\n", |n| format!("f{n} x = f{} x;", n + 1));
    accepted(&format!("{calls} f2000 x = x;"));
    accepted(&joined(2000, "\n", |n| format!("f {n} = {};", n + 1)));
    accepted(&format!("f x = match x {{ {} }};", joined(2000, ", ", |n| format!("{n} => x"))));
    accepted(&format!("f = [{}];", joined(10_000, ", ", |n| n.to_string())));
    accepted(&format!("f = {} :: [];", joined(10_000, " :: ", |n| n.to_string())));
    accepted(&format!("f ({0}) = {0};", variables(10_000, " :: ")));
    accepted(&format!("f x = {};", joined(10_000, " || ", |n| format!("x != {n} && x != 0"))));
    let aliases = joined(2000, "\n", |n| format!("type T{n} = T{};", n + 1));
    accepted(&format!("{aliases} type T2000 = u8;"));
}

#[test]
fn nesting_is_limited() {
    assert_limit(256, "brackets", |n| format!("f x = {};", nested(n, "(", "x", ")")));
    assert_limit(399, "expressions", |n| {
        format!("f x = {};", nested(n, "if x then x else ", "x", ""))
    });
    assert_limit(399, "expressions", |n| format!("f x = {};", nested(n, "let x = x in ", "x", "")));
    assert_limit(399, "expressions", |n| format!("f x = {};", nested(n, "!", "x", "")));
    assert_limit(170, "this body", |n| format!("f x = {};", nested(n, "x || x && f (", "x", ")")));
    assert_limit(127, "this pattern", |n| {
        format!("data N = S N; f {} = x;", nested(n, "(S ", "x", ")"))
    });
}

#[test]
fn widths_are_limited() {
    assert_limit(100_000, "too many items", |n| format!("f = \"{}\";", "a".repeat(n)));
    assert_limit(64, "too many patterns", |n| format!("f {} = x0;", variables(n, " ")));
    assert_limit(64, "too many patterns", |n| {
        format!("f = true; g = |{}| x0;", variables(n, ", "))
    });
    assert_limit(64, "too many fields", |n| format!("data T = C{};", " u8".repeat(n)));
    assert_limit(64, "too many parts", |n| format!("f = true; g ({}) = x0;", variables(n, ", ")));
    assert_limit(12, "a tuple in an entry", |n| format!("f ({}) = x0;", variables(n, ", ")));
    assert_limit(12, "a tuple in a field", |n| format!("data T = C [({})];", "u8,".repeat(n)));
    assert_limit(48, "outer variables", |n| {
        format!("f {} = (|_| {}) 0;", variables(n, " "), variables(n, " && "))
    });
}

#[test]
fn counters_are_limited() {
    assert_limit(10_000, "factor", |n| format!("counter c = poly({n}, 1);"));
    assert_limit(32, "degree", |n| format!("counter c = poly(1, {n});"));
    assert_limit(32, "nested", |n| {
        format!("counter c = {};", nested(n, "psi(", "poly(1, 32)", ")"))
    });
    assert_limit(32, "nested", |n| {
        let steps = joined(n - 1, " ", |n| format!("counter c{} = exp(c{n});", n + 1));
        format!("counter c0 = exp(poly(1, 1)); {steps}")
    });
    let ring = joined(100, " ", |n| format!("counter c{n} = exp(c{});", (n + 1) % 100));
    assert!(compile_text(&ring).is_err());
}

#[test]
fn types_that_double_are_refused_once() {
    let lets = joined(200, " ", |n| format!("let x{} = (x{n}, x{n}) in", n + 1));
    let aliases = joined(200, " ", |n| format!("type T{} = (T{n}, T{n});", n + 1));
    let upward = joined(200, " ", |n| format!("g{n} x = g{} (x, x);", n + 1));
    let downward = joined(200, " ", |n| format!("g{n} (x, y) = g{0} x && g{0} y;", n + 1));
    for text in [
        format!("f x0 = {lets} x200 == x200;"),
        format!("type T0 = u8; {aliases}"),
        format!("f = true; {upward} g200 x = true;"),
        format!("f = true; {downward} g200 x = true;"),
        format!("f x = {} x;", "(|i| i) ".repeat(200)),
    ] {
        assert_refused(&text, Kind::Restriction, "the type here is too large");
    }
}

#[test]
fn sorts_are_limited_to_what_rust_can_lay_out() {
    let chain = |fields: usize, length: usize| {
        let link =
            |n: usize| format!("data T{0} = C{0}{1};", n + 1, format!(" T{n}").repeat(fields));
        format!("data T0 = C0 u8; {}", joined(length, " ", link))
    };
    assert_limit(60, "nested too deeply", |length| chain(1, length));
    assert_limit(12, "too many scalars", |length| chain(2, length));
}

#[test]
fn cycles_of_sorts_are_limited_to_what_rust_can_drop() {
    let ring = |name: &str, length: usize, field: &str| {
        joined(length, " ", |n| {
            let next = field.replace('_', &format!("{name}{}", (n + 1) % length));
            format!("data {name}{n} = {name}{n} {next};")
        })
    };
    assert_limit(60, "its cycle has 61 sorts", |length| ring("T", length, "_"));
    assert_limit(40, "123 levels", |length| ring("T", length, "[_]"));
    assert_limit(30, "124 levels", |length| ring("T", length, "[(u8, _)]"));
    assert_limit(30, "recursion of `T0`", |length| ring("T", length, "_ U0") + &ring("U", 30, "_"));
}

#[test]
fn a_million_brackets_or_operators_are_refused() {
    for open in ["(", "[", "{"] {
        assert_refused(
            &open.repeat(1_000_000),
            Kind::Restriction,
            "brackets are nested too deeply",
        );
    }
    assert_refused(&format!("f x = {}x;", "!".repeat(1_000_000)), Kind::Restriction, "nested");
    assert_refused(&format!("f = {};", "9".repeat(1_000_000)), Kind::Syntax, "64 bits");
    assert_refused(&" ".repeat(5 << 20), Kind::Restriction, "too many bytes");
    assert_eq!(compile_text(&"f = ;".repeat(10_000)).unwrap_err().len(), 100);
}

/// The deepest programs of each shape, within the limits or not.
fn deepest_programs() -> Vec<String> {
    let shapes = [
        ("(", ")"),
        ("[", "]"),
        ("x || x && x == !f (", ")"),
        ("x || x && x == x :: match x { x => ", "}"),
        ("(|x| ", ") x"),
        ("x + x * -(", ")"),
        ("x + ", ""),
        ("sum!(y <- x..x - ", ", y)"),
        ("x || x && x == x :: if x then x else ", ""),
        ("x || x && x == let x = x in ", ""),
    ];
    let bodies = shapes.iter().flat_map(|(open, close)| {
        [133, 199, 254, 399, 5000]
            .map(|depth| format!("f x = {};", nested(depth, open, "x", close)))
    });
    let pattern = format!("data N = S N; f {} = true;", nested(254, "(_ | _ :: S ", "_", ")"));
    bodies.chain([pattern, format!("type T = {};", nested(254, "(u8 -> ", "u8", ")"))]).collect()
}

#[test]
fn text_needs_little_of_the_callers_stack() {
    let compile_all =
        || deepest_programs().iter().filter_map(|text| compile_text(text).ok()).collect::<Vec<_>>();
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(compile_all);
    assert!(!thread.unwrap().join().unwrap().is_empty());
}

#[test]
fn the_macro_needs_half_of_the_stack_that_rustc_has() {
    let check_all = || {
        let modules = deepest_programs().into_iter().map(|text| format!("mod m {{ {text} }}"));
        modules.filter(|module| check(module.parse().unwrap()).diagnostics.is_empty()).count()
    };
    let thread = std::thread::Builder::new().stack_size(4 << 20).spawn(check_all);
    assert!(thread.unwrap().join().unwrap() > 0);
}
