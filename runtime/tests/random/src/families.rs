//! Programs of the shapes that the engine has special paths for.
//!
//! Chance alone seldom makes those. Each family is a grammar in the [`notation`], whose programs
//! fold all that they compute into their result, so that one wrong value shows.

mod boards;
mod functions;
mod guards;
mod keys;
mod questions;
mod recursions;
mod relations;
mod spellings;
mod states;

use crate::ast::{Call, Data, Program, Tag, Type};
use crate::{Rng, Sample, notation};
use keys::Keys::{self, Dense, Spread};

/// One that is listed twice has twice as many seeds.
const FAMILIES: [Family; 20] = [
    recursions::LOCKSTEP,
    functions::SETS,
    questions::GAMES,
    recursions::DISPATCH,
    relations::SEARCHES,
    functions::UPDATES,
    questions::ROUTES,
    recursions::CHOICES,
    relations::JOINS,
    functions::SEARCHED_SETS,
    recursions::RECOGNISERS,
    questions::ALIGNMENTS,
    questions::PARADOXES,
    states::WALKS,
    guards::GUARDS,
    questions::ROUTES,
    functions::CONTINUATIONS,
    boards::BOARDS,
    states::BACKTRACKING,
    questions::GAMES,
];

/// In its types, `K` is a key, `W` a weight and `V` a small value.
struct Family {
    /// The type of the entry `f0`.
    signature: &'static str,
    /// The type of each input, and the most items that it has.
    inputs: &'static [(&'static str, usize)],
    output: Option<&'static str>,
    keys: &'static [Keys],
    /// Ways to bound the length of each argument.
    lengths: &'static [&'static [usize]],
    calls: usize,
    /// How many times its usual work the reference may do, since most of these programs end.
    patience: usize,
    /// The alternatives for each `$name`, from `$program` on. One that starts with `?` makes a
    /// choice, and half of the programs use none of those. One that is listed twice is twice as likely.
    rules: &'static [(&'static str, &'static [&'static str])],
}

const USUAL: Family = Family {
    signature: "",
    inputs: &[],
    output: None,
    keys: &ORDERED,
    lengths: &[&[0, 0]],
    calls: 4,
    patience: 6,
    rules: &[],
};

const ORDERED: [Keys; 7] = [
    Dense("u8", 0, 2),
    Spread("i16", -300, 4),
    Dense("u8", 0, 24),
    Dense("u32", 4_000_000_000, 40),
    Spread("i32", -100_003, 20),
    Dense("i64", -12, 24),
    // These differ only in their high words.
    Spread("u64", 1 << 32, 20),
];

/// Many are 0, so that some cycles are free.
const WEIGHT: Type = Type::Int("u64", &[0, 0, 0, 1, 1, 2, 5, 1 << 33]);
const SMALL_VALUE: Type = Type::Int("u8", &[0, 1, 2, 3, 4]);
/// The most items in a list of rows that lies inside another, and in any other inner list.
const INNER_LENGTHS: (usize, usize) = (20, 5);

pub fn sample(turn: u64, rng: Rng) -> Sample {
    sample_of(&FAMILIES[(turn % FAMILIES.len() as u64) as usize], rng)
}

pub fn spelling(rng: Rng) -> Sample {
    sample_of(&spellings::SPELLINGS, rng)
}

fn sample_of(family: &Family, mut rng: Rng) -> Sample {
    let (key, keys, sorts) = rng.pick(family.keys).spell_out();
    let ty = |text| notation::ty(text, &[("K", key.clone()), ("W", WEIGHT), ("V", SMALL_VALUE)]);
    let may_choose = rng.chance(50);
    let text = family.expand("$program", may_choose, &mut rng);
    let mut functions = notation::functions(&text, &keys, &mut rng);
    let (arguments, _) = ty(family.signature).split(usize::MAX);
    (functions[0].signature, functions[0].is_entry) = (Some(ty(family.signature)), true);
    let mut supply = Supply { key: &key, keys: &keys, rng };
    let inputs =
        family.inputs.iter().map(|&(text, most)| (ty(text), supply.datum(&ty(text), most)));
    let program =
        Program { sorts, inputs: inputs.collect(), output: family.output.map(ty), functions };
    let calls = (0..family.calls).map(|_| {
        let lengths = arguments.iter().zip(supply.rng.pick(family.lengths));
        Call { entry: 0, arguments: lengths.map(|(ty, &most)| supply.datum(ty, most)).collect() }
    });
    Sample { calls: calls.collect(), program, patience: family.patience, is_long: false }
}

impl Family {
    /// `text` with each `$name` replaced by one of the alternatives of its rule.
    fn expand(&self, text: &str, may_choose: bool, rng: &mut Rng) -> String {
        let mut pieces = text.split('$');
        let mut expanded = String::from_iter(pieces.next());
        for piece in pieces {
            let end = piece.find(|c: char| !c.is_alphanumeric()).unwrap_or(piece.len());
            let (name, rest) = piece.split_at(end);
            let (_, rule) = self.rules.iter().find(|rule| rule.0 == name).expect("a known rule");
            let allowed = rule.iter().filter(|it| may_choose || !it.starts_with('?'));
            let chosen = rng.pick(&Vec::from_iter(allowed)).trim_start_matches('?');
            expanded += &(self.expand(chosen, may_choose, rng) + rest);
        }
        expanded
    }
}

/// Makes arguments and inputs out of keys.
struct Supply<'a> {
    key: &'a Type,
    keys: &'a [Data],
    rng: Rng,
}

impl Supply<'_> {
    /// A list has from two thirds of `most` items to `most`.
    fn datum(&mut self, ty: &Type, most: usize) -> Data {
        match ty {
            _ if ty == self.key => self.rng.pick(self.keys),
            Type::List(item) => {
                let length = self.rng.within(most * 2 / 3..=most);
                Data::list((0..length).map(|_| self.datum(item, INNER_LENGTHS.1)).collect())
            }
            Type::Tuple(parts) => {
                Data(Tag::Tuple, parts.iter().map(|it| self.datum(it, INNER_LENGTHS.0)).collect())
            }
            Type::Int(name, values) => Data::leaf(Tag::Int(self.rng.pick(values), name)),
            _ => unreachable!("a family's data is made of keys and numbers"),
        }
    }
}
