//! Damaged programs and calls get an answer or an error: never a panic, a hang or an overflow.

use consfree::{Error, Program};
use consfree_conformance::CASES;

const PIECES: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    "::",
    ":",
    "=",
    "=>",
    "->",
    "|",
    "||",
    "_",
    "-",
    "!",
    "#",
    ".",
    "..=",
    "'",
    "\"",
    "\\",
    "r#",
    "b'",
    "/*",
    "//",
    "\n",
    "\0",
    "é",
    "\u{feff}",
    "0",
    "256",
    "99999999999999999999",
    "1.5",
    "\"a\"",
    "'a'",
    "[]",
    "()",
    "true",
    "if",
    "let",
    "match",
    "choose",
    "fail",
    "pub",
    "data",
    "type",
    "counter",
    "machine",
    "self",
    "exp",
    "psi",
    "input",
    "<-",
    "^",
    "<T>",
    "any!",
    "cost!",
    "each",
];

/// Seeded, so that a failure comes back.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// `text` with a few of its words and marks dropped, doubled, swapped or replaced.
    fn mutate(&mut self, text: &str) -> String {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let characters = Vec::from_iter(text.chars());
        let chunks = characters.chunk_by(|&a, &b| is_word(a) && is_word(b));
        let mut tokens = Vec::from_iter(chunks.map(String::from_iter));
        for _ in 0..=self.below(2) {
            let (at, other) = (self.below(tokens.len()), self.below(tokens.len()));
            match self.below(6) {
                0 => tokens[at].clear(),
                1 => tokens[at] = tokens[at].repeat(2 + self.below(3)),
                2 => tokens.swap(at, other),
                3 => tokens[at] = tokens[other].clone(),
                4 => tokens[at] = PIECES[self.below(PIECES.len())].into(),
                _ => tokens.insert(at, format!(" {} ", PIECES[self.below(PIECES.len())])),
            }
        }
        tokens.concat()
    }
}

/// How many mutants were taken and how many refused. A test needs plenty of both.
#[derive(Debug, Default)]
struct Tally {
    taken: usize,
    refused: usize,
}

impl Tally {
    fn try_call(&mut self, program: &Program, call: &str) {
        match program.call(call) {
            Ok(query) => {
                self.taken += 1;
                let query = query.max_steps(5_000);
                if let (Ok(all), Ok(one)) = (query.decide(), query.evaluate()) {
                    assert!(
                        one.map_or(all.is_empty(), |one| all.contains(&one)),
                        "{call}\n{program}"
                    );
                }
            }
            Err(Error::Call { column, .. }) if column <= call.chars().count() + 1 => {
                self.refused += 1
            }
            Err(error) => panic!("`{call}` gave {error:?}"),
        }
    }
}

#[test]
fn mutated_calls() {
    let (mut random, mut tally) = (Random(1), Tally::default());
    for case in CASES {
        for expectation in case.expectations() {
            (0..60).for_each(|_| tally.try_call(case.program(), &random.mutate(expectation.call)));
        }
    }
    assert!(tally.taken > 500 && tally.refused > 5_000, "{tally:?}");
}

#[test]
fn mutated_programs() {
    let (mut random, mut programs, mut calls) = (Random(2), Tally::default(), Tally::default());
    for case in CASES {
        let code = Vec::from_iter(case.source.lines().filter(|line| !line.starts_with("//")));
        let inputs = case.source.lines().filter_map(|line| line.strip_prefix("//@ input "));
        let inputs = Vec::from_iter(inputs.filter_map(|input| input.split_once(" = ")));
        for source in (0..30).map(|_| random.mutate(&code.join("\n"))) {
            let parsed = std::panic::catch_unwind(|| Program::parse(&source));
            match parsed.unwrap_or_else(|_| panic!("`parse` panicked on:\n{source}")) {
                Ok(program) => {
                    programs.taken += 1;
                    // The damage may have changed the inputs that the program takes.
                    match program.load(inputs.iter().copied()) {
                        Ok(loaded) => calls.try_call(&loaded, case.expectations()[0].call),
                        Err(error) => assert!(matches!(error, Error::Input { .. }), "{error:?}"),
                    }
                }
                Err(Error::Parse { messages, .. }) if !messages.is_empty() => programs.refused += 1,
                Err(error) => panic!("{error:?} from:\n{source}"),
            }
        }
    }
    assert!(calls.taken > 100 && programs.refused > 1_000, "{programs:?}, {calls:?}");
}

#[test]
fn a_million_of_anything_is_refused() {
    crate::on_a_small_stack(|| {
        for piece in ["(", "[", "{", "!", "|x| ", "if ", "x :: ", "choose "] {
            let refusal = Program::parse(&format!("f x = {}", piece.repeat(1_000_000))).err();
            assert!(refusal.is_some_and(|error| error.to_string().len() < 2_000), "{piece}");
        }
    });
}
