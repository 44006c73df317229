//! A job takes about the same steps however it is spelled, and has the results that it had.

use crate::root;
use consfree::__private::{Optimisation, Tuning};
use consfree::{Error, Program, Query, Value};
use consfree_random::Rng;

type Pairs = Vec<(u32, u32)>;

const EDGES: &str = "input edges : [(u32, u32)]; input nodes : [u32];";

/// The query `call`, where each input of `program` is the one of `inputs` with its name.
fn query(program: &Program, inputs: &[(&str, String)], call: &str) -> Query<Value> {
    let is_wanted =
        |name: &str| program.inputs().iter().any(|it| it.starts_with(&format!("{name} :")));
    let inputs = inputs.iter().filter(|it| is_wanted(it.0)).map(|(name, text)| (name, text));
    program.load(inputs).unwrap().call(call).unwrap()
}

fn benchmark(job: &str) -> Program {
    Program::parse_file(root().join(format!("xtask/bench/programs/spellings/{job}.cf"))).unwrap()
}

/// A random graph in which vertex 0 lies on a cycle with much of the rest, and a shop.
fn facts(n: u32) -> Vec<(&'static str, String)> {
    let mut rng = Rng::new(1);
    let mut below = |most: u32| rng.below(most as usize) as u32;
    let mut edges = Pairs::from_iter((0..20).map(|v| (v, (v + 1) % 20)));
    edges.extend((0..2 * n).map(|_| (below(n), below(n))));
    let mut keyed =
        |count, most| format!("{:?}", Pairs::from_iter((0..count).map(|key| (key, below(most)))));
    vec![
        ("nodes", format!("{:?}", Vec::from_iter(0..n))),
        ("edges", format!("{edges:?}")),
        ("customers", keyed(n, 3)),
        ("parts", keyed(n, 3)),
        ("orders", keyed(n, n)),
        ("items", keyed(n, n)),
    ]
}

/// One path, on which no two vertices reach the same others.
fn chain(n: u32) -> Vec<(&'static str, String)> {
    let edges = Pairs::from_iter((1..n).map(|v| (v - 1, v)));
    vec![("nodes", format!("{:?}", Vec::from_iter(0..n))), ("edges", format!("{edges:?}"))]
}

fn steps(query: &Query<Value>) -> u64 {
    let (results, statistics) = query.decide_with_statistics();
    assert!(!results.unwrap().is_empty());
    statistics.steps
}

