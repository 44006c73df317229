//! JSON texts, and the grammar of the JSON example in rust-peg.

use crate::Size;

/// An array of records, of about `n` bytes. Flipped, it ends with a comma.
pub fn records(Size { n, flip }: Size) -> Vec<u8> {
    // With room for the last record, so that the peak memory has no copy of the text.
    let mut text = String::with_capacity(n as usize + 128) + "[";
    while text.len() < n as usize {
        let id = text.len();
        text += &format!(r#"{{"id": {id}, "name": "café\n{id}", "tags": [true, -1.5e3]}}, "#);
    }
    (text + if flip { "]" } else { "null]" }).into()
}

/// `n` arrays, each inside the last. Flipped, the outermost is not closed.
pub fn nested(Size { n, flip }: Size) -> Vec<u8> {
    ("[".repeat(n as usize) + &"]".repeat(n as usize - usize::from(flip))).into()
}

pub fn valid(text: &[u8]) -> bool {
    grammar::json(text).is_ok()
}

peg::parser! {
    grammar grammar() for [u8] {
        pub rule json() = ([0xEF] [0xBB] [0xBF])? element()
        rule element() = space() value() space()
        rule value()
            = "{" space() ("}" / member() ++ ("," space()) "}")
            / "[" space() ("]" / element() ++ "," "]")
            / string() / "true" / "false" / "null" / "-"? number()
        rule member() = string() space() ":" element()

        rule string() = "\"" character()* "\""
        rule character()
            = [0x20 | 0x21 | 0x23..=0x5B | 0x5D..=0x7F]
            / "\\" escape()
            / [0xC2..=0xDF] trailing()
            / [0xE0] [0xA0..=0xBF] trailing()
            / [0xED] [0x80..=0x9F] trailing()
            / [0xE1..=0xEC | 0xEE | 0xEF] trailing() trailing()
            / [0xF0] [0x90..=0xBF] trailing() trailing()
            / [0xF4] [0x80..=0x8F] trailing() trailing()
            / [0xF1..=0xF3] trailing() trailing() trailing()
        rule trailing() = [0x80..=0xBF]
        rule escape() = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" hex()*<4>
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() = ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        rule digits() = [b'0'..=b'9']+
        rule space() = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}
