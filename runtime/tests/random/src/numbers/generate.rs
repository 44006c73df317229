//! Programs that keep the rules on computed numbers. Each function calls itself and earlier ones.

use super::ast::{
    Binder, Expr, Function, Operation, Pattern, Program, Sample, Source, Type, Value,
};
use crate::Rng;

/// Each type of item, with the values at its edges.
const ITEMS: [(&str, [i128; 2]); 5] = [
    ("u8", [0, 255]),
    ("i16", [-32_768, -3]),
    ("u32", [1 << 31, (1 << 32) - 1]),
    ("i64", [-(1 << 63), (1 << 63) - 1]),
    ("u64", [1 << 63, (1 << 64) - 1]),
];
/// Around where an `int` stops fitting a word, and where a square stops fitting an `int`.
const LARGE: [i128; 5] = [(1 << 30) - 1, -(1 << 30), 1 << 31, 3_037_000_500, (1 << 63) - 1];

struct Generator {
    rng: Rng,
    /// The earlier functions, each with whether it may choose.
    functions: Vec<(Function, bool)>,
    parameters: Vec<Type>,
    result: Type,
    scope: Vec<Type>,
}

/// What an expression may do.
#[derive(Clone, Copy)]
struct Room {
    depth: usize,
    chooses: bool,
    recurs: bool,
    /// Whether an aggregate of `int`s in it may recur.
    recurs_inside: bool,
}

pub fn sample(mut rng: Rng) -> Sample {
    let (item, edges) = rng.pick(&ITEMS);
    let mut generator = Generator {
        rng: rng.fork(),
        functions: Vec::new(),
        parameters: Vec::new(),
        result: Type::Int,
        scope: Vec::new(),
    };
    (0..rng.within(1..=3)).for_each(|_| generator.function());
    let functions = Vec::from_iter(generator.functions.into_iter().map(|it| it.0));
    let has_cycles = rng.chance(25);
    let mut data = Data { rng, edges };
    let mut edge = |_| {
        let (from, step) = (data.rng.below(5), data.rng.within(1..=2));
        let to = if has_cycles { data.rng.below(5) } else { from + step };
        Value::Tuple(vec![
            Value::Number(from as i128),
            Value::Number(to as i128),
            data.value(Type::Item),
        ])
    };
    let edges = Value::List((0..6).map(&mut edge).collect());
    let last = functions.len() - 1;
    let calls = [0, last / 2, last, last]
        .map(|id| (id, functions[id].parameters.iter().map(|&ty| data.value(ty)).collect()));
    Sample {
        inputs: [data.value(Type::Items), edges],
        calls: calls.into(),
        program: Program { item, functions },
    }
}

struct Data {
    rng: Rng,
    edges: [i128; 2],
}

impl Data {
    fn value(&mut self, ty: Type) -> Value {
        match ty {
            Type::Bool => Value::Bool(self.rng.chance(50)),
            Type::Items => {
                Value::List((0..self.rng.below(6)).map(|_| self.value(Type::Item)).collect())
            }
            Type::Item if self.rng.chance(8) => Value::Number(self.rng.pick(&self.edges)),
            Type::Int if self.rng.chance(25) => Value::Number(self.rng.pick(&LARGE)),
            Type::Int | Type::Nat | Type::Item => Value::Number(self.rng.below(7) as i128),
        }
    }
}

impl Room {
    fn deeper(self) -> Self {
        Self { depth: self.depth.saturating_sub(1), ..self }
    }

    /// Inside a test with the well-founded meaning, which the other generator covers.
    fn in_test(self) -> Self {
        Self { chooses: true, recurs: false, recurs_inside: false, ..self.deeper() }
    }

    fn in_aggregate(self) -> Self {
        Self { chooses: true, recurs: self.recurs_inside, ..self.deeper() }
    }
}

fn apply<const N: usize>(operation: Operation, operands: [Expr; N]) -> Expr {
    Expr::Apply(operation, operands.into())
}

impl Generator {
    fn function(&mut self) {
        use Type::*;
        self.parameters = vec![Nat];
        self.parameters.extend([Nat, Items, Int].into_iter().filter(|_| self.rng.chance(35)));
        self.result = self.rng.weighted(&[(6, Int), (2, Nat), (1, Bool)]);
        self.scope = self.parameters.clone();
        let chooses = self.rng.chance(if self.result == Int { 25 } else { 70 });
        let room = Room {
            depth: 3,
            chooses,
            recurs: !(chooses && self.result == Int),
            recurs_inside: true,
        };
        // A sum may not have a term that chooses, and a call of this function would be one.
        let room = Room { recurs_inside: !chooses, ..room };
        let is_small = apply(
            Operation::Infix("<"),
            [Expr::Variable(0), Expr::Literal(self.rng.below(3) as i128)],
        );
        let base =
            self.expr(self.result, Room { depth: 1, recurs: false, recurs_inside: false, ..room });
        let body = Expr::If([is_small, base, self.expr(self.result, room)].into());
        self.functions.push((
            Function { parameters: self.parameters.clone(), result: self.result, body },
            chooses,
        ));
    }

