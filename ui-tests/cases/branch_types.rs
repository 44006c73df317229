consfree::consfree! {
    mod program {
        // Both branches have one type.
        pub f : bool -> bool;
        f x = if x then true else []; //~ type
    }
}

fn main() {}
