//! Literals, as Rust writes them.

use super::lexer::{Cursor, is_name_part};
use super::{Parsed, quoted, refuse};
use consfree_ir::IntType;

pub(super) enum Literal {
    Bool(bool),
    Char(char),
    /// A number, and the type that its suffix or its `b'…'` form gives it.
    Int(i128, Option<IntType>),
    Text(String),
    /// A byte string, with each byte as the `char` of that number.
    Bytes(String),
}

/// What one position of a quoted literal holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Char,
    Byte,
}

/// Reads a number or a quoted literal, if one starts here.
pub(super) fn read(cursor: &mut Cursor<'_>) -> Parsed<Option<Literal>> {
    let start = cursor.at;
    if cursor.rest().starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
        return number(cursor).map(Some);
    }
    let unit = if cursor.eat("b") { Unit::Byte } else { Unit::Char };
    let string = if unit == Unit::Byte { Literal::Bytes } else { Literal::Text };
    let raw = cursor.rest().strip_prefix('r').map(|rest| rest.trim_start_matches('#'));
    Ok(Some(if raw.is_some_and(|rest| rest.starts_with('"')) {
        string(raw_string(cursor, start, unit)?)
    } else if cursor.eat("\"") {
        string(escaped(cursor, start, '"', unit)?)
    } else if cursor.eat("'") {
        character(cursor, start, unit)?
    } else {
        cursor.at = start;
        return Ok(None);
    }))
}

fn number(cursor: &mut Cursor<'_>) -> Parsed<Literal> {
    let start = cursor.at;
    let sign = if cursor.eat("-") { -1 } else { 1 };
    cursor.take_while(char::is_whitespace);
    let word = cursor.take_while(|c| is_name_part(c) || c == '.');
    let suffix = IntType::ALL.into_iter().find(|int| word.ends_with(int.name()));
    let body = &word[..word.len() - suffix.map_or(0, |int| int.name().len())];
    let (radix, digits) = match body.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, body),
    };
    let digits = digits.replace('_', "");
    let written = || quoted(cursor.since(start));
    if word.starts_with('_') || digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return refuse(start, format!("{} is not an integer of up to 64 bits", written()));
    }
    match i128::from_str_radix(&digits, radix) {
        Ok(magnitude) => Ok(Literal::Int(sign * magnitude, suffix)),
        Err(_) => refuse(start, format!("{} is out of range for every integer type", written())),
    }
}

fn character(cursor: &mut Cursor<'_>, start: usize, unit: Unit) -> Parsed<Literal> {
    let text = if cursor.eat("''") { "'".into() } else { escaped(cursor, start, '\'', unit)? };
    match (text.parse::<char>(), unit) {
        (Ok(c), Unit::Char) => Ok(Literal::Char(c)),
        (Ok(c), Unit::Byte) => Ok(Literal::Int(u32::from(c).into(), Some(IntType::U8))),
        (Err(_), _) => {
            refuse(start, "single quotes hold exactly one character; text goes in double quotes")
        }
    }
}

fn raw_string(cursor: &mut Cursor<'_>, start: usize, unit: Unit) -> Parsed<String> {
    cursor.eat("r");
    let closing = format!("\"{}", cursor.take_while(|c| c == '#'));
    cursor.eat("\"");
    let Some((text, _)) = cursor.rest().split_once(&closing) else {
        return refuse(start, "this raw string is never closed");
    };
    if unit == Unit::Byte && !text.is_ascii() {
        return refuse(start, NOT_ASCII);
    }
    cursor.at += text.len() + closing.len();
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

const NOT_ASCII: &str = "a byte literal holds only ASCII; write other bytes as `\\xFF`";

/// Reads up to the closing `quote`.
fn escaped(cursor: &mut Cursor<'_>, start: usize, quote: char, unit: Unit) -> Parsed<String> {
    let mut text = String::new();
    loop {
        let at = cursor.at;
        match cursor.advance() {
            None => return refuse(start, format!("this `{quote}` is never closed")),
            Some(c) if c == quote => return Ok(text),
            Some('\\') if quote == '"' && (cursor.eat("\n") || cursor.eat("\r")) => {
                cursor.take_while(|c| matches!(c, ' ' | '\t' | '\n' | '\r'));
            }
            Some('\\') => match escape(cursor, unit) {
                Some(c) => text.push(c),
                None => return refuse(at, format!("invalid escape {}", quoted(cursor.since(at)))),
            },
            // As in a program, the kind of line end that a file has makes no difference.
            Some('\r') => {
                cursor.eat("\n");
                text.push('\n');
            }
            Some(c) if unit == Unit::Byte && !c.is_ascii() => return refuse(at, NOT_ASCII),
            Some(c) => text.push(c),
        }
    }
}

/// Reads what follows a backslash.
fn escape(cursor: &mut Cursor<'_>, unit: Unit) -> Option<char> {
    match cursor.advance()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        c @ ('\\' | '\'' | '"') => Some(c),
        'x' => {
            let code = cursor.advance()?.to_digit(16)? * 16 + cursor.advance()?.to_digit(16)?;
            char::from_u32(code).filter(|c| unit == Unit::Byte || c.is_ascii())
        }
        'u' if unit == Unit::Char && cursor.eat("{") => {
            let digits = cursor.take_while(|c| c.is_ascii_hexdigit() || c == '_').replace('_', "");
            let closed = cursor.eat("}");
            char::from_u32(u32::from_str_radix(&digits, 16).ok().filter(|_| closed)?)
        }
        _ => None,
    }
}
