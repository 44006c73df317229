//! Reads the prefix notation of the grammars.
//!
//! A clause is `f0 p1 p2 = body;`. A compound is `(head parts...)`, where the head may be `,` for a
//! tuple, `::`, an operator, `if`, `choose`, `(let p value body)`, or `(match value p body ...)`.
//! `#` is a random key.

use crate::ast::{Clause, Expr, Function, Name, Operator, Pattern, Tag};

pub fn functions(text: &str, key: impl FnMut() -> Tag) -> Vec<Function> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ").replace(';', " ; ");
    let mut reader = Reader { words: spaced.split_whitespace(), names: Vec::new(), key };
    let mut functions = Vec::new();
    while let Some(word) = reader.words.next() {
        let index = function_index(word).expect("a clause starts with its function");
        let blank = || Function { signature: None, is_entry: false, clauses: Vec::new() };
        functions.resize_with(functions.len().max(index + 1), blank);
        let (patterns, body) = (reader.until("="), reader.until(";").remove(0));
        functions[index]
            .clauses
            .push(Clause { patterns: patterns.iter().map(pattern).collect(), body });
    }
    functions
}

/// The name that `_` gets while a pattern is still an expression.
const WILDCARD: Name = Name(usize::MAX);

struct Reader<'a, Key> {
    words: std::str::SplitWhitespace<'a>,
    names: Vec<&'a str>,
    key: Key,
}

impl<'a, Key: FnMut() -> Tag> Reader<'a, Key> {
    fn until(&mut self, end: &str) -> Vec<Expr> {
        let mut parts = Vec::new();
        while let Some(word) = self.words.next().filter(|&word| word != end) {
            parts.push(if word == "(" { self.compound() } else { self.atom(word) });
        }
        parts
    }

    fn atom(&mut self, word: &'a str) -> Expr {
        let tag = match word {
            "#" => (self.key)(),
            "[]" => Tag::Nil,
            "true" | "false" => Tag::Bool(word == "true"),
            "fail" => return Expr::Fail,
            "_" => return Expr::Variable(WILDCARD),
            _ => return function_index(word).map_or_else(|| self.variable(word), Expr::Function),
        };
        Expr::Node(tag, Vec::new())
    }

    fn variable(&mut self, word: &'a str) -> Expr {
        if !self.names.contains(&word) {
            self.names.push(word);
        }
        Expr::Variable(Name(self.names.iter().take_while(|&&name| name != word).count()))
    }

    fn compound(&mut self) -> Expr {
        let head = self.words.next().expect("a bracket is closed");
        let mut parts = self.until(")");
        if let Some(operator) = Operator::ALL.into_iter().find(|it| it.symbol() == head) {
            return Expr::Binary(operator, exactly(parts));
        }
        match head {
            "," => Expr::Node(Tag::Tuple, parts),
            "::" => Expr::Node(Tag::Cons, parts),
            "!" => Expr::Not(parts.remove(0).into()),
            "if" => Expr::If(exactly(parts)),
            "choose" => Expr::Choose(parts),
            "let" | "match" => {
                let value = parts.remove(usize::from(head == "let"));
                let arm = |arm: &[Expr]| Clause {
                    patterns: vec![pattern(&arm[0])],
                    body: arm[1].clone(),
                };
                Expr::Match(value.into(), parts.chunks(2).map(arm).collect())
            }
            _ => Expr::Apply(self.atom(head).into(), parts),
        }
    }
}

fn function_index(word: &str) -> Option<usize> {
    word.strip_prefix('f')?.parse().ok()
}

fn exactly<const N: usize>(parts: Vec<Expr>) -> Box<[Expr; N]> {
    parts.try_into().ok().expect("a form has the right number of parts")
}

fn pattern(expr: &Expr) -> Pattern {
    match expr {
        Expr::Variable(WILDCARD) => Pattern::Wildcard,
        Expr::Variable(name) => Pattern::Variable(*name),
        Expr::Node(tag, parts) => Pattern::Node(*tag, parts.iter().map(pattern).collect()),
        _ => unreachable!("a pattern has only variables and constructors"),
    }
}
