consfree::consfree! {
    mod program {
        // An entry takes and gives data.
        pub f : (bool -> bool) -> bool; //~ type
        f G = G true;
    }
}

fn main() {}
