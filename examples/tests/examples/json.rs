//! The JSON checker.

use crate::JSON;
use crate::running::{check, file};

#[test]
fn json_says_where_the_mistake_is() {
    let rows: [(&[u8], &str); 13] = [
        (b"", ":1:1: expected a value, found the end of the text"),
        (b"[1,\r\n 2,\r\n]", ":3:1: expected a value, found ']'"),
        ("\u{feff}[\"\u{e9}\" 2]".as_bytes(), ":1:6: expected `,` or `]`, found '2'"),
        (b"{\"a\":1,}", ":1:8: expected a key"),
        (b"{\"a\" 1}", ":1:6: expected `:`"),
        (b"{\"a\":1]", ":1:7: expected `,` or `}`"),
        (b"\"a\nb\"", ":1:3: expected more of the string or its closing quote, found '\\n'"),
        (br#""\x""#, ":1:3: expected one of"),
        (br#""\u12g4""#, ":1:6: expected a hexadecimal digit, found 'g'"),
        (b"-1.5e+", ":1:7: expected a digit"),
        (b"01", ":1:2: expected the end of the text"),
        (b"[\"a\xE9\"]", ":1:4: expected UTF-8, found the byte 0xE9"),
        (b"[,\"\xE9\"]", ":1:2: expected a value"),
    ];
    for (text, mistake) in rows {
        check(JSON, &[&file(text)], 1, mistake);
    }
}

#[test]
fn json_follows_the_grammar() {
    let valid =
        ["0", " -0.5E+10 ", r#""\u00e9\/""#, "[[],{}]", r#"{"a" : [1 , null]}"#, "\u{feff}1"];
    for text in valid {
        check(JSON, &[&file(text)], 0, ": valid JSON");
        let column = text.trim_start_matches('\u{feff}').len() + 1;
        check(JSON, &[&file(format!("{text}?"))], 1, &format!(":1:{column}: expected the end"));
    }
    for text in ["", "01", "1.", "-", "[1,]", "[1 2]", "{1:2}", "\"\n\"", r#""\x""#, "tru", "[]]"] {
        check(JSON, &[&file(text)], 1, "not valid JSON");
    }
    let malformed: [&[u8]; 4] = [b"\xC0\x80", b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\xE9"];
    for bytes in malformed {
        check(JSON, &[&file([b"\"", bytes, b"\""].concat())], 1, "not UTF-8");
    }
    check(JSON, &[&file(b"\xFF\xFE1\0")], 1, "UTF-16");
}

#[test]
fn json_may_nest_deeply() {
    let (open, close) = ("[".repeat(200_000), "]".repeat(200_000));
    check(JSON, &[&file(format!("{open}{close}"))], 0, ": valid JSON");
    check(JSON, &[&file(format!("{open}{}", &close[1..]))], 1, "not valid JSON");
}
