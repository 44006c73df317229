//! A source text like C, and a lexer written by hand over its bytes.

use crate::{Rng, Size};

/// About `n` bytes, with `goto` in names, strings and comments. Flipped, it is also the last token.
pub fn source(Size { n, flip }: Size) -> String {
    let (mut rng, mut text) = (Rng(6), String::with_capacity(n as usize + 128));
    while text.len() < n as usize {
        let (a, b) = (rng.below(1000), rng.below(100));
        text += &match rng.below(6) {
            0 => format!("// Step {a}: there is no goto here, naïve as that is.\n"),
            1 => format!("if (count_{b} >= {a} && !done) {{ total += items[{b}].weight; }}\n"),
            2 => format!("    printf(\"goto \\\"%d\\\" of {a}\\n\", gotos_{b});\n"),
            3 => format!("/* The {b}th scale.\n * See {a}. */ double scale = {a}.{b} * Base;\n"),
            4 => format!("for (int i = 0; i < {a}; i += 1) {{\n\tgo(i, next_{b});\n}}\n"),
            _ => format!("    return lookup(table, key_{a}) / {b};\n"),
        };
    }
    text + if flip { "goto" } else { "" }
}

pub fn uses_goto(text: &str) -> bool {
    let (mut rest, mut seen) = (text.as_bytes(), false);
    while !rest.is_empty() {
        let Some(after) = after_token(rest) else { return false };
        seen |= &rest[..rest.len() - after.len()] == b"goto";
        rest = after;
    }
    seen
}

/// Blanks and comments count as tokens here.
fn after_token(text: &[u8]) -> Option<&[u8]> {
    Some(match text {
        [b' ' | b'\t' | b'\n' | b'\r', rest @ ..] => rest,
        [b'/', b'/', rest @ ..] => skip(rest, |&byte| byte != b'\n'),
        [b'/', b'*', rest @ ..] => &rest[rest.windows(2).position(|pair| pair == b"*/")? + 2..],
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', rest @ ..] => {
            skip(rest, |&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        }
        [b'0'..=b'9', rest @ ..] => match skip(rest, u8::is_ascii_digit) {
            [b'.', fraction @ ..] => skip(fraction, u8::is_ascii_digit),
            rest => rest,
        },
        [b'"', rest @ ..] => after_string(rest)?,
        [b'=' | b'!' | b'<' | b'>' | b'+' | b'-', b'=', rest @ ..]
        | [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'&' | b'|', rest @ ..]
        | [b'(' | b')' | b'{' | b'}' | b'[' | b']' | b',' | b';' | b':' | b'.', rest @ ..] => rest,
        _ => return None,
    })
}

fn after_string(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        match text {
            [b'"', rest @ ..] => return Some(rest),
            [b'\\', _, rest @ ..] | [_, rest @ ..] => text = rest,
            [] => return None,
        }
    }
}

fn skip(text: &[u8], skips: impl Fn(&u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|byte| skips(byte)).count()..]
}
