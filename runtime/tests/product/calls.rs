//! The text that `Program::call` takes.

use crate::results;
use consfree::{DiagnosticKind, Error, Program};

consfree::consfree! {
    mod echo {
        data Tree = Leaf | Node Tree i8 Tree | r#Tagged (char, [u8]);
        data Other = Étoile;
        pub number : i64 -> i64;
        number x = x;
        pub bytes : [u8] -> [u8];
        bytes x = x;
        pub text : [char] -> [char];
        text x = x;
        pub nested : [[char]] -> [[char]];
        nested x = x;
        pub tree : Tree -> Tree;
        tree x = x;
        pub r#loop : Other -> bool -> (Other, bool);
        loop x y = (x, y);
        pub tuples : ((), (char,), (bool, bool)) -> ((), (char,), (bool, bool));
        tuples x = x;
    }
}

#[test]
fn every_form_of_value_is_read() {
    let rows = [
        ("number -7", "-7"),
        ("number ((- 1_000i64))", "-1000"),
        ("bytes [0xfF, 0o17, 0b1_0u8, b'a', b'\\x80', 007,]", "[255, 15, 2, 97, 128, 7]"),
        (r#"bytes b"a\n\xff""#, "[97, 10, 255]"),
        (r##"bytes br#"\""#"##, "[92, 34]"),
        ("bytes (1 :: 2 :: b\"a\")", "[1, 2, 97]"),
        (r#"text "\u{1F9_80}\x41\t\r\0\\\"'""#, r#""🦀A\t\r\0\\\"'""#),
        ("text \"a\\\n   b\"", r#""ab""#),
        (r###"text r##"a"#\"##"###, r##""a\"#\\""##),
        (r"text ['\'', 'é', ' ']", r#""'é ""#),
        ("text []", r#""""#),
        (r#"nested (['a'] :: ('b' :: "c") :: [[]])"#, r#"["a", "bc", ""]"#),
        ("tree ((Node Leaf) (-128) (Node Leaf 1 Leaf))", "Node Leaf (-128) (Node Leaf 1 Leaf)"),
        ("tree (Tagged ('\\n', []))", "Tagged ('\\n', [])"),
        ("\u{feff} r#loop /* a /* b */ */ r#Étoile\r\n true // c", "(Étoile, true)"),
        ("tuples (((), ('a',), ((true, false,))))", "((), ('a',), (true, false))"),
    ];
    for (call, value) in rows {
        assert_eq!(results(&echo::PROGRAM, call), [value], "{call}");
    }
    for (call, value) in rows.iter().filter(|(call, _)| !call.contains("loop")) {
        let entry = call.split(' ').next().unwrap();
        assert_eq!(results(&echo::PROGRAM, &format!("{entry} ({value})")), [*value], "read back");
    }
}

#[test]
fn a_refusal_names_its_cause_and_its_column() {
    let rows = [
        ("", 1, "the call is empty"),
        ("nmber 1", 1, "unknown entry `nmber`; did you mean `number`?"),
        ("zzz", 1, "the entries are `number`, `bytes`"),
        ("7", 1, "starts with the name of an entry"),
        (
            "number",
            1,
            "wrong number of arguments: `number : i64 -> i64` takes 1, and the call has 0",
        ),
        ("loop(Étoile, true)", 1, "as in `f a b`"),
        ("loop Étoile, true", 12, "spaces, not commas"),
        ("tree Node Leaf 1 Leaf", 1, "a constructor with fields needs parentheses"),
        ("bytes 1 :: []", 1, "`::` needs parentheses"),
        ("loop Étoile 1", 13, "wrong type: expected `bool`, found an integer"),
        ("bytes \"a\"", 7, "expected `[u8]`, found a string"),
        ("bytes [1, 'a', true]", 11, "expected `u8`, found a `char`"),
        ("bytes [1 2]", 10, "is a comma missing?"),
        ("bytes [,]", 8, "expected a value"),
        ("bytes [256]", 8, "`256` is out of range for `u8` (0..=255)"),
        ("number 1u8", 8, "expected `i64`, found a value of `u8`"),
        ("number 1.5", 8, "`1.5` is not an integer"),
        ("number 999999999999999999999999999999999999999999", 8, "out of range"),
        ("number (1 + 2)", 11, "unexpected `+`"),
        ("tuples ((), 'a', (true, true))", 13, "expected `(char,)`"),
        ("tuples (true, true)", 8, "found a tuple of 2"),
        ("tree leaf", 6, "unknown constructor `leaf`; did you mean `Leaf`?"),
        ("tree Étoile", 6, "a constructor of `Other`"),
        ("tree (Node Leaf)", 7, "`Node` takes 3, and has 1"),
        ("text hello", 6, "found the name `hello`"),
        ("text ['ab']", 7, "exactly one character"),
        (r#"text "\q""#, 7, r"invalid escape `\q`"),
        (r#"text "\xff""#, 7, "invalid escape"),
        (r#"text "\u{d800}""#, 7, "invalid escape"),
        ("bytes b\"é\"", 9, "only ASCII"),
        ("text \"a", 6, "never closed"),
        ("text r#\"a\"", 6, "never closed"),
        ("text /* a", 6, "never closed"),
        ("bytes [1", 7, "never closed"),
        ("bytes [1)", 9, "closes none"),
        ("text \u{1b}", 6, r"unexpected `\u{1b}`"),
    ];
    for (call, at, cause) in rows {
        match echo::PROGRAM.call(call).err() {
            Some(Error::Call { message, column, .. })
                if message.contains(cause) && column == at => {}
            other => panic!("`{call}` gave {other:?}"),
        }
    }
}

#[test]
fn size_and_nesting_have_stated_limits() {
    crate::on_a_small_stack(|| {
        let refusal = |call: String| echo::PROGRAM.call(&call).err().unwrap().to_string();
        for bracket in ["(", "["] {
            let message = refusal(format!("text {}", bracket.repeat(1_000_000)));
            assert!(message.contains("limit of 100000"), "{message}");
        }
        assert!(refusal(" ".repeat((16 << 20) + 1)).contains("the limit is 16777216"));
        assert!(refusal("x".repeat(1_000_000)).len() < 200);
        let inner = format!("{}Leaf{}", "(Node Leaf 1 ".repeat(99_999), ")".repeat(99_999));
        let deep = format!("Node Leaf 1 {inner}");
        assert!(results(&echo::PROGRAM, &format!("tree ({deep})")) == [deep]);
    });
}

#[test]
fn a_line_end_in_a_string_is_one_character_as_in_a_program() {
    for call in ["text \"a\r\nb\"", "text r\"a\r\nb\"", "text \"a\nb\"", "text \"a\rb\""] {
        assert_eq!(results(&echo::PROGRAM, call), [r#""a\nb""#], "{call:?}");
    }
    for call in ["bytes b\"\r\n\"", "bytes br\"\r\n\""] {
        assert_eq!(results(&echo::PROGRAM, call), ["[10]"], "{call:?}");
    }
    assert_eq!(results(&echo::PROGRAM, r#"text "\r\n""#), [r#""\r\n""#]);
}

#[test]
fn a_name_is_the_same_with_its_accents_composed_or_not() {
    assert_eq!(results(&echo::PROGRAM, "loop E\u{301}toile true"), ["(Étoile, true)"]);
    let program =
        Program::parse("input th\u{e9} : u8; pub caf\u{e9} : [char] -> [char]; caf\u{e9} s = s;");
    let program = program.unwrap().load([("the\u{301}", "1")]).unwrap();
    // A text is data, and stays as it is.
    let [composed, apart] =
        ["\u{e9}", "e\u{301}"].map(|e| results(&program, &format!("caf{e} \"{e}\"")));
    assert_ne!(composed, apart);
}

/// A call has a reader of its own, so that a user's program need not link the compiler.
#[test]
fn a_call_reads_a_value_as_the_compiler_does() {
    let values = [
        ("i8", "(-128)|127i8|0x7_f|(- 0b1_i8)|0o17|007|1_"),
        ("u8", r"b'a'|b'\x80'|b'\''|255u8|0xffu8"),
        ("char", r#"'a'|'\u{1_F980}'|'\x7f'|'"'|'\0'|'é'|'\u{00004a}'"#),
        ("[char]", "\"a\\n\\\"\"|r#\"a\"\\\"#|\"a\\\n  b\"|\"a\r\nb\"|('a' :: \"b\")|['a', 'b',]"),
        ("[u8]", r#"b"a\xff"|br"\"|[1, 2]|(1 :: 2 :: [])|(1 :: (2 :: b"c"))"#),
        ("((), (bool,))", "((), (true,))|(() /* a /* b */ */, ((false),),)"),
        ("T", "A|(B A 1)|(r#B (B A 2) 3)|((B A) 1)"),
    ];
    let marks =
        ['\\', '\'', '"', '_', '-', ' ', '#', ',', '0', '9', 'u', 'b', '\r', '\t', '{', ')', 'é'];
    let mut compared = 0;
    for (ty, texts) in values {
        let declare = |rest: &str| Program::parse(&format!("data T = A | B T u8; {rest}"));
        let echo = declare(&format!("pub f : {ty} -> {ty}; f x = x;")).unwrap();
        for text in texts.split('|') {
            // The text, and then with each character left out, or with a mark before it.
            let cuts = text.char_indices().map(|(at, c)| (&text[..at], &text[at..], c.len_utf8()));
            let changed = cuts.enumerate().flat_map(|(turn, (before, after, length))| {
                let marks = marks.iter().skip(turn % 3).step_by(3);
                let marked = marks.map(move |mark| format!("{before}{mark}{after}"));
                marked.chain([format!("{before}{}", &after[length..])])
            });
            for variant in [text.to_owned()].into_iter().chain(changed) {
                let by_call = echo.call(&format!("f ({variant}\n)")).ok();
                let by_call = by_call.map(|query| format!("{:?}", query.decide().unwrap()));
                let constant = declare(&format!("pub f : {ty}; f = ({variant}\n);")).ok();
                let by_compiler =
                    constant.map(|it| format!("{:?}", it.call("f").unwrap().decide().unwrap()));
                assert!(by_call.is_some() || variant != text, "{text:?}");
                // Only in `\u{...}` does a call allow more: any number of digits and underscores.
                if by_compiler.is_some() || !variant.contains("\\u{") {
                    assert_eq!(by_call, by_compiler, "{variant:?} as {ty}");
                    compared += usize::from(by_call.is_some());
                }
            }
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_result_is_read_from_text_and_compared_by_value() {
    let query = echo::PROGRAM.call("tree (Node Leaf 1 (Tagged ('a', [1])))").unwrap();
    let read = |text| query.parse_result(text).unwrap();
    let result = read("(Node (Leaf) 0x1 (Tagged('a',b\"\\x01\")))");
    assert_eq!(query.decide().unwrap(), std::slice::from_ref(&result));
    assert!(query.explain(&result).unwrap().is_some());
    assert!(query.explain(&read("Leaf")).unwrap().is_none());
    assert!(matches!(query.parse_result("[Leaf]"), Err(Error::Call { column: 1, .. })));
    // A value of another type or program is a result if it is written like one.
    let number = echo::PROGRAM.call("number 1").unwrap();
    assert!(number.explain(&result).unwrap().is_none());
    let other = Program::parse("pub f : (u8, i64); f = (1, 1); pub g : i64; g = 1;").unwrap();
    let [pair, one] = ["f", "g"].map(|call| other.call(call).unwrap().decide().unwrap().remove(0));
    assert!(number.explain(&pair).unwrap().is_none() && number.explain(&one).unwrap().is_some());
}

#[test]
fn a_mistake_in_a_program_has_its_file_place_and_kind() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("mistaken.cf");
    std::fs::write(&file, "pub f : bool;\nf = 'é' == 'é' && 7;").unwrap();
    let Err(Error::Parse { messages, diagnostics, .. }) = Program::parse_file(&file) else {
        panic!("it has a mistake")
    };
    let (mistake, place) = (&diagnostics[0], diagnostics[0].location.as_ref().unwrap());
    assert_eq!((mistake.kind, place.line, place.column), (DiagnosticKind::Type, 2, 19));
    assert_eq!((place.file.as_ref(), messages), (Some(&file), vec![mistake.to_string()]));
}
