//! A legal and distinct identifier for everything that a printed program names.

use consfree_ir::{
    ConstructorId, ExprKind, FunctionId, IdVec, InputId, IntType, Origin, Primitive, Program,
    SortId, Type,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Words that are names only as raw identifiers, at least at the start of an item.
const KEYWORDS: [&str; 16] = [
    "if", "then", "else", "let", "in", "match", "choose", "fail", "true", "false", "pub", "data",
    "type", "counter", "machine", "include",
];

pub(super) struct Names {
    pub sorts: IdVec<SortId, String>,
    pub constructors: IdVec<ConstructorId, String>,
    pub inputs: IdVec<InputId, String>,
    pub functions: IdVec<FunctionId, String>,
    globals: Namespace,
}

impl Names {
    pub fn of(program: &Program) -> Self {
        let sorts = program.sorts.iter().map(|sort| (rank(&sort.name), &*sort.name));
        let numbers = [IntType::Int, IntType::Nat].into_iter();
        let numbers = numbers.filter(|&int| program.types.find(&Type::Int(int)).is_some());
        let sorts =
            Namespace::without(numbers.map(IntType::name)).claim_all(sorts.collect()).into();

        let constructors = program.constructors.iter().map(|it| (rank(&it.name), &*it.name));
        let inputs = program.inputs.iter().map(|input| (Rank::Public, &*input.name));
        let functions = program.functions.enumerate().map(|(id, function)| match function.origin {
            _ if program.entries.contains(&id) => (Rank::Public, &*function.name),
            Origin::Written => (Rank::Written, &*function.name),
            Origin::Lambda { .. } => (Rank::Generated, "lambda"),
            Origin::Generated => (Rank::Generated, &*function.name),
            // It is never printed, so it must not take a name that another might want.
            Origin::Operand(_) => (Rank::Nameless, ""),
        });
        let builtins = program.expressions().filter_map(|(_, expr)| match expr.kind {
            ExprKind::Primitive(Primitive::UpTo, _) => Some("upto"),
            ExprKind::Primitive(Primitive::Length, _) => Some("length"),
            ExprKind::Primitive(Primitive::At, _) => Some("at"),
            ExprKind::Primitive(Primitive::Arithmetic(operator), _) => Some(operator.symbol()),
            _ => None,
        });
        let mut globals = Namespace::without(builtins);
        let mut names = globals.claim_all(constructors.chain(inputs).chain(functions).collect());
        let functions = names.split_off(program.constructors.len() + program.inputs.len()).into();
        let inputs = names.split_off(program.constructors.len()).into();
        Self { sorts, constructors: names.into(), inputs, functions, globals }
    }

    /// The name of the `extern fn` at `position`.
    pub fn extern_fn(&self, program: &Program, position: u32) -> &str {
        let name = &program.externs.declared[position as usize].name;
        let mut functions = program.functions.enumerate();
        let found = functions.find(|(_, it)| it.origin == Origin::Written && it.name == *name);
        &self.functions[found.expect("an `extern fn` has its function").0]
    }

    /// A name for a variable that is not yet among `locals`. None shadows anything, so each pattern
    /// that the body repeats is still in scope.
    pub fn variable(&self, wish: &str, locals: &mut Namespace) -> String {
        locals.claim(wish, &self.globals.taken)
    }
}

/// Who keeps a name that several want: the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// An entry or an input, which callers name.
    Public,
    Written,
    Generated,
    Nameless,
}

fn rank(name: &str) -> Rank {
    if identifier(name) == name { Rank::Written } else { Rank::Generated }
}

#[derive(Default)]
pub(super) struct Namespace {
    taken: FxHashSet<String>,
    last_suffix: FxHashMap<String, usize>,
}

impl Namespace {
    /// One in which the `reserved` names keep the meaning that is built in.
    fn without<'a>(reserved: impl Iterator<Item = &'a str>) -> Self {
        Self { taken: reserved.map(str::to_owned).collect(), ..Self::default() }
    }

    fn claim_all(&mut self, wishes: Vec<(Rank, &str)>) -> Vec<String> {
        let mut order = Vec::from_iter(0..wishes.len());
        order.sort_by_key(|&index| wishes[index].0);
        let mut names = vec![String::new(); wishes.len()];
        for index in order.into_iter().filter(|&index| wishes[index].0 != Rank::Nameless) {
            names[index] = self.claim(wishes[index].1, &FxHashSet::default());
        }
        names
    }

    fn claim(&mut self, wish: &str, outer: &FxHashSet<String>) -> String {
        let stem = identifier(wish);
        let mut name = stem.clone();
        while outer.contains(&name) || !self.taken.insert(name.clone()) {
            let suffix = self.last_suffix.entry(stem.clone()).or_insert(1);
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        escaped(&name)
    }
}

/// `name`, as a raw identifier if it is a keyword.
pub(super) fn escaped(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("r#{name}") } else { name.to_owned() }
}

/// `name` with each run of punctuation as one underscore. Only a user's identifier has characters
/// outside ASCII, so those stay.
fn identifier(name: &str) -> String {
    let is_punctuation = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_';
    let words = name.split(is_punctuation).filter(|word| !word.is_empty());
    let joined = Vec::from_iter(words).join("_");
    let is_legal = joined != "_" && joined.starts_with(|c: char| !c.is_ascii_digit());
    if is_legal { joined } else { format!("x{joined}") }
}
