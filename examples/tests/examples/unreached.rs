//! The lint over syn's tree.

use crate::UNREACHED;
use crate::running::{check, file, run};

/// The names that the lint reports for `source`.
fn reported(source: &str) -> Vec<String> {
    let (code, text) = run(UNREACHED, &[&file(source)]);
    assert_eq!(code, i32::from(!text.is_empty()), "{text}");
    text.lines().map(|line| line.split('`').nth(1).unwrap().to_owned()).collect()
}

#[test]
fn a_use_is_found_in_every_kind_of_expression() {
    let places = [
        "[F()]",
        "x = F()",
        "async { F() }",
        "F().await",
        "1 + F()",
        "{ F() }",
        "loop { break F() }",
        "g(F)",
        "F() as u8",
        "|| F()",
        "const { F() }",
        "F().x",
        "for _ in F() {}",
        "for _ in x { F() }",
        "if F() {}",
        "if x { F() }",
        "if x {} else { F() }",
        "x[F()]",
        "if let _ = F() {}",
        "m!(F())",
        "m! { F() }",
        "match F() {}",
        "match x { _ if F() => 1 }",
        "match x { _ => F() }",
        "x.m(F)",
        "F().m()",
        "(self::F())",
        "..F()",
        "&raw const *F()",
        "&F()",
        "[0; F()]",
        "return F()",
        "S { x: F() }",
        "S { ..F() }",
        "F()?",
        "(1, F())",
        "unsafe { F() }",
        "while F() {}",
        "while x { F() }",
        "let x = F()",
        "let [] = x else { F() }",
        "fn g() { F() }",
    ];
    let function = |(n, place): (usize, &&str)| {
        format!("fn f{n}() {{}} pub fn p{n}() {{ {}; }}\n", place.replace('F', &format!("f{n}")))
    };
    let source = String::from_iter(places.iter().enumerate().map(function));
    assert_eq!(reported(&format!("{source} fn f() {{ f0() }}")), ["f"]);
}

#[test]
fn other_items_and_attributes_reach_functions() {
    let source = "
        fn a() {} fn b() {} fn c() {} fn d() {} fn e() {} fn main() {}
        impl S { fn m() { a() } }
        trait T { fn m() { b() } }
        static X: fn() = c;
        pub use self::{d as renamed};
        mod inner { pub(crate) fn open() { super::e() } fn closed() {} #[test] fn tested() {} }
        /// A comment reaches nothing.
        #[inline] fn idle() { idle() }";
    assert_eq!(reported(source), ["closed", "idle"]);
    assert_eq!(reported(""), [""; 0]);
    check(UNREACHED, &[&file("fn f( {")], 2, "is not Rust");
}
