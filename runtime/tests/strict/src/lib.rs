//! Expansions under the hardest conditions that a user's crate can set. Half of the test is that
//! this crate builds, and passes Clippy.

#![no_implicit_prelude]
#![deny(warnings)]
#![forbid(unsafe_code, deprecated, missing_docs, missing_debug_implementations, unreachable_pub)]
#![forbid(dead_code, unreachable_code, unused_must_use, unused_variables, unused_imports)]
#![forbid(unused_mut, unused_assignments, unused_labels, unused_parens, unused_braces)]
#![forbid(non_snake_case, non_camel_case_types, non_upper_case_globals, unreachable_patterns)]
#![forbid(trivial_casts, trivial_numeric_casts, unused_qualifications, unused_results)]
#![forbid(unused, rust_2018_idioms, missing_copy_implementations, variant_size_differences)]
#![forbid(clippy::pedantic, clippy::nursery)]
#![deny(clippy::all)]

/// A type of the user's own.
#[derive(Debug)]
pub struct Host {
    ip: ::std::net::IpAddr,
    name: ::std::string::String,
    peers: ::std::vec::Vec<Self>,
}

/// One whose declaration has a `..` that leaves out nothing yet.
#[derive(Clone, Copy, Debug)]
pub enum State {
    /// It answers.
    Up,
    /// It does not.
    Down(u8),
}

/// What a library that wraps consfree would offer.
pub mod facade {
    pub use ::engine as inner;
}

::engine::consfree! {
    #[crate_path(::engine)]
    pub mod renamed {
        data Tree = Leaf | Node Tree i64 Tree | Many [(Tree, [char])];
        data flag = on | off;

        /// Each key in the tree.
        pub key : Tree -> i64;
        key (Node left x right) = choose (key left) x (key right);
        key (Many ((tree, "this") :: _)) = key tree;

        pub Wide : flag -> u8 -> u16 -> u32 -> u64 -> usize -> char -> [u8] -> () -> bool;
        Wide on 0..=255 b 1000000 d e 'a' bytes () = b >= 0 && d == d && bytes != b"x";
    }
}

facade::inner::consfree! {
    /// Functions as data, a counter and a machine.
    #[crate_path(crate::facade::inner)]
    pub mod reexported {
        counter c = psi(exp(poly(1, 1)));

        pub repeats : [u8] -> bool;
        repeats xs = walk xs (|_| false);
        walk [] Seen = false;
        walk (x :: xs) Seen = Seen x || walk xs (|y| x == y || Seen y);

        pub machine starts_with_one clock poly(2, 1) {
            start _ => _ R first;
            first 1 => 1 R accept;
        }
    }
}

::engine::consfree! {
    /// Nothing uses this module, and its names are in no_usual Style.
    #[crate_path(::engine)]
    pub(crate) mod Idle {
        data unused = never u8;
        type text = [char];
        pub Loud : unused -> text -> bool;
        Loud (never _) _ = fail;
    }

    #[crate_path(::engine)]
    pub mod aging {
        data Shape = Dot | #[deprecated = "use `Dot`"] Blob Old [Shape];
        #[deprecated]
        data Old = Old u8;
        #[cfg_attr(all(), deprecated)]
        type Older = Old;

        pub size : Shape -> Older;
        size (Blob old _) = old;
        pub first : Shape;
        first = Dot;
    }

    #[crate_path(::engine)]
    pub mod trips {
        type Town = [char];
        data Roads = Paved | Gravel;
        input roads : [(Town, Town, u32, Roads)];

        pub travel : Town -> Town;
        travel here = choose here (
            let (^here, next, length, _) <- roads in cost!(length, emit!(next, travel next)));
        pub is_cut_off : Town -> Town -> bool;
        is_cut_off from to = !any!(travel from == to);
    }

    #[crate_path(::engine)]
    pub mod aging_inputs {
        #[deprecated = "nothing reads it"]
        input limit : u8;
        #[deprecated]
        pub old : u8;
        old = limit;
    }

    #[crate_path(::engine)]
    pub mod borrowing {
        extern type Ip = ::std::net::IpAddr;
        data Host for crate::Host = Host { ip: Ip, name: [char], peers: [Host] };
        data State for super::State = Up | Down u8 | ..;
        data Span for ::core::ops::Range<u8> = Span { start: u8, is_empty(): bool };
        data Unread for ::core::ops::RangeFull = Unread;
        data Report = Report { host: Host, Open: bool };
        data Sign for ::core::cmp::Ordering = Less | Equal | Greater;
        extern fn is_loopback : Ip -> bool = ::std::net::IpAddr::is_loopback;
        extern fn sign : Ip -> Ip -> Sign = ::core::cmp::Ord::cmp;
        extern fn is_blank : [char] -> bool = str::is_empty;
        extern fn is_ascii : [u8] -> bool = <[u8]>::is_ascii;
        extern fn is_digit : char -> u32 -> bool = char::is_digit;
        extern fn signum : int -> int = i64::signum;

        pub peer : Host -> State -> Host;
        peer host Up = each host.peers;
        pub report : Report -> Report;
        report r = r;
        pub asks : Ip -> (bool, Sign, int);
        asks ip = (is_loopback ip && is_blank "" && is_ascii [] && is_digit '7' 8, sign ip ip, signum 2);
    }

    #[cfg(any())]
    mod absent {
        include "absent.cf";
        pub f : Unknown;
    }
}

#[cfg(test)]
mod tests {
    use super::{aging, reexported, renamed, trips};
    use ::std::assert_eq;
    use ::std::sync::Arc;

    #[::std::prelude::v1::test]
    fn the_dependency_may_be_renamed() {
        let leaf = || Arc::new(renamed::Tree::Leaf);
        assert_eq!(renamed::key(renamed::Tree::Node(leaf(), -4, leaf())).decide().unwrap(), [-4]);
    }

    #[::std::prelude::v1::test]
    fn a_sort_may_have_a_deprecated_constructor() {
        assert_eq!(aging::first().decide().unwrap(), [aging::Shape::Dot]);
    }

    #[::std::prelude::v1::test]
    fn inputs_load_under_any_lint() {
        let roads = [("Oslo", "Lund", 6, trips::Roads::Paved)];
        let map = trips::Inputs { roads }.load();
        assert_eq!(map.is_cut_off("Lund", "Oslo").decide().unwrap(), [true]);
    }

    #[::std::prelude::v1::test]
    fn the_dependency_may_be_reexported() {
        assert_eq!(reexported::repeats([1, 2, 1]).decide().unwrap(), [true]);
        assert_eq!(reexported::starts_with_one([false]).decide().unwrap(), [false]);
    }
}