    fn expr(&mut self, ty: Type, room: Room) -> Expr {
        if room.depth == 0 {
            return self.call(ty, room).unwrap_or_else(|| self.leaf(ty));
        }
        let inner = room.deeper();
        let general = match self.rng.below(16) {
            0 => Some(Expr::If(
                [self.expr(Type::Bool, inner), self.expr(ty, inner), self.or_fail(ty, inner)]
                    .into(),
            )),
            1 | 2 if room.chooses => {
                Some(Expr::Choose([self.expr(ty, inner), self.expr(ty, inner)].into()))
            }
            3 | 4 if room.chooses => {
                Some(self.scoped(|this| {
                    Expr::Let(this.binder(inner).into(), this.expr(ty, inner).into())
                }))
            }
            5 => Some(self.split(ty, inner)),
            6 => Some(
                self.scoped(|this| Expr::Let(this.best(room).into(), this.expr(ty, inner).into())),
            ),
            7 | 8 => self.call(ty, room),
            _ => None,
        };
        general.unwrap_or_else(|| match ty {
            Type::Int => self.int(room),
            Type::Bool => self.truth(room),
            Type::Nat if self.rng.chance(20) => self.extreme(|this| this.typed_nat(room.in_test())),
            Type::Nat => self.typed_nat(inner),
            Type::Item | Type::Items => self.leaf(ty),
        })
    }

    fn or_fail(&mut self, ty: Type, room: Room) -> Expr {
        if self.rng.chance(10) { Expr::Fail } else { self.expr(ty, room) }
    }

    fn leaf(&mut self, ty: Type) -> Expr {
        let variables = Vec::from_iter((0..self.scope.len()).filter(|&id| self.scope[id] == ty));
        match ty {
            _ if !variables.is_empty() && self.rng.chance(90) => Expr::Variable(
                variables[self.rng.below(variables.len()).max(self.rng.below(variables.len()))],
            ),
            Type::Bool => apply(Operation::Infix("<"), [Expr::Variable(0), Expr::Literal(3)]),
            Type::Int if self.rng.chance(10) => {
                apply(Operation::Prefix("int"), [Expr::Literal(self.rng.pick(&LARGE))])
            }
            Type::Int => {
                let ty = self.rng.pick(&[Type::Nat, Type::Nat, Type::Item]);
                apply(Operation::Prefix("int"), [self.leaf(ty)])
            }
            Type::Nat => apply(Operation::Prefix("length"), [self.leaf(Type::Items)]),
            Type::Item => {
                apply(Operation::Prefix("at"), [self.leaf(Type::Items), Expr::Literal(0)])
            }
            Type::Items => Expr::Input(0),
        }
    }

    /// An integer of any type.
    fn integer(&mut self, room: Room) -> Expr {
        match self.rng.below(10) {
            0 | 1 => Expr::Literal(self.rng.pick(&[1, 2, 2, 3, 5, -1, -4])),
            2 | 3 => self.leaf(Type::Nat),
            4 if self.scope.contains(&Type::Item) => self.leaf(Type::Item),
            5 if room.depth > 0 => apply(
                Operation::Prefix("at"),
                [self.leaf(Type::Items), self.integer(room.deeper())],
            ),
            _ => self.expr(Type::Int, room),
        }
    }

    fn int(&mut self, room: Room) -> Expr {
        let (inner, inside) = (room.deeper(), room.in_aggregate());
        match self.rng.below(14) {
            0 => apply(
                Operation::Prefix(self.rng.pick(&["abs", "-"])),
                [self.expr(Type::Int, inner)],
            ),
            1 => apply(
                Operation::Prefix(self.rng.pick(&["min", "max"])),
                [self.expr(Type::Int, inner), self.expr(Type::Int, inner)],
            ),
            2 | 3 => self.extreme(|this| {
                this.scoped(|this| {
                    let others =
                        Expr::Let(this.binder(inside).into(), this.expr(Type::Int, inside).into());
                    Expr::Choose(
                        [apply(Operation::Prefix("int"), [Expr::Variable(0)]), others].into(),
                    )
                })
            }),
            4..=6 => self.scoped(|this| {
                Expr::Sum(
                    this.binders(inside),
                    this.integer(Room { chooses: false, ..inside }).into(),
                )
            }),
            7 => self.scoped(|this| {
                let binders = this.binders(inside);
                Expr::Count(
                    binders,
                    this.rng.chance(60).then(|| this.expr(Type::Bool, room.in_test()).into()),
                )
            }),
            _ => {
                let symbol = self.rng.weighted(&[(6, "+"), (3, "-"), (3, "*"), (1, "/"), (1, "%")]);
                apply(Operation::Infix(symbol), [self.integer(inner), self.integer(inner)])
            }
        }
    }

    fn truth(&mut self, room: Room) -> Expr {
        if self.rng.chance(20) {
            return Expr::Any(self.expr(Type::Bool, room.in_test()).into());
        }
        let symbol = self.rng.pick(&["==", "!=", "<", "<=", ">", ">="]);
        let ty = self.rng.pick(&[Type::Int, Type::Int, Type::Nat, Type::Items]);
        let left = self.expr(ty, room.deeper());
        let right = match ty {
            Type::Int => self.integer(room.deeper()),
            Type::Nat => self.expr(Type::Int, room.deeper()),
            _ => self.leaf(ty),
        };
        apply(Operation::Infix(symbol), [left, right])
    }

