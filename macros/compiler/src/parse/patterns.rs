//! Patterns.

use super::{Parsed, Parser};
use crate::say;
use crate::syntax::{Constant, Pattern, PatternKind};

impl Parser<'_> {
    /// Reads a pattern that may have alternatives.
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        self.eat("|");
        let start = self.position;
        let mut alternatives = self.separated("|", Self::single_pattern)?;
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(Pattern { span: self.since(start), kind: PatternKind::Either(alternatives) })
    }

    /// Reads a pattern that stops at `|`.
    pub(super) fn single_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.position;
        let mut items = self.separated("::", Self::applied_pattern)?;
        let last = items.remove(items.len() - 1);
        if items.is_empty() {
            return Ok(last);
        }
        self.limit_items(start, items.len())?;
        Ok(Pattern { span: self.since(start), kind: PatternKind::List(items, Some(last.into())) })
    }

    fn applied_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.position;
        let kind = if let Some(constant) = self.constant(true)? {
            self.constant_pattern(constant)?
        } else if self.peek().is_some_and(|token| token.name().is_some()) && !self.is_ahead(1, "{")
        {
            PatternKind::Name(self.name("a pattern")?, self.pattern_atoms()?)
        } else {
            return self.pattern_atom();
        };
        Ok(Pattern { span: self.since(start), kind })
    }

    /// Reads the patterns of a clause, or the fields of a constructor.
    pub(super) fn pattern_atoms(&mut self) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        while self.at_atom() || self.at("^") {
            patterns.push(self.pattern_atom()?);
        }
        Ok(patterns)
    }

    pub(super) fn pattern_atom(&mut self) -> Parsed<Pattern> {
        let start = self.position;
        let kind = if self.eat("_") {
            PatternKind::Wildcard
        } else if self.at("^") {
            self.pin()?
        } else if let Some(constant) = self.constant(false)? {
            self.constant_pattern(constant)?
        } else if let Some(inside) = self.group("[") {
            let (items, _) = inside.commas(Self::pattern_in_brackets)?;
            self.limit_items(start, items.len())?;
            PatternKind::List(items, None)
        } else if let Some(inside) = self.group("(") {
            match inside.commas(Self::pattern_in_brackets)? {
                (mut parts, false) if parts.len() == 1 => match parts.remove(0) {
                    Pattern { kind: PatternKind::Constant(low), .. } if self.at("..=") => {
                        self.constant_pattern(low)?
                    }
                    inner => return Ok(inner),
                },
                (parts, _) => {
                    self.limit_parts(start, parts.len())?;
                    PatternKind::Tuple(parts)
                }
            }
        } else if self.is_ahead(1, "{") {
            self.record_pattern()?
        } else {
            PatternKind::Name(self.name("a pattern")?, Vec::new())
        };
        Ok(Pattern { span: self.since(start), kind })
    }

    fn pin(&mut self) -> Parsed<PatternKind> {
        if !self.takes_pins {
            let advice = say::compare_in_place_of_pin();
            let error = self.refuse(say::misplaced_pin());
            return Err(error.help(advice).into());
        }
        self.position += 1;
        if self.at("(") {
            let mut inside = Self { takes_pins: false, ..self.clone() };
            let value = inside.atom()?;
            self.position = inside.position;
            return Ok(PatternKind::PinValue(value.into()));
        }
        let advice = say::name_before_pinning();
        let name = self.name("a variable").map_err(|error| error.help(advice))?;
        Ok(PatternKind::Pin(name))
    }

    fn pattern_in_brackets(&mut self) -> Parsed<Pattern> {
        let pattern = self.pattern()?;
        self.refuse_annotation()?;
        Ok(pattern)
    }

    /// Refuses a `:` after a pattern.
    pub(super) fn refuse_annotation(&self) -> Parsed<()> {
        if !self.at(":") {
            return Ok(());
        }
        let advice = say::types_in_signatures();
        Err(self.refuse(say::annotated_pattern()).help(advice).into())
    }

    /// The literal that has been read, or the range that starts with it.
    fn constant_pattern(&mut self, low: Constant) -> Parsed<PatternKind> {
        if !self.eat("..=") {
            return Ok(PatternKind::Constant(low));
        }
        Ok(PatternKind::Range(Box::new([low, self.range_end()?])))
    }

    fn range_end(&mut self) -> Parsed<Constant> {
        let Some(mut inside) = self.group("(") else {
            return self
                .constant(true)?
                .ok_or_else(|| self.expected("the end of the range").into());
        };
        let end = inside.range_end()?;
        inside.finish("`)`")?;
        Ok(end)
    }
}
