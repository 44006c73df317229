//! `edit` and `commit`. Random edits of random programs are in the test program `random`.

use crate::{on_a_small_stack, results};
use consfree::{Error, Program};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, RwLock};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UserId(String);

pub struct Doc {
    id: u32,
    owner: UserId,
    title: String,
    tags: Vec<u8>,
}

consfree::consfree! {
    mod drive {
        extern type UserId = super::UserId;
        data Doc for super::Doc = Doc { id: u32, owner: UserId, title: [char], tags: [u8] };
        input members : [([char], [char])];
        input docs : [Doc];
        input banned : [u32];
        input hour : u8;

        pub groups : [char] -> [char];
        groups user = let (^user, group) <- members in group;
        pub first_member : [char] -> [char];
        first_member user = lookup user members;
        pub titles : UserId -> [char];
        titles user = let Doc { owner: ^user, title, .. } <- docs in title;
        pub is_banned : u32 -> bool;
        is_banned id = member id banned;
        pub any_banned : u32;
        any_banned = each banned;
        pub now : u8;
        now = hour;
    }
}

fn doc(id: u32, owner: &str, title: &str) -> Doc {
    Doc { id, owner: UserId(owner.into()), title: title.into(), tags: vec![id as u8] }
}

fn membership(number: u32) -> (String, String) {
    (format!("user {number}"), format!("group {}", number % 7))
}

fn drive_of(size: u32) -> drive::Loaded {
    let members = Vec::from_iter((0..size).map(membership));
    let docs = Vec::from_iter((0..size).map(|id| doc(id, &format!("u{id}"), "draft")));
    drive::Inputs { members, docs, banned: Vec::from_iter(0..size), hour: 9 }.load()
}

#[test]
fn every_kind_of_row_can_change_and_the_old_state_stays() {
    for size in [3, 300] {
        let old = drive_of(size);
        let new = (old.edit().insert_members([("ada", "ops"), ("user 1", "ops")]))
            .remove_members([("user 1", "group 1"), ("nobody", "ops")])
            .insert_docs([doc(900, "ada", "plan"), doc(901, "u2", "memo")])
            .remove_docs([doc(2, "u2", "draft"), doc(1, "u1", "another title")])
            .insert_banned([7_000])
            .remove_banned([0, 2])
            .set_hour(10)
            .commit();
        let facts = |it: &drive::Loaded| {
            let groups = ["ada", "user 1"].map(|user| it.groups(user).decide().unwrap());
            let titles = ["ada", "u1", "u2"].map(|it| UserId(it.into()));
            let titles = titles.map(|user| it.titles(user).decide().unwrap());
            let banned = [0, 1, 7_000].map(|id| it.is_banned(id).accepts().unwrap());
            let (least, hour) = (it.any_banned().decide().unwrap()[0], it.now().decide().unwrap());
            format!("{groups:?} {titles:?} {banned:?} {least} {hour:?}")
        };
        let after =
            r#"[["ops"], ["ops"]] [["plan"], ["draft"], ["memo"]] [false, true, true] 1 [10]"#;
        let before = r#"[[], ["group 1"]] [[], ["draft"], ["draft"]] [true, true, false] 0 [9]"#;
        assert_eq!((facts(&new), facts(&old)), (after.into(), before.into()));
    }
}

#[test]
fn changes_apply_in_order_and_a_removal_takes_every_copy() {
    for size in [3, 300] {
        let (a, b) = ([("ada", "a")], [("ada", "b")]);
        let drive = drive_of(size).edit().insert_members(a).insert_members(b).insert_members(a);
        let drive = drive.commit();
        assert_eq!(drive.first_member("ada").decide().unwrap(), ["a"]);
        let moved = drive.edit().remove_members(a).insert_members(a).commit();
        assert_eq!(moved.first_member("ada").decide().unwrap(), ["b"]);
        let gone = drive.edit().insert_members(a).remove_members(a).commit();
        assert_eq!(gone.groups("ada").decide().unwrap(), ["b"]);
        let replaced = drive.edit().insert_members(a).set_members(b).insert_members(a).commit();
        assert_eq!(replaced.first_member("ada").decide().unwrap(), ["b"]);
        assert_eq!(replaced.groups("user 1").decide(), Ok(vec![]));
    }
}

#[test]
fn a_lookup_takes_the_same_steps_after_many_commits() {
    let mut drive = drive_of(2_000);
    let steps = |it: &drive::Loaded| {
        let (groups, banned) = (it.groups("user 1999"), it.is_banned(1_999));
        (groups.decide_with_statistics().1.steps, banned.decide_with_statistics().1.steps)
    };
    let fresh = steps(&drive);
    for number in 0..1_500 {
        let edit = drive.edit().remove_members([membership(number)]).remove_banned([number]);
        drive = edit.insert_members([membership(number + 2_000)]).commit();
        assert_eq!(steps(&drive), fresh);
        assert_eq!(drive.groups(membership(number).0).decide(), Ok(vec![]));
    }
    assert_eq!(drive.groups("user 3499").decide().unwrap(), ["group 6"]);
    assert_eq!(drive.any_banned().decide(), Ok(Vec::from_iter(1_500..2_000)));
}

