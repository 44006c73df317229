//! Reads DIMACS CNF, and QDIMACS, which adds lines of quantifiers.

use crate::qbf::Quantifier;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Formula {
    /// Each variable of the clauses, outermost first.
    pub prefix: Vec<(Quantifier, u32)>,
    pub clauses: Vec<Vec<(u32, bool)>>,
    /// What the header says, which published files often get wrong.
    pub declared_clauses: usize,
}

const HEADER: &str = "`p cnf VARIABLES CLAUSES`";

pub fn read(text: &str) -> Result<Formula, String> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = Vec::from_iter(lines.filter(|(_, it)| !it.is_empty() && !it.starts_with('c')));
    // SATLIB's files end with `%`, and then a `0` that is no clause. Any other `%` is a comment.
    let ending = match lines[..] {
        [.., (_, mark), (_, "0")] if mark.starts_with('%') => lines.pop(),
        _ => None,
    };
    let mut lines = lines.into_iter().filter(|(_, line)| !line.starts_with('%'));
    let (number, first) = lines.next().ok_or(format!("there is no header {HEADER}"))?;
    let mut reader = Reader::default();
    reader.formula.declared_clauses =
        header(first).ok_or(format!("line {number}: expected the header {HEADER}"))?;
    for (number, line) in lines {
        reader.line(line).map_err(|error| format!("line {number}: {error}"))?;
    }
    if ending.is_some() && !reader.open_clause.is_empty() {
        reader.line("0")?;
    }
    reader.finish()
}

/// The number of clauses that a header declares.
fn header(line: &str) -> Option<usize> {
    match Vec::from_iter(line.split_whitespace())[..] {
        ["p", "cnf", variables, clauses] => variables.parse::<usize>().and(clauses.parse()).ok(),
        _ => None,
    }
}

#[derive(Default)]
struct Reader {
    formula: Formula,
    quantified: BTreeSet<u32>,
    /// The literals since the last `0`: a clause may span lines.
    open_clause: Vec<(u32, bool)>,
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<(), String> {
        match line.split_once(char::is_whitespace) {
            Some(("e", variables)) => self.quantify(Quantifier::Exists, &numbers(variables)?),
            Some(("a", variables)) => self.quantify(Quantifier::ForAll, &numbers(variables)?),
            _ => {
                for literal in numbers(line)? {
                    match literal {
                        0 => self.formula.clauses.push(std::mem::take(&mut self.open_clause)),
                        _ => self.open_clause.push((literal.unsigned_abs(), literal > 0)),
                    }
                }
                Ok(())
            }
        }
    }

    fn quantify(&mut self, quantifier: Quantifier, numbers: &[i32]) -> Result<(), String> {
        if !(self.formula.clauses.is_empty() && self.open_clause.is_empty()) {
            return Err("quantifiers must come before the clauses".into());
        }
        let [variables @ .., 0] = numbers else {
            return Err("a line of quantifiers must end with 0".into());
        };
        for &variable in variables {
            if variable <= 0 {
                return Err(format!("a quantified variable must be positive, not {variable}"));
            } else if !self.quantified.insert(variable.unsigned_abs()) {
                return Err(format!("variable {variable} is quantified twice"));
            }
            self.formula.prefix.push((quantifier, variable.unsigned_abs()));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Formula, String> {
        if !self.open_clause.is_empty() {
            return Err("the last clause does not end with 0".into());
        }
        let literals = self.formula.clauses.iter().flatten();
        let used = BTreeSet::from_iter(literals.map(|&(variable, _)| variable));
        self.formula.prefix.retain(|(_, variable)| used.contains(variable));
        // A free variable is existential, and outermost.
        let free = used.difference(&self.quantified).map(|&free| (Quantifier::Exists, free));
        self.formula.prefix.splice(..0, free);
        Ok(self.formula)
    }
}

fn numbers(line: &str) -> Result<Vec<i32>, String> {
    let refusal = |word: &str| format!("expected a 32-bit integer, found {word:?}");
    line.split_whitespace().map(|word| word.parse().map_err(|_| refusal(word))).collect()
}
