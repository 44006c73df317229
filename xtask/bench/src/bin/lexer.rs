//! Do N bytes of C use `goto`, outside strings and comments?

use peers::Contest;
use peers::recognisers::lexer;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/lexer.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX)
        .ours(lexer::source, |text| program::uses_goto(text).accepts())
        .peer("plain", lexer::source, |text| lexer::uses_goto(text))
        .finish()
}
