consfree::consfree! {
    mod program {
        // Constructors hold data.
        data Box = Wrap (bool -> bool); //~ type
        pub f : bool;
        f = true;
    }
}

fn main() {}
