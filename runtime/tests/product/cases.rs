//! Every case gives exactly its results and its profile, by every route.

use consfree::__private::Strategy;
use consfree::{Error, Profile, Program, Query, Value};
use consfree_conformance::{Case, Expectation, Witness, case, shown, with_case_names};

macro_rules! tests {
    ($($name:ident)*) => {$(
        mod $name {
            #[test]
            fn through_the_macro() {
                let case = super::case(stringify!($name));
                super::check(case, case.program());
                super::check_explanations(case);
            }

            #[test]
            fn parsed_at_run_time() {
                let case = super::case(stringify!($name));
                super::check(case, &case.load(&consfree::Program::parse(case.source).unwrap()));
            }
        }
    )*};
}

with_case_names!(tests);

/// Plain evaluation and plain closures need not end, so they get this many steps.
const PATIENCE: u64 = 20_000;

fn check(case: &Case, program: &Program) {
    let Profile { data_order, arrow_depth, unitary, deterministic, class, .. } =
        program.profile().to_owned();
    if let Some(expected) = case.profile() {
        let measures = format!("data_order={data_order} arrow_depth={arrow_depth}");
        assert_eq!(format!("{measures} unitary={unitary} deterministic={deterministic}"), expected);
    }
    assert_eq!(class.is_none(), case.source.contains("#![allow_cons]"));
    let stated = usize::from(case.profile().is_some()) + program.inputs().len();
    let read = stated + case.expectations().len() + case.witnesses().len() + case.errors().len();
    assert!(read > stated && read == case.source.matches("//@").count(), "a line is not read");
    check_costs(case, program);
    for (call, kind) in case.errors() {
        for query in ways(program, call) {
            let found = format!("{:?}", query.decide());
            assert!(found.starts_with(&format!("Err({kind} ")), "{call} gives {found}");
        }
    }
    for Expectation { call, results } in case.expectations() {
        let query = || program.call(call).unwrap();
        if class.is_some() {
            check_decision(query, call, &results);
        } else {
            assert_eq!(shown(query().evaluate().unwrap().as_slice()), results, "{call}");
            assert_eq!(query().decide(), Err(Error::NotConsFree));
        }
    }
}

/// The call under each tuning and each strategy that always ends.
fn ways(program: &Program, call: &str) -> Vec<Query<Value>> {
    let query = program.call(call).unwrap();
    let tuned = consfree_random::tunings().map(|(_, tuning)| query.clone().tuning(tuning));
    tuned.chain([query.clone().strategy(Strategy::Tables), query.clone()]).collect()
}

fn check_costs(case: &Case, program: &Program) {
    let ways = |call| ways(program, call);
    for Expectation { call, results } in case.least_costs() {
        for query in ways(call) {
            let show = |(result, cost)| format!("({result}, {cost})");
            let mut found = Vec::from_iter(query.cheapest().unwrap().into_iter().map(show));
            found.sort();
            assert_eq!(found, results, "{call}");
        }
    }
    for Witness { call, result, outputs } in case.witnesses() {
        // A list of characters is written as a text.
        let letters = |text: &str| format!("{:?}", Vec::from_iter(text.chars()));
        let text = outputs.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let outputs = text.map_or(outputs.to_owned(), letters);
        for query in ways(call) {
            let found = query.witness(&query.parse_result(result).unwrap()).unwrap().unwrap();
            assert_eq!(format!("{found:?}"), outputs, "{call} for {result}");
        }
    }
}

fn check_decision(query: impl Fn() -> Query<Value>, call: &str, results: &[&str]) {
    let decided = query().decide().unwrap();
    assert_eq!(shown(&decided), results, "{call}");
    assert!(decided.is_sorted(), "{call}");
    assert_eq!(query().strategy(Strategy::Tables).decide().unwrap(), decided, "{call} by tables");
    match query().strategy(Strategy::Closures).max_steps(PATIENCE).decide() {
        Err(Error::StepLimit { .. }) => {}
        found => assert_eq!(found.as_ref(), Ok(&decided), "{call} by closures"),
    }
    match query().max_steps(PATIENCE).evaluate() {
        Err(Error::StepLimit { .. }) => {}
        Ok(Some(one)) => assert!(decided.contains(&one), "{call} evaluates to {one}"),
        found => assert_eq!((found, results), (Ok(None), &[][..]), "{call}"),
    }
    match query().accepts() {
        Err(Error::NotBoolean { .. }) => assert!(decided.iter().all(|it| it.as_bool().is_none())),
        Err(Error::Undecided) => {
            let undecided = query().decide_with_statistics().1.undecided;
            assert!(undecided > 0 && !results.contains(&"true"), "{call}");
        }
        found => assert_eq!(found, Ok(results.contains(&"true")), "{call}"),
    }
}

/// Each result has a derivation that checks, and what only other calls of the entry give has none.
fn check_explanations(case: &Case) {
    if case.program().profile().class.is_none() {
        return;
    }
    let runs =
        Vec::from_iter(case.expectations().into_iter().map(|Expectation { call, .. }| {
            let query = case.program().call(call).unwrap();
            (call, query.decide().unwrap(), query)
        }));
    for (call, results, query) in &runs {
        let same_entry =
            runs.iter().filter(|run| run.0.split(' ').next() == call.split(' ').next());
        let stranger = same_entry.flat_map(|run| &run.1).find(|value| !results.contains(value));
        for value in results.iter().chain(stranger) {
            let checked = query.explain(value).unwrap().map(|found| found.check().unwrap());
            assert_eq!(checked.is_some(), results.contains(value), "{call} => {value}");
        }
    }
}

/// The macro meets these programs in the tests of its messages.
#[test]
fn parsing_refuses_each_marked_program_at_its_marks() {
    let files = std::fs::read_dir(crate::root().join("ui-tests/cases")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let programs = Vec::from_iter(paths.filter(|path| path.extension() == Some("rs".as_ref())));
    assert!(!programs.is_empty());
    for path in programs {
        let text = std::fs::read_to_string(&path).unwrap();
        let (_, inside) = text.split_once("mod program {").unwrap();
        let (inside, _) = inside.rsplit_once("    }\n}").unwrap();
        let marks = (1..)
            .zip(inside.lines())
            .filter_map(|(line, text)| Some((Some(line), text.split_once("//~ ")?.1.to_owned())));
        let Err(Error::Parse { diagnostics, .. }) = Program::parse(inside) else {
            panic!("{} is not refused", path.display());
        };
        let found = diagnostics.iter().map(|it| {
            (it.location.as_ref().map(|place| place.line), format!("{:?}", it.kind).to_lowercase())
        });
        assert_eq!(Vec::from_iter(found), Vec::from_iter(marks), "{}", path.display());
    }
}

#[test]
fn answers_do_not_depend_on_the_order_of_items_or_of_queries() {
    let case = case("growing_closures");
    let reversed = Vec::from_iter(case.source.lines().rev()).join("\n");
    let program = Program::parse(&reversed).unwrap();
    let expectations = case.expectations();
    for Expectation { call, results } in expectations.iter().rev().chain(&expectations) {
        assert_eq!(crate::results(&program, call), *results);
    }
}
