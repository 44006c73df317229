//! Mistakes of syntax.

consfree::consfree! {
    mod semicolons {
        pub f : u8 -> bool //~ syntax
        f 0 = true //~ syntax
        f _ = //~ syntax
        g = f 0;
        h = f 0 == g k : bool; //~ syntax
        last = true //~ syntax
    }
    mod literals {
        a = 1.5; //~ syntax
        b = c"text"; //~ syntax
        c = 1u128; //~ syntax
        d = 1000000000000000000000000000000000000000000; //~ syntax
    }
    mod expressions {
        a x = if x then x; //~ syntax
        b x = choose !x; //~ syntax
        c x = match x; //~ syntax
        d x = match x { 1 => true 2 => false }; //~ syntax
        e x = (x; x); //~ syntax
        f x = _; //~ syntax
        g = |x||y| x; //~ syntax
        h x = x /** The rest. */ && x; //~ syntax
    }
    mod clauses {
        a :: bool -> bool; //~ syntax
        b x :: xs = x; //~ syntax
        c x if x = x; //~ syntax
        d (0..=x) = true; //~ syntax
        match x = x; //~ syntax
        e : u8 = 7; //~ syntax
    }
    mod declarations {
        data = A; //~ syntax
        data List a = Nil; //~ syntax
        data Never = ; //~ syntax
        include rules; //~ syntax
    }
    mod outside; //~ syntax
    mod recovered {}
    stray x = x; //~ syntax
}

fn main() {}
