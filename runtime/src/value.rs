//! A result of a query that was given as text.

use crate::budget::{Budget, Charge, Counted};
use crate::data::externs::ExternRef;
use crate::data::show::Shown;
use crate::data::store::Store;
use crate::data::terms::{Head, Term, Terms};
use crate::{Error, Program};
use consfree_ir::{Scalar, Type, TypeId, Types};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// How many nodes a hash looks at. A value that shares its parts can have far too many to visit.
const HASHED_NODES: usize = 256;

/// A result of [`Program::call`]. It displays in the language's own syntax, and orders as the
/// matching Rust value does. Nothing done to it recurses, however deep it is.
#[derive(Clone)]
pub struct Value {
    program: Program,
    terms: Arc<Terms>,
    term: Term,
}

/// A value, wherever it is kept.
#[derive(Clone, Copy)]
struct View<'a>(&'a Program, &'a Terms, Term);

/// A node, in a form that means the same in every program.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Label<'a> {
    Scalar(&'a Type, Option<Scalar>),
    Nil,
    Cons,
    Tuple(usize),
    Constructor(u32, &'a str, usize),
    Extern(ExternRef<'a>),
}

impl Value {
    /// The value, if it is a `bool`.
    ///
    /// ```
    /// consfree::consfree! { mod coins { pub toss : bool; toss = choose true false; } }
    ///
    /// let sides = coins::PROGRAM.call("toss")?.decide()?;
    /// assert_eq!(sides[1].as_bool(), Some(true));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn as_bool(&self) -> Option<bool> {
        let scalar = self.terms.as_scalar(self.term);
        scalar.filter(|_| self.terms.ty(self.term) == Types::BOOL).map(|scalar| scalar.0 != 0)
    }

    /// The value, if it is a `[char]`.
    ///
    /// ```
    /// consfree::consfree! { mod towns { pub town : [char]; town = "Oslo"; } }
    ///
    /// assert_eq!(towns::PROGRAM.call("town")?.decide()?[0].as_text().unwrap(), "Oslo");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn as_text(&self) -> Option<String> {
        let types = &self.program.ir().types;
        if !matches!(types[self.terms.ty(self.term)], Type::List(item) if types[item] == Type::Char)
        {
            return None;
        }
        let character = |item| char::from_u32(self.terms.as_scalar(item)?.0 as u32);
        self.terms.items(self.term).map(character).collect()
    }

    /// The name of its constructor, if it is of a sort.
    ///
    /// ```
    /// consfree::consfree! { mod paints { data Paint = Grey u8; pub ash : Paint; ash = Grey 7; } }
    ///
    /// let ash = &paints::PROGRAM.call("ash")?.decide()?[0];
    /// assert_eq!((ash.constructor(), ash.parts()[0].to_string()), (Some("Grey"), "7".into()));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn constructor(&self) -> Option<&str> {
        let Head::Constructor(id) = self.terms.head(self.term) else { return None };
        Some(&self.program.ir().constructors[id].name)
    }

    /// Whether it is a function, as an argument in a [`Stop`](crate::Stop) may be.
    #[cfg(feature = "explain")]
    #[doc(hidden)]
    pub fn is_function(&self) -> bool {
        matches!(self.terms.head(self.term), Head::Closure(..))
    }

    /// The fields of a constructor, the parts of a tuple, or the items of a list.
    ///
    /// ```
    /// consfree::consfree! { mod pairs { pub pair : (bool, u8); pair = (true, 7); } }
    ///
    /// assert_eq!(pairs::PROGRAM.call("pair")?.decide()?[0].parts()[0].as_bool(), Some(true));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn parts(&self) -> Vec<Self> {
        let part = |term| Self::of_term(&self.program, &self.terms, term);
        match self.terms.head(self.term) {
            Head::Cons => self.terms.items(self.term).map(part).collect(),
            _ => self.terms.children(self.term).iter().copied().map(part).collect(),
        }
    }

    /// `program` should have no inputs, since the value keeps it alive.
    pub(crate) fn of_term(program: &Program, terms: &Arc<Terms>, term: Term) -> Self {
        Self { program: program.clone(), terms: Arc::clone(terms), term }
    }

    /// Whether the two are one node of the same terms.
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.term == other.term && Arc::ptr_eq(&self.terms, &other.terms)
    }

    pub(crate) fn shortened(&self, limit: usize) -> String {
        Shown::new(self.program.ir(), &self.terms, self.term).shortened(limit)
    }

    pub(crate) fn of_terms(
        program: &Program,
        terms: Terms,
        roots: &[Term],
        budget: &Budget,
    ) -> Result<Vec<Self>, Error> {
        let _terms = Charge::new(budget, terms.bytes());
        let mut values = Counted::with_capacity(budget, roots.len())?;
        // A value does not keep the loaded inputs alive.
        let (program, terms) = (program.unloaded(), Arc::new(terms));
        for &term in roots {
            budget.work(1)?;
            values.push(Self::of_term(&program, &terms, term));
        }
        Ok(values.into_vec())
    }

    /// The store whose one argument is this value, unless `ty` has no value that is written so.
    pub(crate) fn to_store(
        &self,
        program: &Program,
        ty: TypeId,
        budget: &Budget,
    ) -> Result<Option<Store>, Error> {
        Store::of_foreign_term(program, ty, (self.program.ir(), &self.terms, self.term), budget)
    }

    /// The store whose arguments are some results of one run of `program`.
    #[cfg(feature = "parse")]
    pub(crate) fn all_to_store(
        values: &[Self],
        program: &Program,
        budget: &Budget,
    ) -> Result<Store, Error> {
        let terms = values.first().map(|first| Arc::clone(&first.terms)).unwrap_or_default();
        assert!(
            values.iter().all(|it| Arc::ptr_eq(&it.terms, &terms)),
            "one run has one graph of terms"
        );
        Store::of_terms(program, &terms, &Vec::from_iter(values.iter().map(|it| it.term)), budget)
    }

    fn view(&self) -> View<'_> {
        View(&self.program, &self.terms, self.term)
    }
}

