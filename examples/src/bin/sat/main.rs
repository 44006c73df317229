//! Decides a formula in a DIMACS or QDIMACS file.
//!
//! An assignment cannot be a list that grows, so it is a function: it says which literals are false.

mod dimacs;

use consfree::Progress;
use consfree_examples::{Answer, Outcome, read_text, run};
use dimacs::Formula;
use qbf::Quantifier;
use std::io::IsTerminal;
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

/// A hard formula ends with a message, and does not take the machine's memory.
const MAX_MEMORY: usize = 2 << 30;

fn main() -> ExitCode {
    run("sat [--model] FILE", |arguments| match arguments {
        ["--model"] => None,
        ["--model", path] | [path, "--model"] => Some(solve(path, true)),
        [path] => Some(solve(path, false)),
        _ => None,
    })
}

fn solve(path: &str, with_model: bool) -> Outcome<Answer> {
    let formula = dimacs::read(&read_text(path)?).map_err(|error| format!("{path}: {error}"))?;
    if formula.declared_clauses != formula.clauses.len() {
        let (declared, found) = (formula.declared_clauses, formula.clauses.len());
        eprintln!("warning: {path}: the header promises {declared} clauses, and {found} follow");
    }
    Ok(Answer::Yes(match holds(&formula)? {
        true if with_model => format!("s SATISFIABLE\nv {}0", model(formula)?),
        true => "s SATISFIABLE".into(),
        false => "s UNSATISFIABLE".into(),
    }))
}

fn holds(formula: &Formula) -> Result<bool, consfree::Error> {
    let query = qbf::holds(&formula.prefix, &formula.clauses).max_memory(MAX_MEMORY);
    if !std::io::stderr().is_terminal() {
        return query.accepts();
    }
    const CLEAR_LINE: &str = "\r\x1b[K";
    let show =
        |now: &Progress| eprint!("{CLEAR_LINE}{} steps, {} MiB", now.steps, now.memory >> 20);
    let answer = query.on_progress(show).accepts();
    eprint!("{CLEAR_LINE}");
    answer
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
