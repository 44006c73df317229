//! A printed program parses back to one with the same meaning.

use crate::{AS_WRITTEN, decide, parse, query};
use consfree_conformance::{CASES, Expectation};

#[test]
fn every_case_survives_printing() {
    for case in CASES {
        let (program, text) = (case.program(), case.program().to_string());
        let printed = case.load(&parse(&text));
        assert_eq!(printed.entries(), program.entries(), "{text}");
        assert_eq!(printed.profile().data_order, program.profile().data_order, "{text}");
        assert_eq!(printed.to_string(), text);
        for Expectation { call, results } in case.expectations() {
            if program.profile().class.is_some() {
                assert_eq!(decide(&printed, call), results, "{text}");
            } else {
                let run = |it| query(it, call).evaluate().unwrap().map(|value| value.to_string());
                assert_eq!(run(&printed), run(program), "{text}");
            }
        }
    }
}

#[test]
fn printing_keeps_the_text_of_a_tidy_program() {
    let source = r#"data Tree = Leaf | Node Tree i8 [(char,)];

pub r#if : Tree -> [char] -> (Tree, [char], ());
r#if (Node t (-3) [c]) ('a' :: rest) = (Node t (-3) [c], 'a' :: rest, ());
r#if (Leaf | Node _ ((-9)..=0) _) "\"\n" = (Leaf, "é\\", ());

wide : u64 -> (bool -> bool) -> bool;
wide n F = !F (n < 3) && (n == 18446744073709551615u64 || !(!F true));
"#;
    assert_eq!(parse(source).to_string(), [AS_WRITTEN, source].concat());
}

#[test]
fn generated_and_shadowed_names_stay_apart() {
    let program = parse(
        "counter c = poly(1, 1);
         pub f : [bool] -> (bool, bool, bool);
         f cs = let lambda = c_seed cs in let cs = (|x| x != lambda) true in
             let c_zero = cs in (c_zero, lambda, c.zero [] (c.seed []));
         c_seed cs = c.zero cs (c.seed cs);",
    );
    assert_eq!(decide(&parse(&program.to_string()), "f [true]"), ["(true, false, true)"]);
}

#[test]
fn the_forms_beyond_the_paper_print_as_they_are_written() {
    let source = "input roads : [(u8, u8, u16)];
input input : u8;

pub travel : u8 -> u8;
travel v = choose v (let (^v, w, length) <- roads in cost!(length, emit!((w, 7u8), travel w)));

pub tests : u8 -> (bool, bool, bool);
tests v = (any!(travel v == input), all!(travel v != v), !has!(let (_, ^v, _) <- roads in ()));

pub bounds : u8 -> (u8, u8);
bounds v = cost!(1, cost!(2u8, (min!(travel v), max!(let w = travel v in min!(travel w)))));
";
    assert_eq!(parse(source).to_string(), [AS_WRITTEN, source].concat());
}

#[test]
fn deeply_nested_tests_print_on_a_small_stack() {
    let source =
        format!("pub f : bool -> bool;\nf x =\n    {}x{};\n", "any!(".repeat(100), ")".repeat(100));
    let program = parse(&source);
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    assert_eq!(
        thread.spawn(move || program.to_string()).unwrap().join().unwrap(),
        [AS_WRITTEN, &source].concat()
    );
}
