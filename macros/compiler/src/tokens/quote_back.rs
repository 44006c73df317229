//! Tokens as a line of source, for messages and for the names of lambdas.

use super::{MACRO_FORMS, Sources, Span};

impl Sources {
    /// The tokens of `span` in the usual layout, cut short if they are many.
    pub fn quote(&self, span: Span) -> String {
        self.quote_within(span, 60)
    }

    /// As [`quote`](Self::quote), with room for code that advice shows and a user may copy.
    pub fn quote_code(&self, span: Span) -> String {
        self.quote_within(span, 240)
    }

    /// As [`quote_code`](Self::quote_code), in brackets unless it is one token or one group.
    pub fn quote_atom(&self, span: Span) -> String {
        let (code, Span { first, last }) = (self.quote_code(span), self.original(span));
        if self.after(first) > last { code } else { format!("({code})") }
    }

    fn quote_within(&self, span: Span, longest: usize) -> String {
        let mut text = String::new();
        let (mut clings, mut in_parameters) = (true, false);
        for position in span.first..=span.last {
            let token = &self[position];
            let follows_operand = position > span.first && self[position - 1].ends_operand();
            let closes_parameters = token.is("|") && in_parameters;
            let opens_parameters = token.is("|") && !in_parameters && !follows_operand;
            in_parameters ^= opens_parameters || closes_parameters;
            let is_among = |texts: &[&str]| texts.iter().any(|text| token.is(text));
            let follows = |text: &str| position > span.first && self[position - 1].is(text);
            let ends_form = token.is("!") && MACRO_FORMS.into_iter().any(follows);
            let ends_label = token.is(":")
                && position > span.first + 1
                && ["{", ","].iter().any(|text| self[position - 2].is(text));
            let is_joined = closes_parameters || ends_form || ends_label;
            if !clings && !is_joined && !is_among(&[")", "]", ",", ".", "..", "..="])
                || token.is("..") && !follows_operand && !clings
            {
                text.push(' ');
            }
            let is_sign = token.is("-") && !follows_operand;
            let starts_range = token.is("..") && follows_operand;
            clings = opens_parameters
                || is_sign
                || starts_range
                || is_among(&["(", "[", "!", "^", ".", "..="]);
            for c in token.text.chars().take(longest + 1) {
                if c.is_control() { text.extend(c.escape_debug()) } else { text.push(c) }
            }
            if let Some((end, _)) = text.char_indices().nth(longest) {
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
