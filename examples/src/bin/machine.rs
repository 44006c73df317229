//! Runs a Turing machine without a tape.
//!
//! The macro turns the machine into cons-free clauses, which work out what a cell holds at a given
//! time by asking about the step before.

use consfree_examples::{Answer, Outcome, Usage, read_text, run};
use std::process::ExitCode;

consfree::consfree! {
    #[class(P)]
    mod turing {
        /// Accepts some zeros followed by as many ones, by erasing one of each at a time.
        pub machine matched clock poly(4, 2) {
            start _ => _ R first;
            first _ => _ R accept;
            first 0 => _ R right;
            right 0 => 0 R right;
            right 1 => 1 R right;
            right _ => _ L last;
            last 1 => _ L left;
            left 0 => 0 L left;
            left 1 => 1 L left;
            left _ => _ R first;
        }
    }
}

const USAGE: Usage = Usage {
    name: "machine",
    about: "Says whether BITS is some zeros and then as many ones. `-` is standard input.",
    operands: "BITS",
    options: &[],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        ["-"] => Some(read_text("-").and_then(|text| answer(text.contents.trim()))),
        [bits] => Some(answer(bits)),
        _ => None,
    })
}

fn answer(bits: &str) -> Outcome<Answer> {
    if let Some(other) = bits.chars().find(|c| !matches!(c, '0' | '1')) {
        return Err(format!("the input may hold only 0 and 1, not {other:?}").into());
    }
    let input = Vec::from_iter(bits.chars().map(|bit| bit == '1'));
    Ok(if turing::matched(input).accepts()? {
        Answer::yes(["accepted"])
    } else {
        Answer::no(["rejected"])
    })
}
