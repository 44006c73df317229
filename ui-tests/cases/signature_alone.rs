consfree::consfree! {
    mod program {
        // A signature needs clauses.
        pub f : bool;
        f = true;
        g : bool -> bool; //~ name
    }
}

fn main() {}
