consfree::consfree! {
    mod program {
        pub up : nat -> bool;
        up n = up (n + 1); //~ type
    }
}

fn main() {}
