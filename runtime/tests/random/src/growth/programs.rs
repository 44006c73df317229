//! Programs whose work grows with their input in many ways.
//!
//! Most free samples look at little of a long input. These walk several lists at once, draw, pin,
//! test and make closures, so that each rule of the degree is put to use.

use crate::Rng;

const DECLARATIONS: &str = "data Tree = Leaf | Node Tree u32 Tree;\n";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Bool,
    Number,
    Pair,
    List,
    Edges,
    Tree,
    /// A list that is compared, but never taken apart.
    Name,
    Links,
    Predicate,
}

use Type::*;

const PARAMETERS: [(usize, Type); 9] = [
    (10, List),
    (5, Number),
    (3, Edges),
    (2, Tree),
    (1, Bool),
    (1, Pair),
    (1, Name),
    (1, Links),
    (2, Predicate),
];
const RESULTS: [(usize, Type); 6] =
    [(6, Bool), (4, Number), (3, List), (2, Pair), (1, Name), (1, Predicate)];

impl Type {
    fn spelling(self) -> &'static str {
        match self {
            Bool => "bool",
            Number => "u32",
            Pair => "(u32, u32)",
            List => "[u32]",
            Edges => "[(u32, u32)]",
            Tree => "Tree",
            Name => "[char]",
            Links => "[([char], [char])]",
            Predicate => "(u32 -> bool)",
        }
    }

    fn constant(self) -> &'static str {
        match self {
            Bool => "false",
            Number => "1u32",
            Pair => "(0u32, 1u32)",
            List => "[0u32, 1, 2]",
            Edges => "[(0u32, 1u32), (1, 0)]",
            Tree => "Leaf",
            Name => "\"a\"",
            Links => "[(\"a\", \"b\")]",
            Predicate => "(|n| n == 1u32)",
        }
    }
}

#[derive(Clone)]
struct Signature {
    parameters: Vec<Type>,
    result: Type,
}

struct Generator {
    rng: Rng,
    signatures: Vec<Signature>,
    /// The weights of choices and of tests.
    choice: usize,
    testing: usize,
    current: usize,
    /// The inputs, the parameters, and then the other variables.
    scope: Vec<(String, Type)>,
    names: usize,
}

/// The source of a program with one entry.
pub fn source(mut rng: Rng) -> String {
    let signatures = Vec::from_iter((0..rng.within(1..=4)).map(|at| signature(&mut rng, at == 0)));
    let inputs = [("edges", Edges, 40), ("links", Links, 15)];
    let inputs = inputs.into_iter().filter(|input| rng.chance(input.2));
    let inputs = Vec::from_iter(inputs.map(|(name, ty, _)| (name.to_owned(), ty)));
    let (choice, testing) = (rng.pick(&[0, 2, 2, 5]), rng.pick(&[0, 0, 3]));
    let mut generator =
        Generator { rng, signatures, choice, testing, current: 0, scope: Vec::new(), names: 0 };
    let mut text = DECLARATIONS.to_owned();
    inputs.iter().for_each(|(name, ty)| text += &format!("input {name} : {};\n", ty.spelling()));
    for current in 0..generator.signatures.len() {
        (generator.current, generator.scope) = (current, inputs.clone());
        text += &generator.function();
    }
    text
}

fn signature(rng: &mut Rng, is_entry: bool) -> Signature {
    let mut parameters = vec![rng.weighted(&PARAMETERS[..4])];
    parameters.extend((0..rng.pick(&[0, 1, 1, 2, 2])).map(|_| rng.weighted(&PARAMETERS)));
    if is_entry {
        parameters.iter_mut().filter(|ty| **ty == Predicate).for_each(|ty| *ty = List);
    }
    Signature {
        parameters,
        result: rng.weighted(&RESULTS[..RESULTS.len() - usize::from(is_entry)]),
    }
}

impl Generator {
    fn function(&mut self) -> String {
        let (Signature { parameters, result }, at) =
            (self.signatures[self.current].clone(), self.current);
        let names = Vec::from_iter((0..parameters.len()).map(|position| format!("p{position}")));
        self.scope.extend(names.iter().cloned().zip(parameters.iter().copied()));
        let types = Vec::from_iter(parameters.iter().chain([&result]).map(|ty| ty.spelling()));
        let walked = Vec::from_iter(names.iter().cloned().zip(parameters));
        let (visibility, body) = (if at == 0 { "pub " } else { "" }, self.walk(&walked, result));
        format!(
            "{visibility}f{at} : {};\nf{at} {} = {body};\n",
            types.join(" -> "),
            names.join(" ")
        )
    }

