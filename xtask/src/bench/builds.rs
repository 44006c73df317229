//! How long a user's crate takes to build, in release with Cargo's default profile.

use super::{Options, Report, figure, median, print_heading, print_row};
use crate::Outcome;
use crate::shell::{self, Scratch};
use std::path::Path;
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

/// A clean build takes long enough to be steady.
const MAX_ROUNDS: usize = 3;

pub fn run(options: &Options, report: &mut Report) -> Outcome {
    let scratch = Scratch::new("build")?;
    let (ours, theirs) = (scratch.join("ours"), scratch.join("theirs"));
    let dependency = format!("consfree = {{ path = {:?} }}", shell::root().join("runtime"));
    let grammar = shell::root().join("ui-tests/conformance/cases/workloads/ambiguous.cf");
    shell::write_crate(&ours, &dependency, &main(&shell::read(&grammar)?, r#"derives("aaaa")"#))?;
    shell::write_crate(&theirs, ASCENT, ASCENT_MAIN)?;
    let rounds = 0..options.rounds.min(MAX_ROUNDS);
    let pair = |_| Ok((clean_build(&ours)?, clean_build(&theirs)?));
    let times = rounds.map(pair).collect::<Outcome<Vec<_>>>()?;
    let title = "A clean build of a crate with one program, in seconds.";
    print_heading(title, &["program", "consfree", "ascent", "ratio"]);
    let ratio = median(times.iter().map(|(ours, theirs)| ours / theirs));
    let cells = [
        figure(median(times.iter().map(|time| time.0))),
        figure(median(times.iter().map(|time| time.1))),
        report.at_most("our clean build over Ascent's", ratio, 1.0),
    ];
    print_row("ambiguous", cells);
    large_programs(&ours, report)
}

fn large_programs(folder: &Path, report: &mut Report) -> Outcome {
    let title = "A build of one large program, with the dependencies already built.";
    print_heading(title, &["program", "N", "seconds", "time over N/4"]);
    for (name, size, program) in SHAPES {
        let time = |size| {
            shell::write(&folder.join("src/main.rs"), main(&program(size), "test(0)"))?;
            build(folder)
        };
        let (small, large) = (time(size / 4)?, time(size)?);
        let growth =
            report.at_most(&format!("the growth of {name}"), Some(large / small), MAX_GROWTH);
        print_row(name, [size.to_string(), figure(Some(large)), growth]);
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

fn clean_build(folder: &Path) -> Outcome<f64> {
    shell::output(shell::cargo().current_dir(folder).arg("fetch"))?;
    shell::output(shell::cargo().current_dir(folder).args(["clean", "--target-dir", "target"]))?;
    build(folder)
}

/// The seconds that the build takes. The result is run, to see that it works.
fn build(folder: &Path) -> Outcome<f64> {
    let arguments = ["build", "--release", "--offline", "--target-dir", "target"];
    let start = Instant::now();
    shell::output(shell::cargo().current_dir(folder).args(arguments))?;
    let seconds = start.elapsed().as_secs_f64();
    shell::run(&mut std::process::Command::new(folder.join("target/release/user")))?;
    Ok(seconds)
}
