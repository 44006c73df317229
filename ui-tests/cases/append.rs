consfree::consfree! {
    mod program {
        // The textbook violation.
        pub f : [bool] -> [bool] -> [bool];
        f [] ys = ys;
        f (x :: xs) ys = x :: f xs ys; //~ cons
    }
}

fn main() {}