#[test]
fn a_key_with_many_rows_may_change_again_and_again() {
    let members = Vec::from_iter((0..400).map(|group| ("ada", group.to_string())));
    let mut drive = drive_of(4_000).edit().set_members(&members).commit();
    for (at, member) in members.iter().enumerate().take(150) {
        drive =
            drive.edit().remove_members([member.clone()]).insert_members([member.clone()]).commit();
        if at % 40 == 39 {
            assert_eq!(drive.first_member("ada").decide().unwrap(), [(at + 1).to_string()]);
        }
    }
    assert_eq!(drive.groups("ada").decide().unwrap().len(), 400);
}

#[test]
fn an_edited_input_can_be_explained_and_evaluated() {
    let drive = drive_of(300).edit().remove_members([membership(0)]);
    let drive = drive.insert_members([("ada", "ops")]).commit();
    for (user, group) in [("ada", "ops"), ("user 9", "group 2")] {
        let derivation = drive.groups(user).explain(&group.to_owned()).unwrap().unwrap();
        assert!(derivation.to_string().ends_with(&format!("drew {:?})", (user, group))));
        assert_eq!(derivation.check(), Ok(()));
        assert_eq!(drive.groups(user).evaluate(), Ok(Some(group.into())));
    }
}

#[test]
fn each_reader_sees_one_whole_state_while_a_writer_commits() {
    let current = RwLock::new(drive_of(200).edit().set_hour(0).commit());
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    let drive = current.read().unwrap().clone();
                    let hour = u32::from(drive.now().decide().unwrap()[0]);
                    let request = drive.edit().insert_banned([999]).commit();
                    let expected = Vec::from_iter((hour..hour + 200).chain([999]));
                    assert_eq!(request.any_banned().decide(), Ok(expected));
                    assert_eq!(drive.is_banned(999).accepts(), Ok(false));
                    std::thread::yield_now();
                }
            });
        }
        for hour in 0..200 {
            let edit = current.read().unwrap().edit().set_hour(hour as u8 + 1);
            *current.write().unwrap() =
                edit.remove_banned([hour]).insert_banned([hour + 200]).commit();
        }
        is_done.store(true, Ordering::Relaxed);
    });
}

consfree::consfree! {
    mod clashes {
        data Edit = Keep | Drop Edit | Both Edit Edit;
        input r#type : [Edit];
        pub edit : bool;
        edit = let Drop _ <- r#type in true;
    }
}

#[test]
fn a_deep_or_shared_row_is_removed_and_the_programs_own_names_win() {
    use clashes::Edit::{Both, Drop, Keep};
    on_a_small_stack(|| {
        let deep = |leaf| (0..20_000).fold(leaf, |inner, _| Drop(Arc::new(inner)));
        let shared = || Drop((0..60).fold(Arc::new(Keep), |it, _| Arc::new(Both(it.clone(), it))));
        let loaded = clashes::Inputs { r#type: vec![Keep; 100] }.load();
        let edit: clashes::Edit_ = loaded.edit_().insert_type([deep(Keep), shared()]);
        let both = edit.commit();
        let accepts = |edit: clashes::Edit_| edit.commit().edit().accepts().unwrap();
        let unlike = deep(Both(Keep.into(), Keep.into()));
        assert!(accepts(both.edit_().remove_type([unlike, shared()])));
        assert!(accepts(both.edit_().remove_type([deep(Keep)])));
        assert!(!accepts(both.edit_().remove_type([deep(Keep), shared()])));
    });
}

#[test]
fn a_program_says_which_inputs_a_change_copies() {
    for (clauses, reason) in [
        ("f x = let y <- xs in y == x;", None),
        ("f x = member x xs || any!(each xs == x);", None),
        ("f x = g xs x; g ys x = let zs = ys in any!(let ^x <- zs in true);", None),
        ("f x = head xs == x;", Some("`head` takes it apart")),
        (
            "f x = g x xs; g x (y :: ys) = if x == y then g 0 ys else g x ys;",
            Some("`g` takes it apart"),
        ),
        ("f _ = xs == [1];", Some("`f` compares it")),
        ("f x = member x g; g = xs;", Some("`g` uses it as a value")),
    ] {
        let program = Program::parse(&format!("input xs : [u8]; pub f : u8 -> bool; {clauses}"));
        assert_eq!(program.unwrap().reloads(), [reason], "{clauses}");
    }
}

#[test]
fn an_edit_by_text_names_what_is_wrong() {
    let program =
        Program::parse("input xs : [u8]; input n : u8; pub f : u8; f = choose n (each xs);");
    let program = program.unwrap();
    let loaded = program.load([("xs", "[1, 2]"), ("n", "0")]).unwrap();
    let edit = loaded.edit().insert("xs", "[3]").unwrap().remove("xs", "[1]").unwrap();
    assert_eq!(results(&edit.set("n", "9").unwrap().commit(), "f"), ["2", "3", "9"]);
    for (outcome, words) in [
        (loaded.edit().insert("xz", "[]"), "unknown input `xz`; did you mean `xs`?"),
        (loaded.edit().insert("n", "1"), "`n : u8` is no list, so it has no rows; use `set`"),
        (loaded.edit().remove("xs", "1"), "in the input `xs`"),
        (program.edit().set("n", "1"), "call `load` before `edit`"),
    ] {
        let error = outcome.unwrap_err();
        assert!(
            matches!(error, Error::Input { .. }) && error.to_string().contains(words),
            "{error}"
        );
    }
}
