consfree::consfree! {
    mod program {
        pub total : [u32] -> int;
        total xs = add xs 0;
        add : [u32] -> int -> int;
        add [] sum = sum;
        add (x :: xs) sum = add xs (sum + x); //~ restriction
    }
}

fn main() {}
