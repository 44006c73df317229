consfree::consfree! {
    mod program {
        // The error points at `choose`.
        #![deterministic]
        pub f : bool -> bool;
        f x = choose x true; //~ restriction
    }
}

fn main() {}
