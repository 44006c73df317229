//! A derivation as a graph for Graphviz.

use super::Derivation;

const PREAMBLE: &str = "digraph derivation {
  ordering=out;
  node [shape=box, style=rounded, fontname=\"monospace\", fontsize=11];
";

impl Derivation {
    /// The derivation in Graphviz's DOT language: a box for each call, with arrows to the calls
    /// that it makes, from left to right.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod logic {
    ///         pub same : bool -> bool;
    ///         same x = not (not x);
    ///         not x = !x;
    ///     }
    /// }
    ///
    /// let dot = logic::same(true).explain(&true)?.unwrap().to_dot();
    /// assert!(dot.starts_with("digraph") && dot.contains("not true => false"));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn to_dot(&self) -> String {
        let (mut dot, uses) = (String::from(PREAMBLE), self.uses());
        for (id, step) in self.steps.enumerate().rev().filter(|&(id, _)| uses[id] > 0) {
            let mut lines = vec![escaped(&self.claim(step)), escaped(&self.grounds(step))];
            lines.retain(|line| !line.is_empty());
            dot += &format!("  n{} [label=\"{}\"];\n", id.0, lines.join("\\n"));
            dot.extend(step.premises().map(|premise| format!("  n{} -> n{};\n", id.0, premise.0)));
        }
        dot + "}\n"
    }
}

/// Graphviz takes a string of at most 16,384 bytes, so a longer one is written as a sum.
const PIECE_CHARACTERS: usize = 2_000;

/// `text` for the inside of a quoted label, where backslashes and HTML entities have meanings.
fn escaped(text: &str) -> String {
    let mut label = String::new();
    for (position, character) in text.chars().enumerate() {
        if position % PIECE_CHARACTERS == PIECE_CHARACTERS - 1 {
            label.push_str("\" + \"");
        }
        match character {
            '"' | '\\' => label.extend(['\\', character]),
            '&' => label.push_str("&amp;"),
            _ if character.is_control() => label.push(' '),
            _ => label.push(character),
        }
    }
    label
}
