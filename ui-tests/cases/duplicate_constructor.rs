consfree::consfree! {
    mod program {
        // Constructor names are unique in a program.
        data A = One | Two;
        data B = Two | Three; //~ name
        pub f : A;
        f = One;
    }
}

fn main() {}
