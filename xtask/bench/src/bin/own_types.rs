//! The user's own types beside the plain ones that they replace.
//!
//! `flat_*`, `indexed_*` and `named_*` load N rows, as structs or as tuples, and ask one question.
//! `check_*` makes many checks on N loaded memberships, and `load_*` loads those.

use consfree::Error;
use peers::{Contest, Rng, Size};
use std::process::ExitCode;

const CHECKS: usize = 200_000;

struct Order {
    id: u32,
    customer: u32,
    cents: u64,
}

struct Doc {
    id: u32,
    owner: String,
    tags: Vec<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Uuid([u8; 16]);

/// A module that asks whether `member` is in `group`, with ids of the type that `$declaration` gives.
macro_rules! groups {
    ($name:ident { $($declaration:tt)* }) => {
        consfree::consfree! {
            mod $name {
                $($declaration)*
                input members : [(Id, Id)];
                pub is_in : Id -> Id -> bool;
                is_in who group = any!(group_of who == group);
                group_of who = let (^who, group) <- members in choose group (group_of group);
            }
        }
    };
}

groups!(by_uuid { extern type Id = super::Uuid; });
groups!(by_number { type Id = u64; });

consfree::consfree! {
    mod flat_structs {
        data Order for super::Order = Order { id: u32, customer: u32, cents: u64 };
        input orders : [Order];
        pub first : u64;
        first = (head orders).cents;
    }
    mod flat_tuples {
        input orders : [(u32, u32, u64)];
        pub first : u64;
        first = let (_, _, cents) = head orders in cents;
    }
    mod indexed_structs {
        data Order for super::Order = Order { id: u32, customer: u32, cents: u64 };
        input orders : [Order];
        pub first : u64;
        first = let Order { customer: 7, cents, .. } <- orders in cents;
    }
    mod indexed_tuples {
        input orders : [(u32, u32, u64)];
        pub first : u64;
        first = let (_, 7, cents) <- orders in cents;
    }
    mod named_structs {
        data Doc for super::Doc = Doc { id: u32, owner: [char], tags: [u16] };
        input docs : [Doc];
        pub owned : [char] -> u32;
        owned user = let Doc { id, owner: ^user, .. } <- docs in id;
    }
    mod named_tuples {
        input docs : [(u32, [char], [u16])];
        pub owned : [char] -> u32;
        owned user = let (id, ^user, _) <- docs in id;
    }
}

/// Pairs of a member and a group, and pairs to ask about.
type Pairs<T> = (Vec<(T, T)>, Vec<(T, T)>);

fn main() -> ExitCode {
    let orders = |size| {
        Vec::from_iter(rows(size).map(|(id, customer, cents)| Order { id, customer, cents }))
    };
    let docs = |size| Vec::from_iter(named(size).map(|(id, owner, tags)| Doc { id, owner, tags }));
    let tuples = |size| Vec::from_iter(rows(size));
    let uuids = |size| {
        memberships(size, |n| {
            Uuid((u128::from(scattered(n)) * 0x9e37_79b9_7f4a_7c15).to_le_bytes())
        })
    };
    let numbers = |size| memberships(size, scattered);
    let load_uuids = |(members, _): &Pairs<Uuid>| by_uuid::Inputs { members }.load();
    let load_numbers = |(members, _): &Pairs<u64>| by_number::Inputs { members }.load();
    Contest::new(100..=100_000_000)
        .ours_as("flat_structs", orders, |orders| {
            total(flat_structs::Inputs { orders }.load().first().decide())
        })
        .ours_as("flat_tuples", tuples, |orders| {
            total(flat_tuples::Inputs { orders }.load().first().decide())
        })
        .ours_as("indexed_structs", orders, |orders| {
            total(indexed_structs::Inputs { orders }.load().first().decide())
        })
        .ours_as("indexed_tuples", tuples, |orders| {
            total(indexed_tuples::Inputs { orders }.load().first().decide())
        })
        .ours_as("named_structs", docs, |docs| {
            total(named_structs::Inputs { docs }.load().owned("user 7").decide())
        })
        .ours_as(
            "named_tuples",
            |size| Vec::from_iter(named(size)),
            |docs| total(named_tuples::Inputs { docs }.load().owned("user 7").decide()),
        )
        .ours_as("load_uuids", uuids, |it| load_uuids(it).is_in(it.1[0].0, it.1[0].1).accepts())
        .ours_as("load_numbers", numbers, |it| {
            load_numbers(it).is_in(it.1[0].0, it.1[0].1).accepts()
        })
        .ours_as(
            "check_uuids",
            |size| with_loaded(uuids(size), load_uuids),
            |(loaded, checks)| accepted(checks, |&(who, group)| loaded.is_in(who, group).accepts()),
        )
        .ours_as(
            "check_numbers",
            |size| with_loaded(numbers(size), load_numbers),
            |(loaded, checks)| accepted(checks, |&(who, group)| loaded.is_in(who, group).accepts()),
        )
        .finish()
}

fn rows(Size { n, .. }: Size) -> impl Iterator<Item = (u32, u32, u64)> {
    let mut rng = Rng(1);
    (0..n).map(move |id| (id, rng.below(n / 10), rng.below(100_000).into()))
}

fn named(size: Size) -> impl Iterator<Item = (u32, String, Vec<u16>)> {
    rows(size)
        .map(|(id, user, tag)| (id, format!("user {user}"), vec![tag as u16; id as usize % 3]))
}

/// Ids that are far apart, as random ones are.
fn scattered(number: u32) -> u64 {
    u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A tree in which each group has ten members, and checks of which about half hold.
fn memberships<T>(Size { n, .. }: Size, id: impl Fn(u32) -> T) -> Pairs<T> {
    let mut rng = Rng(2);
    let mut members = Vec::from_iter((1..=n).map(|member| (id(member), id(member / 10))));
    rng.shuffle(&mut members);
    let check = |_| {
        let who = rng.below(n);
        (id(who), id(who / 100 + rng.below(2)))
    };
    (members, (0..CHECKS).map(check).collect())
}

fn with_loaded<T, L>(pairs: Pairs<T>, load: impl Fn(&Pairs<T>) -> L) -> (L, Vec<(T, T)>) {
    (load(&pairs), pairs.1)
}

fn accepted<T>(checks: &[T], check: impl Fn(&T) -> Result<bool, Error>) -> Result<usize, Error> {
    checks.iter().map(|pair| check(pair).map(usize::from)).sum()
}

fn total<T: Into<u64>>(results: Result<Vec<T>, Error>) -> Result<u64, Error> {
    Ok(results?.into_iter().map(Into::into).sum())
}
