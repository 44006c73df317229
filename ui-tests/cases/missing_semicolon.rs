consfree::consfree! {
    mod program {
        // The message says that a `;` is missing.
        pub f : bool -> bool;
        f true = false f false = true; //~ syntax
    }
}

fn main() {}