    /// A `nat` wherever it stands.
    fn typed_nat(&mut self, room: Room) -> Expr {
        match self.rng.chance(50) {
            true => apply(Operation::Prefix("upto"), [self.leaf(Type::Nat), self.integer(room)]),
            false => self.leaf(Type::Nat),
        }
    }

    /// A `nat` for an argument, or for the end of a range.
    fn expected_nat(&mut self, room: Room) -> Expr {
        if self.rng.chance(60) {
            return self.typed_nat(room);
        }
        let symbol = self.rng.weighted(&[(4, "-"), (1, "/"), (1, "%")]);
        apply(Operation::Shrink(symbol), [self.leaf(Type::Nat), self.integer(room)])
    }

    fn extreme(&mut self, operand: impl FnOnce(&mut Self) -> Expr) -> Expr {
        Expr::Extreme(self.rng.pick(&["min", "max"]), operand(self).into())
    }

    /// `(score, who) = max!(..)`.
    fn best(&mut self, room: Room) -> Binder {
        let inside = room.in_aggregate();
        let pair = |this: &mut Self| {
            apply(Operation::Tuple, [this.expr(Type::Int, inside), this.leaf(Type::Nat)])
        };
        let best = self.extreme(|this| {
            this.scoped(|this| Expr::Let(this.binder(inside).into(), pair(this).into()))
        });
        Binder {
            source: Source::Results(best),
            patterns: vec![self.bind(Type::Int), self.bind(Type::Nat)],
        }
    }

    fn split(&mut self, ty: Type, room: Room) -> Expr {
        let (list, empty) = (self.leaf(Type::Items), self.expr(ty, room));
        let other = self.scoped(|this| {
            this.scope.extend([Type::Item, Type::Items]);
            this.expr(ty, room)
        });
        Expr::Split(self.scope.len(), [list, empty, other].into())
    }

    fn binders(&mut self, room: Room) -> Vec<Binder> {
        (0..self.rng.weighted(&[(4, 1), (1, 2)])).map(|_| self.binder(room)).collect()
    }

    fn binder(&mut self, room: Room) -> Binder {
        let plain = Room { depth: 0, chooses: false, recurs: false, recurs_inside: false };
        let (source, ty) = match self.rng.below(9) {
            0..=2 => {
                let first = match self.rng.chance(70) {
                    true => self.leaf(Type::Nat),
                    false => {
                        apply(Operation::Infix("-"), [self.leaf(Type::Nat), self.integer(plain)])
                    }
                };
                let patterns =
                    vec![Pattern::Pin(first), self.bind(Type::Nat), self.bind(Type::Item)];
                return Binder { patterns, source: Source::List(Expr::Input(1)) };
            }
            3..=5 => {
                let low = if self.rng.chance(50) { Expr::Literal(0) } else { self.integer(plain) };
                (
                    Source::Range(
                        low,
                        self.rng.pick(&["..", "..", "..="]),
                        self.expected_nat(plain),
                    ),
                    Type::Nat,
                )
            }
            6 => (Source::List(self.leaf(Type::Items)), Type::Item),
            _ => {
                let ty = self.rng.pick(&[Type::Int, Type::Nat]);
                (Source::Results(self.expr(ty, room)), ty)
            }
        };
        Binder { source, patterns: vec![self.bind(ty)] }
    }

    fn call(&mut self, ty: Type, room: Room) -> Option<Expr> {
        let own = self.functions.len();
        let fits = |&id: &usize| {
            self.functions[id].0.result == ty && (room.chooses || !self.functions[id].1)
        };
        let mut callees = Vec::from_iter((0..own).filter(fits));
        callees.extend((room.recurs && self.result == ty).then_some(own));
        let id = (!callees.is_empty() && self.rng.chance(65)).then(|| self.rng.pick(&callees))?;
        let parameters =
            self.functions.get(id).map_or(&self.parameters, |it| &it.0.parameters).clone();
        let plain = Room { depth: 0, recurs: false, recurs_inside: false, ..room };
        let arguments = parameters.into_iter().enumerate().map(|(position, ty)| match ty {
            Type::Int if id == own => Expr::Variable(position),
            Type::Nat if id == own && position == 0 && self.rng.chance(70) => {
                let (symbol, by) = self.rng.pick(&[("-", 1), ("-", 1), ("-", 2), ("/", 2)]);
                apply(Operation::Shrink(symbol), [Expr::Variable(0), Expr::Literal(by)])
            }
            Type::Nat => self.expected_nat(plain),
            _ => self.leaf(ty),
        });
        Some(Expr::Apply(Operation::Call(id), arguments.collect()))
    }

    fn bind(&mut self, ty: Type) -> Pattern {
        self.scope.push(ty);
        Pattern::Variable(self.scope.len() - 1)
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let length = self.scope.len();
        let expr = inside(self);
        self.scope.truncate(length);
        expr
    }
}
