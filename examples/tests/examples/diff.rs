//! The shortest difference of two files.

use crate::DIFF;
use crate::running::{check, file, named_file, run};

#[test]
fn diff_is_shortest_and_turns_the_old_into_the_new() {
    let mut seed = 7_u32;
    let mut random = |below: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) % below
    };
    for _ in 0..40 {
        let old = Vec::from_iter((0..random(40)).map(|_| random(6).to_string()));
        let mut new = old.clone();
        for _ in 0..=random(4) {
            let at = random(new.len() as u32 + 1) as usize;
            let added = Vec::from_iter((0..random(3)).map(|_| random(8).to_string()));
            new.splice(at..(at + random(3) as usize).min(new.len()), added);
        }
        let text = |lines: &[String]| String::from_iter(lines.iter().map(|it| format!("{it}\n")));
        let (code, patch) = run(DIFF, &[&file(text(&old)), &named_file(".new", text(&new))]);
        assert_eq!(code, i32::from(old != new));
        assert_eq!(patched(&old, &patch), new, "{patch}");
        let edits = patch.lines().skip(2).filter(|line| line.starts_with(['+', '-'])).count();
        assert_eq!(edits, old.len() + new.len() - 2 * common_length(&old, &new), "{patch}");
    }
    let unended = "@@ -1 +1 @@\n-a\n+a\n\\ No newline at end of file\n";
    check(DIFF, &[&file("a\n"), &named_file(".new", "a")], 1, unended);
    check(DIFF, &[&file(""), &named_file(".new", "a\nb\n")], 1, "@@ -0,0 +1,2 @@\n+a\n+b\n");
    check(DIFF, &[&file("a\0"), &named_file(".new", "a")], 1, "Binary files");
}

fn patched(old: &[String], patch: &str) -> Vec<String> {
    let (mut new, mut read) = (Vec::new(), 0);
    for line in patch.lines().skip(2) {
        let (sign, text) = line.split_at(1);
        if let Some(span) = line.strip_prefix("@@ -") {
            let start: usize = span.split([',', ' ']).next().unwrap().parse().unwrap();
            new.extend_from_slice(&old[read..start.saturating_sub(1)]);
            read = start.saturating_sub(1);
            continue;
        }
        if sign != "+" {
            assert_eq!(old[read], text);
            read += 1;
        }
        new.extend((sign != "-").then(|| text.to_owned()));
    }
    [&new, &old[read..]].concat()
}

/// The length of a longest common subsequence.
fn common_length(old: &[String], new: &[String]) -> usize {
    let mut row = vec![0; new.len() + 1];
    for line in old {
        let above = row.clone();
        for (at, other) in new.iter().enumerate() {
            row[at + 1] = if line == other { above[at] + 1 } else { row[at].max(above[at + 1]) };
        }
    }
    row[new.len()]
}