/// Holds `call` to the results of the plain path, and to steps that grow with the size of `inputs`.
#[track_caller]
fn assert_linear(program: &Program, inputs: fn(u32) -> Vec<(&'static str, String)>, call: &str) {
    let [tiny, small, large] = [60, 400, 1_600].map(|n| query(program, &inputs(n), call));
    let plain = Tuning::default().without(Optimisation::Rewriting).without(Optimisation::Gathering);
    assert_eq!(tiny.decide(), tiny.clone().tuning(plain.without(Optimisation::Filing)).decide());
    let (small, large) = (steps(&small), steps(&large));
    assert!(
        large < 7 * small,
        "{small} steps and then {large}, for `{call}` of\n{}",
        program.plan()
    );
}

#[test]
fn the_spellings_of_the_benchmark_are_linear() {
    for (job, call) in [
        ("unreached", "dead"),
        ("join_where", "bought 1 2"),
        ("join_poor", "bought 1 2"),
        ("tc_right_few", "pairs [0, 1, 2, 3, 4]"),
        ("cc", "labels"),
        ("tc_rel_from", "from 0"),
        ("tc_left_to", "to 0"),
        ("tc_right_to", "to 0"),
    ] {
        assert_linear(&benchmark(job), facts, call);
    }
}

#[test]
fn other_spellings_of_a_lookup_are_linear() {
    for text in [
        "f = let v <- nodes in let (a, b) = each edges in if v == a then b else fail;",
        "f = let v <- nodes in let edge <- edges in let (a, b) = edge in if a != v then fail else b;",
        "f = let v <- nodes in let w <- nodes in if member (v, w) edges then w else fail;",
        "f = let v <- nodes in if all!(let (a, _) <- edges in a != v) then v else fail;",
        "f = let v <- nodes in if linked v 7 then fail else v;
         linked v w = let (a, b) <- edges in a == v && b == w;",
        "pub f : (u32, int); f = let v <- nodes in (v, count!((a, _) <- edges, a == v));",
        "pub f : int; f = let v <- nodes in sum!(b = next v, b);
         next v = let (a, b) <- edges in if a == v then b else fail;",
    ] {
        assert_linear(
            &Program::parse(&format!("#![as_written] {text} {EDGES}")).unwrap(),
            facts,
            "f",
        );
    }
}

#[test]
fn right_recursion_is_linear_from_several_callers() {
    let reach = "reach v = choose v (let (^v, w) <- edges in reach w);";
    for text in
        ["f = let v <- [0, 1, 2, 3] in (v, reach v);", "f = let v <- nodes in (v, max!(reach v));"]
    {
        let program = Program::parse(&format!("{text} {reach} {EDGES}")).unwrap();
        assert_linear(&program, chain, "f");
        assert_linear(&program, facts, "f");
    }
}

#[test]
fn listing_the_users_of_a_document_takes_no_step_for_other_facts() {
    let program = benchmark("users_of_doc");
    let steps = [1_000, 8_000].map(|strangers| {
        let others = |kind: &str| {
            String::from_iter(
                (0..strangers / 4).map(|i| format!(r#"("{kind}{}", "x{i}"),"#, i / 2)),
            )
        };
        let users = String::from_iter((0..strangers / 4).map(|i| format!(r#""x{i}","#)));
        let inputs = [
            ("users", format!(r#"[{users} "ada", "bo", "cy"]"#)),
            ("documents", "[]".into()),
            (
                "members",
                format!(r#"[{} ("staff", "ops"), ("ops", "staff"), ("ops", "bo")]"#, others("g")),
            ),
            ("parents", format!(r#"[{} ("plan", "home")]"#, others("d"))),
            ("viewers", format!(r#"[{} ("plan", "ada"), ("home", "staff")]"#, others("d"))),
        ];
        let query = query(&program, &inputs, r#"audience "plan""#);
        assert_eq!(format!("{:?}", query.decide().unwrap()), r#"["ada", "bo"]"#);
        steps(&query)
    });
    assert!(steps[0] == steps[1] && steps[0] < 50, "{steps:?}");
}

#[test]
fn a_product_of_a_few_rows_runs_as_it_is_written() {
    let text =
        "input members : [(u32, u32)]; input parents : [(u32, u32)]; input grants : [(u32, u32)];
        pub may : u32 -> u32 -> bool;
        may user doc = let (^user, group) <- members in let (^doc, folder) <- parents in
            let (^group, ^folder) <- grants in true;";
    let grants = format!("{:?}", Pairs::from_iter((0..2_000).map(|folder| (5, folder))));
    let inputs =
        [("members", "[(1, 5)]".into()), ("parents", "[(2, 900)]".into()), ("grants", grants)];
    assert!(steps(&query(&Program::parse(text).unwrap(), &inputs, "may 1 2")) < 20);
}

#[test]
fn arithmetic_runs_on_just_the_values_that_it_is_written_for() {
    let inputs = [("edges", "[(1, 0), (2, 5), (2, 2)]".into()), ("nodes", "[2]".into())];
    let run = |body: &str| {
        let text = format!("pub f : u32 -> int; f v = {body}; {EDGES}");
        let results = query(&Program::parse(&text).unwrap(), &inputs, "f 2").decide();
        results.map(|it| format!("{it:?}")).map_err(|it| matches!(it, Error::Arithmetic { .. }))
    };
    let quotients = Ok("[2, 5]".into());
    assert_eq!(run("let (a, b) <- edges in if a == v then 10 / b else fail"), quotients);
    assert_eq!(
        run("let (a, b) <- edges in let c <- nodes in if a == c then 10 / b else fail"),
        quotients
    );
    assert_eq!(
        run("let (a, b) <- edges in let q = 10 / b in if a == v then q else fail"),
        Err(true)
    );
    assert_eq!(
        run("let (a, b) <- edges in if a == v then int b else let _ = 10 / b in fail"),
        Err(true)
    );
}

#[test]
fn an_explanation_speaks_of_the_program_as_it_is_written() {
    let (program, inputs) = (benchmark("tc_left_to"), chain(4));
    assert!(program.plan().contains("// index: edges, by part 2\npath_fb :"), "{}", program.plan());
    let query = query(&program, &inputs, "to 3");
    let derivation = query.explain(&query.decide().unwrap()[0]).unwrap().unwrap();
    assert_eq!(derivation.check(), Ok(()));
    let text = derivation.to_string();
    assert!(text.contains("path 0") && !text.contains("path_fb"), "{text}");
}

#[test]
fn a_check_from_one_user_does_not_start_from_a_large_group() {
    let source = "input edges : [(u32, u32)];
        pub is_in : u32 -> u32 -> bool;
        is_in who group = any!(group_of who == group);
        group_of who = let (^who, group) <- edges in choose group (group_of group);";
    let program = Program::parse(source).unwrap();
    let [few, many] = [100, 10_000].map(|users| {
        let edges = Pairs::from_iter((2..users).map(|user| (user, 1)).chain([(1, 0)]));
        steps(&query(&program, &[("edges", format!("{edges:?}"))], "is_in 2 0"))
    });
    assert_eq!(few, many);
}
