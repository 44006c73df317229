//! The lines on which expressions and clauses are written.

use super::Lowering;
use crate::tokens::Span;
use consfree_ir::Line;

impl Lowering<'_> {
    /// The line on which `span` starts. For a copy of a generic function, it is the original's.
    pub(super) fn line(&mut self, mut span: Span) -> Line {
        while self.sources.copy(span).is_some() {
            span = self.sources.original(span);
        }
        let Some((number, _)) = self.sources.line_and_column(span.first) else {
            return Line::default();
        };
        let file = self.sources.included_file(span).map_or(0, |path| {
            let path = path.to_string_lossy();
            1 + self.files.iter().position(|known| *known == path).unwrap_or_else(|| {
                self.files.push(path.into());
                self.files.len() - 1
            })
        });
        Line { number: number as u32, file: file as u32 }
    }
}
