consfree::consfree! {
    mod program {
        // A function has one type.
        pub f : bool -> (bool, char);
        f x = (id x, id 'a'); //~ type
        id x = x;
    }
}

fn main() {}
