consfree::consfree! {
    mod program {
        // A recursion, with the arithmetic in its argument.
        again f x = again f (f x); //~ restriction
        pub grown : int;
        grown = again (|n| n + 1) 0; //~ restriction

        // A generic function that is harmless on data.
        pick<T> : T -> T -> T;
        pick a b = choose a (pick b a);
        pub picked : int;
        picked = pick 1 (1 + 1); //~ restriction

        // The prelude, on a list of them.
        pub drawn : [int] -> int;
        drawn xs = each xs; //~ restriction

        // A closure in place of the number.
        hidden : (bool -> bool) -> int -> bool;
        hidden f n = let m = n + 1 in hidden (|b| m > 0 && f b) n; //~ restriction
        pub main : bool;
        main = hidden (|b| b) 0;

        // A function that has been given only some of its arguments.
        above : int -> u8 -> bool;
        above limit x = x > limit;
        pub partial : [u8] -> bool;
        partial xs = any (above (1 + 1)) xs; //~ restriction
    }
}

fn main() {}
