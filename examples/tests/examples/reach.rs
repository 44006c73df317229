//! Reachability in a list of edges.

use crate::REACH;
use crate::running::{check, file, named_file, run, saved_forms};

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
    check(REACH, &[&file("a b\nb,c"), "a"], 2, "both commas and spaces");
    check(REACH, &[&file(b"a Z\xFCrich"), "a"], 2, "line 1: this is not UTF-8");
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

#[test]
fn reach_keeps_every_name_whole() {
    let rows: [(&str, &str, &[&str], i32, &str); 9] = [
        (".tsv", "a\tRoom #2\nb\tRoom #3\nRoom\tvault", &["a", "vault"], 1, "does not reach"),
        (".csv", "a,#rust\n#rust,b", &["a", "b"], 0, "a reaches b"),
        (".csv", "%1,b\na,%1\nb,c", &["a", "c"], 0, "a reaches c"),
        (".tsv", "a\t\t5", &["a", "5"], 2, "has no \"5\""),
        (".tsv", "a\t\t5\n\tc\t5", &["a"], 2, "line 2, column 1"),
        (".txt", "\"New York\" Boston\nBoston \"Los Angeles\"", &["Boston"], 0, "\nLos Angeles\n"),
        (".mtx", "%%MatrixMarket matrix\n3 4 2\n1 3\n4 2", &["1", "2"], 2, "Matrix Market"),
        (".csv", "id,target,source\n1,b,a", &["a", "b", "--header"], 0, "a reaches b"),
        (".csv", "a b;c,d", &["a b", "c,d", "--delimiter", "semicolon"], 0, "reaches"),
    ];
    for (extension, text, arguments, code, part) in rows {
        check(REACH, &[&[&*named_file(extension, text)], arguments].concat(), code, part);
    }
}
