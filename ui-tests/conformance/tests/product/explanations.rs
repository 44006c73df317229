//! What a derivation shows. That every case has one which checks is in `cases`.

use consfree_conformance::cases::{ambiguous, growing_closures};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

consfree::consfree! {
    mod texts {
        pub last : [[char]] -> [char];
        last [text] = text;
        last (_ :: texts) = last texts;
    }
}

#[test]
fn a_derivation_uses_the_names_of_the_program() {
    let text = ambiguous::derives("aa").explain(&true).unwrap().unwrap().to_string();
    for call in [r#"derives "aa""#, r#"sentence "a""#, r#"letter "aa""#] {
        assert!(text.contains(call), "{text}");
    }
    assert!(ambiguous::derives("ab").explain(&true).unwrap().is_none());
}

#[test]
fn a_function_shows_as_a_partial_application() {
    use growing_closures::{Hour, strides};
    let text = strides(Hour::H1).explain(&Hour::H5).unwrap().unwrap().to_string();
    assert!(text.contains("then_two (then_two same)"), "{text}");
    assert!(strides(Hour::H1).explain(&Hour::H2).unwrap().is_none());
}

#[test]
fn long_values_are_shortened() {
    let long = "x".repeat(10_000);
    let derivation = texts::last(["a", &long]).explain(&long).unwrap().unwrap();
    assert!(derivation.to_string().len() < 1_000 && derivation.to_dot().len() < 2_000);
}

#[test]
fn graphviz_renders_quotes_backslashes_and_newlines() {
    let hostile = String::from("\"];\\N\n&lt;\\");
    let dot = texts::last(["", &hostile]).explain(&hostile).unwrap().unwrap().to_dot();
    let mut graphviz = Command::new("dot");
    graphviz.arg("-Tsvg").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut graphviz = match graphviz.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return eprintln!("skipped: Graphviz is not installed");
        }
        started => started.unwrap(),
    };
    graphviz.stdin.take().unwrap().write_all(dot.as_bytes()).unwrap();
    let output = graphviz.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let picture = String::from_utf8(output.stdout).unwrap().replace("&quot;", "\"");
    assert!(picture.contains(&format!("{hostile:?}").replace('&', "&amp;")), "{picture}");
}
