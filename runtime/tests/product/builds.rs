//! What happens while a user's crate is built.

use crate::root;
use std::fs;
use std::path::Path;
use std::process::Command;

include!(concat!(env!("OUT_DIR"), "/large.rs"));

#[test]
fn a_program_may_have_two_thousand_clauses() {
    let squares = [0, 1_234, 1_999, 2_000].map(|n| clauses::square(n).decide().unwrap());
    assert_eq!(squares, [vec![0], vec![1_522_756], vec![3_996_001], vec![]]);
    let depths = [0, 777, 5_000].map(|n| functions::f0(vec![true; n]).decide().unwrap());
    assert_eq!(depths, [[0], [777], [1_000]]);
}

#[test]
fn a_literal_may_have_ten_thousand_items() {
    assert_eq!(literal::numbers().decide(), Ok(vec![Vec::from_iter(0..10_000)]));
    assert_eq!(literal::text().decide(), Ok(vec!["aé".repeat(5_000)]));
}

/// Forty sorts, each with a list of the next: the deepest such recursion within the limit.
macro_rules! ring {
    ($first:ident $($rest:ident)*) => { ring!([$first $($rest)*] [$($rest)* $first]); };
    ([$($sort:ident)*] [$($next:ident)*]) => {
        consfree::consfree! {
            mod ring {
                $(data $sort = $sort [$next];)*
                pub same : A0 -> A0;
                same x = x;
            }
        }
    };
}

ring!(A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9
      C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4 D5 D6 D7 D8 D9);

#[test]
fn the_longest_cycle_of_sorts_passes_the_drop_check() {
    let value = ring::A0::A0(vec![ring::A1::A1(Vec::new()).into()]);
    assert_eq!(ring::same(&value).decide(), Ok(vec![value]));
}

#[test]
fn an_edit_to_an_included_file_rebuilds_and_the_same_text_builds_the_same() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user");
    write_crate(&folder);
    let build = |answer: &str| {
        fs::write(folder.join("inner.cf"), format!("answer = {answer};")).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--target-dir", "target"]).current_dir(&folder);
        let output = cargo.env("CARGO_INCREMENTAL", "0").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(String::from_utf8(output.stdout).unwrap(), format!("Ok([{answer}])"));
        fs::read(folder.join(format!("target/debug/user{}", std::env::consts::EXE_SUFFIX))).unwrap()
    };
    let builds = ["1", "2", "1"].map(build);
    // Windows stamps each executable with the time.
    assert!(builds[0] == builds[2] || cfg!(windows), "two builds of one text differ");
    each_wrong_argument_is_one_error(&folder);
}

/// rustc words these errors, and lists other types in them, so they are counted and not recorded.
fn each_wrong_argument_is_one_error(folder: &Path) {
    let text =
        "consfree::consfree! { mod staff { pub f : u32 -> [(u32, u8)] -> u32; f id _ = id; } }
        struct Id(u32);
        fn main() {
            staff::f(Id(1), [(1, 2)]);
            staff::f(1, vec![Id(1)]);
            staff::f(1, &[(Id(1), 2)]);
        }";
    fs::create_dir_all(folder.join("examples")).unwrap();
    fs::write(folder.join("examples/wrong.rs"), text).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--offline", "--target-dir=target", "--example=wrong"]);
    let output = cargo.current_dir(folder).env("CARGO_INCREMENTAL", "0").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    for part in ["error[", "cannot stand for one", "an argument is a scalar"] {
        assert_eq!(errors.matches(part).count(), 3, "{errors}");
    }
}

/// A crate that includes a file through another, beside programs that use most of the compiler.
fn write_crate(folder: &Path) {
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nconsfree = {{ path = {:?} }}",
        root().join("runtime"),
    );
    let mut main = String::from("consfree::consfree! { mod edited { include \"outer.cf\"; } }\n");
    let mut uses = String::new();
    for name in ["sugar", "hamilton", "counter_psi_psi", "machine_palindrome", "reused_patterns"] {
        let source = consfree_conformance::case(name).source;
        main += &format!("consfree::consfree! {{ mod {name} {{\n{source}\n}} }}\n");
        uses += &format!("assert_eq!({name}::PROGRAM.name(), {name:?});");
    }
    main += &format!("fn main() {{ {uses} print!(\"{{:?}}\", edited::answer().decide()); }}");
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let outer = "pub answer : u8;\ninclude \"inner.cf\";";
    for (name, text) in [("Cargo.toml", &*manifest), ("src/main.rs", &main), ("outer.cf", outer)] {
        fs::write(folder.join(name), text).unwrap();
    }
}