    /// A body that first takes most of `parameters` apart.
    fn walk(&mut self, parameters: &[(String, Type)], ty: Type) -> String {
        match parameters {
            [] => self.busy(ty, 3),
            [(name, of), rest @ ..] if self.rng.chance(80) => {
                self.take_apart(name, *of, ty, |this| this.walk(rest, ty))
            }
            [_, rest @ ..] => self.walk(rest, ty),
        }
    }

    fn take_apart(
        &mut self,
        value: &str,
        of: Type,
        ty: Type,
        inside: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let (empty, outer) = (self.expr(ty, 1), self.scope.len());
        let (end, pattern) = match of {
            List if self.rng.chance(15) => ("_", format!("_ :: _ :: {}", self.bind(List))),
            List => ("[]", format!("{} :: {}", self.bind(Number), self.bind(List))),
            Edges => ("[]", format!("{} :: {}", self.pair(Number, 0), self.bind(Edges))),
            Links => ("[]", format!("{} :: {}", self.pair(Name, 0), self.bind(Links))),
            Tree => {
                let (left, label) = (self.bind(Tree), self.bind(Number));
                ("Leaf", format!("Node {left} {label} {}", self.bind(Tree)))
            }
            Pair => ("_", self.pair(Number, 0)),
            Bool | Number | Name | Predicate => return inside(self),
        };
        let body = inside(self);
        self.scope.truncate(outer);
        format!("(match {value} {{ {pattern} => {body}, {end} => {empty} }})")
    }

    fn expr(&mut self, ty: Type, depth: usize) -> String {
        if depth == 0 || self.rng.chance(25) { self.atom(ty) } else { self.busy(ty, depth) }
    }

    /// An expression that is more than a name.
    fn busy(&mut self, ty: Type, depth: usize) -> String {
        type Form = fn(&mut Generator, Type, usize) -> String;
        let forms: [(usize, Form); 7] = [
            (8, Self::call),
            (4, Self::binding),
            (2, Self::conditional),
            (1, Self::case),
            (2 * self.choice, Self::choice),
            (self.choice + self.testing, Self::draw),
            (if matches!(ty, Bool | Predicate) { 10 } else { 3 }, Self::special),
        ];
        self.rng.weighted(&forms)(self, ty, depth - 1)
    }

    fn atom(&mut self, ty: Type) -> String {
        self.variable(ty).filter(|_| self.rng.chance(95)).unwrap_or_else(|| ty.constant().into())
    }

    /// A variable of type `ty`, most likely a recent one.
    fn variable(&mut self, ty: Type) -> Option<String> {
        let known = self.scope.iter().filter(|variable| variable.1 == ty).map(|it| it.0.clone());
        let weighted = Vec::from_iter((1..).zip(known));
        (!weighted.is_empty()).then(|| self.rng.weighted(&weighted))
    }

    fn bind(&mut self, ty: Type) -> String {
        self.names += 1;
        self.scope.push((format!("v{}", self.names), ty));
        format!("v{}", self.names)
    }

    /// A pattern for a pair, each part of which is pinned with this chance.
    fn pair(&mut self, ty: Type, pinning: usize) -> String {
        let pins =
            [pinning, pinning / 4].map(|it| self.variable(ty).filter(|_| self.rng.chance(it)));
        let [left, right] =
            pins.map(|pin| pin.map_or_else(|| self.bind(ty), |it| format!("^{it}")));
        format!("({left}, {right})")
    }

    /// A call, whose result is dropped if it has another type.
    fn call(&mut self, ty: Type, depth: usize) -> String {
        let (current, count) = (self.current, self.signatures.len());
        let callee = match self.rng.below(10) {
            0 => self.rng.below(count),
            1..5 => current,
            _ => self.rng.within((current + 1).min(count - 1)..=count - 1),
        };
        let Signature { parameters, result } = self.signatures[callee].clone();
        let parts = Vec::from_iter(parameters.iter().enumerate().filter_map(|(position, ty)| {
            let is_bound = |it: &&(String, Type)| it.1 == *ty && it.0.starts_with('v');
            let bound = Vec::from_iter(self.scope.iter().filter(is_bound));
            // The parameters were taken apart in order, so this is most likely a part of that one.
            let earlier = parameters[..position].iter().filter(|it| *it == ty).count();
            Some((position, bound.get(earlier).or(bound.last())?.0.clone()))
        }));
        // A recursion that does not move is stuck at once, and so does little work.
        let moved = match (callee <= current && self.rng.chance(95), &parts[..]) {
            (true, []) => return self.atom(ty),
            (true, _) => Some(self.rng.pick(&parts)),
            (false, _) => None,
        };
        let mut call = format!("f{callee}");
        for (position, parameter) in parameters.into_iter().enumerate() {
            let own = (format!("p{position}"), parameter);
            let depth = if self.rng.chance(30) || parameter == Predicate { depth } else { 0 };
            let argument = match &moved {
                Some((at, part)) if *at == position => part.clone(),
                _ if self.scope.contains(&own) && self.rng.chance(40) => own.0,
                _ => self.expr(parameter, depth),
            };
            call += &format!(" {argument}");
        }
        if result == ty && self.rng.chance(70) {
            return format!("({call})");
        }
        self.within(ty, depth, |this| format!("{} = {call}", this.bind(result)))
    }

