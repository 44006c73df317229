//! Decides a formula in a DIMACS or QDIMACS file.
//!
//! An assignment cannot be a list that grows, so it is a function: it says which literals are false.

mod dimacs;

use consfree_examples::{Answer, Arguments, Outcome, Usage, read_text, run, watched};
use consfree_files::say;
use dimacs::Formula;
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

        /// As `holds`. A witness of `true` is a literal for each outermost existential variable.
        pub model : [(Quantifier, u32)] -> [[Literal]] -> bool;
        model prefix clauses = holds prefix clauses && pick prefix clauses (|literal| false);
        pick ((Exists, v) :: rest) clauses False =
            let value = play rest clauses (assign v true False) in
            emit!((v, value), pick rest clauses (assign v value False));
        pick _ _ _ = true;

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
    let Formula { prefix, clauses, .. } = formula;
    let (holds, values) = if arguments.has("--model") {
        let model = watched(qbf::model(prefix, clauses), |query| query.witness(&true))?;
        (model.is_some(), model.as_deref().map(values))
    } else {
        (watched(qbf::holds(prefix, clauses), |query| query.accepts())?, None)
    };
    let (verdict, code) = if holds { ("s SATISFIABLE", 10) } else { ("s UNSATISFIABLE", 20) };
    let code = if arguments.has("--exit-codes") { code } else { 0 };
    Ok(Answer { code, ..Answer::yes([verdict].into_iter().chain(values.as_deref())) })
}

fn values(model: &[qbf::Literal]) -> String {
    let literal = |&(variable, value): &_| format!("{}{variable} ", if value { "" } else { "-" });
    format!("v {}0", String::from_iter(model.iter().map(literal)))
}
