//! Reads the prefix notation of the families and the library.
//!
//! A clause is `f0 p1 p2 = body;`. A compound is `(head parts...)`, where the head may be a function,
//! an operator, a test, `,` for a tuple, `::`, `|`, `..=`, `if`, `choose`, `cost!` or `emit!`; or it is
//! `(let p value body)`, `(draw p list body)`, `(match value p body ...)`, `(fn p body)`, or
//! `(graph f)` for a function from keys. `#` is a random key, `in0` an input and `^x` a pin.

use crate::Rng;
use crate::ast::{Aggregate, Clause, Data, Expr, Function, Name, Operator, Pattern, Tag, Type};
use crate::library::DEFINITIONS;

pub fn functions(text: &str, keys: &[Data], rng: &mut Rng) -> Vec<Function> {
    let mut reader = Reader { names: Vec::new(), keys, rng };
    let mut functions = Vec::new();
    for line in text.split(';').map(str::trim).filter(|line| !line.is_empty()) {
        let (name, clause) = line.split_once(' ').expect("a clause has a body");
        let index = numbered(name, "f").expect("a clause starts with its function");
        let blank = || Function { signature: None, is_entry: false, clauses: Vec::new() };
        functions.resize_with(functions.len().max(index + 1), blank);
        functions[index].clauses.push(reader.clause(clause));
    }
    functions
}

/// The clauses of one function, which are written without its name and have no keys.
pub fn clauses(text: &str) -> Vec<Clause> {
    let mut reader = Reader { names: Vec::new(), keys: &[], rng: &mut Rng::new(0) };
    text.split_terminator(';').map(|clause| reader.clause(clause)).collect()
}

/// A type made of `bool`, the `named` ones, `(list T)`, `(, A B)` and `(-> A B result)`.
pub fn ty(text: &str, named: &[(&str, Type)]) -> Type {
    fn read(tree: &Tree<'_>, named: &[(&str, Type)]) -> Type {
        let mut parts = Vec::from_iter(tree.parts.iter().map(|part| read(part, named)));
        match tree.head {
            "bool" => Type::Bool,
            "list" => Type::list(&parts[0]),
            "," => Type::Tuple(parts),
            "->" => {
                let result = parts.pop().expect("a function has a result");
                Type::function(&parts, result)
            }
            name => named.iter().find(|it| it.0 == name).expect("a known type").1.clone(),
        }
    }
    read(&trees(text)[0], named)
}

/// A word, or a compound.
struct Tree<'a> {
    head: &'a str,
    parts: Vec<Tree<'a>>,
}

fn trees(text: &str) -> Vec<Tree<'_>> {
    let mut open = vec![Tree { head: "", parts: Vec::new() }];
    for word in text.split_whitespace() {
        let head = word.trim_matches(['(', ')']);
        open.push(Tree { head, parts: Vec::new() });
        for _ in 0..word.matches(')').count() + usize::from(!word.starts_with('(')) {
            let done = open.pop().expect("brackets match");
            open.last_mut().expect("brackets match").parts.push(done);
        }
    }
    assert_eq!(open.len(), 1, "a bracket is open in `{text}`");
    open.remove(0).parts
}

struct Reader<'a> {
    names: Vec<&'a str>,
    keys: &'a [Data],
    rng: &'a mut Rng,
}

impl<'a> Reader<'a> {
    fn clause(&mut self, text: &'a str) -> Clause {
        let [patterns @ .., _equals, body] = &trees(text)[..] else { panic!("no clause: {text}") };
        self.arm(patterns, body)
    }

