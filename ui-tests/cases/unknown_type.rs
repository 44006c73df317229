consfree::consfree! {
    mod program {
        // No such sort.
        pub f : Tree -> bool; //~ name
        f t = true;
    }
}

fn main() {}
