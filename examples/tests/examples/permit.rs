//! The permission checker.

use crate::running::{check, file, named_file};
use crate::{MODEL, PERMIT, TUPLES};

#[test]
fn permit_knows_groups_folders_and_exclusions() {
    let rows = [
        ("user:bruno", "viewer", "folder:plans", 0),
        ("user:bruno", "member", "group:design", 0),
        ("user:bruno", "viewer", "document:budget", 1),
        ("user:chen", "viewer", "document:budget", 0),
        ("user:chen", "member", "group:staff", 1),
        ("user:dara", "viewer", "document:welcome", 0),
        ("group:design#member", "viewer", "document:budget", 0),
    ];
    for (user, relation, object, code) in rows {
        let verdict = ["allowed", "denied"][code as usize];
        check(PERMIT, &[MODEL, TUPLES, user, relation, object], code, verdict);
    }
    let model = "type d\ndefine a: [u]\ndefine b: [d#c]\ndefine c: a but not b\ndefine e: a and b";
    let (model, tuples) = (file(model), named_file(".csv", "u:1,a,d:1\nd:1#c,b,d:1\nu:1,a,d:2"));
    check(PERMIT, &[&model, &tuples, "u:1", "c", "d:1"], 1, "an exclusion depends on itself");
    check(PERMIT, &[&model, &tuples, "u:1", "c", "d:2"], 0, "allowed");
    check(PERMIT, &[&model, &tuples, "u:1", "e", "d:2"], 1, "denied\n");
}

#[test]
fn permit_names_what_is_malformed() {
    let rows = [
        ("define a: [u]", "line 1: `define` must follow a `type`"),
        ("type d\ndefine a: b", "line 2: the type \"d\" has no relation \"b\""),
        ("type d\ndefine a: [u] or a and a", "need brackets"),
        ("type d\ndefine a: ([u]", "expected `)`, found the end"),
        ("type d\ndefine a: [u with c]", "conditions are not supported"),
        ("type d\ndefine a: [u]\ndefine a: [v]", "line 3: line 2 defines \"a\" too"),
        (&format!("type d\ndefine a: {}", "(".repeat(100_000)), "at most 1000 words"),
    ];
    for (model, message) in rows {
        check(PERMIT, &[&file(model), TUPLES, "u:1", "a", "d:1"], 2, message);
    }
    check(PERMIT, &[MODEL, TUPLES, "anne", "viewer", "folder:a"], 2, "the user must be `kind:id`");
    check(PERMIT, &[MODEL, TUPLES, "user:a", "veiwer", "folder:a"], 2, "no relation \"veiwer\"");
    let tuples = file("user:*,owner,document:a");
    check(PERMIT, &[MODEL, &tuples, "user:a", "owner", "document:a"], 2, "takes only [user]");
}
