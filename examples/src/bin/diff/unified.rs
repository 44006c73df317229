//! The unified format: hunks of changed lines, with some unchanged ones around them.

use std::ops::Range;

const CONTEXT: usize = 3;

/// Some lines of the old file, and the lines of the new one that replace them.
type Change = [Range<usize>; 2];

/// The difference between two files, of which the pairs of lines in `kept` are equal.
pub fn write(names: [&str; 2], [old, new]: [&[&[u8]]; 2], kept: &[(usize, usize)]) -> Vec<u8> {
    let mut out = format!("--- {}\n+++ {}\n", header(names[0]), header(names[1])).into_bytes();
    let starts = [(0, 0)].into_iter().chain(kept.iter().map(|&(i, j)| (i + 1, j + 1)));
    let ends = kept.iter().copied().chain([(old.len(), new.len())]);
    let gaps = starts.zip(ends).filter(|(start, end)| start != end);
    let changes: Vec<Change> = gaps.map(|(start, end)| [start.0..end.0, start.1..end.1]).collect();
    for hunk in changes.chunk_by(|a, b| b[0].start - a[0].end <= 2 * CONTEXT) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (before, after) = (first[0].start.min(CONTEXT), (old.len() - last[0].end).min(CONTEXT));
        let [from, to] = [0, 1].map(|side| first[side].start - before..last[side].end + after);
        out.extend(format!("@@ -{} +{} @@\n", span(&from), span(&to)).bytes());
        let mut shown = from.start;
        for [removed, added] in hunk {
            mark(b' ', &old[shown..removed.start], &mut out);
            mark(b'-', &old[removed.clone()], &mut out);
            mark(b'+', &new[added.clone()], &mut out);
            shown = removed.end;
        }
        mark(b' ', &old[shown..from.end], &mut out);
    }
    out
}

/// A name that `patch` would cut short is quoted.
fn header(name: &str) -> String {
    if !name.contains([' ', '\t', '\n', '"', '\\']) {
        return name.into();
    }
    let escaped = name.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\t', r"\t").replace('\n', r"\n"))
}

/// Lines count from 1, and an empty range names the line before it.
fn span(lines: &Range<usize>) -> String {
    match lines.len() {
        0 => format!("{},0", lines.start),
        1 => format!("{}", lines.end),
        count => format!("{},{count}", lines.start + 1),
    }
}

fn mark(sign: u8, lines: &[&[u8]], out: &mut Vec<u8>) {
    for line in lines {
        out.push(sign);
        out.extend(*line);
        if !line.ends_with(b"\n") {
            out.extend(b"\n\\ No newline at end of file\n");
        }
    }
}
