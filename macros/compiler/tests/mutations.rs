//! Damaged programs never make the compiler panic, and those that it still accepts are sound.
//!
//! `MUTATIONS=100000 cargo test -p consfree-compiler --test mutations` runs for longer.

mod support;

use consfree_compiler::{Kind, check, compile_text};
use consfree_random::Rng;
use std::collections::BTreeSet;
use std::path::Path;

const SPLICES: &str = r##"
    if then else let in match choose fail true false pub data type counter machine include clock
    poly exp psi fn mod self r#if r# _ x xs F bool u8 c.Num c.seed L R accept é “
    0 1 256 -1 1.5 7u8 'a' '' ' "a" "" " b"a" b'a' () [] {} (x,) ( ) [ ] { }
    ; , : :: = == < => -> | || && ! . .. ..= / /* /** /// //! \ @ $
    input <- ^ ^x <T> <A,B> > any! all! has! min! cost! emit! each member insert empty
    + - * % int nat upto length at count! sum!
    # #! #[] #[class(L)] #![unitary] #![allow_cons]
"##;

/// The conformance cases without their comments, each as its words and the characters between.
fn corpus() -> Vec<Vec<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../runtime/tests/cases");
    let folders = root.read_dir().unwrap().map(|it| it.unwrap().path().read_dir().unwrap());
    let paths: BTreeSet<_> = folders.flatten().map(|file| file.unwrap().path()).collect();
    let pieces = |path| {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.split_inclusive('\n').filter(|line| !line.starts_with("//"));
        let characters: Vec<_> = lines.flat_map(str::chars).collect();
        let together =
            |a: &char, b: &char| [a, b].iter().all(|c| c.is_alphanumeric() || **c == '_');
        characters.chunk_by(together).map(String::from_iter).collect()
    };
    paths.iter().map(pieces).collect()
}

fn mutate(mut pieces: Vec<String>, splices: &[&str], random: &mut Rng) -> String {
    for _ in 0..=random.below(3) {
        let (here, there) = (random.below(pieces.len()), random.below(pieces.len()));
        let splice = splices[random.below(splices.len())];
        let end = pieces.len().min(there + random.below(12));
        match random.below(6) {
            0 => pieces[here].clear(),
            1 => pieces.swap(here, there),
            2 => pieces[here] = pieces[there].clone(),
            3 => pieces[here] = pieces[there..end].concat(),
            4 => pieces[here] = splice.into(),
            _ => pieces[here] += &format!(" {splice} "),
        }
    }
    pieces.concat()
}

#[test]
fn text_and_tokens_give_the_same_verdict_on_damaged_programs() {
    let rounds = std::env::var("MUTATIONS").map_or(1000, |count| count.parse().unwrap());
    let (corpus, splices) = (corpus(), Vec::from_iter(SPLICES.split_whitespace()));
    let (mut accepted, mut kinds) = (0, BTreeSet::new());
    for seed in 0..rounds {
        let mut random = Rng::new(seed);
        let text = mutate(corpus[random.below(corpus.len())].clone(), &splices, &mut random);
        let outcome = std::panic::catch_unwind(|| verdict(&text));
        match outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")) {
            found if found.is_empty() => accepted += 1,
            found => kinds.extend(found),
        }
    }
    // The damage must be slight enough to reach every stage.
    assert!(accepted > rounds / 50, "{accepted}");
    assert!(kinds.len() >= 6, "{kinds:?}");
}

/// The kinds of the errors in `text`.
fn verdict(text: &str) -> Vec<Kind> {
    let from_text = compile_text(text);
    if let Ok(tokens) = text.parse::<proc_macro2::TokenStream>()
        && !tokens.is_empty()
    {
        assert!(!check(tokens.clone()).diagnostics.is_empty());
        let checked = check(quote::quote!(mod program { #tokens }));
        assert_eq!(checked.modules[0].program.is_some(), checked.diagnostics.is_empty());
        // A macro passes on to Rust the attributes that a text refuses.
        if checked.modules[0].attributes.is_empty() && !text.contains("#[") {
            assert_eq!(checked.modules[0].program.as_ref(), from_text.as_ref().ok());
        }
    }
    match from_text {
        Ok(program) => {
            support::assert_invariants(&program);
            Vec::new()
        }
        Err(errors) => {
            assert!(!errors.is_empty() && errors.iter().all(|error| error.location.is_some()));
            errors.iter().map(|error| error.kind).collect()
        }
    }
}
