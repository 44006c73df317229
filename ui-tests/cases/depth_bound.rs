consfree::consfree! {
    mod program {
        // Order 1, but arrow depth 2.
        #![data_order(1)]
        #![arrow_depth(1)]
        pub f : bool -> bool;
        f x = diagonal and x;
        diagonal G x = G x x; //~ restriction
        and x y = x && y;
    }
}

fn main() {}
