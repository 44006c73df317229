//! The checker must refuse every small change to a derivation.

use super::{Derivation, Reason, Rule, Step, StepId};
use crate::budget::Budget;
use crate::data::terms::{Term, TermBuilder};
use crate::{CancelToken, Error};

consfree::consfree! {
    #[crate_path(crate)]
    mod sample {
        pub ends : [u8] -> (bool, [u8]);
        ends xs = let rest = skip (|x| x < 3) xs in (rest == [9], rest);
        skip Small [] = [];
        skip Small (x :: xs) = if Small x then choose (skip (|y| Small y && y != x) xs) xs else fail;
    }
}

fn derivation() -> Derivation {
    sample::ends([1, 2, 9]).explain(&(true, vec![9])).unwrap().unwrap()
}

/// Whether the checker refuses each step that `tamper` changes. There must be such a step.
fn always_caught(tamper: impl Fn(&mut Step, StepId, &Derivation) -> Option<()>) -> bool {
    let honest = derivation();
    let verdicts = honest.steps.ids().filter_map(|id| {
        let mut forged = honest.clone();
        tamper(&mut forged.steps[id], id, &honest).map(|()| forged.check().is_err())
    });
    verdicts.reduce(|a, b| a && b) == Some(true)
}

#[test]
fn an_honest_derivation_passes_and_reads_in_the_users_names() {
    assert_eq!(derivation().check(), Ok(()));
    let expected = "\
ends [1, 2, 9] => (true, [9])  (clause 1)
  skip (|x| x < 3) [1, 2, 9] => [9]  (clause 2, choice 1 of 2)
    (|x| x < 3) 1 => true
    skip (|y| Small y && y != x where Small = (|x| x < 3), x = 1) [2, 9] => [9]  (clause 2, choice 2 of 2)
      (|y| Small y && y != x where Small = (|x| x < 3), x = 1) 2 => true
        (|x| x < 3) 2 => true";
    assert_eq!(derivation().to_string(), expected);
}

#[test]
fn a_wrong_result_clause_or_call_is_caught() {
    assert!(always_caught(|step, _, _| {
        step.result = step.call;
        Some(())
    }));
    assert!(always_caught(|step, _, _| {
        let Rule::Clause(clause) = &mut step.rule else { return None };
        *clause += 1;
        Some(())
    }));
    assert!(always_caught(|step, id, honest| {
        step.call = honest.steps[StepId(id.0.checked_sub(2)?)].call;
        Some(())
    }));
}

#[test]
fn a_missing_extra_or_circular_reason_is_caught() {
    assert!(always_caught(|step, _, _| step.reasons.pop().map(drop)));
    assert!(always_caught(|step, _, _| {
        step.reasons.push(Reason::Call(StepId(0)));
        Some(())
    }));
    assert!(always_caught(|step, id, _| step.reasons.first_mut().map(|it| *it = Reason::Call(id))));
}

#[test]
fn another_choice_is_caught() {
    for change in [1, 2] {
        assert!(always_caught(|step, _, _| {
            step.reasons
                .iter_mut()
                .find_map(|reason| match reason {
                    Reason::Choice { taken, .. } => Some(taken),
                    Reason::Call(_) | Reason::Draw { .. } => None,
                })
                .map(|taken| *taken ^= change)
        }));
    }
}

#[test]
fn explaining_obeys_the_limits() {
    let (query, token) = (sample::ends([1, 2, 9]), CancelToken::new());
    token.cancel();
    assert_eq!(query.cancel_on(&token).explain(&(true, vec![9])).unwrap_err(), Error::Cancelled);
}

consfree::consfree! {
    #[crate_path(crate)]
    mod relations {
        pub spare : [u8] -> [u8] -> (u8, u8);
        spare xs ys = let x <- xs in if any!(x == each ys) then fail else (x, min!(each ys));
    }
}

/// The derivation of `(2, 1)`, in which 2 is drawn and is not among the `ys`.
fn with_tests(ys: &[u8]) -> Derivation {
    relations::spare([1, 2], ys).explain(&(2, 1)).unwrap().unwrap()
}

fn find(derivation: &Derivation, start: &str) -> StepId {
    let mut steps = derivation.steps.enumerate();
    steps.find(|(_, step)| derivation.claim(step).starts_with(start)).unwrap().0
}

#[test]
fn a_draw_of_what_is_not_there_is_caught() {
    for wrong in [0, 2, u32::MAX] {
        let mut forged = with_tests(&[1]);
        let spare = find(&forged, "spare");
        let Reason::Draw { position, .. } = &mut forged.steps[spare].reasons[0] else { panic!() };
        *position = wrong;
        assert!(forged.check().unwrap_err().to_string().contains("the drawn item"));
    }
}

#[test]
fn a_false_test_is_decided_afresh() {
    let mut forged = with_tests(&[1]);
    assert_eq!(forged.check(), Ok(()));
    let (test, spare) = (find(&forged, "any!"), find(&forged, "spare"));
    let &[xs, ys] = forged.terms.children(forged.steps[spare].call) else { panic!() };
    // The same claim about the list that does have the item.
    let (call, budget) = (forged.steps[test].call, Budget::start(&Default::default()));
    let mut terms = TermBuilder::resume(forged.terms, &budget);
    let swap = |&argument: &Term| if argument == ys { xs } else { argument };
    let arguments = Vec::from_iter(terms.children(call).iter().map(swap));
    forged.steps[test].call = terms.make(terms.ty(call), terms.head(call), &arguments);
    forged.terms = terms.finish();
    assert!(forged.check().unwrap_err().to_string().ends_with("the test has another result"));
}

#[test]
fn a_result_of_the_operand_that_is_not_the_least_is_caught() {
    let mut forged = with_tests(&[3, 1]);
    let (least, each) = (find(&forged, "min!"), find(&forged, "each [3, 1]"));
    // A right derivation of 3, from the first item.
    let list = forged.terms.children(forged.steps[each].call)[0];
    let three = forged.terms.children(list)[0];
    forged.steps[each].reasons = vec![Reason::Choice { taken: 0, of: 2 }];
    (forged.steps[each].result, forged.steps[least].result) = (three, three);
    assert!(forged.check().unwrap_err().to_string().ends_with("the test has another result"));
}

#[test]
fn only_a_test_may_be_a_bare_leaf() {
    assert!(always_caught(|step, _, _| {
        (step.rule, step.reasons) = (Rule::Refuted, Vec::new());
        Some(())
    }));
}
