//! The sorts whose values are rows with named columns.

use crate::{ConstructorId, Program, Type, TypeId};

impl Program {
    /// The constructor of a sort that has only one, if its fields have names.
    pub fn record(&self, ty: TypeId) -> Option<ConstructorId> {
        let Type::Sort(sort) = self.types[ty] else { return None };
        let &[only] = &self.sorts[sort].constructors[..] else { return None };
        (!self.constructors[only].labels.is_empty()).then_some(only)
    }
}
