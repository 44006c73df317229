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
        i = |x true; //~ syntax
        j x = let y in y; //~ syntax
    }
    mod clauses {
        a :: bool -> bool; //~ syntax
        b x :: xs = x; //~ syntax
        c x if x = x; //~ syntax
        either 1 | 2 = true; //~ syntax
        bare (x ::) = x; //~ syntax
        d (0..=x) = true; //~ syntax
        match x = x; //~ syntax
        e : u8 = 7; //~ syntax
    }
    mod declarations {
        data = A; //~ syntax
        data List a = Nil; //~ syntax
        data Never = ; //~ syntax
        include rules; //~ syntax
        type = u8; //~ syntax
        type Pair a = (a, a); //~ syntax
        type Bare; //~ syntax
        type Two = u8 u8; //~ syntax
        if : bool; //~ syntax
    }
    mod outside; //~ syntax
    mod recovered {}
    stray x = x; //~ syntax
    mod named {}
    mod {} //~ syntax
}

fn main() {}
