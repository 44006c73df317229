//! Refutations: why a value is not a result.
//!
//! | module | job |
//! |---|---|
//! | `search` | follows every way of the query, and makes a `record` of them |
//! | `outline` | picks what is to blame, by the `needs` of each clause |
//! | `stops`, `patterns`, `proof` | put that into words |
//! | `tree` | folds it to one screen |
//! | `furthest` | finds how far a list was read |

mod furthest;
mod lists;
mod needs;
mod outline;
mod patterns;
mod proof;
mod record;
mod search;
mod stop;
mod stops;
mod tree;

pub use stop::{Reason, Stop};

use crate::Error;
use crate::budget::{Budget, Charge};
use crate::data::store::{Exporter, Store};
use crate::data::terms::{Head, TermBuilder};
use crate::given::Given;
use consfree_ir::Types;
use outline::Kind;
use std::fmt;
use std::sync::Arc;
use stops::Reporter;

/// The most stops that a refutation keeps.
const MOST_STOPS: usize = 1_000;
/// The steps that the search may take in any case.
const LEAST_ALLOWANCE: u64 = 200_000;
/// Its further steps, for each step of the engine and each word of the arguments.
const ALLOWANCE_FACTOR: u64 = 32;

/// Why a value is not a result: the calls that were tried, and where each way ended.
///
/// It displays as a tree of at most 40 lines. In one that would be longer, like calls and stops are
/// folded together with a count.
///
/// ```
/// consfree::consfree! {
///     mod club {
///         input members : [([char], u8)];
///         pub admits : [char] -> bool;
///         admits name = let (^name, age) <- members in age >= 18;
///     }
/// }
///
/// let club = club::Inputs { members: [("ada", 36), ("bo", 9)] }.load();
/// let why = |name| club.admits(name).why_not(&true).unwrap().map(|it| it.to_string());
/// assert!(why("bo").unwrap().ends_with("9 >= 18 is false"));
/// assert!(why("cy").unwrap().ends_with(r#"no row of members matches ("cy", _)"#));
/// assert_eq!(why("ada"), None);
/// ```
#[derive(Clone, Debug)]
pub struct Refutation {
    tree: String,
    stops: Vec<Stop>,
    furthest: Option<Furthest>,
    is_complete: bool,
}

/// The furthest place in a list argument at which a way stopped.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Furthest {
    /// Which argument, from 0: the last that is a text or bytes, or else the last that is a list.
    pub argument: usize,
    /// How many of its items lie before the place.
    pub position: usize,
    /// The first 100 stops there.
    pub stops: Vec<Stop>,
    /// The patterns that the item there did not match, at most 100. `[]` stands for the end of the list.
    pub patterns: Vec<String>,
}

impl Refutation {
    /// The first 1,000 stops, in the order of the tree, with none folded.
    ///
    /// ```
    /// use consfree::Reason;
    ///
    /// consfree::consfree! { mod coins { pub toss : char; toss = choose 'h' 't'; } }
    ///
    /// let refutation = coins::toss().why_not(&'x')?.unwrap();
    /// assert_eq!(refutation.stops().len(), 2);
    /// assert!(matches!(refutation.stops()[0].reason, Reason::OtherResult(_)));
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// The stops that got furthest down a list argument, also inside calls that went on to have a
    /// result. It is `None` if no stop had a part of such a list at hand.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod bits {
    ///         pub word : [char] -> bool;
    ///         word ['.'] = true;
    ///         word (('0' | '1') :: rest) = word rest;
    ///     }
    /// }
    ///
    /// let refutation = bits::word("012.").why_not(&true)?.unwrap();
    /// let furthest = refutation.furthest().unwrap();
    /// assert_eq!(furthest.position, 2);
    /// assert_eq!(furthest.patterns, ["'.'", "'0' | '1'"]);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn furthest(&self) -> Option<&Furthest> {
        self.furthest.as_ref()
    }

    /// Whether every way was followed. If not, each stop is still real, but there are more.
    ///
    /// The search for stops gives up after 32 times the steps of the run and the size of its
    /// arguments, plus 200,000, as it must where closures nest without end.
    ///
    /// ```
    /// # consfree::consfree! { mod coins { pub toss : char; toss = choose 'h' 't'; } }
    /// assert!(coins::toss().why_not(&'x')?.unwrap().is_complete());
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tree)?;
        if let Some(Furthest { argument, position, patterns, stops }) = &self.furthest
            && *position > 0
            && !patterns.is_empty()
        {
            let (argument, place, expected) =
                (argument + 1, &stops[0].place, stop::listed(patterns));
            write!(
                f,
                "\nfurthest: {place} expects {expected} at position {position} of argument {argument}"
            )?;
        }
        if !self.is_complete {
            f.write_str("\nnote: there were too many ways to follow them all")?;
        }
        Ok(())
    }
}

/// What the engine has found not to be among the results.
pub(crate) enum Wanted {
    Any,
    /// The one argument of this store.
    Value(Store),
    OfAnotherType,
}

pub(crate) fn refute(
    given: Given<'_>,
    wanted: &Wanted,
    budget: &Budget,
) -> Result<Refutation, Error> {
    let mut terms = TermBuilder::new(budget);
    let truths = [false, true].map(|value| terms.boolean(value));
    let wanted = match wanted {
        Wanted::Any => None,
        Wanted::Value(store) => {
            Exporter::new(given.program, store, budget).arguments(&mut terms)?.pop()
        }
        // No value is a tuple of this type.
        Wanted::OfAnotherType => Some(terms.make(Types::BOOL, Head::Tuple, &[])),
    };
    let size = budget.steps().saturating_add(given.store.own_size() as u64);
    let allowance = size.saturating_mul(ALLOWANCE_FACTOR).saturating_add(LEAST_ALLOWANCE);
    let record = search::search(given, &mut terms, allowance)?;
    let terms = &Arc::new(terms.finish());
    let _terms = Charge::new(budget, terms.bytes());
    let entries = outline::outline(&record, terms, truths, wanted)?;
    let reporter = Reporter { program: given.program.unloaded(), record: &record, terms };
    let (mut stops, mut charge) = (Vec::new(), Charge::new(budget, 0));
    for entry in entries.iter() {
        budget.work(1)?;
        if let (Kind::Stop(cause), Some(end), ..MOST_STOPS) = (entry.kind, entry.end, stops.len()) {
            let drawn = reporter.drawn(&entries, entry);
            stops.push(Stop { drawn, ..reporter.stop(end, entry.site, cause) });
            charge.add(stops[stops.len() - 1].bytes());
        }
    }
    let (tree, furthest) = (reporter.tree(&entries)?, reporter.furthest()?);
    budget.verdict()?;
    Ok(Refutation { tree, stops, furthest, is_complete: record.is_complete })
}
