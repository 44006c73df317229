//! Recursive types: however deep or shared they are, they go in and come back in linear time, on a
//! small stack.

use crate::on_a_small_stack;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Debug, PartialEq)]
enum Expr {
    Num(i64),
    Add(Box<Expr>, Box<Expr>),
    Block(Vec<Stmt>),
}

#[derive(Debug, PartialEq)]
struct Stmt {
    name: String,
    value: Expr,
}

enum Counted {
    Leaf,
    Fork(Rc<Counted>, Rc<Counted>),
    Pair(Rc<(Counted, Counted)>),
}

enum Borrowed<'a> {
    End,
    Both(&'a Self, &'a Self),
}

struct Atomic {
    children: Vec<Arc<Atomic>>,
    reads: &'static AtomicUsize,
}

impl Atomic {
    fn read(&self) -> bool {
        self.reads.fetch_add(1, Relaxed) == 0
    }
}

consfree::consfree! {
    mod syntax {
        data Expr for super::Expr = Num i64 | Add Expr Expr | Block [Stmt];
        data Stmt for super::Stmt = Stmt { name: [char], value: Expr };

        pub part : Expr -> Expr;
        part e = choose e (part (child e));
        pub child : Expr -> Expr;
        child (Add a b) = choose a b;
        child (Block statements) = (each statements).value;
        pub number : Expr -> i64;
        number e = let Num n = part e in n;
        pub equal_sides : Expr -> Expr;
        equal_sides (Add a b) = if a == b then Add a b else fail;
    }

    // The same Rust type, seen in another way.
    mod sums {
        data Expr for super::Expr = Add Expr _ | ..;

        pub is_sum : Expr -> bool;
        is_sum (Add _) = true;
        is_sum _ = false;
    }

    mod sharing {
        data Counted for super::Counted = Leaf | Fork Counted Counted | Pair (Counted, Counted);
        data Atomic for super::Atomic = Atomic { children: [Atomic], read(): bool };
        data Borrowed for super::Borrowed<'a> = End | Both Borrowed Borrowed;

        pub ends : Borrowed -> bool;
        ends End = true;
        ends (Both left right) = ends left && ends right;
        pub same : Counted -> Counted;
        same tree = tree;
        pub has_leaf : Atomic -> bool;
        has_leaf node = node.children == [] || has_leaf (head node.children);
    }
}

fn add(left: Expr, right: Expr) -> Expr {
    Expr::Add(left.into(), right.into())
}

fn block(value: Expr) -> Expr {
    Expr::Block(vec![Stmt { name: "x".into(), value }])
}

/// The depth of a chain of `add`s and `block`s, which is dropped in a loop.
fn depth(mut expr: Expr) -> usize {
    for depth in 0.. {
        expr = match expr {
            Expr::Num(_) => return depth,
            Expr::Add(left, _) => *left,
            Expr::Block(mut statements) => statements.remove(0).value,
        };
    }
    unreachable!()
}

#[test]
fn types_may_refer_to_each_other() {
    let tree = || add(block(Expr::Num(2)), Expr::Num(1));
    let parts = [Expr::Num(1), Expr::Num(2), tree(), block(Expr::Num(2))];
    assert_eq!(syntax::part(tree()).decide().unwrap(), parts);
}

#[test]
fn two_modules_may_read_one_type() {
    let tree = add(Expr::Num(2), block(Expr::Num(1)));
    assert_eq!(syntax::number(&tree).decide().unwrap(), [1, 2]);
    assert!(
        sums::is_sum(&tree).accepts().unwrap() && !sums::is_sum(Expr::Num(1)).accepts().unwrap()
    );
}

#[test]
fn equal_boxed_nodes_come_back_each_on_its_own() {
    fn full(height: u32) -> Expr {
        if height == 0 { Expr::Num(0) } else { add(full(height - 1), block(full(height - 1))) }
    }
    let twins = || add(full(6), full(6));
    assert_eq!(syntax::equal_sides(twins()).decide().unwrap(), [twins()]);
}

#[test]
fn a_deep_tree_is_read_and_handed_back_on_a_small_stack() {
    const DEPTH: usize = 500_000;
    on_a_small_stack(|| {
        let grow =
            |tree, level| if level % 64 == 0 { block(tree) } else { add(tree, Expr::Num(1)) };
        let tree = (0..DEPTH).fold(Expr::Num(0), grow);
        let children = syntax::child(&tree).decide().unwrap();
        assert_eq!(Vec::from_iter(children.into_iter().map(depth)), [0, DEPTH - 1]);
        assert_eq!(depth(tree), DEPTH);
    });
}

#[test]
fn a_node_that_is_shared_through_an_arc_is_read_once() {
    static READS: AtomicUsize = AtomicUsize::new(0);
    let node = |children| Arc::new(Atomic { children, reads: &READS });
    let top = (0..200).fold(node(vec![]), |below, _| node(vec![Arc::clone(&below), below]));
    assert!(sharing::has_leaf(&top).accepts().unwrap());
    assert_eq!(READS.load(Relaxed), 201);
}

#[test]
fn a_node_of_an_arena_is_read_once() {
    fn on_top(below: &Borrowed<'_>, levels: u32) -> bool {
        match levels {
            0 => sharing::ends(below).accepts().unwrap(),
            _ => on_top(&Borrowed::Both(below, below), levels - 1),
        }
    }
    assert!(on_top(&Borrowed::End, 200));
}

#[test]
fn a_node_that_is_shared_through_an_rc_comes_back_shared() {
    use Counted::{Fork, Leaf, Pair};
    let forks = (0..200).fold(Rc::new(Leaf), |below, _| Fork(Rc::clone(&below), below).into());
    let results = sharing::same(&forks).decide().unwrap();
    assert!(matches!(&results[..], [Fork(left, right)] if Rc::ptr_eq(left, right)));

    let twice = |below: Rc<_>, _| Rc::new((Pair(Rc::clone(&below)), Pair(below)));
    let results =
        sharing::same(Pair((0..200).fold(Rc::new((Leaf, Leaf)), twice))).decide().unwrap();
    let [Pair(top)] = &results[..] else { panic!("one pair is expected") };
    assert!(matches!(&**top, (Pair(left), Pair(right)) if Rc::ptr_eq(left, right)));
}
