//! What a Rust programmer writes out of habit.

consfree::consfree! {
    mod items {
        pub fn negate(x: bool) -> bool { !x } //~ syntax
        enum Colour { Red, Green } //~ syntax
        const LIMIT: u8 = 7; //~ syntax
        use std::fmt; //~ syntax
        impl Colour {} //~ syntax
        println!("hello"); //~ syntax
        pub(crate) f : bool; //~ syntax
        f = negate true;
        pub g x = x; //~ syntax
    }
    mod calls {
        pub both : u8 -> u8 -> bool;
        both(a, b) = a == b; //~ type
        same a b = a == b;
        commas x = if same(x, 1) then x else x; //~ type
        compared x = true == same(x, 1) && true; //~ type
        pair (a, b) = a && b;
        apart x = pair x x; //~ type
        coin : bool;
        coin = choose(true, false); //~ type
        unit = coin(); //~ type
        other a b = true;
        late x = let y = other(x, 1) in !y; //~ type
        index = "ab"[0]; //~ type
        method xs = xs.is_empty(); //~ name
        field x = (x, x).0; //~ syntax
        part x = x.0; //~ syntax
        test x = matches!(x, 1); //~ syntax
    }
    mod operators {
        next x = x + 1;
        negative x = next -1; //~ type
        joined xs = xs ++ xs; //~ syntax
        borrowed x = &x; //~ syntax
        assigned x = if x = 1 then x else x; //~ syntax
        between x = 0 < x < 9; //~ syntax
        negated x = next !x; //~ syntax
        either x = x | x; //~ syntax
        spelled x = x and x; //~ name
        early x = return x; //~ name
        absent = None; //~ name
    }
    mod blocks {
        braces x = if x { true } else { false }; //~ syntax
        statement x = let y = x; y; //~ syntax
        block x = { x }; //~ syntax
        annotated x = let y: u8 = x in y; //~ syntax
        mutable x = let mut y = x in y; //~ name
        local x = let g y = y in g x; //~ name
        tested x = if let [y] = x then y else false; //~ syntax
        thunk = || true; //~ syntax
    }
    mod patterns {
        data Tree = Leaf | Node Tree Tree;
        path (Tree::Leaf) = true; //~ name
        first (Tree::Leaf :: _) = true; //~ name
        second (_ :: Tree::Node l _ :: rest) = l == Leaf && rest == []; //~ name
        bare Tree::Leaf = true; //~ syntax
        data Pair = Pair(u8, u8);
        spread (Pair a b) = a; //~ form
        fields (Node(l, r)) = true; //~ form
        option (Some x) = x; //~ name
        slice [x, ..] = x; //~ syntax
        named (all @ [x]) = all; //~ syntax
        guard x = match x { n if n > 1 => true }; //~ syntax
    }
    mod options {
        data Maybe = None | Some u8;
        head (x :: _) = Some x; //~ cons
        pub either : bool -> bool;
        either x = choose either x either x; //~ type
    }
    mod types {
        vector : Vec<u8> -> bool; //~ syntax
        text : &str -> bool; //~ syntax
        array : [u8; 4] -> bool; //~ syntax
        data Commas = One, Two; //~ syntax
        type Text = String; //~ name
        type Real = f64; //~ name
        type Huge = u128; //~ name
        type Whole = Int; //~ name
        type Maybe = Option<u8>; //~ syntax
        type Outcome = Result<u8, u8>; //~ syntax
        type Boxed = Box<u8>; //~ syntax
        type Map = HashMap<String, u8>; //~ syntax
        type Other = Cell<u8>; //~ syntax
        type Address = std::net::IpAddr; //~ syntax
        use super::UserId; //~ syntax
        type Owner = Account; //~ name
        size xs = xs.len(); //~ name
        private ip = ip.is_private(); //~ name
    }
}

fn main() {}
