consfree::consfree! {
    mod program {
        // So does `_`.
        #![data_order(0)]
        pub f : bool -> bool;
        f x = skip flip x;
        skip _ x = x; //~ restriction
        flip x = !x;
    }
}

fn main() {}
