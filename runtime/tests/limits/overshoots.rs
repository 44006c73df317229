//! Programs that do much in one step, or hand back much.

use crate::alone;
use crate::ways::Way;
use consfree::__private::Strategy;
use consfree::{Error, Program};

const BYTES: usize = 1 << 20;

/// Runs `call` in each of the `ways`, which must all hit a limit, and keep to their bounds.
#[track_caller]
fn assert_stops(source: &str, call: &str, result: &str, ways: &[Way]) {
    alone(|| {
        let query = Program::parse(source).unwrap().call(call).unwrap().max_steps(200_000);
        let result = query.parse_result(result).unwrap();
        for query in [query.clone().strategy(Strategy::Tables), query] {
            for way in ways {
                match way.run_watched(&query, &result, BYTES).unwrap() {
                    Err(Error::MemoryLimit { .. } | Error::StepLimit { .. }) => {}
                    outcome => panic!("{way:?} hits no limit: {:?}", outcome.err()),
                }
            }
        }
    });
}

#[test]
fn a_wide_choice() {
    let operands = String::from_iter((0..256).map(|n| format!(" {n}")));
    let source = format!("pub main : u8 -> u8; main x = main (choose{operands});");
    assert_stops(&source, "main 0", "0", &[Way::Evaluate]);
}

#[test]
fn many_memos_with_wide_keys() {
    let calls = String::from_iter((0..50).map(|n| format!(" && f{n} a b")));
    let function =
        |n| format!("f{n} (x :: a) (y :: b) = choose (f{n} a (y :: b)) (f{n} (x :: a) b) true;\n");
    let source = format!(
        "pub main : [char] -> [char] -> bool;
         main a b = go (last a) (last b) && f0 a b;
         last [x] = [x]; last (_ :: xs) = last xs;
         go a b = true{calls}; {}",
        String::from_iter((0..50).map(function)),
    );
    let call = format!("main {:?} {:?}", "a".repeat(4_000), "b".repeat(4_000));
    assert_stops(&source, &call, "false", &[Way::Decide, Way::Cheapest, Way::Explain]);
}

#[test]
fn a_set_whose_rows_each_read_many_cells_of_another() {
    let source = "pub main : [u8] -> bool;
        main keys = search keys (|k| k == 0);
        search keys S = choose (!any S keys && fail) (let k <- keys in search keys (mix keys k S));
        mix keys k S j = (j == k) != odd keys j S;
        odd [] j S = false;
        odd (k :: keys) j S = (k != j && S k) != odd keys j S;";
    let call = format!("main {:?}", Vec::from_iter(0..40));
    assert_stops(source, &call, "true", &[Way::Decide, Way::Accepts, Way::Cheapest]);
}

#[test]
fn a_guard_that_reads_many_cells_for_each_item() {
    let source = "pub main : [u8] -> bool;
        main keys = search keys (|_| false);
        search keys S = let k <- keys in apart keys k S && search keys (insert k S);
        apart [] k S = true;
        apart (j :: keys) k S = (j != k && j > 3 || !S j) && apart keys k S;";
    let call = format!("main {:?}", Vec::from_iter(0..200));
    assert_stops(source, &call, "true", &[Way::Decide, Way::Accepts, Way::Cheapest]);
}

#[test]
fn a_witness_of_exponential_length() {
    let source = "pub twice : [u8] -> ();
        twice [] = emit!(true, ());
        twice (_ :: xs) = let () = twice xs in twice xs;";
    for depth in [30, 70] {
        assert_stops(source, &format!("twice {:?}", vec![0; depth]), "()", &[Way::Witness]);
    }
}

#[test]
fn a_witness_that_is_too_long_names_the_limit_that_it_would_pass() {
    alone(|| {
        let source = "pub twice : [u8] -> ();
            twice [] = emit!((), ());
            twice (_ :: xs) = let () = twice xs in twice xs;";
        let query = Program::parse(source).unwrap().call(&format!("twice {:?}", [0; 70])).unwrap();
        let unit = query.parse_result("()").unwrap();
        assert_eq!(query.witness(&unit), Err(Error::Capacity));
        assert!(matches!(query.max_steps(9_000).witness(&unit), Err(Error::StepLimit { .. })));
    });
}

#[test]
fn more_results_than_fit() {
    let source = "pub pairs : [u16] -> (u16, u16); pairs xs = (each xs, each xs);";
    let call = format!("pairs {:?}", Vec::from_iter(0..400));
    assert_stops(source, &call, "(0, 0)", &[Way::Decide, Way::Cheapest]);
}

#[test]
fn a_test_that_would_be_false_in_the_end() {
    let source = "pub absent : [u16] -> bool;
        absent xs = !any!(let a <- xs in let b <- xs in let c <- xs in a < b && b < c && c < a);";
    assert_stops(source, &format!("absent {:?}", Vec::from_iter(0..400)), "true", &Way::ALL);
}
