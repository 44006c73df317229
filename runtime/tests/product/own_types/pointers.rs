//! Each kind of pointer, in fields and in arguments.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Debug, PartialEq)]
struct Leaf(u8);

#[derive(Debug, PartialEq)]
struct Owner {
    boxed: Box<Leaf>,
    counted: Rc<Leaf>,
    atomic: Arc<Leaf>,
    number: Box<u64>,
    name: Arc<str>,
    note: Cow<'static, str>,
    bytes: Box<[u8]>,
    leaves: Rc<[Leaf]>,
    maybe: Option<Box<Leaf>>,
    pair: Rc<(Leaf, Box<str>)>,
}

struct Borrower<'a> {
    leaf: &'a Leaf,
    name: &'a str,
    leaves: &'a [&'a Leaf],
    next: Option<&'a Borrower<'a>>,
}

/// Only scalars, so a list of them is written at once.
#[derive(Debug, PartialEq)]
struct Flat {
    wide: i64,
    boxed: Box<u16>,
    pair: (char, bool),
}

consfree::consfree! {
    mod through {
        data Leaf for super::Leaf = Leaf u8;
        data Owner for super::Owner = Owner {
            boxed: Leaf, counted: Leaf, atomic: Leaf, number: u64, name: [char], note: [char],
            bytes: [u8], leaves: [Leaf], maybe: [Leaf], pair: (Leaf, [char]),
        };
        data Borrower for super::Borrower<'a> =
            Borrower { leaf: Leaf, name: [char], leaves: [Leaf], next: [Borrower] };
        data Flat for super::Flat = Flat { wide: i64, boxed: u16, pair: (char, bool) };

        pub owner : [Owner] -> Owner;
        owner owners = each owners;
        pub borrowed : Borrower -> (Leaf, [char]);
        borrowed b = choose (choose b.leaf (each b.leaves), b.name) (borrowed (each b.next));
        pub flat : [Flat] -> Flat;
        flat all = each all;
        pub first : [u8] -> u8;
        first (x :: _) = x;
    }
}

fn owner() -> Owner {
    Owner {
        boxed: Leaf(1).into(),
        counted: Leaf(2).into(),
        atomic: Leaf(3).into(),
        number: u64::MAX.into(),
        name: "name".into(),
        note: "note".into(),
        bytes: [4, 5].into(),
        leaves: [Leaf(6)].into(),
        maybe: Some(Leaf(7).into()),
        pair: Rc::new((Leaf(8), "pair".into())),
    }
}

#[test]
fn a_field_behind_a_pointer_comes_back_behind_it() {
    assert_eq!(through::owner([owner()]).decide().unwrap(), [owner()]);
}

#[test]
fn an_item_may_sit_behind_any_pointer() {
    let shared = Rc::new(owner());
    assert_eq!(through::owner([&shared, &shared]).decide().unwrap(), [owner()]);
    assert_eq!(through::owner(vec![Rc::clone(&shared); 3]).decide().unwrap(), [owner()]);
    assert_eq!(through::owner(Rc::new([Box::new(owner())])).decide().unwrap(), [owner()]);
}

#[test]
fn a_type_may_borrow() {
    let (leaves, name) = ([Leaf(1), Leaf(2)], String::from("inner"));
    let inner = Borrower { leaf: &leaves[0], name: &name, leaves: &[], next: None };
    let outer = Borrower { leaf: &leaves[1], name: "", leaves: &[&leaves[0]], next: Some(&inner) };
    let expected = [(1, ""), (1, "inner"), (2, "")].map(|(n, name)| (Leaf(n), name.to_owned()));
    assert_eq!(through::borrowed(&outer).decide().unwrap(), expected);
}

#[test]
fn a_list_of_flat_records_keeps_every_word() {
    let flat = |n: u16| Flat { wide: -i64::from(n) << 40, boxed: n.into(), pair: ('é', n > 1) };
    assert_eq!(through::flat([1, 2, 3].map(flat)).decide().unwrap(), [3, 2, 1].map(flat));
    assert_eq!(through::flat([&flat(1)]).decide().unwrap(), [flat(1)]);
    assert_eq!(through::flat(None::<Flat>).decide().unwrap(), []);
}

#[test]
fn an_option_is_a_list() {
    assert_eq!(through::first(Some(3)).decide().unwrap(), [3]);
    assert_eq!(through::first(None).decide().unwrap(), []);
}
