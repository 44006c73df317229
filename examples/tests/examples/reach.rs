//! Reachability in a list of edges.

use crate::REACH;
use crate::running::{check, file, run, saved_forms};

#[test]
fn reach_follows_cycles() {
    for form in saved_forms("flights.txt") {
        let reached = "Dakar\nLisbon\nOslo\nPraia\nZürich\n";
        assert_eq!(run(REACH, &[&file(form), "Oslo"]), (0, reached.into()));
    }
    let ring = String::from_iter((0..5_000).map(|v| format!("{v} {}\n", (v + 1) % 5_000)));
    check(REACH, &[&file(ring), "1", "0"], 0, "1 reaches 0");
    check(REACH, &[&file("a b\nc"), "a", "c"], 1, "a does not reach c");
    check(REACH, &[&file("a b"), "z"], 2, "has no \"z\"");
    check(REACH, &[&file("a b\nb,c"), "a"], 2, "line 2: expected `FROM TO`");
    check(REACH, &[&file(b"a Z\xFCrich"), "a"], 2, "line 1: a name is not UTF-8");
}

#[test]
fn reach_reads_the_usual_lists_of_edges() {
    let reached =
        |text: &str, arguments: &[&str]| run(REACH, &[&[&*file(text)], arguments].concat());
    let forms = [
        "% sym weighted\n1 2 0.5\n2 3 4\n",
        "1 2 0,5\n2 3 4\n",
        "from,to\n1,2\n2,3\n",
        "1;2;0,5\n\"2\";3;4\n;;\n",
        "# a, b\n1\t2 # c, d\n2 3\n",
        "\"1\"\t\"2\"\n\"2\"\t\"3\"\n",
    ];
    for text in forms {
        assert_eq!(reached(text, &["1"]), (0, "1\n2\n3\n".into()), "{text:?}");
    }
    for text in ["Los Angeles,New York", "Los Angeles\tNew York\t4"] {
        assert_eq!(reached(text, &["Los Angeles"]), (0, "Los Angeles\nNew York\n".into()));
    }
    for text in ["% c\n\nfrom to\nto b", "from,to\nto,b"] {
        assert_eq!(reached(text, &["from", "b"]).0, 0);
        assert!(reached(text, &["from", "b", "--header"]).1.contains("has no \"from\""));
    }
    assert_eq!(reached("-1 -h", &["-1", "--", "-h"]), (0, "-1 reaches -h\n".into()));
}
