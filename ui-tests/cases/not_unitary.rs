consfree::consfree! {
    mod program {
        // `G` could be applied one argument at a time.
        #![unitary]
        pub f : bool -> bool;
        f x = diagonal and x;
        diagonal G x = G x x; //~ restriction
        and x y = x && y;
    }
}

fn main() {}
