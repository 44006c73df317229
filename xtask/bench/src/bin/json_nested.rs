//! The JSON example on N nested brackets.

use peers::Contest;
use peers::recognisers::json;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "../../examples/programs/json.cf"; }
}

fn main() -> ExitCode {
    Contest::new(3..=u32::MAX)
        .ours(json::nested, |text| program::valid(text).accepts())
        .peer("peg", json::nested, |text| json::valid(text))
        .finish()
}
