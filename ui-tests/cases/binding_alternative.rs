consfree::consfree! {
    mod program {
        // Alternatives bind no variables; otherwise the body could build a list.
        pub f : [bool] -> [bool];
        f ((true :: xs) | (false :: xs)) = true :: xs; //~ form
    }
}

fn main() {}
