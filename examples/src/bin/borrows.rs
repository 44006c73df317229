//! A borrow checker: the rules of Polonius, on the facts that rustc writes for one function.
//!
//! The rules are in `programs/liveness.cf` and `programs/borrows.cf`.

use consfree_examples::{Answer, Outcome, Usage, read_texts, run, watched};
use consfree_files::find_table;
use std::process::ExitCode;

consfree::consfree! {
    mod liveness {
        include "programs/liveness.cf";
    }

    mod borrows {
        include "programs/borrows.cf";
    }
}

const USAGE: Usage = Usage {
    name: "borrows",
    about: "Finds the borrow errors and move errors of a function. FOLDER holds its facts, as\n\
            `rustc -Znll-facts` writes them.",
    operands: "FOLDER",
    options: &[("--live", "List each variable with the points where it is live, instead.")],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [folder] if arguments.has("--live") => Some(live(&Facts(folder))),
        [folder] => Some(errors(&Facts(folder))),
        _ => None,
    })
}

fn live(facts: &Facts<'_>) -> Outcome<Answer> {
    let inputs = liveness::Inputs {
        cfg_edge: facts.pairs("cfg_edge")?,
        var_used_at: facts.pairs("var_used_at")?,
        var_defined_at: facts.pairs("var_defined_at")?,
    };
    let pairs = watched(inputs.load().live(), |query| query.decide())?;
    Ok(Answer::yes(pairs.iter().map(|(variable, point)| format!("{variable}\t{point}"))))
}

fn errors(facts: &Facts<'_>) -> Outcome<Answer> {
    let inputs = borrows::Inputs {
        cfg_edge: facts.pairs("cfg_edge")?,
        var_used_at: facts.pairs("var_used_at")?,
        var_defined_at: facts.pairs("var_defined_at")?,
        var_dropped_at: facts.pairs("var_dropped_at")?,
        child_path: facts.pairs("child_path")?,
        path_is_var: facts.pairs("path_is_var")?,
        path_assigned_at_base: facts.pairs("path_assigned_at_base")?,
        path_moved_at_base: facts.pairs("path_moved_at_base")?,
        path_accessed_at_base: facts.pairs("path_accessed_at_base")?,
        use_of_var_derefs_origin: facts.pairs("use_of_var_derefs_origin")?,
        drop_of_var_derefs_origin: facts.pairs("drop_of_var_derefs_origin")?,
        universal_region: facts.rows::<1>("universal_region")?.into_flattened(),
        subset_base: facts.triples("subset_base")?,
        loan_issued_at: facts.triples("loan_issued_at")?,
        loan_killed_at: facts.pairs("loan_killed_at")?,
        loan_invalidated_at: facts.pairs("loan_invalidated_at")?,
    };
    let (function, mut lines) = (inputs.load(), Vec::new());
    for (loan, point) in watched(function.errors(), |query| query.decide())? {
        lines.push(format!("{point}: the loan {loan} is invalidated while it is live"));
    }
    for (path, point) in watched(function.move_errors(), |query| query.decide())? {
        lines.push(format!("{point}: the path {path} is used, and may have been moved"));
    }
    Ok(if lines.is_empty() { Answer::yes(["no errors"]) } else { Answer::no(lines) })
}

/// A folder with a table for each relation.
struct Facts<'a>(&'a str);

impl Facts<'_> {
    fn rows<const N: usize>(&self, name: &str) -> Outcome<Vec<[String; N]>> {
        read_texts(&find_table(self.0.as_ref(), name)?.to_string_lossy())
    }

    fn pairs(&self, name: &str) -> Outcome<Vec<(String, String)>> {
        Ok(self.rows::<2>(name)?.into_iter().map(Into::into).collect())
    }

    fn triples(&self, name: &str) -> Outcome<Vec<(String, String, String)>> {
        Ok(self.rows::<3>(name)?.into_iter().map(Into::into).collect())
    }
}
