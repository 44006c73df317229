consfree::consfree! {
    mod program {
        // Not constant data, although every outcome is.
        pub f : [bool];
        f = choose true false :: []; //~ cons
    }
}

fn main() {}
