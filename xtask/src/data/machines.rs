//! Turing machines given as rows of state, read, write, move and next state.

use super::{Verdicts, each_row, expect};
use crate::Outcome;
use crate::shell::{self, Scratch};
use std::path::Path;

struct Language {
    file: &'static str,
    /// The input symbols, which stand for `false` and `true`.
    alphabet: &'static [&'static str],
    /// Every word up to this length is tried.
    longest: u32,
    holds: fn(&[bool]) -> bool,
}

const LANGUAGES: [Language; 3] = [
    Language {
        file: "divisibleBy3.tsv",
        alphabet: &["0", "1"],
        longest: 8,
        holds: |word| word.iter().fold(0, |number, &bit| 2 * number + u32::from(bit)) % 3 == 0,
    },
    Language {
        file: "palindrome.tsv",
        alphabet: &["a", "b"],
        longest: 8,
        holds: |word| word.iter().eq(word.iter().rev()),
    },
    Language {
        file: "powersOfTwo.tsv",
        alphabet: &["0"],
        longest: 17,
        holds: |word| word.len().is_power_of_two(),
    },
];

pub fn check(folder: &Path) -> Outcome<Verdicts> {
    Ok(LANGUAGES.iter().map(|language| (language.file.into(), language.check(folder))).collect())
}

impl Language {
    fn check(&self, folder: &Path) -> Outcome {
        let scratch = Scratch::new("machine")?;
        let program = scratch.join("machine.cf");
        shell::write(&program, self.source(&folder.join(self.file))?)?;
        let base = self.alphabet.len() as u32;
        for length in 0..=self.longest {
            for number in 0..base.pow(length) {
                let word = Vec::from_iter((0..length).map(|at| number / base.pow(at) % base == 1));
                let (call, verdict) = (format!("run {word:?}"), (self.holds)(&word).to_string());
                let arguments = ["decide".as_ref(), program.as_os_str(), call.as_ref()];
                expect("consfree", &arguments, |printed| printed == verdict)
                    .map_err(|error| format!("{call}: {error}"))?;
            }
        }
        Ok(())
    }

    /// The machine as a program. Ours start on a blank before the input, so one step is added.
    fn source(&self, path: &Path) -> Outcome<String> {
        let state = |name: &str| match name {
            "accept" | "reject" => name.to_owned(),
            _ => format!("state_{name}"),
        };
        let symbol = |name: &str| match self.alphabet.iter().position(|&input| input == name) {
            Some(bit) => bit.to_string(),
            None if name == "_" => name.to_owned(),
            None => format!("symbol_{name}"),
        };
        let mut rules = String::new();
        let rows = each_row(path, |[from, read, write, direction, to]| {
            if rules.is_empty() {
                rules = format!("start _ => _ R {};\n", state(from));
            }
            let (from, read, write, to) = (state(from), symbol(read), symbol(write), state(to));
            rules += &format!("{from} {read} => {write} {direction} {to};\n");
            Ok(())
        })?;
        for (line, row) in rows {
            row.map_err(|error| format!("{line}: {error}"))?;
        }
        Ok(format!("pub machine run clock poly(4, 2) {{\n{rules}}}"))
    }
}
