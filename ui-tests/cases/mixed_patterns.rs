consfree::consfree! {
    mod program {
        // Head and tail come from different patterns.
        pub f : [bool] -> [bool] -> [bool];
        f (x :: xs) (y :: ys) = x :: ys; //~ cons
    }
}

fn main() {}
