//! Holds the sharing of rows to terms, and the indexes to a scan.

use super::{Exporter, Store};
use crate::budget::Budget;
use crate::data::terms::TermBuilder;
use crate::limits::Limits;
use crate::{CancelToken, Error, Program};
use consfree_ir::TypeId;
use consfree_plan::{KeyId, KeyPart, KeyShape, Layout, Sharing};
use std::collections::HashMap;

consfree::consfree! {
    #[crate_path(crate)]
    mod mixed {
        data Tree = Leaf | Node [u8] [Tree] | Tag [char] (u64, [bool]);
        input trees : [Tree];
        input rows : [[(u32, Tree)]];

        pub main : [Tree] -> [[(u32, Tree)]] -> bool;
        main [a, b] _ = a == b || bytes a b || a == Node b"ab" [Leaf];
        main _ (a :: b :: _) = let _ :: rest = a in rest == b;
        bytes (Node (_ :: rest) _) (Node other _) = rest == other || other == b"b";
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) % bound
    }

    fn list(&mut self, longest: u64, mut item: impl FnMut(&mut Self) -> String) -> String {
        let items = Vec::from_iter((0..self.below(longest + 1)).map(|_| item(self)));
        format!("[{}]", items.join(", "))
    }

    fn tree(&mut self, depth: u32) -> String {
        match self.below(if depth == 0 { 2 } else { 4 }) {
            0 => "Leaf".into(),
            1 => {
                let text = [r#""""#, r#""a""#, "['a']", r#""aa""#, r#""aé""#, r#""a\0""#];
                let text = text[self.below(6) as usize];
                let flags = self.list(1, |it| (it.below(2) == 0).to_string());
                format!("Tag {text} ({}, {flags})", self.below(2) << 32 | self.below(2))
            }
            _ => {
                let bytes = self.list(3, |it| ["97", "98", "255"][it.below(3) as usize].into());
                format!("Node {bytes} {}", self.list(2, |it| it.tree(depth - 1)))
            }
        }
    }

    /// Two values, whose numbers are `spacing` apart.
    fn values(&mut self, spacing: u64) -> [String; 2] {
        let pair = |it: &mut Self| format!("({}, {})", 7 + it.below(4) * spacing, it.tree(1));
        [self.list(20, |it| it.tree(2)), self.list(8, |it| it.list(8, pair))]
    }
}

/// Random inputs, and random arguments above them.
fn random_store(seed: u64) -> (Program, Store) {
    let (mut random, spacing) = (Random(seed), if seed.is_multiple_of(2) { 1 } else { 1_000_003 });
    let program = mixed::PROGRAM.load(["trees", "rows"].into_iter().zip(random.values(spacing)));
    let (program, [trees, rows]) = (program.unwrap(), random.values(spacing));
    let store = program.read_call(&format!("main {trees} {rows}")).unwrap().1.unwrap();
    (program, store)
}

fn type_named(name: &str) -> TypeId {
    let program = &mixed::PROGRAM;
    program.ir().types.ids().find(|&ty| program.type_name(ty) == name).unwrap()
}

fn unlimited() -> Budget {
    Budget::start(&Limits::default())
}

#[test]
fn suffixes_are_shared_only_where_they_can_be_compared() {
    let sharing = |name| mixed::PROGRAM.layout().sharing(type_named(name));
    assert_eq!(["[u8]", "[(u32, Tree)]"].map(sharing), [Sharing::Suffixes; 2]);
    assert_eq!(["Tree", "[Tree]", "[char]", "[bool]"].map(sharing), [Sharing::Values; 4]);
    assert_eq!(sharing("[[(u32, Tree)]]"), Sharing::None);
}

#[test]
fn equal_values_have_one_row_in_every_slot_of_both_layers() {
    for seed in 0..60 {
        let ((program, store), budget) = (random_store(seed), unlimited());
        let (layout, mut terms) = (program.layout(), TermBuilder::new(&budget));
        let mut exporter = Exporter::new(&program, &store, &budget);
        // The rows that stand for values: those in slots, and the canonical row of each suffix.
        let mut standing = vec![(type_named("[Tree]"), store.inputs()[0], store.inputs()[0])];
        standing.push((type_named("[Tree]"), store.arguments()[0], store.arguments()[0]));
        for ty in program.ir().types.ids() {
            for row in 0..store.rows(ty) as u32 {
                standing.extend(
                    layout.compares_suffixes(ty).then(|| (ty, row, store.canonical(ty, row))),
                );
                let words = store.row(ty, row);
                if words[0] != consfree_plan::END {
                    let slots = layout.row_references(ty, words[0]).iter();
                    standing.extend(slots.map(|it| (it.ty, words[it.offset], words[it.offset])));
                }
            }
        }
        let mut rows = HashMap::new();
        for (ty, row, canonical) in standing {
            let [term, same] =
                [row, canonical].map(|it| exporter.value(ty, &[it], &mut terms).unwrap());
            assert_eq!(term, same, "seed {seed}");
            assert_eq!(*rows.entry(term).or_insert(canonical), canonical, "seed {seed}");
        }
    }
}

