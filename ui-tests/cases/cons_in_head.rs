consfree::consfree! {
    mod program {
        // The violation hides in the head of an application.
        pub f : [bool] -> [bool] -> [bool];
        f xs ys = (if true then g (true :: xs) else g xs) ys; //~ cons
        g xs ys = xs;
    }
}

fn main() {}
