//! Functions of the user's that a program calls.

use consfree::__private::Strategy;
use consfree::{Error, Program};
use std::cmp::Reverse;
use std::net::Ipv4Addr;
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Debug, PartialEq)]
enum Scope {
    Loopback,
    Private,
    Public,
}

fn scope(ip: &Ipv4Addr) -> Scope {
    match ip {
        _ if ip.is_loopback() => Scope::Loopback,
        _ if ip.is_private() => Scope::Private,
        _ => Scope::Public,
    }
}

fn parity(number: u64) -> calls::Parity {
    if number.is_multiple_of(2) { calls::Parity::Even } else { calls::Parity::Odd }
}

#[expect(clippy::too_many_arguments, reason = "it takes one of each kind")]
fn as_given(
    a: bool,
    b: char,
    c: i8,
    d: u64,
    e: i64,
    f: u32,
    g: &str,
    h: &[u8],
    i: &Ipv4Addr,
) -> bool {
    (a, b, c, d, e, f) == (true, 'é', -128, u64::MAX, i64::MIN, 7)
        && (g, h, *i) == ("ü🦀", &[0, 255][..], Ipv4Addr::LOCALHOST)
}

fn is_open(node: u32) -> bool {
    assert_ne!(node, 13);
    node != 4
}

fn yes() -> bool {
    true
}

consfree::consfree! {
    mod calls {
        extern type Ip = std::net::Ipv4Addr;
        data Scope for super::Scope = Loopback | Private | Public;
        data Sign for std::cmp::Ordering = Less | ..;
        data Parity = Even | Odd;

        extern fn is_private : Ip -> bool = std::net::Ipv4Addr::is_private;
        extern fn is_letter : char -> bool = char::is_alphabetic;
        extern fn is_ascii : [char] -> bool = str::is_ascii;
        extern fn scope : Ip -> Scope = super::scope;
        extern fn parity : u64 -> Parity = super::parity;
        extern fn sign : Ip -> Ip -> Sign = <std::net::Ipv4Addr as Ord>::cmp;
        extern fn saturated : int -> int -> int = i64::saturating_mul;
        extern fn as_given : bool -> char -> i8 -> u64 -> int -> nat -> [char] -> [u8] -> Ip -> bool =
            super::as_given;
        extern fn yes : bool = super::yes;

        pub private : [Ip] -> Ip;
        private ips = let ip <- ips in if is_private ip then ip else fail;
        pub letters : [char] -> bool;
        letters text = all is_letter text;
        pub ascii_suffix : [char] -> [char];
        ascii_suffix text = if is_ascii text then text else let _ :: rest = text in ascii_suffix rest;
        pub of_ip : Ip -> Scope;
        of_ip = scope;
        pub of_number : u64 -> Parity;
        of_number n = parity n;
        pub before : [Ip] -> Ip -> bool;
        before ips last = all (|ip| match sign ip last { Less => true, _ => false }) ips;
        pub product : int -> int -> int;
        product a b = saturated a b - 1;
        pub every_kind : bool -> char -> i8 -> u64 -> int -> nat -> [char] -> [u8] -> Ip -> bool;
        every_kind a b c d e f g h i = yes && as_given a b c d e f g h i;
    }

    mod guarded {
        extern fn is_open : u32 -> bool = super::is_open;
        input edges : [(u32, u32)];

        pub reach : u32 -> u32;
        reach from = choose from (let (^from, next) <- edges in if is_open next then reach next else fail);
    }

    mod ordered {
        extern type Backwards = std::cmp::Reverse<u8>;

        pub before : Backwards -> Backwards -> bool;
        before a b = a < b;
        pub least : [Backwards] -> Backwards;
        least items = min!(each items);
    }
}

