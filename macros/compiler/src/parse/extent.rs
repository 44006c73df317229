//! Where an item ends, even if its `;` is missing.

use super::cursor::Parser;
use crate::tokens::{Sources, Token};

/// The end of an item.
pub struct Extent {
    /// The position after the item's last token, which is that of its `;` if it has one.
    pub end: usize,
    /// Whether the item ends with `;`, or with a brace that needs none.
    pub is_closed: bool,
}

/// The extent of the item that `parser` is at, past its attributes.
pub fn of_item(parser: &Parser) -> Extent {
    let (sources, start) = (parser.sources, parser.position);
    let mut seen: Vec<usize> = Vec::new();
    // An item has one `=` or `:` of its own, and a `=` or `<-` for each `let`.
    let (mut has_own_sign, mut signs_owed, mut open_lets) = (false, 0_usize, 0_usize);
    // These items end with their braces. In any other, braces after a name hold its fields.
    const BRACED: [&str; 7] = ["machine", "fn", "enum", "struct", "impl", "trait", "mod"];
    let is_braced = |seen: &[usize]| {
        seen.iter().take(3).any(|&at| BRACED.iter().any(|word| sources[at].is(word)))
            || seen.last().is_none_or(|&at| sources[at].name().is_none())
    };
    for position in sources.top_level(parser.remaining()) {
        let token = &sources[position];
        let mut next_item = None;
        match &*token.text {
            // Rust's `let x = e;` is one mistake, so what follows it stays in the item.
            ";" if open_lets == 0 => return Extent { end: position, is_closed: true },
            "{" if !has_own_sign && is_braced(&seen) => {
                return Extent { end: sources.after(position), is_closed: true };
            }
            "let" if position > start => (signs_owed, open_lets) = (signs_owed + 1, open_lets + 1),
            "fn" if seen.last().is_some_and(|&at| sources[at].is("extern")) => signs_owed += 1,
            "in" => open_lets = open_lets.saturating_sub(1),
            "pub" if position > start => next_item = Some(seen.len()),
            "=" | "<-" if signs_owed > 0 => signs_owed -= 1,
            "=" | ":" if has_own_sign => next_item = start_of_left_side(sources, &seen, token),
            "=" | ":" => has_own_sign = true,
            _ => {}
        }
        if let Some(index) = next_item {
            let kept = without_attributes(sources, &seen[..index]);
            return Extent {
                end: seen.get(kept.max(1)).map_or(position, |&at| at),
                is_closed: false,
            };
        }
        seen.push(position);
    }
    Extent { end: parser.end, is_closed: false }
}

/// The index in `seen` at which a new item starts, if the stray `sign` after them shows one.
fn start_of_left_side(sources: &Sources, seen: &[usize], sign: &Token) -> Option<usize> {
    let (seen, reach) = match seen {
        _ if !sign.is(":") => (seen, usize::MAX),
        [_, .., keyword, _] if sources[*keyword].is("input") => (seen, 2),
        [_, .., keyword, _, _] if sources[*keyword].is("extern") => (seen, 3),
        [.., last] if sources[*last].is(">") => {
            (&seen[..seen.iter().rposition(|&at| sources[at].is("<"))?], 1)
        }
        _ => (seen, 1),
    };
    let atoms = (1..seen.len()).rev().take_while(|&index| sources[seen[index]].starts_atom());
    let names = atoms.take(reach).filter(|&index| sources[seen[index]].name().is_some());
    let head = seen.iter().find_map(|&position| sources[position].name());
    let indent = sources.line_and_column(*seen.first()?).map(|(_, column)| column);
    let opens_line = |index: &usize| {
        let before = sources.line_and_column(seen[*index] - 1);
        let here = sources.line_and_column(seen[*index]);
        before.zip(here).is_some_and(|(before, here)| before.0 < here.0 && Some(here.1) <= indent)
    };
    let repeats_head = |index: &usize| {
        sources[seen[*index]].name() == head && sources[seen[*index] - 1].ends_operand()
    };
    names.clone().find(opens_line).or_else(|| names.clone().find(repeats_head))
}

/// How many of `seen` are left without the attributes at their end, which are the next item's.
fn without_attributes(sources: &Sources, mut seen: &[usize]) -> usize {
    while let [before @ .., hash, bracket] = seen
        && sources[*hash].is("#")
        && sources[*bracket].is("[")
    {
        seen = before;
    }
    seen.len()
}
