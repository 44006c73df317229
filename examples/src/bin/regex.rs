//! Matches a regular expression, in time linear in the text whatever the pattern.
//!
//! The program is a backtracking matcher, which reads the pattern as it goes. Its state is a place
//! in the pattern and a place in the text, and `accepts` visits each state once.

use consfree_examples::{Answer, Outcome, Usage, run};
use std::process::ExitCode;

consfree::consfree! {
    #[class(P)]
    mod regex {
        /// Whether the pattern matches all of the text.
        pub matches : [char] -> [char] -> bool;
        matches pattern text = branches (pattern, true) pattern (text, true);

        /// Whether the pattern matches somewhere in the text.
        pub finds : [char] -> [char] -> bool;
        finds pattern text = search (pattern, false) (text, true);

        // A `job` is the whole pattern, and whether the match must reach the end of the text.
        // A place `at` is the rest of the text, and whether that is all of it.
        search job at = let (pattern, _) = job in
            choose (branches job pattern at) (let (_ :: rest, _) = at in search job (rest, false));
        branches job p at =
            choose (walk job p at) (let '|' :: next = after_branch p in branches job next at);

        // Does `p`, the rest of the pattern, match from `at`?
        walk (_, to_the_end) [] (rest, _) = !to_the_end || rest == [];
        walk job ('|' :: p) at = walk job (after_branches p) at;
        walk job (')' :: p) at = let (pattern, _) = job in leave job (opener pattern p) p at;
        walk job p at = match after_atom p {
            ('*' | '?') :: rest => choose (enter job p at) (walk job rest at),
            _ => enter job p at,
        };
        enter job ('(' :: p) at = branches job p at;
        enter job ('^' :: p) (rest, first) = first && leave job ('^' :: p) p (rest, first);
        enter job ('$' :: p) (rest, first) = rest == [] && leave job ('$' :: p) p (rest, first);
        enter job p (c :: rest, _) = admits p c && leave job p (after_atom p) (rest, false);
        leave job atom (('*' | '+') :: p) at = choose (enter job atom at) (walk job p at);
        leave job atom p at = walk job (after_repeat p) at;

        // Does the atom at the head of the pattern stand for `c`?
        admits ('.' :: _) c = c != '\n';
        admits ('[' :: '^' :: items) c = !among items c;
        admits ('[' :: items) c = among items c;
        admits ('\\' :: name :: _) c = escaped name c;
        admits (literal :: _) c = literal == c;
        among (']' :: _) c = false;
        among ('\\' :: name :: items) c = escaped name c || among items c;
        among (literal :: '-' :: ']' :: _) c = literal == c || c == '-';
        among (low :: '-' :: high :: items) c = low <= c && c <= high || among items c;
        among (literal :: items) c = literal == c || among items c;
        escaped name c = match (name, c) {
            ('d', '0'..='9') | ('s', ' ' | '\t'..='\r') | ('n', '\n') | ('t', '\t') => true,
            ('w', '0'..='9' | 'a'..='z' | 'A'..='Z' | '_') => true,
            ('a'..='z', _) => false,
            _ => name == c,
        };

        // The syntax. Each rule skips as much of the pattern as it can, which may be nothing.
        after_branches p = match after_branch p { '|' :: next => after_branches next, end => end };
        after_branch p = let rest = after_atom p in
            if rest == p then p else after_branch (after_repeat rest);
        after_repeat p = match p { ('*' | '+' | '?') :: rest => rest, _ => p };
        after_atom p = match p {
            '(' :: inner => match after_branches inner { ')' :: rest => rest, _ => p },
            '[' :: ']' :: _ | '[' :: '^' :: ']' :: _ => p,
            '[' :: '^' :: items => after_class p items,
            '[' :: items => after_class p items,
            '\\' :: name :: rest => if is_escape name then rest else p,
            (')' | '|' | '*' | '+' | '?' | '{' | '\\') :: _ | [] => p,
            _ :: rest => rest,
        };
        after_class p items = match items {
            ']' :: rest => rest,
            '[' :: _ | [] => p,
            '\\' :: name :: '-' :: last :: rest => if is_escape name && last == ']' then rest else p,
            '\\' :: name :: rest => if is_escape name then after_class p rest else p,
            _ :: '-' :: ']' :: rest => rest,
            low :: '-' :: high :: rest =>
                if low <= high && high != '\\' then after_class p rest else p,
            _ :: rest => after_class p rest,
        };
        is_escape name = match name {
            'd' | 's' | 'w' | 'n' | 't' => true,
            '0'..='9' | 'a'..='z' | 'A'..='Z' => false,
            _ => true,
        };
        opener p end = match p {
            '(' :: inner => if after_atom p == end then p else opener inner end,
            (')' | '|' | '*' | '+' | '?') :: rest => opener rest end,
            _ :: _ => opener (after_atom p) end,
        };

        /// The pattern from its first mistake on, which is empty if it has none.
        pub mistake : [char] -> [char];
        mistake p = match after_branches p {
            '(' :: inner => match mistake inner { [] => '(' :: inner, rest => rest },
            rest => rest,
        };
    }
}

const SYNTAX: &str =
    r"the syntax is . [a-z] [^a-z] ( ) | * + ? ^ $ \d \s \w \n \t, and \ before punctuation";

const USAGE: Usage = Usage {
    name: "regex",
    about: "Says whether PATTERN matches somewhere in TEXT. Both are taken as they stand.",
    operands: "PATTERN TEXT",
    options: &[("--whole", "Match all of the text.")],
    verbatim: 2,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match (arguments.has("--whole"), &arguments.operands[..]) {
        (true, &[pattern, text]) => Some(answer(pattern, regex::matches(pattern, text))),
        (false, ["--whole", _]) => None,
        (false, &[pattern, text]) => Some(answer(pattern, regex::finds(pattern, text))),
        _ => None,
    })
}

fn answer(pattern: &str, query: consfree::Query<bool>) -> Outcome<Answer> {
    let unread = regex::mistake(pattern).decide()?.concat();
    if let Some(first) = unread.chars().next() {
        let column = pattern.chars().count() - unread.chars().count() + 1;
        let cause = match first {
            '(' | ')' => "has no partner",
            '[' => "opens a class that is empty, not closed or malformed",
            '*' | '+' | '?' => "has nothing to repeat",
            _ => "starts something that is not supported",
        };
        return Err(format!("the `{first}` at column {column} {cause}; {SYNTAX}").into());
    }
    Ok(if query.accepts()? { Answer::yes(["match"]) } else { Answer::no(["no match"]) })
}
