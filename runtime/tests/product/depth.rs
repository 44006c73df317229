//! Depth costs heap, and never native stack.

use crate::on_a_small_stack;
use consfree_conformance::cases::{chain, circuit};
use std::collections::HashSet;
use std::sync::Arc;

const MILLION: usize = 1_000_000;

consfree::consfree! {
    mod deep {
        data Stack = Bottom | Push u8 Stack;

        // Neither recursion is a tail call.
        pub if_even : [bool] -> [bool];
        if_even xs = if even xs then xs else fail;
        pub even : [bool] -> bool;
        even [] = true;
        even (_ :: xs) = !even xs;

        pub rest : [bool] -> [bool];
        rest (_ :: xs) = xs;

        pub pop : Stack -> Stack;
        pop (Push _ below) = if tall (below, true) then below else fail;
        tall (Bottom, parity) = parity;
        tall (Push _ below, parity) = tall (below, parity) == true;

        pub guess : [bool] -> bool;
        guess [] = choose true false;
        guess (_ :: xs) = guess xs == false;
    }

    // Text cannot nest deeply, so this is the way to a deep `Value`.
    #[allow_cons]
    mod grown {
        data Tree = Leaf | Node Tree Tree;
        pub spine : [bool] -> Tree;
        spine [] = Leaf;
        spine (_ :: xs) = Node (spine xs) Leaf;
    }

    mod dag {
        data Dag = End | Fork Dag Dag;
        pub same : Dag -> Dag;
        same d = if whole d then d else fail;
        whole End = true;
        whole (Fork left right) = whole left && whole right;
        pub equal : Dag -> Dag -> bool;
        equal a b = a == b;
    }
}

#[test]
fn a_long_list_goes_in_is_decided_and_comes_out() {
    on_a_small_stack(|| {
        let list = Vec::from_iter((0..MILLION).map(|at| at % 3 == 0));
        assert!(deep::if_even(&list).decide().unwrap() == [&list[..]]);
        assert!(deep::if_even(&list).evaluate().unwrap() == Some(list));
    });
}

#[test]
fn choices_and_closures_may_be_as_deep() {
    on_a_small_stack(|| {
        assert_eq!(deep::guess(vec![true; MILLION]).decide(), Ok(vec![false, true]));
        assert_eq!(chain::starts_true(vec![true; MILLION]).decide(), Ok(vec![true]));
    });
}

#[test]
fn a_long_value_is_read_compared_hashed_printed_and_dropped() {
    on_a_small_stack(|| {
        let list = vec![true; MILLION];
        let values = deep::PROGRAM.call(&format!("rest {list:?}")).unwrap().decide().unwrap();
        let copies = [values[0].clone(), values[0].clone()];
        assert!(copies[0].cmp(&copies[1]).is_eq() && HashSet::from(copies).len() == 1);
        assert!(values[0].to_string() == format!("{:?}", &list[1..]));
        assert!(format!("{:?}", values[0]).contains("true, true"));
    });
}

#[test]
fn a_deep_value_is_compared_hashed_printed_and_dropped() {
    on_a_small_stack(|| {
        let query = grown::PROGRAM.call(&format!("spine {:?}", vec![true; MILLION])).unwrap();
        let trees = [(); 2].map(|()| query.evaluate().unwrap().unwrap());
        let (open, close) = ("Node (".repeat(MILLION - 1), ") Leaf".repeat(MILLION - 1));
        assert!(trees[0].to_string() == format!("{open}Node Leaf Leaf{close}"));
        assert!(format!("{:?}", trees[0]).contains("Node (Node"));
        assert!(trees[0].cmp(&trees[1]).is_eq() && HashSet::from(trees).len() == 1);
    });
}

#[test]
fn a_deep_tree_goes_in_and_comes_out() {
    on_a_small_stack(|| {
        let push = |below, at: usize| Arc::new(deep::Stack::Push(at as u8, below));
        let stack = (0..=MILLION).fold(Arc::new(deep::Stack::Bottom), push);
        let popped = deep::pop(&stack).decide().unwrap().remove(0);
        let expected = || (0..MILLION).rev().map(|at| at as u8);
        assert!(dismantle(Arc::new(popped)).eq(expected()));
        assert!(dismantle(stack).skip(1).eq(expected()));
    });
}

#[test]
fn a_deep_value_is_freed_in_a_loop() {
    on_a_small_stack(|| {
        let tall =
            || (0..100_000).fold(deep::Stack::Bottom, |it, _| deep::Stack::Push(0, Arc::new(it)));
        // The library is the last owner of an argument that it is given by value.
        let query = deep::pop(tall());
        consfree::free(query.decide().unwrap());
        consfree::free(query.evaluate().unwrap());
        let shared = Arc::new(tall());
        consfree::free([(1_u8, vec![deep::Stack::Push(1, Arc::clone(&shared))])]);
        assert_eq!(dismantle(shared).count(), 100_000);
        // It also owns the results that it has made when a limit is hit.
        let needed = query.decide_with_statistics();
        consfree::free(needed.0.unwrap());
        for tenths in [7, 9] {
            let outcome = query.clone().max_memory(needed.1.memory / 10 * tenths).decide();
            assert!(matches!(outcome, Err(consfree::Error::MemoryLimit { .. })));
        }
    });
}

/// The items from the top. Rust's own drop of an enum recurses, so this frees one node at a time.
fn dismantle(mut stack: Arc<deep::Stack>) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let deep::Stack::Push(item, below) = deep::Stack::clone(&stack) else { return None };
        stack = below;
        Some(item)
    })
}

#[test]
fn a_deep_derivation_is_built_checked_printed_and_dropped() {
    on_a_small_stack(|| {
        let derivation = deep::even(vec![true; MILLION / 8]).explain(&true).unwrap().unwrap();
        derivation.check().unwrap();
        assert!(derivation.to_string().starts_with("even [true, true"));
    });
}

#[test]
fn a_dag_costs_its_nodes_and_not_its_paths() {
    on_a_small_stack(|| {
        let fork = |below: Arc<dag::Dag>, _| Arc::new(dag::Dag::Fork(below.clone(), below));
        let tower = |height| (0..height).fold(Arc::new(dag::Dag::End), fork);
        let results = dag::same(tower(200)).max_steps(100_000).decide().unwrap();
        let [dag::Dag::Fork(left, right)] = &results[..] else { panic!("not one fork") };
        assert!(Arc::ptr_eq(left, right));
        assert_eq!(dag::equal(left, tower(199)).accepts(), Ok(true));
        assert_eq!(dag::equal(left, tower(200)).accepts(), Ok(false));

        let and = |below: Arc<circuit::Gate>, _| Arc::new(circuit::Gate::And(below.clone(), below));
        let query = circuit::value((0..200).fold(Arc::new(circuit::Gate::Input(true)), and));
        let derivation = query.explain(&true).unwrap().unwrap();
        derivation.check().unwrap();
        assert!(derivation.to_string().lines().count() < 2_000);
    });
}
