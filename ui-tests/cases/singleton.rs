consfree::consfree! {
    mod program {
        // List brackets are constructors too.
        pub f : bool -> [bool];
        f x = [x]; //~ cons
    }
}

fn main() {}
