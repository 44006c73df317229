consfree::consfree! {
    mod program {
        // The message suggests `length_even`.
        pub f : [bool] -> bool;
        f xs = lenght_even xs; //~ name
        length_even [] = true;
    }
}

fn main() {}
