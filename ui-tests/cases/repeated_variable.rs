consfree::consfree! {
    mod program {
        // Patterns are linear.
        pub f : bool -> bool -> bool;
        f x x = x; //~ form
    }
}

fn main() {}