impl<'a> View<'a> {
    fn label(self, term: Term) -> Label<'a> {
        let (program, terms) = (self.0.ir(), self.1);
        match terms.head(term) {
            Head::Nil => Label::Nil,
            Head::Cons => Label::Cons,
            Head::Extern(id) => Label::Extern(terms.extern_value(id)),
            Head::Tuple | Head::Closure(..) => Label::Tuple(terms.children(term).len()),
            Head::Scalar(..) => {
                Label::Scalar(&program.types[terms.ty(term)], terms.as_scalar(term))
            }
            Head::Constructor(id) => {
                let constructor = &program.constructors[id];
                Label::Constructor(constructor.variant, &constructor.name, constructor.fields.len())
            }
        }
    }

    fn compare(self, other: Self) -> Ordering {
        if std::ptr::eq(self.1, other.1) {
            return self.1.compare(self.2, other.2);
        }
        let (mut pending, mut seen) = (vec![(self.2, other.2)], FxHashSet::default());
        while let Some((left, right)) = pending.pop() {
            match self.label(left).cmp(&other.label(right)) {
                Ordering::Equal if seen.insert((left, right)) => {
                    let pairs = self.1.children(left).iter().zip(other.1.children(right));
                    pending.extend(pairs.rev().map(|(&a, &b)| (a, b)));
                }
                Ordering::Equal => {}
                order => return order,
            }
        }
        Ordering::Equal
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.view().compare(other.view())
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut pending = vec![self.term];
        for _ in 0..HASHED_NODES {
            let Some(term) = pending.pop() else { break };
            self.view().label(term).hash(state);
            pending.extend(self.terms.children(term).iter().rev());
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = Shown::new(self.program.ir(), &self.terms, self.term);
        if f.width().is_some() { f.pad(&shown.to_string()) } else { shown.fmt(f) }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
