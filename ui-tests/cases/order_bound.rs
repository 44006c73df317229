consfree::consfree! {
    mod program {
        // The error points at the variable, and gives its type and order.
        #![data_order(0)]
        pub f : bool -> bool;
        f x = twice flip x;
        twice G x = G (G x); //~ restriction
        flip x = !x;
    }
}

fn main() {}
