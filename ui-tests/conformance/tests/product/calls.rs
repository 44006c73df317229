//! The text that `Program::call` takes.

use crate::results;
use consfree::Error;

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
