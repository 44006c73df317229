consfree::consfree! {
    mod program {
        pub over : [u32] -> u32 -> bool;
        over xs a = let limit = a + 1 in any (|x| x > limit) xs; //~ restriction
    }
}

fn main() {}
