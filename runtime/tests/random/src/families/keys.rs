//! The kinds of key that a family's program may work on.

use crate::ast::{Data, Tag, Type};

#[derive(Clone, Copy)]
pub enum Keys {
    /// Integers of this type: the first, and how many.
    Dense(&'static str, i128, usize),
    /// Integers of this type: the step from one to the next, and how many.
    Spread(&'static str, i128, usize),
    Letters(&'static str),
    /// This many constructors without fields. Like the next two, they have no order.
    Sort(usize),
    /// Short texts, some of which end others.
    Texts,
    Pairs,
}

impl Keys {
    /// The type, its keys, and the sorts that the program must declare.
    pub fn spell_out(self) -> (Type, Vec<Data>, Vec<Vec<Vec<Type>>>) {
        let integers = |name, first: i128, step: i128, count| {
            let key = |index| Data::leaf(Tag::Int(first + step * index as i128, name));
            (Type::Int(name, &[]), Vec::from_iter((0..count).map(key)))
        };
        let letters = |text: &str| Vec::from_iter(text.chars().map(Tag::Char).map(Data::leaf));
        let mut sorts = Vec::new();
        let (ty, keys) = match self {
            Self::Dense(name, first, count) => integers(name, first, 1, count),
            Self::Spread(name, step, count) => integers(name, 7, step, count),
            Self::Letters(text) => (Type::Char, letters(text)),
            Self::Sort(count) => {
                sorts.push(vec![Vec::new(); count]);
                let key = |variant| Data::leaf(Tag::Constructor { sort: 0, variant });
                (Type::Sort(0), (0..count).map(key).collect())
            }
            Self::Texts => {
                let texts = ["", "a", "b", "ab", "ba", "aab", "bab", "é", "abé", "abababababab"];
                (Type::list(&Type::Char), texts.map(letters).map(Data::list).into())
            }
            Self::Pairs => {
                let (part, values) = integers("i64", -1, 1 << 32, 3);
                let pair = |at: usize| [values[at / 3].clone(), values[at % 3].clone()];
                let keys = (0..9).map(|at| Data(Tag::Tuple, pair(at).into()));
                (Type::Tuple(vec![part; 2]), keys.collect())
            }
        };
        (ty, keys, sorts)
    }
}
