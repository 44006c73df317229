//! How long a user's crate takes to build, with Cargo's default profiles.

use super::{Options, Report, figure, grouped, median, print_heading, print_row};
use crate::Outcome;
use crate::shell::{self, Scratch};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ASCENT: &str = r#"ascent = { version = "=0.8.1", default-features = false }"#;

const ASCENT_MAIN: &str = r#"
fn main() {
    let word = b"aaaa";
    let run = ascent::ascent_run! {
        relation call(usize) = vec![(0,)];
        relation ends(usize, usize);
        ends(i, i + 1) <-- call(i), if word.get(*i) == Some(&b'a');
        ends(i, j) <-- ends(i, k), ends(k, j);
        call(k) <-- ends(_, k);
    };
    assert!(run.ends.contains(&(0, word.len())));
}"#;

/// The text of a program of a given size.
type Source = fn(usize) -> String;

/// Programs that grow, each with the larger of its two sizes.
const SHAPES: [(&str, usize, Source); 3] = [
    ("clauses of one function", 2_000, one_function),
    ("clauses, two to a function", 2_000, many_functions),
    ("items in a literal", 10_000, long_literal),
];

/// Twice what linear growth gives for four times the program, and half what quadratic gives.
const MAX_GROWTH: f64 = 8.0;

/// The most that a clean release build may take over Ascent's.
const CLEAN_TARGETS: [(&str, f64); 2] =
    [("a clean build over Ascent's", 2.5), ("a clean build without default features", 2.0)];

/// Reaches the parts of the library that most programs leave out.
const EXPLAINING: &str = r#"PROGRAM.call("derives \"aa\"").map(|query| {
    println!("{}", query.explain(&query.decide().unwrap()[1]).unwrap().unwrap());
    query
}).unwrap()"#;

#[derive(Clone, Copy)]
enum Profile {
    Debug,
    Release,
}

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    if options.sections.is_empty() && !options.only.is_empty() {
        return Ok(());
    }
    let scratch = Scratch::new("build")?;
    let [ours, least, theirs] = ["ours", "least", "theirs"].map(|name| scratch.join(name));
    let dependency = format!("consfree = {{ path = {:?} }}", shell::root().join("runtime"));
    let without_features = dependency.replace(" }", ", default-features = false }");
    let grammar = shell::root().join("runtime/tests/cases/workloads/ambiguous.cf");
    let grammar = shell::read(&grammar)?;
    let (plain, explaining) = (main(&grammar, r#"derives("aaaa")"#), main(&grammar, EXPLAINING));
    for (folder, dependency) in
        [(&ours, &*dependency), (&least, &without_features), (&theirs, ASCENT)]
    {
        shell::write_crate(folder, dependency, "fn main() {}")?;
        shell::output(shell::cargo().current_dir(folder).arg("fetch"))?;
    }
    let title = "Builds of a crate with one program, in seconds.";
    print_heading(
        title,
        &["build", "consfree", "no default features", "with `call` and `explain`", "ascent"],
    );
    for profile in [Profile::Debug, Profile::Release] {
        // A clean build takes long enough to be steady.
        let clean = |folder, main| build(folder, main, profile).map(Some);
        let times =
            [clean(&ours, &plain)?, clean(&least, &plain)?, None, clean(&theirs, ASCENT_MAIN)?];
        if let (Profile::Release, Some(ascent)) = (profile, times[3]) {
            for (time, (what, most)) in times.into_iter().zip(CLEAN_TARGETS) {
                report.at_most(what, time.map(|time| time / ascent), most);
            }
        }
        print_row(&format!("clean, {}", profile.name()), times.map(figure));
        let again = |folder, main: &str| {
            // The edit moves every line, as most edits do.
            let edited = |round| build(folder, &("\n".repeat(round) + main), profile);
            (1..=options.rounds.min(3)).map(edited).collect::<Outcome<Vec<_>>>().map(median)
        };
        let times = [
            again(&ours, &plain)?,
            again(&least, &plain)?,
            again(&ours, &explaining)?,
            again(&theirs, ASCENT_MAIN)?,
        ];
        print_row(&format!("after an edit, {}", profile.name()), times.map(figure));
    }
    large_programs(&ours, report)
}

fn large_programs(folder: &Path, report: &mut Report) -> Outcome {
    let title = "A release build of one large program, with the dependencies already built.";
    print_heading(title, &["program", "N", "seconds", "time over N/4"]);
    for (name, size, program) in SHAPES {
        let time = |size| build(folder, &main(&program(size), "test(0)"), Profile::Release);
        let (small, large) = (time(size / 4)?, time(size)?);
        let growth =
            report.at_most(&format!("the growth of {name}"), Some(large / small), MAX_GROWTH);
        print_row(name, [grouped(size as u32), figure(Some(large)), growth]);
    }
    Ok(())
}

fn main(program: &str, call: &str) -> String {
    let main = format!("fn main() {{ assert!(program::{call}.accepts().unwrap()); }}");
    format!("consfree::consfree! {{ mod program {{\n{program}\n}} }}\n{main}\n")
}

const SIGNATURE: &str = "pub test : u32 -> bool;\n";

fn one_function(clauses: usize) -> String {
    let steps = String::from_iter((1..clauses).map(|n| format!("test {} = test {n};\n", n - 1)));
    format!("{SIGNATURE}{steps}test _ = true;")
}

fn many_functions(clauses: usize) -> String {
    let function = |n| format!("f{n} 0 = f{} 1;\nf{n} x = x == 1 && f{n} 0;\n", n + 1);
    let functions = String::from_iter((0..clauses / 2).map(function));
    format!("{SIGNATURE}test x = f0 x;\n{functions}f{} x = true;", clauses / 2)
}

fn long_literal(items: usize) -> String {
    let literal = Vec::from_iter((0..items).rev());
    format!("{SIGNATURE}test x = has x {literal:?};\nhas x (y :: ys) = x == y || has x ys;")
}

impl Profile {
    fn name(self) -> &'static str {
        match self {
            Self::Debug => "debug",
            Self::Release => "release",
        }
    }
}

/// The seconds that it takes to build the crate with this `main`. It is run, to see that it works.
fn build(folder: &Path, main: &str, profile: Profile) -> Outcome<f64> {
    shell::write(&folder.join("src/main.rs"), main)?;
    let mut command = shell::cargo();
    command.current_dir(folder).args(["build", "--offline", "--target-dir", "target"]);
    command.args(matches!(profile, Profile::Release).then_some("--release"));
    let start = Instant::now();
    shell::output(&mut command)?;
    let seconds = start.elapsed().as_secs_f64();
    shell::output(&mut Command::new(folder.join("target").join(profile.name()).join("user")))?;
    Ok(seconds)
}