    fn arm(&mut self, patterns: &[Tree<'a>], body: &Tree<'a>) -> Clause {
        Clause { patterns: self.patterns(patterns), body: self.expr(body) }
    }

    fn patterns(&mut self, trees: &[Tree<'a>]) -> Vec<Pattern> {
        trees.iter().map(|tree| self.pattern(tree)).collect()
    }

    fn pattern(&mut self, Tree { head, parts }: &Tree<'a>) -> Pattern {
        match (*head, tag(head), head.strip_prefix('^')) {
            (_, Some(tag), _) => Pattern::Node(tag, self.patterns(parts)),
            (_, _, Some(name)) => Pattern::Pin(self.name(name)),
            ("_", ..) => Pattern::Wildcard,
            ("#", ..) => constant(&self.rng.pick(self.keys)),
            ("|", ..) => Pattern::Either(self.patterns(parts)),
            ("..=", ..) => {
                let [one, other] = [(); 2].map(|()| self.rng.pick(self.keys).0);
                Pattern::Range(one.min(other), one.max(other))
            }
            _ => Pattern::Variable(self.name(head)),
        }
    }

    fn expr(&mut self, Tree { head, parts }: &Tree<'a>) -> Expr {
        let aggregate = Aggregate::ALL.into_iter().find(|it| it.symbol() == *head);
        match (*head, &parts[..], aggregate) {
            (_, [operand], Some(aggregate)) => Expr::Test(aggregate, self.arm(&[], operand).into()),
            ("let", [_, value, body], _) => {
                Expr::Match(self.expr(value).into(), vec![self.arm(&parts[..1], body)])
            }
            ("draw", [_, list, body], _) => {
                Expr::Draw(self.expr(list).into(), self.arm(&parts[..1], body).into())
            }
            ("match", [value, arms @ ..], _) => {
                let value = self.expr(value).into();
                Expr::Match(value, arms.chunks(2).map(|arm| self.arm(&arm[..1], &arm[1])).collect())
            }
            ("fn", [patterns @ .., body], _) => Expr::Lambda(self.arm(patterns, body).into()),
            _ => {
                let parts = parts.iter().map(|part| self.expr(part)).collect();
                self.compound(head, parts)
            }
        }
    }

    fn compound(&mut self, head: &'a str, mut parts: Vec<Expr>) -> Expr {
        if let Some(operator) = Operator::ALL.into_iter().find(|it| it.symbol() == head) {
            return Expr::Binary(operator, exactly(parts));
        }
        match (head, tag(head)) {
            (_, Some(tag)) => Expr::Node(tag, parts),
            ("#", _) => self.rng.pick(self.keys).to_expr(),
            ("fail", _) => Expr::Fail,
            ("!", _) => Expr::Not(parts.remove(0).into()),
            ("if", _) => Expr::If(exactly(parts)),
            ("choose", _) => Expr::Choose(parts),
            ("cost!", _) => Expr::Cost(exactly(parts)),
            ("emit!", _) => Expr::Emit(exactly(parts)),
            ("graph", _) => {
                Expr::Graph(self.keys.iter().map(|key| key.0).collect(), parts.remove(0).into())
            }
            _ if parts.is_empty() => self.named(head),
            _ => Expr::Apply(self.named(head).into(), parts),
        }
    }

    fn named(&mut self, word: &'a str) -> Expr {
        let generic = || DEFINITIONS.iter().position(|it| it.0 == word).map(Expr::Generic);
        let input = || numbered(word, "in").map(Expr::Input);
        let global = numbered(word, "f").map(Expr::Function).or_else(input).or_else(generic);
        global.unwrap_or_else(|| Expr::Variable(self.name(word)))
    }

    fn name(&mut self, word: &'a str) -> Name {
        if !self.names.contains(&word) {
            self.names.push(word);
        }
        Name(self.names.iter().take_while(|&&name| name != word).count())
    }
}

fn tag(word: &str) -> Option<Tag> {
    match word {
        "[]" => Some(Tag::Nil),
        "::" => Some(Tag::Cons),
        "," => Some(Tag::Tuple),
        "true" | "false" => Some(Tag::Bool(word == "true")),
        _ => word.parse().ok().map(|number| Tag::Int(number, "u64")),
    }
}

fn numbered(word: &str, prefix: &str) -> Option<usize> {
    word.strip_prefix(prefix)?.parse().ok()
}

fn exactly<const N: usize>(parts: Vec<Expr>) -> Box<[Expr; N]> {
    parts.try_into().ok().expect("a form has the right number of parts")
}

fn constant(data: &Data) -> Pattern {
    Pattern::Node(data.0, data.1.iter().map(constant).collect())
}
