consfree::consfree! {
    mod program {
        input xs : [u8];
        pub chosen : int;
        chosen = sum!(x <- xs, x * each xs); //~ restriction
        pub drawn : int;
        drawn = sum!(x <- xs, let y <- xs in x * y); //~ restriction
    }
}

fn main() {}
