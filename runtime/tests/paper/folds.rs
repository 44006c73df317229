//! The third row of the overview: a complete problem at each of the ranks 1 and 2, and what `decide`
//! itself promises at rank 1.

use crate::{bits, decide, query};
use consfree::Class;
use consfree_conformance::case;
use consfree_random::Rng;

/// A random circuit as a call, and the output of its last gate.
fn circuit(gates: usize, rng: &mut Rng) -> (String, bool) {
    let (mut texts, mut outputs) = (Vec::new(), Vec::<bool>::new());
    for name in 0..gates {
        let (text, output) = if name < 3 {
            let bit = rng.chance(50);
            (format!("Input {bit}"), bit)
        } else {
            let (a, b) = (name - 1, rng.below(name));
            (format!("Nand {a} {b}"), !(outputs[a] && outputs[b]))
        };
        texts.insert(0, format!("({name}, {text})"));
        outputs.push(output);
    }
    (format!("value [{}] {}", texts.join(", "), gates - 1), outputs[gates - 1])
}

#[test]
fn a_fold_of_rank_1_evaluates_circuits() {
    let (program, mut rng) = (case("fold_circuit").program(), Rng::new(1));
    assert_eq!((program.profile().data_order, program.profile().class), (1, Some(Class::P)));
    for gates in 4..40 {
        let (call, output) = circuit(gates, &mut rng);
        assert_eq!(decide(program, &call), [output.to_string()], "{call}");
    }
}

#[test]
fn decide_takes_polynomial_time_at_rank_1() {
    for size in [50, 100, 200] {
        for (name, call) in [
            ("fold_circuit", circuit(size, &mut Rng::new(2)).0),
            ("fold_doubling", format!("later {}", bits(size))),
        ] {
            let query = query(case(name).program(), &call);
            assert_eq!(
                query.max_steps(size.pow(3) as u64).decide().map(|it| it.len()),
                Ok(1),
                "{name}"
            );
        }
    }
}

/// Whether `clauses` hold under the rest of a prefix, where `true` stands for "every".
fn is_true(prefix: &[bool], values: &[bool], clauses: &[Vec<(usize, bool)>]) -> bool {
    let with = |value| is_true(prefix, &[values, &[value]].concat(), clauses);
    match prefix.get(values.len()) {
        Some(true) => with(false) && with(true),
        Some(false) => with(false) || with(true),
        None => clauses.iter().all(|clause| clause.iter().any(|&(v, sign)| values[v] == sign)),
    }
}

#[test]
fn a_fold_of_rank_2_decides_quantified_formulas() {
    let (program, mut rng) = (case("fold_formula").program(), Rng::new(3));
    assert_eq!((program.profile().data_order, program.profile().class), (2, Some(Class::PSpace)));
    let mut verdicts = [0, 0];
    for variables in (1..=6).cycle().take(48) {
        let prefix = Vec::from_iter((0..variables).map(|_| rng.chance(40)));
        let mut literal = |_| (rng.below(variables), rng.chance(50));
        let clauses =
            Vec::from_iter((0..variables + 1).map(|_| (0..3).map(&mut literal).collect()));
        let quantified = prefix.iter().enumerate();
        let quantified =
            quantified.map(|(v, &it)| format!("({}, {v}),", if it { "Every" } else { "Some" }));
        let call = format!("holds [{}] {clauses:?}", String::from_iter(quantified));
        let truth = is_true(&prefix, &[], &clauses);
        assert_eq!(decide(program, &call), [truth.to_string()], "{call}");
        verdicts[usize::from(truth)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 10), "{verdicts:?}");
}