/// A layout with some shapes of key, whatever the program itself looks up.
fn layout_with_keys() -> Layout {
    use KeyPart::{Items, Variant, Word};
    let [pairs, tree, bytes] = ["[(u32, Tree)]", "Tree", "[u8]"].map(type_named);
    let node = |closed| {
        let parts = vec![Items { at: 1, ty: bytes, items: vec![vec![Word { at: 0 }]], closed }];
        Variant { at: 2, ty: tree, variant: 1, parts }
    };
    let tag = |parts| Variant { at: 2, ty: tree, variant: 2, parts };
    let shapes = [
        (pairs, vec![Word { at: 1 }]),
        (pairs, vec![Word { at: 2 }, Word { at: 1 }]),
        (pairs, vec![node(false)]),
        (pairs, vec![Word { at: 1 }, node(true)]),
        (pairs, vec![tag(Vec::new())]),
        (pairs, vec![tag(vec![Word { at: 2 }, Word { at: 3 }])]),
        (bytes, vec![Word { at: 0 }]),
    ];
    let mut layout = mixed::PROGRAM.layout().clone();
    layout.keys = shapes.into_iter().map(|(list, parts)| KeyShape { list, parts }).collect();
    layout
}

fn key_of(store: &Store, parts: &[KeyPart], words: &[u32]) -> Option<Vec<u32>> {
    let part = |part: &KeyPart| match *part {
        KeyPart::Word { at } => Some(vec![words[at]]),
        KeyPart::Variant { at, ty, variant, ref parts } => {
            key_of(store, parts, Some(store.row(ty, words[at])).filter(|row| row[0] == variant)?)
        }
        KeyPart::Items { at, ty, ref items, closed } => {
            let length = store.items(ty, words[at]).len();
            let fits = length == 1 || length > 1 && !closed;
            key_of(store, &items[0], fits.then(|| store.row(ty, words[at]))?)
        }
    };
    Some(parts.iter().map(part).collect::<Option<Vec<_>>>()?.concat())
}

#[test]
fn an_index_finds_what_a_scan_does_from_every_row() {
    let (layout, budget, mut found) = (layout_with_keys(), unlimited(), 0);
    for seed in 0..12 {
        let store = random_store(seed).1;
        for (id, KeyShape { list: ty, parts }) in layout.keys.enumerate() {
            let rows = 0..store.rows(*ty) as u32;
            let is_item = |&row: &u32| store.word(&layout, *ty, row, 0) != layout.end(*ty);
            let key = |row| key_of(&store, parts, store.row(*ty, row));
            let mut keys = Vec::from_iter(rows.clone().filter(is_item).filter_map(key));
            let width = parts.iter().map(KeyPart::width).sum();
            keys.extend([0, 6, 11, u32::MAX].map(|word| vec![word; width]));
            keys.sort();
            keys.dedup();
            for list in rows {
                let items = Vec::from_iter((list..).take_while(is_item));
                assert_eq!(store.items(*ty, list).len(), items.len());
                for wanted in &keys {
                    let scan =
                        items.iter().copied().filter(|&row| key(row).as_ref() == Some(wanted));
                    let matches = store
                        .matches(&layout, id, store.items(*ty, list), wanted, &budget)
                        .unwrap();
                    assert_eq!(matches, Vec::from_iter(scan), "seed {seed}, {id:?}, {wanted:?}");
                    found += matches.len();
                }
            }
        }
    }
    assert!(found > 1_000);
}

#[test]
fn each_run_pays_for_an_index_of_its_arguments() {
    let pairs = Vec::from_iter((0..5_000).map(|number| format!("({number}, Leaf)")));
    let rows = format!("[[{}]]", pairs.join(", "));
    let program = mixed::PROGRAM.load([("trees", "[]"), ("rows", "[]")]).unwrap();
    let call = format!("main [] {}", rows.replace("Leaf", "Node [] []"));
    let (store, layout) = (program.read_call(&call).unwrap().1.unwrap(), layout_with_keys());
    let first_item = |list| store.row(type_named("[[(u32, Tree)]]"), list)[0];
    let argument = first_item(store.arguments()[1]);
    let run = |list, limits: Limits| {
        let (store, budget) = (store.clone(), Budget::start(&limits));
        let count = store
            .matches(
                &layout,
                KeyId(0),
                store.items(layout.keys[KeyId(0)].list, list),
                &[9],
                &budget,
            )?
            .len();
        Ok((count, budget.steps(), budget.peak()))
    };
    let token = CancelToken::new();
    token.cancel();
    let cancelled = Limits { cancel: vec![token], ..Limits::default() };
    let small = Limits { memory: Some(1_000), ..Limits::default() };
    assert_eq!(run(argument, cancelled), Err(Error::Cancelled));
    assert_eq!(run(argument, small.clone()), Err(Error::MemoryLimit { bytes: 1_000 }));
    let first = run(argument, Limits::default());
    assert!(matches!(first, Ok((1, 0, 40_000..))), "{first:?}");
    assert_eq!(run(argument, Limits::default()), first);
    assert_eq!(run(argument, small), Err(Error::MemoryLimit { bytes: 1_000 }));
}
