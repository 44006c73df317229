//! Values that a program compares, looks up and hands back, and cannot look inside.

use std::cmp::{Ordering, Reverse};
use std::hash::{Hash, Hasher};
use std::net::IpAddr;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Id([u8; 16]);

fn id(number: u128) -> Id {
    Id(number.to_be_bytes())
}

/// A number that panics when it is hashed, if it is 13, or ordered, if it is 14.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Touchy(u32);

impl Hash for Touchy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        assert_ne!(self.0, 13);
        self.0.hash(state);
    }
}

impl Ord for Touchy {
    fn cmp(&self, other: &Self) -> Ordering {
        assert!(self.0 != 14 && other.0 != 14);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Touchy {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

consfree::consfree! {
    mod by_id {
        extern type Id = super::Id;
        input edges : [(Id, Id)];

        pub reach : Id -> Id;
        reach from = choose from (let (^from, next) <- edges in emit!(next, reach next));
    }

    mod by_number {
        input edges : [(u64, u64)];

        pub reach : u64 -> u64;
        reach from = choose from (let (^from, next) <- edges in emit!(next, reach next));
    }

    mod kinds {
        extern type Ip = std::net::IpAddr;
        extern type Wide = u128;
        extern type Backwards = std::cmp::Reverse<String>;
        extern type Tag = std::sync::Arc<str>;
        data Host = Host { ip: Ip, serial: Wide };

        pub host : [Host] -> Ip -> Host;
        host hosts ip = let h <- hosts in if h.ip == ip then h else fail;
        pub sorted : [Backwards] -> Backwards;
        sorted words = each words;
        pub same : Tag -> Tag -> bool;
        same a b = a == b;
    }

    mod touchy {
        extern type Touchy = super::Touchy;
        input edges : [(Touchy, Touchy)];

        pub reach : Touchy -> Touchy;
        reach from = choose from (let (^from, next) <- edges in reach next);
    }
}

#[test]
fn an_extern_value_is_pinned_and_handed_back_in_every_way_to_run() {
    let graph =
        by_id::Inputs { edges: [(9, 2), (2, 5), (5, 9), (7, 9)].map(|(a, b)| (id(a), id(b))) };
    let query = graph.load().reach(id(9));
    assert_eq!(query.decide().unwrap(), [2, 5, 9].map(id));
    assert_eq!(query.tableau().unwrap(), [2, 5, 9].map(id));
    assert_eq!(query.evaluate().unwrap(), Some(id(9)));
    assert_eq!(query.witness(&id(5)).unwrap(), Some(vec![id(2), id(5)]));
    assert_eq!(query.witness(&id(7)).unwrap(), None);
    assert_eq!(graph.load().reach(id(1)).decide().unwrap(), [id(1)]);
    let derivation = query.explain(&id(2)).unwrap().unwrap();
    assert_eq!(derivation.check(), Ok(()));
    assert!(derivation.to_string().contains(&format!("{:?}", id(2))), "{derivation}");
}

#[test]
fn an_extern_value_costs_what_a_number_costs() {
    let edges = || (0..5_000).map(|n| (n, (n + 1) % 100));
    let ids = Vec::from_iter(edges().map(|(a, b)| (id(u128::from(a)), id(u128::from(b)))));
    let by_id = by_id::Inputs { edges: ids }.load().reach(id(0)).decide_with_statistics();
    let by_number = by_number::Inputs { edges: Vec::from_iter(edges()) }.load().reach(0);
    assert_eq!(by_id.0.unwrap().len(), 100);
    assert_eq!(by_id.1.steps, by_number.decide_with_statistics().1.steps);
    assert_eq!(by_id::PROGRAM.profile().degree, by_number::PROGRAM.profile().degree);
}

#[test]
fn any_type_with_the_traits_will_do() {
    let ip = |text: &str| text.parse::<IpAddr>().unwrap();
    let hosts = [("::1", u128::MAX), ("10.0.0.1", 1)]
        .map(|(at, serial)| kinds::Host { ip: ip(at), serial });
    assert_eq!(kinds::host(&hosts, ip("::1")).decide().unwrap(), hosts[..1]);
    let words = |words: [&str; 3]| words.map(|word| Reverse(word.to_owned()));
    assert_eq!(kinds::sorted(words(["b", "a", "c"])).decide().unwrap(), words(["c", "b", "a"]));
    let tag = std::sync::Arc::<str>::from;
    assert!(kinds::same(tag("a"), tag("a")).accepts().unwrap());
    assert!(!kinds::same(tag("a"), tag("b")).accepts().unwrap());
}

#[test]
fn a_text_cannot_spell_an_extern_value() {
    let message = kinds::PROGRAM.call(r#"same "a" "a""#).unwrap_err().to_string();
    assert!(message.contains("`Tag` is an extern type"), "{message}");
}

#[test]
fn a_panic_in_hash_or_ord_leaves_the_inputs_usable() {
    let edges = [(1, 2), (2, 3), (4, 14), (4, 1)].map(|(a, b)| (Touchy(a), Touchy(b)));
    let graph = touchy::Inputs { edges }.load();
    let reach =
        |from| catch_unwind(AssertUnwindSafe(|| graph.reach(Touchy(from)).decide().unwrap()));
    std::thread::scope(|scope| {
        for bad in [13, 4, 13, 4] {
            scope.spawn(move || {
                for _ in 0..3 {
                    assert!(reach(bad).is_err());
                    assert_eq!(reach(1).unwrap(), [1, 2, 3].map(Touchy));
                }
            });
        }
    });
}
