consfree::consfree! {
    mod program {
        // The first clause is constant data; the other two build lists, and both are reported.
        pub succ : [bool] -> [bool];
        succ [] = true :: [];
        succ (false :: xs) = true :: xs; //~ cons
        succ (true :: xs) = false :: succ xs; //~ cons
    }
}

fn main() {}
