//! The values of the extern types. Each distinct value is held once, base first, and its row names
//! it. So `==`, a key of an index and a key of a memo table are one word, however large the value.

use super::layer::Rows;
use super::{Draft, Store};
use crate::data::externs::{Extern, ExternRef};
use consfree_ir::TypeId;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::any::Any;
use std::hash::BuildHasher;

/// The values of one extern type in one layer, in the order of their rows.
#[derive(Default)]
pub(super) struct Externs(Option<Box<dyn Erased>>);

#[derive(Clone)]
struct Values<T> {
    values: Vec<T>,
    positions: HashTable<u32>,
}

trait Erased: Any + Send + Sync {
    fn get(&self, position: usize) -> ExternRef<'_>;
    fn bytes(&self) -> usize;
    fn boxed_clone(&self) -> Box<dyn Erased>;
}

impl Store {
    /// The value that a row of an extern type names.
    #[inline]
    pub fn extern_value(&self, ty: TypeId, row: u32) -> ExternRef<'_> {
        self.layers.rows_around(ty, row).extern_value(row)
    }
}

impl Draft<'_> {
    /// The row of `value`, which is added if it is new.
    #[inline]
    pub fn add_extern<T: Extern>(&mut self, ty: TypeId, value: &T) -> u32 {
        let hash = FxBuildHasher.hash_one(value);
        let find = |rows: &Rows| rows.find_extern(hash, value);
        let known = self.layers.base_rows(ty).and_then(find);
        known.or_else(|| find(&self.layers.own.rows[ty])).unwrap_or_else(|| {
            self.layers.own.rows[ty].externs.push(hash, value.clone());
            self.add_variant(ty, 0)
        })
    }
}

impl Rows {
    #[inline]
    pub(super) fn extern_value(&self, row: u32) -> ExternRef<'_> {
        let values = self.externs.0.as_ref().expect("each row of an extern type has its value");
        values.get((row - self.first) as usize)
    }

    #[inline]
    fn find_extern<T: Extern>(&self, hash: u64, value: &T) -> Option<u32> {
        let erased: &dyn Any = self.externs.0.as_deref()?;
        let Values::<T> { values, positions } = erased.downcast_ref()?;
        Some(self.first + positions.find(hash, |&position| values[position as usize] == *value)?)
    }
}

impl Externs {
    /// The memory of the values themselves, without what they point to.
    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |values| values.bytes())
    }

    fn push<T: Extern>(&mut self, hash: u64, value: T) {
        let empty =
            || Box::new(Values::<T> { values: Vec::new(), positions: HashTable::new() }) as _;
        let erased: &mut dyn Any = &mut **self.0.get_or_insert_with(empty);
        let Values { values, positions } = erased.downcast_mut().expect("a type has one Rust type");
        values.push(value);
        let rehash = |&position: &u32| FxBuildHasher.hash_one(&values[position as usize]);
        positions.insert_unique(hash, values.len() as u32 - 1, rehash);
    }
}

impl Clone for Externs {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|values| values.boxed_clone()))
    }
}

impl<T: Extern> Erased for Values<T> {
    fn get(&self, position: usize) -> ExternRef<'_> {
        ExternRef(&self.values[position])
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.values) + self.positions.allocation_size()
    }

    fn boxed_clone(&self) -> Box<dyn Erased> {
        Box::new(self.clone())
    }
}
