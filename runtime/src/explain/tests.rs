//! The checker must refuse every small change to a derivation.

use super::{Derivation, Reason, Rule, Step, StepId};
use crate::{CancelToken, Error};

crate::consfree! {
    #[crate_path(crate)]
    mod sample {
        pub ends : [u8] -> (bool, [u8]);
        ends xs = let rest = skip (|x| x < 3) xs in (rest == [9], rest);
        skip Small [] = [];
        skip Small (x :: xs) = if Small x then choose (skip (|y| Small y && y != x) xs) xs else fail;
        skip Small other = other;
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