    /// A `let`, whose head may bind variables.
    fn within(&mut self, ty: Type, depth: usize, head: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.len();
        let (head, body) = (head(self), self.expr(ty, depth));
        self.scope.truncate(outer);
        format!("(let {head} in {body})")
    }

    fn binding(&mut self, ty: Type, depth: usize) -> String {
        let bound = self.rng.weighted(&RESULTS);
        let value = self.busy(bound, depth + 1);
        self.within(ty, depth, |this| {
            let pattern = if bound == Pair { this.pair(Number, 40) } else { this.bind(bound) };
            format!("{pattern} = {value}")
        })
    }

    fn conditional(&mut self, ty: Type, depth: usize) -> String {
        let (condition, yes) = (self.special(Bool, 0), self.expr(ty, depth));
        let no =
            if self.rng.chance(10 * self.choice) { "fail".into() } else { self.expr(ty, depth) };
        format!("(if {condition} then {yes} else {no})")
    }

    fn case(&mut self, ty: Type, depth: usize) -> String {
        let (name, of) = self.rng.pick(&self.scope);
        self.take_apart(&name, of, ty, |this| this.expr(ty, depth))
    }

    fn choice(&mut self, ty: Type, depth: usize) -> String {
        format!("(choose {} {})", self.expr(ty, depth), self.busy(ty, depth.max(1)))
    }

    fn draw(&mut self, ty: Type, depth: usize) -> String {
        let mut lists = self.scope.clone();
        lists.retain(|(_, of)| matches!(of, List | Edges | Links));
        lists.push((List.constant().into(), List));
        let (list, of) = self.rng.pick(&lists[..(lists.len() - 1).max(1)]);
        self.within(ty, depth, |this| {
            let pattern = match (of, this.variable(Number)) {
                (List, Some(pinned)) if this.rng.chance(30) => format!("^{pinned}"),
                (List, _) => this.bind(Number),
                _ => this.pair(if of == Links { Name } else { Number }, 70),
            };
            format!("{pattern} <- {list}")
        })
    }

    /// The forms that only one type has.
    fn special(&mut self, ty: Type, depth: usize) -> String {
        let is_test = self.rng.chance(15 * self.testing);
        match ty {
            Bool if is_test => format!("any!({})", self.on_data(|it| it.busy(Bool, depth.max(1)))),
            Bool => self.truth(depth),
            Number if is_test => format!("min!({})", self.on_data(|it| it.busy(ty, depth.max(1)))),
            Number if self.choice > 0 => format!("(each {})", self.expr(List, depth)),
            Number => format!("(cost!(1, head {}))", self.expr(List, depth)),
            Pair if self.choice > 0 && self.rng.chance(30) => {
                format!("(each {})", self.atom(Edges))
            }
            Pair => format!("({}, {})", self.expr(Number, depth), self.expr(Number, depth)),
            List if self.rng.chance(10 * self.choice) => format!("(suffix {})", self.atom(List)),
            List | Edges | Links => format!("(tail {})", self.expr(ty, depth)),
            Predicate => self.on_data(|this| {
                format!("(|{}| {})", this.bind(Number), this.busy(Bool, depth.max(1)))
            }),
            Tree | Name => self.atom(ty),
        }
    }

    fn truth(&mut self, depth: usize) -> String {
        let (operands, operator) = self.rng.weighted(&[
            (4, (Number, "==")),
            (1, (Number, "!=")),
            (2, (Number, "<")),
            (1, (List, "==")),
            (1, (Name, "==")),
            (4 * depth, (Bool, "!=")),
            (2 * depth, (Bool, "||")),
            (depth, (Bool, "&&")),
            (3, (Predicate, "")),
        ]);
        match (operands, self.expr(operands, depth)) {
            (Predicate, predicate) if self.rng.chance(60) => {
                format!("({} {predicate} {})", self.rng.pick(&["any", "all"]), self.atom(List))
            }
            (Predicate, predicate) => format!("({predicate} {})", self.atom(Number)),
            (_, left) => format!("({left} {operator} {})", self.expr(operands, depth)),
        }
    }

    /// What `inside` makes without the closures in scope, which a test may not use and which would
    /// let a lambda nest.
    fn on_data(&mut self, inside: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.scope.clone();
        self.scope.retain(|variable| variable.1 != Predicate);
        let text = inside(self);
        self.scope = outer;
        text
    }
}
