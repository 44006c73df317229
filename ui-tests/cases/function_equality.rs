consfree::consfree! {
    mod program {
        // Only data can be compared.
        pub f : bool;
        f = id == id; //~ type
        id : bool -> bool;
        id x = x;
    }
}

fn main() {}
