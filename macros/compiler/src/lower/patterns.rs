//! Patterns, with an alias at each site that the body repeats.

use super::Lowering;
use super::fields::MOST_LEVELS_TAKEN_APART;
use crate::cons_free::Site;
use crate::errors::Error;
use crate::resolved::{self, Constant};
use crate::say;
use crate::tokens::Span;
use consfree_ir::{MAX_PATTERN_DEPTH, Pattern};

impl Lowering<'_> {
    /// Lowers patterns that stand in no other.
    pub(super) fn patterns(&mut self, patterns: &[resolved::Pattern]) -> Vec<Pattern> {
        let each = |written: &resolved::Pattern| {
            self.pattern(written, 1).unwrap_or_else(|| {
                let span = Span::at(self.source.spans[written.id].first);
                self.errors.push(Error::limit(span, say::pattern_too_deep(), MAX_PATTERN_DEPTH));
                Pattern::Wildcard
            })
        };
        patterns.iter().map(each).collect()
    }

    /// Lowers a pattern that stands at `level`, unless it gets too deep.
    fn pattern(&mut self, pattern: &resolved::Pattern, level: usize) -> Option<Pattern> {
        use resolved::PatternKind as Written;
        let site = Site { pattern: pattern.id, skipped: 0 };
        let alias = self.repeated.contains(&site).then(|| self.bind(site));
        let below = level + 1 + usize::from(alias.is_some());
        let is_string = matches!(pattern.kind, Written::Constant(Constant::String(..)));
        if below - usize::from(!is_string) > MAX_PATTERN_DEPTH {
            return None;
        }
        let mut all = |parts: &[resolved::Pattern]| -> Option<Vec<_>> {
            parts.iter().map(|part| self.pattern(part, below)).collect()
        };
        let lowered = match &pattern.kind {
            Written::Wildcard | Written::Error => Pattern::Wildcard,
            Written::Variable => {
                let variable = self.bind(site);
                if level <= MOST_LEVELS_TAKEN_APART {
                    self.frame.records.add(variable);
                }
                Pattern::Variable(variable)
            }
            &Written::Pin(binder) => {
                Pattern::Pin(self.pinned(Site { pattern: binder, skipped: 0 }, self.ty(pattern.id)))
            }
            &Written::Constant(Constant::Scalar(_, value)) => Pattern::Scalar(value),
            Written::Constant(Constant::String(_, items)) => {
                Pattern::List(items.iter().copied().map(Pattern::Scalar).collect(), None)
            }
            Written::Range(ends) => Pattern::Range(ends[0].1, ends[1].1),
            Written::Constructor(id, fields) => Pattern::Constructor(*id, all(fields)?),
            Written::Tuple(parts) => Pattern::Tuple(all(parts)?),
            Written::Either(alternatives) => Pattern::Either(all(alternatives)?),
            Written::List(items, rest) => self.list_pattern(site, items, rest.as_deref(), below)?,
        };
        Some(match alias {
            Some(variable) => Pattern::Alias(variable, lowered.into()),
            None => lowered,
        })
    }

    /// Lowers the list pattern from `site` on, split where the body repeats a tail of it. Its items
    /// stand at `level`.
    fn list_pattern(
        &mut self,
        site: Site,
        items: &[resolved::Pattern],
        rest: Option<&resolved::Pattern>,
        level: usize,
    ) -> Option<Pattern> {
        let mut lowered = Vec::new();
        for (skipped, item) in items.iter().enumerate().skip(site.skipped) {
            let tail = Site { skipped, ..site };
            if tail != site && self.repeated.contains(&tail) {
                let alias = self.bind(tail);
                let tail = self.list_pattern(tail, items, rest, level + 2)?;
                return Some(Pattern::List(
                    lowered,
                    Some(Pattern::Alias(alias, tail.into()).into()),
                ));
            }
            lowered.push(self.pattern(item, level)?);
        }
        let rest = match rest {
            Some(rest) => Some(self.pattern(rest, level)?.into()),
            None => None,
        };
        Some(Pattern::List(lowered, rest))
    }
}
