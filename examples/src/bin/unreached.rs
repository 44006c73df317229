//! A lint over syn's own syntax tree. The types that it reads are declared in `programs/syn.cf`, and
//! the rule is in `programs/unreached.cf`.

use consfree_examples::{Answer, Outcome, Usage, read_text, run};
use consfree_files::name_of;
use std::process::ExitCode;

consfree::consfree! {
    #[class(P)]
    mod lint {
        include "programs/unreached.cf";
    }
}

const USAGE: Usage = Usage {
    name: "unreached",
    about: "Lists the private functions of a Rust file that nothing public in it reaches. `-` is\n\
            standard input.",
    operands: "FILE",
    options: &[],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path] => Some(answer(path)),
        _ => None,
    })
}

fn answer(path: &str) -> Outcome<Answer> {
    let not_rust = |error| format!("{} is not Rust: {error}", name_of(path.as_ref()));
    let file = syn::parse_file(&read_text(path)?.intact()?.contents).map_err(not_rust)?;
    let names = lint::Inputs { items: &file.items }.load().unreached().decide()?;
    let lines = names.iter().map(|name| format!("nothing public reaches `{name}`"));
    Ok(if names.is_empty() { Answer::yes(lines) } else { Answer::no(lines) })
}

/// Whether `word` stands in `text`, and is no part of a longer name.
fn has_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '#').any(|other| other == word)
}
