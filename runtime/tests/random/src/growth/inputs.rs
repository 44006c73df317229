//! Families of growing values, of any type.

use crate::Rng;
use consfree_ir::{Constructor, IntType, Program, Type, TypeId};
use std::fmt::Write;

/// A way to make values of any size.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// Scalars count up, so that pairs form a path. A tree is one long spine.
    Ascending,
    /// All scalars are equal. A tree is balanced.
    Constant,
    /// Scalars are drawn from three.
    Few,
    /// Scalars are drawn from the square root of the size, so that pairs form a dense graph. Lists
    /// inside lists have that length too.
    Dense,
    /// Scalars are drawn from a quarter of the size, so that pairs form a sparse graph.
    Sparse,
}

impl Family {
    pub const ALL: [Self; 5] =
        [Self::Ascending, Self::Constant, Self::Few, Self::Dense, Self::Sparse];

    /// The text of a value of type `ty`, whose size is in proportion to `size` if the type allows.
    /// `salt` tells the values of one call apart.
    pub fn value(self, program: &Program, ty: TypeId, size: usize, salt: usize) -> String {
        let rng = Rng::new(salt as u64);
        let mut writer = Writer { program, family: self, size, rng, text: String::new() };
        writer.value(ty, size, 0);
        writer.text
    }
}

/// A type with a constant number of values gets only this many, so that small sizes have them all.
const FEW: usize = 3;

struct Writer<'p> {
    program: &'p Program,
    family: Family,
    size: usize,
    rng: Rng,
    text: String,
}

impl Writer<'_> {
    /// Writes a value of about `room` nodes, which is the one at `position` in its surroundings.
    fn value(&mut self, ty: TypeId, room: usize, position: usize) {
        let number = match self.family {
            Family::Ascending => position,
            Family::Constant => 1,
            Family::Few => self.rng.below(FEW),
            Family::Dense => self.rng.below(self.size.isqrt()),
            Family::Sparse => self.rng.below(self.size.div_ceil(4)),
        };
        match &self.program.types[ty] {
            Type::Bool => self.write(number % 2 == 1),
            Type::Char => self.write(format_args!("'\\u{{{:x}}}'", usize::from(b'a') + number)),
            // The size of an input counts the value of a `nat`.
            Type::Int(IntType::Nat) if room == self.size => self.write(room),
            Type::Int(int) => self.write(if int.bits() <= 8 { number % FEW } else { number }),
            Type::Tuple(parts) => {
                self.write('(');
                for (offset, &part) in parts.iter().enumerate() {
                    self.value(part, room, position + offset);
                    self.write(',');
                }
                self.write(')');
            }
            &Type::List(item) => self.list(item, room, position),
            &Type::Sort(sort) => {
                let constructors = self.program.sorts[sort].constructors.iter();
                let all = Vec::from_iter(constructors.map(|&id| &self.program.constructors[id]));
                self.node(&all, room, (position, number));
            }
            Type::Extern(_) | Type::Arrow(..) => unreachable!("entries and inputs have only data"),
        }
    }

    fn list(&mut self, item: TypeId, room: usize, position: usize) {
        let types = &self.program.types;
        let has_lists = types.leaves(item).iter().any(|&it| matches!(types[it], Type::List(_)));
        let has_sorts = types.leaves(item).iter().any(|&it| matches!(types[it], Type::Sort(_)));
        let length = match self.family {
            _ if room == 0 => usize::from(!has_sorts),
            Family::Dense if has_lists => room.isqrt(),
            _ => room,
        };
        self.write('[');
        for offset in 0..length {
            self.value(item, room.saturating_sub(1) / length, position + offset);
            self.write(',');
        }
        self.write(']');
    }

    /// While there is room it takes a constructor that can grow, and then one that ends.
    fn node(&mut self, all: &[&Constructor], room: usize, (position, number): (usize, usize)) {
        let types = &self.program.types;
        let grows = |&ty: &TypeId| {
            types.leaves(ty).iter().any(|&it| matches!(types[it], Type::Sort(_) | Type::List(_)))
        };
        let growing = |it: &Constructor| it.fields.iter().filter(|ty| grows(ty)).count();
        let recurs =
            |it: &Constructor| it.fields.iter().any(|&ty| types.leaves(ty).contains(&it.ty));
        let rank = |it: &Constructor| (recurs(it), growing(it) > 0);
        let ranks = all.iter().map(|it| rank(it));
        let wanted = if room > 0 { ranks.max() } else { ranks.min() };
        let fitting = Vec::from_iter(all.iter().filter(|it| Some(rank(it)) == wanted));
        let chosen = fitting[number % fitting.len()];
        let (mut room, mut sharers, mut position) =
            (room.saturating_sub(1), growing(chosen), position);
        self.write(format_args!("({}", chosen.name));
        for &field in &chosen.fields {
            let share = match self.family {
                _ if !grows(&field) => 0,
                Family::Ascending if field == chosen.ty => room,
                Family::Ascending if recurs(chosen) => 0,
                _ => room / sharers,
            };
            self.write(' ');
            self.value(field, share, position + 1);
            (room, position) = (room - share, position + share);
            sharers -= usize::from(grows(&field));
        }
        self.write(')');
    }

    fn write(&mut self, piece: impl std::fmt::Display) {
        write!(self.text, "{piece}").expect("a string takes any text");
    }
}
