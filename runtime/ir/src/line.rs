//! Where a part of a program is written.

use crate::Program;

/// A line of a program's source. The default is no line, as for the prelude.
///
/// All lines are equal, so that programs are compared by what they mean.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Line {
    /// The number of the line, from 1, or 0 if there is none.
    pub number: u32,
    /// The position of its file in [`Program::files`] plus 1, or 0 if it is not in an included file.
    pub file: u32,
}

impl PartialEq for Line {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Program {
    /// "line 7", or "line 7 of rules.cf" in an included file, if there is such a line.
    pub fn place(&self, Line { number, file }: Line) -> Option<String> {
        (number > 0).then(|| match file.checked_sub(1) {
            Some(file) => format!("line {number} of {}", self.files[file as usize]),
            None => format!("line {number}"),
        })
    }
}
