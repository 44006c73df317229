consfree::consfree! {
    mod program {
        // `let` binds a variable like any other.
        #![data_order(0)]
        pub f : bool -> bool;
        f x = let G = flip in G x; //~ restriction
        flip x = !x;
    }
}

fn main() {}
