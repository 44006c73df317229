//! What a refutation says. The random programs hold each stop against the reference.

use consfree::{Error, Program, Query, Reason, Refutation, Value};

fn query(text: &str, inputs: &[(&str, &str)], call: &str) -> Query<Value> {
    let program = Program::parse(text).unwrap();
    let program =
        if inputs.is_empty() { program } else { program.load(inputs.iter().copied()).unwrap() };
    program.call(call).unwrap()
}

fn refute(query: &Query<Value>, result: &str) -> Refutation {
    query.why_not(&query.parse_result(result).unwrap()).unwrap().unwrap()
}

const DRIVE: &str = r#"input owners : [([char], u8)]; input groups : [([char], [char])];
    input admins : [[char]];
    pub may : [char] -> u8 -> bool;
    may user doc = (member user admins || any!(owns user doc)) && !any!(banned user);
    owns user doc = let (owner, ^doc) <- owners in owner == user;
    banned user = let (^user, group) <- groups in group == "banned";"#;

#[test]
fn a_denial_names_the_missing_row_or_the_exclusion() {
    let inputs = [
        ("owners", r#"[("bo", 1), ("eve", 2)]"#),
        ("groups", r#"[("eve", "ops"), ("eve", "banned")]"#),
        ("admins", r#"["ada"]"#),
    ];
    let why = |call| refute(&query(DRIVE, &inputs, call), "true").to_string();
    let expected = r#"may "cy" 1 is not true
  line 4: no row of admins matches "cy"
  line 4: any!(owns user doc) where user = "cy", doc = 1 is false
    line 4: owns "cy" 1 is not true
      line 5: "bo" == "cy" is false"#;
    assert_eq!(why(r#"may "cy" 1"#), expected);
    assert!(why(r#"may "cy" 3"#).ends_with("line 5: no row of owners matches (_, 3)"));
    let expected = r#"  line 4: any!(banned user) where user = "eve" is true
    banned "eve" => true
      groups has ("eve", "banned")"#;
    assert!(why(r#"may "eve" 2"#).ends_with(expected), "{}", why(r#"may "eve" 2"#));
}

const GRAPH: &str = "input edges : [(u32, u32)];
    pub reach : u32 -> u32; reach a = choose a (let (^a, b) <- edges in reach b);
    pub far : u32 -> bool; far a = any!(reach a == 99999);
    pub wins : u32 -> bool; wins a = any!(let (^a, b) <- edges in !wins b);";

fn ring(length: u32, call: &str) -> Query<Value> {
    let edges = Vec::from_iter((0..length).map(|at| (at, (at + 1) % length)));
    query(GRAPH, &[("edges", &format!("{edges:?}"))], call)
}

#[test]
fn a_cycle_is_a_stop_and_so_is_an_undecided_test() {
    let text = refute(&ring(2, "reach 0"), "7").to_string();
    assert!(text.contains("it gives 1") && text.ends_with("only leads back to reach 0"), "{text}");
    let refutation = refute(&ring(2, "wins 0"), "true");
    assert!(
        matches!(refutation.stops()[0].reason, Reason::Test { holds: None, .. }),
        "{refutation}"
    );
}

#[test]
fn a_large_refutation_is_folded_and_takes_linear_steps() {
    for (call, result) in [("reach 0", "99999"), ("far 0", "true")] {
        let refutation = refute(&ring(3_000, call).max_steps(60_000), result);
        let text = refutation.to_string();
        assert!(refutation.is_complete() && text.lines().count() < 12, "{text}");
        assert!(text.contains("more like it]"), "{text}");
    }
    let cut = ring(3_000, "reach 0").max_steps(8_000);
    assert!(matches!(
        cut.why_not(&cut.parse_result("99999").unwrap()),
        Err(Error::StepLimit { .. })
    ));
}

#[test]
fn a_search_among_endless_closures_gives_up_and_says_so() {
    let text = "pub f : u8 -> bool; f x = grow (|y| y == 0) x;
        grow S x = choose (S x) (grow (|y| S y) x);";
    let refutation = refute(&query(text, &[], "f 1"), "true");
    assert!(!refutation.is_complete() && refutation.to_string().contains("too many ways"));
}

#[test]
fn the_furthest_stop_may_lie_in_a_call_that_has_a_result() {
    let text = "pub sum : [char] -> bool; sum s = terms s == \"\";
        terms s = let rest = term s in choose rest (let '+' :: more = rest in terms more);
        term ('n' :: s) = s;
        term ('(' :: s) = let ')' :: rest = terms s in rest;";
    let at = |call| {
        let refutation = refute(&query(text, &[], call), "true");
        let furthest = refutation.furthest().unwrap();
        (furthest.position, furthest.patterns.join(" "))
    };
    assert_eq!(at(r#"sum "n+(n+)""#), (5, "'n' '('".into()));
    assert_eq!(at(r#"sum "n+(n+n""#), (6, "')' '+'".into()));
}

#[test]
fn numbers_have_their_stops() {
    let text = "pub down : nat -> nat; down n = down (n - 1);
        pub big : [u8] -> bool; big xs = any!(choose true (1 / int (head xs) > 0)) && count!(_ <- xs) > 1;";
    let refutation = query(text, &[], "down 2").why_none().unwrap().unwrap();
    assert!(matches!(refutation.stops()[0].reason, Reason::OutOfRange), "{refutation}");
    assert!(refute(&query(text, &[], "big [1]"), "true").to_string().ends_with("1 > 1 is false"));
}
