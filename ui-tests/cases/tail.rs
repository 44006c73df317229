consfree::consfree! {
    mod program {
        // The recursive call is under `!`.

        #![tail_recursive]
        pub odd : [bool] -> bool;
        odd [] = false;
        odd (_ :: xs) = !odd xs; //~ restriction
    }
}

fn main() {}
