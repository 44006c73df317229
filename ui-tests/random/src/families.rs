//! Programs of the shapes that the engine has special paths for.
//!
//! Chance alone seldom makes those. Each family is a grammar, whose programs fold all that they
//! compute into their result, so that one wrong value shows.

mod grammars;
mod read;

use crate::ast::{Call, Data, Program, Tag, Type};
use crate::{Rng, Sample};
use grammars::{FAMILIES, Family};

const CALLS: usize = 4;
/// The reference may work this many times as long as usual, since most of these programs end.
const PATIENCE: usize = 6;
const VARIANTS: usize = 9;

const KEYS: [Type; 7] = [
    Type::Int("u8", &[0, 1]),
    Type::Int("i16", &[-300, 0, 5, 300]),
    Type::Int("u8", &progression::<24>(0, 1)),
    Type::Int("u32", &progression::<40>(4_000_000_000, 1)),
    Type::Int("i32", &progression::<20>(-1_000_000, 100_003)),
    Type::Int("i64", &progression::<24>(-12, 1)),
    // These differ only in their high words.
    Type::Int("u64", &progression::<20>(7, 1 << 32)),
];

pub fn sample(mut rng: Rng) -> Sample {
    let family = &FAMILIES[rng.below(FAMILIES.len())];
    let key = if family.takes_sort && rng.chance(30) { Type::Sort(0) } else { rng.pick(&KEYS) };
    let (keys, sorts) = match key {
        Type::Int(name, values) => (values.iter().map(|&it| Tag::Int(it, name)).collect(), vec![]),
        _ => {
            let keys = (0..VARIANTS).map(|variant| Tag::Constructor { sort: 0, variant });
            (Vec::from_iter(keys), vec![vec![Vec::new(); VARIANTS]])
        }
    };
    let may_choose = rng.chance(50);
    let text = family.expand("$program", may_choose, &mut rng);
    let (arguments, result) = (family.signature)(key);
    let mut functions = read::functions(&text, || rng.pick(&keys));
    (functions[0].signature, functions[0].is_entry) =
        (Some(Type::function(&arguments, result)), true);
    let calls = (0..CALLS).map(|_| {
        let lengths = arguments.iter().zip(rng.pick(family.lengths));
        let arguments = lengths.map(|(ty, &most)| input(&mut rng, ty, most, &keys));
        Call { entry: 0, arguments: arguments.collect() }
    });
    Sample { calls: calls.collect(), program: Program { sorts, functions }, patience: PATIENCE }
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

/// A value made of keys, in which a list has from two thirds of `most` items to `most`.
fn input(rng: &mut Rng, ty: &Type, most: usize, keys: &[Tag]) -> Data {
    match ty {
        Type::List(item) => (0..rng.within(most * 2 / 3..=most))
            .fold(Data::leaf(Tag::Nil), |rest, _| {
                Data(Tag::Cons, [input(rng, item, 0, keys), rest].into())
            }),
        Type::Tuple(parts) => {
            Data(Tag::Tuple, parts.iter().map(|it| input(rng, it, 0, keys)).collect())
        }
        _ => Data::leaf(rng.pick(keys)),
    }
}

const fn progression<const N: usize>(first: i128, step: i128) -> [i128; N] {
    let (mut values, mut index) = ([first; N], 0);
    while index < N {
        values[index] += step * index as i128;
        index += 1;
    }
    values
}
