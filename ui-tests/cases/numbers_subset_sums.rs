consfree::consfree! {
    mod program {
        // Exponentially many results.
        pub sums : [u32] -> int;
        sums [] = 0;
        sums (x :: xs) = choose (sums xs) (x + sums xs); //~ restriction
    }
}

fn main() {}
