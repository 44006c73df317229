//! The matcher of regular expressions.

use crate::REGEX;
use crate::running::check;

#[test]
fn regex_matches_the_whole_or_a_part() {
    let rows = [
        ("", "", true, true),
        ("a|bc", "xbc", false, true),
        ("(a|b)*abb", "babaabb", true, true),
        ("(a(b|c)?)+d", "abaacd", true, true),
        ("(a*)*(|b)+", "aab", true, true),
        ("^b|a$", "ab", false, false),
        ("(^a)+$", "aa", false, false),
        ("[^a-c][-+][x-]", "d+-", true, true),
        (r"[(|]\(([\d)]|\.)+", "|(1.)", true, true),
        (r"\w\s\d", "w s", false, false),
        ("é.", "é\n", false, false),
    ];
    for (pattern, text, whole, part) in rows {
        check(REGEX, &["--whole", pattern, text], i32::from(!whole), "match");
        check(REGEX, &[pattern, text], i32::from(!part), "match");
    }
}

#[test]
fn regex_does_not_blow_up() {
    check(REGEX, &["(a|aa|a*)*b", &"a".repeat(5_000)], 1, "no match");
}

#[test]
fn regex_points_at_a_mistake() {
    check(REGEX, &["a(b(c)", ""], 2, "`(` at column 2 has no partner");
    check(REGEX, &["ab)", ""], 2, "`)` at column 3 has no partner");
    check(REGEX, &["(a|*)", ""], 2, "`*` at column 4 has nothing to repeat");
    for class in ["[a", "[]", "[z-a]", "[[:alpha:]]", r"[\d-z]"] {
        check(REGEX, &[class, ""], 2, "`[` at column 1 opens a class");
    }
    for unsupported in ["a{2}", r"a\b", r"a\"] {
        check(REGEX, &[unsupported, ""], 2, "column 2 starts something that is not supported");
    }
}
