//! The results of a goal: a set of words that keeps their order of arrival.

use rustc_hash::FxHashSet;

const FEW: usize = 3;

pub(super) enum Results {
    Few(u8, [u32; FEW]),
    Many(Box<Many>),
}

pub(super) struct Many {
    list: Vec<u32>,
    members: Members,
}

enum Members {
    /// A bit for each word from `64 * first` on. Suffixes of one input lie close together.
    Bits {
        first: usize,
        blocks: Vec<u64>,
    },
    Hash(FxHashSet<u32>),
}

impl Results {
    pub const NONE: Self = Self::Few(0, [0; FEW]);

    pub fn only(result: u32) -> Self {
        Self::Few(1, [result; FEW])
    }

    #[inline]
    pub fn list(&self) -> &[u32] {
        match self {
            Self::Few(count, few) => &few[..usize::from(*count)],
            Self::Many(many) => &many.list,
        }
    }

    #[inline]
    pub fn insert(&mut self, result: u32) {
        match self {
            Self::Few(count, few) if few[..usize::from(*count)].contains(&result) => {}
            Self::Few(count, few) if usize::from(*count) < FEW => {
                few[usize::from(*count)] = result;
                *count += 1;
            }
            Self::Few(_, few) => {
                let list = [&few[..], &[result]].concat();
                *self = Self::Many(Box::new(Many { members: Members::of(&list), list }));
            }
            Self::Many(many) => many.insert(result),
        }
    }

    /// Adds the results of `other`, of which the first `seen` are here already. Gives the work done.
    pub fn absorb(&mut self, other: &Self, seen: usize) -> usize {
        let fresh = &other.list()[seen..];
        if let (Self::Many(own), Self::Many(other)) = (&mut *self, other)
            && let Members::Bits { first, blocks } = &other.members
            && blocks.len() < fresh.len()
        {
            for (index, &block) in (*first..).zip(blocks) {
                let mut missing = block & !own.members.block(index);
                while missing != 0 {
                    own.insert(index as u32 * 64 + missing.trailing_zeros());
                    missing &= missing - 1;
                }
            }
            return blocks.len();
        }
        fresh.iter().for_each(|&result| self.insert(result));
        fresh.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let Self::Many(many) = self else { return 0 };
        let members = match &many.members {
            Members::Bits { blocks, .. } => size_of_val(&**blocks),
            Members::Hash(set) => set.capacity() * (size_of::<u32>() + 2),
        };
        size_of::<Many>() + many.list.capacity() * size_of::<u32>() + members
    }
}

impl Many {
    #[inline]
    fn insert(&mut self, result: u32) {
        let (index, bit) = (result as usize / 64, 1 << (result % 64));
        let outgrown = match &mut self.members {
            Members::Bits { first, blocks } => match blocks.get_mut(index.wrapping_sub(*first)) {
                Some(block) if *block & bit != 0 => return,
                Some(block) => {
                    *block |= bit;
                    false
                }
                None => true,
            },
            Members::Hash(set) => {
                if !set.insert(result) {
                    return;
                }
                // The set may have become dense enough for bits.
                set.len().is_power_of_two()
            }
        };
        self.list.push(result);
        if outgrown {
            self.members = Members::of(&self.list);
        }
    }
}

impl Members {
    #[cold]
    fn of(list: &[u32]) -> Self {
        let indices = list.iter().map(|&result| result as usize / 64);
        let (least, most) = indices.fold((usize::MAX, 0), |(a, b), at| (a.min(at), b.max(at)));
        let span = most - least + 1;
        if span > list.len() {
            return Self::Hash(list.iter().copied().collect());
        }
        // Room on both sides makes it rare to come here again.
        let first = least.saturating_sub(span.div_ceil(2));
        let mut blocks = vec![0; most + 1 + span.div_ceil(2) - first];
        list.iter().for_each(|&result| blocks[result as usize / 64 - first] |= 1 << (result % 64));
        Self::Bits { first, blocks }
    }

    /// Some of the members in one block: all of them, if they are kept as bits.
    #[inline]
    fn block(&self, index: usize) -> u64 {
        match self {
            Self::Bits { first, blocks } => {
                blocks.get(index.wrapping_sub(*first)).map_or(0, |&it| it)
            }
            Self::Hash(_) => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    fn filled(values: impl Iterator<Item = u32>) -> Results {
        let mut results = Results::NONE;
        values.for_each(|value| results.insert(value));
        results
    }

    #[test]
    fn a_union_has_each_result_once_in_every_representation() {
        let shapes: [fn(u32) -> u32; 5] =
            [|n| n % 3, |n| n, |n| 5_000 - n * 7, |n| n * 100_003, |n| n * 7_919 % 1_000 * 90];
        for (left, right) in shapes.iter().flat_map(|a| shapes.iter().map(move |b| (a, b))) {
            let mut results = filled((0..700).map(left));
            results.absorb(&filled((0..700).map(right)), 0);
            let expected: BTreeSet<u32> = (0..700).flat_map(|n| [left(n), right(n)]).collect();
            let mut found = results.list().to_vec();
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter(expected));
        }
    }
}
