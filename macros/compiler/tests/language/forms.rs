//! Inputs, draws, pins, tests, costs and outputs.

use crate::support::{accepted, assert_refused, function};
use consfree_compiler::Kind;
use consfree_ir::{Aggregate, Class, ExprKind, IntType, Origin, Type};

#[test]
fn their_words_stay_ordinary_names() {
    for text in [
        "input x = x; f = input true;",
        "pub input : bool -> bool; input input = input;",
        "f any all has min max cost emit = any && all != (has) && min < (max) && cost && emit;",
        "any x = x; f = any!(any true) && any (!(true));",
        "data Inputs = Loaded; data Loaded = Inputs; pub f : Inputs; f = Loaded;",
        "input input : u8; type Inputs = u8; pub Loaded : Inputs; Loaded = input;",
    ] {
        accepted(text);
    }
}

#[test]
fn an_arrow_is_a_draw_only_after_the_pattern_of_a_let() {
    let body = |text| function(&accepted(text), "f").clauses[0].body.kind.clone();
    assert!(matches!(body("f x = x<-1;"), ExprKind::Compare(..)));
    assert!(matches!(body("f x = let y = x<-1 in y;"), ExprKind::Match(..)));
    assert!(matches!(body("f xs = let y<-xs in y<-1; g = true;"), ExprKind::Draw(..)));
}

#[test]
fn a_pin_names_what_is_outside_its_pattern() {
    for text in [
        "f v ps = let (v, ^v) <- ps in v;",
        "f v ps = let (^v | 0, ^v) = ps in (|_| let [^v] = [1] in v) ();",
        "data T = T u8 u8; f v ts = let T ^v w <- ts in T v w;",
        "f x xs = let [^x] = xs in [x];",
        "input a : u8; input b : char; f ps = let (^a, ^b, ^a) <- ps in true;",
        "input a : u8; g<T> : [(u8, T)] -> T; g ps = let (^a, x) <- ps in x; f = g [(1, 'x')];",
    ] {
        accepted(text);
    }
}

#[test]
fn a_pinned_pattern_is_repeated_only_where_it_has_matched() {
    for text in [
        "f x xs = choose (let [^x] = xs in xs) [x];",
        "f x xs = let [^x] = [x] in xs;",
        "f x xs = let ([^x] | []) = xs in [x];",
    ] {
        assert_refused(text, Kind::Cons, "builds a new");
    }
}

#[test]
fn an_operand_is_a_function_of_its_outer_variables() {
    let program = accepted("f a b xs = max!(let (^b, y) <- xs in if any!(y == a) then y else 0);");
    let outer = program.functions.last().unwrap();
    let parameters = outer.clauses[0].patterns.len();
    assert_eq!((&outer.origin, parameters), (&Origin::Operand(Aggregate::Max), 3));
    let inner = function(&program, "any!(y == a)");
    assert_eq!((&inner.origin, inner.arity), (&Origin::Operand(Aggregate::Any), 2));
}

#[test]
fn draws_and_tests_choose_and_only_a_test_ends_tail_position() {
    let measured = |text| {
        let profile = accepted(text).profile;
        (profile.deterministic, profile.tail_recursive, profile.class.unwrap())
    };
    assert_eq!(measured("f (_ :: xs) = cost!(1, emit!(2, f xs));"), (true, true, Class::L));
    assert_eq!(measured("f (_ :: xs) = cost!(f xs, 1);"), (true, false, Class::L));
    assert_eq!(measured("f x xs = let y <- xs in f y xs;"), (false, true, Class::NL));
    assert_eq!(measured("f x = has!(g x); g x = g x;"), (false, true, Class::NL));
    assert_eq!(measured("f x = any!(f x);"), (false, false, Class::P));
    assert_eq!(accepted("f = has!(g); g x = !x;").profile.data_order, 1);
}

#[test]
fn a_weight_is_a_u64_unless_something_says_otherwise() {
    let weight = |text| {
        let program = accepted(text);
        let ExprKind::Cost(operands) = &function(&program, "f").clauses[0].body.kind else {
            panic!("`cost!` should be outermost");
        };
        program.types[operands[0].ty].clone()
    };
    assert_eq!(weight("f = cost!(5000000000, ());"), Type::Int(IntType::U64));
    assert_eq!(weight("f w = cost!(w, ());"), Type::Int(IntType::U64));
    assert_eq!(weight("f w = cost!(w, ()); g = f 1u8;"), Type::Int(IntType::U8));
}

#[test]
fn a_table_reaches_no_cost_except_through_a_test() {
    let walk = |closure: &str, rest: &str| {
        format!(
            "f xs = walk xs empty; walk (x :: xs) S = S x || walk xs ({closure}); {rest}
             pay y = cost!(1, y);"
        )
    };
    accepted(&walk("|y| any!(pay y) || S y", ""));
    accepted(&walk("insert (pay x) S", ""));
    accepted("f x = apply pay x; apply F x = F x; pay y = cost!(1, y);");
    for (closure, rest) in [
        ("|y| pay y || S y", ""),
        ("choose pay (insert x S)", ""),
        ("|y| apply (|_| pay y) || S y", "apply F = F 'c';"),
        ("|y| later () 'c' || S y", "later () = |_| pay true;"),
    ] {
        assert_refused(&walk(closure, rest), Kind::Restriction, "can reach this `cost!`");
    }
}
