//! The values of literals, which are spelled as in Rust.

use super::TokenKind;
use crate::say::{self, Text};
use consfree_ir::IntType;
use std::rc::Rc;
use syn::Lit;

/// The value of a literal.
#[derive(Clone, Debug)]
pub enum Literal {
    /// An integer, with the type that a suffix or `b'a'` gives it.
    Int(i128, Option<IntType>),
    Char(char),
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
}

/// The token for the literal that is spelled `text`. `parse` gives it as Rust would read it.
pub fn token(text: &str, parse: impl FnOnce() -> Option<proc_macro2::Literal>) -> TokenKind {
    value(text, parse).map_or_else(TokenKind::Invalid, TokenKind::Literal)
}

fn value(
    text: &str,
    parse: impl FnOnce() -> Option<proc_macro2::Literal>,
) -> Result<Literal, Text> {
    // syn takes quadratic time over the digits of a number.
    const LONGEST_NUMBER: usize = 200;
    let too_large = || say::number_past_64_bits();
    if text.len() > LONGEST_NUMBER && text.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return Err(too_large());
    }
    let malformed = || say::malformed_literal();
    let literal = Lit::new(parse().ok_or_else(malformed)?);
    let int_type = IntType::ALL.into_iter().find(|int| int.name() == literal.suffix());
    match literal {
        Lit::Int(int) if int_type.is_some() || int.suffix().is_empty() => {
            Ok(Literal::Int(int.base10_parse().map_err(|_| too_large())?, int_type))
        }
        Lit::Float(_) => Err(say::no_floats()),
        Lit::CStr(_) => Err(say::no_c_strings()),
        _ if !literal.suffix().is_empty() => Err(say::unknown_suffix()),
        Lit::Byte(byte) => Ok(Literal::Int(byte.value().into(), Some(IntType::U8))),
        Lit::Char(char) => Ok(Literal::Char(char.value())),
        Lit::Str(text) => Ok(Literal::Text(text.value().into())),
        Lit::ByteStr(bytes) => Ok(Literal::Bytes(bytes.value().into())),
        _ => Err(malformed()),
    }
}
