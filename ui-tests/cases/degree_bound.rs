consfree::consfree! {
    mod program {
        // Every pair of suffixes is a call.
        #![degree(1)] //~ restriction
        pub meet : [u8] -> [u8] -> bool;
        meet (x :: xs) (y :: ys) = choose (x == y) (meet xs (y :: ys)) (meet (x :: xs) ys);
    }
}

fn main() {}
