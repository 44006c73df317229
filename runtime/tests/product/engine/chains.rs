//! Long chains through each form, with each tuning, on a small stack.

use crate::on_a_small_stack;
use consfree::__private::Strategy;
use consfree::{Program, Query, Value};
use consfree_random::tunings;

/// A frame of 64 bytes for each link would overflow the stack.
const LINKS: u32 = 5_000;

const SOURCE: &str = "
    input next : [(u32, u32)];
    pub far : u32 -> u32;
    far v = choose (if has!(let (^v, _) <- next in ()) then fail else v)
        (let (^v, w) <- next in cost!(1, emit!(w, far w)));
    pub back : u32 -> ();
    back v = choose (let (^v, w) <- next in let () = back w in cost!(1, emit!(v, ())))
        (if has!(lookup v next) then fail else ());
    pub wins : u32 -> bool;
    wins v = any!(let (^v, w) <- next in !wins w);
    pub circles : u32 -> bool;
    circles v = any!(choose (let (^v, w) <- next in circles w) (circles 0));
    pub draws : u32 -> bool;
    draws v = any!(choose (let (^v, w) <- next in !draws w) (!has!(lookup v next) && !draws 0));
    pub least : u32 -> u32;
    least v = min!(choose v (let (^v, w) <- next in least w));
    pub joined : u32 -> bool;
    joined v = let (_, ^v) = path in true;
    path = choose (0, 0) (let (a, b) = path in let (^b, c) <- next in (a, c));
    pub marked : u32 -> bool;
    marked v = mark next empty v;
    mark [] S v = S v;
    mark ((a, _) :: rest) S v = mark rest (insert a S) v;
    pub nested : [char] -> [char];
    nested ('(' :: s) = let ')' :: rest = nested s in rest;
    nested s = s;
";

fn in_each_tuning(call: &str, check: impl Fn(&Query<Value>) + Send + 'static) {
    let call = call.to_owned();
    on_a_small_stack(move || {
        let links = format!("{:?}", Vec::from_iter((0..LINKS).map(|v| (v, v + 1))));
        let program = Program::parse(SOURCE).unwrap().load([("next", &*links)]).unwrap();
        let query = program.call(&call).unwrap();
        check(&query);
        check(&query.clone().strategy(Strategy::Tables));
        for (_, tuning) in tunings() {
            // Without its indexes a run is quadratic, so it goes only as far as these steps allow.
            let tuned = query.clone().tuning(tuning);
            if tuned.clone().max_steps(60 * u64::from(LINKS)).decide().is_ok() {
                check(&tuned);
            }
        }
    });
}

fn assert_results(call: &str, expected: &'static str) {
    in_each_tuning(call, move |query| {
        assert_eq!(format!("{:?}", query.decide().unwrap()), expected)
    });
}

#[test]
fn costs_and_outputs() {
    for (call, first) in [("far 0", 1), ("back 0", LINKS - 1)] {
        in_each_tuning(call, move |query| {
            let [(result, cost)] = &query.cheapest().unwrap()[..] else { panic!("not one result") };
            let outputs = query.witness(result).unwrap().unwrap();
            assert_eq!((*cost, outputs.len()), (LINKS.into(), LINKS as usize));
            assert_eq!(outputs[0].to_string(), first.to_string());
        });
    }
}

#[test]
fn tests_inside_tests() {
    assert_results("wins 1", "[true]");
    assert_results("least 0", "[0]");
}

#[test]
fn tests_on_one_long_cycle() {
    assert_results("circles 0", "[false]");
    assert_results("draws 0", "[]");
}

#[test]
fn joins_sets_and_recognisers() {
    assert_results(&format!("joined {LINKS}"), "[true]");
    assert_results("marked 0", "[true]");
    let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(LINKS as usize));
    assert_results(&format!("nested \"{open}{close}!\""), "[\"!\"]");
}
