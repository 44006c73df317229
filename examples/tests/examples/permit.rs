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
    let model = "type u\ntype d\ndefine a: [u]\ndefine b: [u, d#c]\ndefine c: a but not b\ndefine e: a and b";
    let (model, tuples) = (file(model), named_file(".csv", "u:1,a,d:1\nd:1#c,b,d:1\nu:1,a,d:2"));
    check(
        PERMIT,
        &[&model, &tuples, "u:1", "c", "d:1"],
        1,
        "c of d:1 excludes b, which depends on that exclusion",
    );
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

const BANS: &str = "type user\ntype team\ndefine member: [user, team#member]\ntype folder
    define banned: [user]\ntype doc\ndefine parent: [folder]\ndefine container: parent
    define reader: [\n user, # one\n team#member\n]
    define can_read: reader but not banned from parent";
const EVE: &str = "user:eve,banned,folder:f\nuser:eve,reader,doc:a\nfolder:f,parent,doc:a";

#[test]
fn a_slip_lets_no_banned_user_in() {
    let ask = |model: &str, tuples: &str, user, code, part| {
        let files = [file(model), named_file(".csv", tuples)];
        check(PERMIT, &[&files[0], &files[1], user, "can_read", "doc:a"], code, part);
    };
    let ban = "denied\ncan_read of doc:a excludes banned from parent, which user:eve has by:
  folder:f parent doc:a\n  user:eve banned folder:f\n";
    ask(BANS, EVE, "user:eve", 1, ban);
    ask(BANS, EVE, "user:bo", 1, "denied\nno tuple user:bo reader doc:a\n");
    ask(BANS, &EVE.replace("eve,banned", "bo,banned"), "user:eve", 0, "allowed");
    let link = "no tuple user:bo member team:a  (reached by team:a#member reader doc:a)";
    ask(BANS, "team:a#member,reader,doc:a", "user:bo", 1, link);
    ask(BANS, EVE, "usr:eve", 2, "the model has no type \"usr\"");
    ask(BANS, EVE, "team:a#membr", 2, "has no relation \"membr\"");
    let slips = [
        ("not banned", "not baned", "line 13: no type of \"parent\" has the relation \"baned\""),
        ("from parent", "from container", "the relation after `from` must be direct"),
        ("[folder]", "[folder, team#member]", "takes only types"),
        ("[folder]", "[fodler]", "line 7: the model has no type \"fodler\""),
        ("[user, team#member]", "[user, team#membr]", "has no relation \"membr\""),
        ("banned: [user]", "banned: banned", "no one can have \"banned\""),
        ("type folder", "type team", "declared twice"),
        ("type user", "schema 1.0", "must be 1.1"),
    ];
    for (right, wrong, message) in slips {
        ask(&BANS.replace(right, wrong), EVE, "user:eve", 2, message);
    }
    let slips = [
        ("user: eve,banned,folder:f", "an id has no white space"),
        ("eve,banned,folder:f", "line 1, column 1"),
        ("eve,banned,f", "line 1, column 1"),
        ("user:eve,baned,folder:f", "line 1: the tuple"),
        ("user:eve,container,doc:a", "takes no tuples"),
    ];
    for (wrong, message) in slips {
        ask(BANS, &EVE.replace("user:eve,banned,folder:f", wrong), "user:eve", 2, message);
    }
    ask(BANS, "Object,Relation,User\ndoc:a,reader,user:eve", "user:eve", 0, "allowed");
}
