consfree::consfree! {
    mod program {
        // No infinite types.
        pub f : bool;
        f = true;
        omega x = x x; //~ type
    }
}

fn main() {}
