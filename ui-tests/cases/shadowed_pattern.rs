consfree::consfree! {
    mod program {
        // Spelled like the pattern, but `xs` has been rebound.
        pub f : [bool] -> [bool] -> [bool];
        f (x :: xs) ys = let xs = ys in x :: xs; //~ cons
    }
}

fn main() {}
