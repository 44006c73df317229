//! Tokens as a line of source, for messages and for the names of lambdas.

use super::{Sources, Span};

impl Sources {
    /// The tokens of `span` in the usual layout, cut short if they are many.
    pub fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 60;
        let mut text = String::new();
        let (mut clings, mut in_parameters) = (true, false);
        for position in span.first..=span.last {
            let token = &self[position];
            let follows_operand = position > span.first && self[position - 1].ends_operand();
            let closes_parameters = token.is("|") && in_parameters;
            let opens_parameters = token.is("|") && !in_parameters && !follows_operand;
            in_parameters ^= opens_parameters || closes_parameters;
            let is_among = |texts: &[&str]| texts.iter().any(|text| token.is(text));
            if !clings && !closes_parameters && !is_among(&[")", "]", ",", ".", "..="]) {
                text.push(' ');
            }
            clings = opens_parameters || is_among(&["(", "[", "!", "-", ".", "..="]);
            for c in token.text.chars().take(LONGEST + 1) {
                if c.is_control() { text.extend(c.escape_debug()) } else { text.push(c) }
            }
            if let Some((end, _)) = text.char_indices().nth(LONGEST) {
                return format!("{} ...", text[..end].trim_end());
            }
        }
        text
    }

    /// The inside of one of our attributes, such as `class(P)`.
    pub fn quote_attribute(&self, span: Span) -> String {
        self.quote(span).replace(" (", "(")
    }
}
