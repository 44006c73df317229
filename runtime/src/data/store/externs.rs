//! The values of the extern types. Each distinct value is held once, base first, and its row names
//! it. So `==`, a key of an index and a key of a memo table are one word, however large the value.

use super::layer::Rows;
use super::{Draft, Store};
use crate::data::externs::{Extern, ExternRef};
use crate::data::hashing::hash_of;
use consfree_ir::TypeId;
use std::any::Any;

/// The values of one extern type in one layer, in the order of their rows.
#[derive(Default)]
pub(super) struct Externs(Option<Box<dyn Erased>>);

/// A `Vec` of some extern type.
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
        let hash = hash_of(value);
        let known = self.layers.find(ty, hash, |rows, row| rows.has_extern(row, value));
        known.unwrap_or_else(|| {
            let rows = &mut self.layers.own.rows[ty];
            rows.externs.push(value.clone());
            rows.values.insert(hash, rows.next);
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
    fn has_extern<T: Extern>(&self, row: u32, value: &T) -> bool {
        let values = self.externs.0.as_deref().and_then(|it| (it as &dyn Any).downcast_ref());
        values.is_some_and(|values: &Vec<T>| values[(row - self.first) as usize] == *value)
    }
}

impl Externs {
    /// The memory of the values themselves, without what they point to.
    pub fn bytes(&self) -> usize {
        self.0.as_ref().map_or(0, |values| values.bytes())
    }

    fn push<T: Extern>(&mut self, value: T) {
        let erased: &mut dyn Any = &mut **self.0.get_or_insert_with(|| Box::new(Vec::<T>::new()));
        erased.downcast_mut::<Vec<T>>().expect("a type has one Rust type").push(value);
    }
}

impl Clone for Externs {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|values| values.boxed_clone()))
    }
}

impl<T: Extern> Erased for Vec<T> {
    fn get(&self, position: usize) -> ExternRef<'_> {
        ExternRef(&self[position])
    }

    fn bytes(&self) -> usize {
        size_of_val(&**self)
    }

    fn boxed_clone(&self) -> Box<dyn Erased> {
        Box::new(self.clone())
    }
}
