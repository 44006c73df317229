//! Compares two files by lines, and prints a shortest difference in the unified format.

mod unified;

use consfree_examples::{Answer, Outcome, Usage, read_bytes, run, watched};
use std::collections::{HashMap, HashSet};
use std::process::ExitCode;

consfree::consfree! {
    #[class(NL)]
    mod lines {
        /// The position of a line in its file, and a number that equal lines share.
        type Line = (usize, usize);

        /// Walks down both files. To drop a line of either costs 1, so a witness is the positions
        /// of as many common lines as can be kept.
        pub align : [Line] -> [Line] -> ();
        align ((i, x) :: old) ((j, y) :: new) =
            if x == y then emit!((i, j), align old new)
            else cost!(1, choose (align old ((j, y) :: new)) (align ((i, x) :: old) new));
        align [] [] = ();
        align [] (_ :: new) = cost!(1, align [] new);
        align (_ :: old) [] = cost!(1, align old []);
    }
}

const USAGE: Usage = Usage {
    name: "diff",
    about: "Prints the fewest lines to remove from OLD and add to make NEW, as `patch` reads them.\n\
            `-` is standard input.",
    operands: "OLD NEW",
    options: &[],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        ["-", "-"] => Some(Err("only one of the files can be standard input".into())),
        [old, new] => Some(compare([old, new])),
        _ => None,
    })
}

fn compare(paths: [&str; 2]) -> Outcome<Answer> {
    let files = [read_bytes(paths[0])?, read_bytes(paths[1])?];
    if files[0] == files[1] {
        return Ok(Answer { output: Vec::new(), code: 0 });
    } else if files.iter().any(|bytes| bytes.contains(&0)) {
        return Ok(Answer::no([format!("Binary files {} and {} differ", paths[0], paths[1])]));
    }
    let [old, new] = files.each_ref().map(|it| Vec::from_iter(it.split_inclusive(|&b| b == b'\n')));
    let [old_lines, new_lines] = candidates([&old, &new]);
    let kept = watched(lines::align(old_lines, new_lines), |query| query.witness(&()))?;
    let kept = kept.ok_or("the files have no alignment")?;
    Ok(Answer { output: unified::write(paths, [&old, &new], &kept), code: 1 })
}

/// The lines of each file that are in the other too. No other can be kept, so the search need not
/// see it.
fn candidates(files: [&[&[u8]]; 2]) -> [Vec<lines::Line>; 2] {
    let mut numbers = HashMap::new();
    let numbered = files.map(|file| {
        Vec::from_iter(file.iter().map(|&line| {
            let next = numbers.len();
            *numbers.entry(line).or_insert(next)
        }))
    });
    [0, 1].map(|side| {
        let other: HashSet<_> = numbered[1 - side].iter().collect();
        numbered[side].iter().copied().enumerate().filter(|(_, it)| other.contains(it)).collect()
    })
}