/// Checks that every way to run `query` gives `expected`, which has one result.
macro_rules! gives {
    ($query:expr, $expected:expr) => {{
        let query = $query;
        let mut ways = Vec::from_iter(
            consfree_random::tunings().map(|(_, tuning)| query.clone().tuning(tuning)),
        );
        ways.extend([query.clone().strategy(Strategy::Tables), query.clone()]);
        for way in ways {
            assert_eq!(way.decide().unwrap(), [$expected]);
        }
        let result = query.evaluate().unwrap().unwrap();
        assert_eq!(query.explain(&result).unwrap().unwrap().check(), Ok(()));
        assert_eq!([result], [$expected]);
    }};
}

const HOME: Ipv4Addr = Ipv4Addr::new(192, 168, 0, 1);
const ABROAD: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 9);

#[test]
fn each_kind_of_argument_arrives_as_it_was_given() {
    let (wide, ip) = (u64::MAX, Ipv4Addr::LOCALHOST);
    gives!(calls::every_kind(true, 'é', -128, wide, i64::MIN, 7, "ü🦀", [0, 255], ip), true);
    gives!(calls::every_kind(true, 'é', -128, wide, i64::MIN, 7, "ü🦀", [0], ip), false);
    assert_eq!(calls::ascii_suffix("naïve").decide().unwrap(), ["ve"]);
    assert_eq!(calls::ascii_suffix("é").evaluate().unwrap().unwrap(), "");
}

#[test]
fn each_kind_of_result_comes_back() {
    gives!(calls::private([ABROAD, HOME]), HOME);
    gives!(calls::of_ip(HOME), Scope::Private);
    gives!(calls::of_ip(ABROAD), Scope::Public);
    gives!(calls::of_number(u64::MAX), calls::Parity::Odd);
    gives!(calls::product(-3, 4), -13);
    gives!(calls::product(i64::MAX, 2), i64::MAX - 1);
    gives!(calls::before([HOME], ABROAD), true);
    gives!(calls::before([HOME, ABROAD], ABROAD), false);
}

#[test]
fn it_is_a_function_like_any_other() {
    gives!(calls::letters("Ærø"), true);
    gives!(calls::letters("R2"), false);
    let derivation = calls::private([HOME]).explain(&HOME).unwrap().unwrap().to_string();
    assert!(derivation.contains("is_private 192.168.0.1"), "{derivation}");
    let refutation = calls::private([ABROAD]).why_not(&ABROAD).unwrap().unwrap().to_string();
    assert!(refutation.contains("is_private 203.0.113.9"), "{refutation}");
}

#[test]
fn the_profile_and_the_text_name_it() {
    let normal = calls::PROGRAM.normalise();
    assert_eq!(guarded::PROGRAM.profile().extern_fns, ["is_open"]);
    assert_eq!(normal.profile().extern_fns, calls::PROGRAM.profile().extern_fns);
    assert!(normal.call(r#"letters "ab""#).unwrap().accepts().unwrap());
    assert!(ordered::PROGRAM.profile().extern_fns.is_empty());

    let text = guarded::PROGRAM.to_string();
    assert!(text.contains("extern fn is_open : u32 -> bool = super::is_open;\n"), "{text}");
    let Err(Error::Parse { messages, .. }) = Program::parse(&text) else { panic!("{text}") };
    assert!(matches!(&messages[..], [only] if only.contains("`is_open`")), "{messages:?}");
}

#[test]
fn extern_values_are_ordered_by_their_own_ord() {
    gives!(ordered::before(Reverse(2), Reverse(1)), true);
    gives!(ordered::before(Reverse(1), Reverse(2)), false);
    gives!(ordered::least([1, 3, 2].map(Reverse)), Reverse(3));
}

#[test]
fn a_panic_passes_through_and_leaves_the_inputs_usable() {
    let edges = [(1, 2), (2, 3), (3, 4), (3, 1), (5, 1), (5, 6), (6, 13)];
    let graph = guarded::Inputs { edges }.load();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..3 {
                    let panic = catch_unwind(AssertUnwindSafe(|| graph.reach(5).decide()));
                    assert!(panic.unwrap_err().downcast_ref::<String>().unwrap().contains("13"));
                    assert_eq!(graph.reach(1).decide().unwrap(), [1, 2, 3]);
                }
            });
        }
    });
}
