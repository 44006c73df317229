//! Decides a formula in a DIMACS or QDIMACS file.
//!
//! An assignment cannot be a list that grows, so it is a function: it says which literals are false.

mod dimacs;

use consfree_examples::{Answer, Arguments, Outcome, Usage, read_text, run, watched};
use consfree_files::say;
use dimacs::Formula;
use qbf::Quantifier;
use std::process::ExitCode;

consfree::consfree! {
    #[class(EXP)]
    mod qbf {
        data Quantifier = Exists | ForAll;

        // A variable, and the value that makes the literal true.
        type Literal = (u32, bool);

        /// Whether every clause holds under the quantifiers, outermost first.
        pub holds : [(Quantifier, u32)] -> [[Literal]] -> bool;
        holds prefix clauses = play prefix clauses (|literal| false);

        play prefix clauses False = !refuted clauses False && match prefix {
            [] => true,
            (Exists, v) :: rest =>
                play rest clauses (assign v true False) || play rest clauses (assign v false False),
            (ForAll, v) :: rest =>
                play rest clauses (assign v true False) && play rest clauses (assign v false False),
        };
        assign v value False (w, sign) = if v == w then sign != value else False (w, sign);

        refuted [] False = false;
        refuted (clause :: clauses) False = all False clause || refuted clauses False;
        all False [] = true;
        all False (literal :: literals) = False literal && all False literals;
    }
}

const USAGE: Usage = Usage {
    name: "sat",
    about: "Decides a formula in DIMACS CNF or QDIMACS. `-` is standard input.",
    operands: "FILE",
    options: &[
        ("--model", "Print values for the outermost existential variables."),
        ("--exit-codes", "Exit with 10 if it is satisfiable and 20 if not, as solvers do."),
    ],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path] => Some(solve(path, arguments)),
        _ => None,
    })
}

fn solve(path: &str, arguments: &Arguments<'_>) -> Outcome<Answer> {
    let text = read_text(path)?;
    let file = text.file;
    let formula = dimacs::read(&text.contents).map_err(|error| format!("{file}: {error}"))?;
    let (declared, found) = (formula.declared_clauses, formula.clauses.len());
    if declared != found {
        say(format!("warning: {file}: the header promises {declared} clauses, and {found} follow"));
    }
    let (verdict, code) = match holds(&formula)? {
        true if arguments.has("--model") => (format!("s SATISFIABLE\nv {}0", model(formula)?), 10),
        true => ("s SATISFIABLE".into(), 10),
        false => ("s UNSATISFIABLE".into(), 20),
    };
    let code = if arguments.has("--exit-codes") { code } else { 0 };
    Ok(Answer { code, ..Answer::yes([verdict]) })
}

fn holds(formula: &Formula) -> Result<bool, consfree::Error> {
    watched(qbf::holds(&formula.prefix, &formula.clauses), |query| query.accepts())
}

/// Values for the outermost existential variables of a formula that holds. A cons-free program
/// cannot return a new list, so each value is one more question.
fn model(mut formula: Formula) -> Outcome<String> {
    let outermost = formula.prefix.iter().take_while(|(kind, _)| *kind == Quantifier::Exists);
    let mut literals = String::new();
    for variable in Vec::from_iter(outermost.map(|&(_, variable)| variable)) {
        formula.clauses.insert(0, vec![(variable, true)]);
        let value = holds(&formula)?;
        formula.clauses[0] = vec![(variable, value)];
        literals += &format!("{}{variable} ", if value { "" } else { "-" });
    }
    Ok(literals)
}
