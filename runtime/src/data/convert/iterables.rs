//! A list in a field of the user's type may be any collection whose reference can be iterated, such
//! as a `SmallVec` or syn's `Punctuated`.
//!
//! A blanket impl of [`Arg`] for those would overlap with all others. So the choice is made by
//! method lookup, which tries each type in a chain of `Deref`s until one has a `hand_over` whose
//! bounds hold.

use super::{Arg, Fields, Item};
use std::marker::PhantomData;
use std::ops::Deref;

/// A field that is to be a list of `T`. The first choice is a collection that [`Arg`] knows.
pub struct List<'a, T, A>(Iterable<'a, T, A>);

/// The second choice.
pub struct Iterable<'a, T, A>(Misfit<'a, T, A>);

/// What is left. Its method is always found, and then gives the error of [`Arg`].
pub struct Misfit<'a, T, A>(&'a A, PhantomData<T>);

impl<'a> Fields<'_, 'a> {
    /// The next field, which is to be handed over as a list of `T`.
    #[inline]
    pub fn list_of<T, A>(&self, value: &'a A) -> List<'a, T, A> {
        List(Iterable(Misfit(value, PhantomData)))
    }
}

impl<'a, T, A: Arg<Vec<T>>> List<'a, T, A> {
    /// Makes it the next of `fields`.
    #[inline]
    pub fn hand_over(&self, fields: &mut Fields<'_, 'a>) {
        fields.field(self.0.0.0);
    }
}

impl<'a, T: Item<I>, I: 'a, A> Iterable<'a, T, A>
where
    &'a A: IntoIterator<Item = &'a I>,
{
    /// Makes it the next of `fields`.
    pub fn hand_over(&self, fields: &mut Fields<'_, 'a>) {
        fields.list(self.0.0, |list, writer, slot| {
            T::write_list(Vec::from_iter(list).into_iter(), writer, slot);
        });
    }
}

impl<T, A> Misfit<'_, T, A> {
    /// No call of this compiles.
    pub fn hand_over(&self, _: &mut Fields<'_, '_>)
    where
        A: Arg<Vec<T>>,
    {
    }
}

impl<'a, T, A> Deref for List<'a, T, A> {
    type Target = Iterable<'a, T, A>;
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T, A> Deref for Iterable<'a, T, A> {
    type Target = Misfit<'a, T, A>;
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
