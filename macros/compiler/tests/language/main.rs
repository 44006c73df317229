//! Odd but legal programs, and what lowering makes of them.

mod forms;
mod generics;
mod mistakes;
#[path = "../support/mod.rs"]
mod support;

use consfree_compiler::{Kind, compile_text};
use consfree_ir::{ExprKind, IntType, Origin, Pattern, Scalar, Type, Types, VariableId};
use support::{accepted, assert_refused, function, refused};

#[test]
fn odd_programs_are_legal() {
    for text in [
        "data Alone = Alone;",
        ";; f = true;;",
        "f as loop Self self super crate = as && loop && Self && self && super && crate;",
        "f data type counter machine include = data || type || counter || machine || include;",
        "f = r#if && r#data; r#if = true; r#data = false;",
        "f = data; data : bool; r#data = true;",
        "f = fn true; fn x = x; use = true; let_ = true;",
        "größe δ = δ;",
        "type Self = bool; pub f : Self; f = self; self = true;",
        "data T = | T T | bool; pub f : T; f = T bool;",
        "data Option = None | Some Vec; data Vec = core; pub f : Option; f = Some core;",
        "counter f = poly(1, 1); type f = f.Num; pub f : [bool] -> f; f cs = f.seed cs;",
        "f x = (x == -7, [-1, 2], (), (x,), ((x)));",
        "f (-7)..=(-2) = true; f (-9..=-8 | 0x10 | 0b1 | 1_000) = true;",
        "f = (18446744073709551615u64, -9223372036854775808i64, b'\\xff', '\\u{1F600}', '\\'');",
        "f = (r#\"a\"b\"#, br\"\\\", \"a\\\n  b\"); /* a /* nested */ comment */ //// plain",
        "data T = T u8 | U; f (T a :: T b :: U :: _) = a == b;",
        "data tag = A | B; f (tag :: A :: _) = tag;",
        "f x = match x {};",
        "f x = match x { | 1 | 2 => true, _ => false, } && !match x { _ => true };",
        "f x = x && if x then x else let y = x in y || !!y;",
        "f x = (|a, (b, _)| |c| a && b && c) x (x, x) x;",
        "f x = fail x x;",
        "f f = f; g g = let g = g in g;",
        "f x = (g x) x; g a b = a && b;",
        "pub f : bool -> bool; f = g; g x = x;",
        "type Test = u8 -> bool; pub f : u8 -> Test; f x y = x < y;",
        "f x y = (x :: y) == [] ; #![allow_cons]",
        "f\nx\n=\nx\n;\ng = f\ntrue;",
    ] {
        accepted(text);
    }
}

#[test]
fn a_text_without_tokens_is_no_program() {
    let message = "the program is empty\nhelp: write a clause, such as `f x = !x;`";
    assert_refused(" // Nothing.\n", Kind::Syntax, message);
}

#[test]
fn a_name_is_the_same_composed_or_not() {
    let program = accepted("pub f : bool; f = caf\u{e9}; cafe\u{301} = true;");
    assert_eq!(program.functions.last().unwrap().name, "caf\u{e9}");
    assert_refused("f a\u{200e} = a;", Kind::Syntax, "U+200E");
}

#[test]
fn unconstrained_types_are_bool_and_i32() {
    let program = accepted("f x = (x, 7, []);");
    let (parameters, result) = program.signature(program.entries[0]);
    let parts: Vec<_> =
        program.types.parts(result).iter().map(|&ty| program.types[ty].clone()).collect();
    assert_eq!(parameters, [Types::BOOL]);
    assert_eq!(parts, [Type::Bool, Type::Int(IntType::I32), Type::List(Types::BOOL)]);
}

#[test]
fn the_order_of_items_does_not_change_the_types() {
    let items = ["pub f : [u8] -> bool;", "f xs = g xs;", "g (x :: _) = h x;", "h y = y == 1;"];
    for turn in 0..items.len() {
        let mut items = items;
        items.rotate_left(turn);
        let program = accepted(&items.concat());
        let (parameters, _) = program.types.split(function(&program, "h").ty, 1);
        assert_eq!(program.types[parameters[0]], Type::Int(IntType::U8));
    }
}

#[test]
fn the_entry_is_the_first_clause_unless_one_is_marked() {
    let entries = |text| {
        let program = accepted(text);
        program.entries.iter().map(|&id| program.functions[id].name.clone()).collect::<Vec<_>>()
    };
    assert_eq!(entries("counter c = poly(1, 1); g : bool; f = true; g = f;"), ["f"]);
    assert_eq!(entries("f = true; g = f; h = f; pub h : bool; pub g : bool;"), ["h", "g"]);
    assert_eq!(entries("machine m clock poly(1, 1) {}"), ["m"]);
    assert_eq!(entries("machine m clock poly(1, 1) {} f cs = !m cs;"), ["f"]);
}

