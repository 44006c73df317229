//! Values of an `extern type`, with their Rust type erased.

use crate::data::store::Draft;
use consfree_ir::TypeId;
use std::any::Any;
use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A Rust type that may be an `extern type`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an `extern type`",
    note = "an extern type is `Clone + Ord + Hash + Debug + Send + Sync + 'static`",
    note = "to read the fields of a struct or an enum, declare `data Name for path = ...;`"
)]
pub trait Extern: Clone + Ord + Hash + Debug + Send + Sync + 'static {}

#[diagnostic::do_not_recommend]
impl<T: Clone + Ord + Hash + Debug + Send + Sync + 'static> Extern for T {}

/// A value of some [`Extern`] type. It orders, hashes and shows as that value does.
pub(crate) trait ExternValue: Any + Debug + Send + Sync {
    fn compare(&self, other: &dyn ExternValue) -> Ordering;
    fn hash_into(&self, state: &mut dyn Hasher);
    fn to_shared(&self) -> Arc<dyn ExternValue>;
    /// Its row in `draft`, as a value of `ty`.
    fn intern(&self, draft: &mut Draft<'_>, ty: TypeId) -> u32;
}

impl<T: Extern> ExternValue for T {
    fn compare(&self, other: &dyn ExternValue) -> Ordering {
        let other: &dyn Any = other;
        // Only values of two programs can differ in type.
        let by_type = || Any::type_id(self).cmp(&other.type_id());
        other.downcast_ref().map_or_else(by_type, |other| self.cmp(other))
    }

    fn hash_into(&self, mut state: &mut dyn Hasher) {
        self.hash(&mut state);
    }

    fn to_shared(&self) -> Arc<dyn ExternValue> {
        Arc::new(self.clone())
    }

    fn intern(&self, draft: &mut Draft<'_>, ty: TypeId) -> u32 {
        draft.add_extern(ty, self)
    }
}

/// A borrowed [`ExternValue`] with the standard traits. It is not [`Extern`] itself, so a method
/// that is called on it cannot be taken for one of a pointer.
#[derive(Clone, Copy)]
pub(crate) struct ExternRef<'a>(pub &'a dyn ExternValue);

impl<'a> ExternRef<'a> {
    /// The value as its Rust type, which the macro knows.
    #[inline]
    pub fn typed<T: Any>(self) -> &'a T {
        let value: &dyn Any = self.0;
        value.downcast_ref().expect("the macro writes and reads an extern type as one Rust type")
    }
}

impl Ord for ExternRef<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(other.0)
    }
}

impl PartialOrd for ExternRef<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ExternRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ExternRef<'_> {}

impl Hash for ExternRef<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash_into(state);
    }
}
