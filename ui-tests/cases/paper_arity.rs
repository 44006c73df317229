consfree::consfree! {
    mod program {
        // All clauses of a function take the same number of arguments.
        pub or : bool -> bool -> bool;
        or true x = true;
        or false = id; //~ form
        id x = x;
    }
}

fn main() {}