#[test]
fn a_body_may_repeat_any_part_of_a_pattern() {
    for text in [
        "f (a :: b :: rest) = (b :: rest, a :: b :: rest, a :: (b :: rest));",
        "f [a, b] = ([b], b :: [], a :: [b]);",
        "f (a :: [b]) = [a, b];",
        "f (_ :: b :: rest) = b :: rest;",
        "f ('a' :: 'b' :: rest) = 'b' :: rest;",
        "f (c :: \"bc\") = [c, 'b', 'c'];",
        "f ((a, [b]) :: rest) = ((a, [b]) :: rest, [b]);",
        "f xs = match xs { y :: ys => y :: ys };",
        "f xs = let y :: ys = xs in (|_| |_| y :: ys) 1 2;",
        "f (x :: xs) = let ys = xs in x :: xs;",
        "data T = L | N T T; f (N (N a L) _) = N a L;",
    ] {
        accepted(text);
    }
}

#[test]
fn a_body_may_build_nothing_else() {
    for text in [
        "f (a :: b :: rest) = a :: rest;",
        "f [a, b] = [a];",
        "f [a, b] = [b, a];",
        "f (_ :: xs) = true :: xs;",
        "f ('a'..='a' :: xs) = 'a' :: xs;",
        "f (x :: xs) = (|x| x :: xs) true;",
        "f (x :: xs) = match xs { xs => x :: xs };",
        "f (x :: xs) = x :: x :: xs;",
        "f = 1 :: k; k = [2];",
        "f = [!true];",
        "pub f : [(u8, u8)] -> [(u8, i8)]; f [(x, 1)] = [(x, 1)];",
        "data T = A T | B T; f (A x) = B x;",
    ] {
        assert_refused(text, Kind::Cons, "builds a new");
    }
}

#[test]
fn a_repeated_tail_becomes_an_alias() {
    let program = accepted("f (a :: b :: rest) = b :: rest;");
    let clause = &function(&program, "f").clauses[0];
    let variable = |id| Pattern::Variable(VariableId(id));
    let tail = Pattern::List(vec![variable(2)], Some(variable(3).into()));
    let alias = Pattern::Alias(VariableId(1), tail.into());
    assert_eq!(clause.patterns, [Pattern::List(vec![variable(0)], Some(alias.into()))]);
    assert_eq!(clause.body.kind, ExprKind::Variable(VariableId(1)));
}

#[test]
fn a_lambda_holds_only_its_free_variables() {
    let program = accepted("f a b c = g (|x| g (|y| x == b && y) b) a; g F z = F z;");
    let outer = function(&program, "|x| g (|y| x == b && y) b");
    assert_eq!((&outer.origin, outer.arity), (&Origin::Lambda { captures: 1 }, 2));
    assert_eq!(function(&program, "|y| x == b && y").origin, Origin::Lambda { captures: 2 });
}

#[test]
fn negation_takes_the_whole_application() {
    let program = accepted("f x = !f x == x;");
    let ExprKind::Compare(_, operands) = &function(&program, "f").clauses[0].body.kind else {
        panic!("`==` should be outermost");
    };
    let ExprKind::If(parts) = &operands[0].kind else { panic!("`!` should be next") };
    assert!(matches!(&parts[0].kind, ExprKind::Call(_, arguments) if arguments.len() == 1));
    assert_eq!(parts[1].kind, ExprKind::Scalar(Scalar(0)));
}

#[test]
fn generated_clauses_meet_no_name_of_the_users() {
    accepted(
        "data Trap = cs | i | k | t | p | F | G | x | xs | rest | d0 | state | symbol | bit | next;
         counter c = exp(psi(poly(2, 2))); counter same = c; counter m = poly(1, 1);
         pub machine m clock same { start _ => match L if; if true => start R start; }
         pub machine r#match clock m {}
         before = true;",
    );
}

#[test]
fn each_mistake_gives_one_error_and_all_are_given() {
    let text = "f x = x ^ 1;\ng = unknown f;\nh x = x && 'a';\ni x = [x];\nj x x = f (g (h x));";
    let errors = compile_text(text).unwrap_err();
    let found: Vec<_> =
        errors.iter().map(|error| (error.location.as_ref().unwrap().line, error.kind)).collect();
    assert_eq!(
        found,
        [(1, Kind::Syntax), (2, Kind::Name), (3, Kind::Type), (4, Kind::Cons), (5, Kind::Form)]
    );
}

#[test]
fn what_depends_on_a_mistake_adds_no_error() {
    for (text, kind) in [
        ("data T = A | B 7; pub f : T -> T -> T; f A A = B 1;", Kind::Syntax),
        ("type T = Nope; pub f : T -> [T]; f 'a' = [1];", Kind::Name),
        ("counter c = poly(0, 1); counter d = exp(c); f cs = d.zero cs (c.seed cs);", Kind::Form),
        ("include \"no such file\"; pub f : T -> T -> bool; f A A = g (B x);", Kind::Restriction),
        ("data T = L | N T T; pub f : T -> bool; f N l r = f l; f L = true;", Kind::Form),
        ("f x = let g y = y in g x;", Kind::Name),
        ("f x = let y = x; y;\ng = f true;", Kind::Syntax),
        ("pub f : [u8]; f = ['a', 'b', 'c'];", Kind::Type),
        ("pub f : [u8] -> [u8]; f (x :: xs) = xs :: x;", Kind::Type),
        ("f true = true; f = g; f false = true; g x = x;", Kind::Form),
    ] {
        assert_eq!(refused(text).kind, kind, "{text}");
    }
}
