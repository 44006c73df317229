consfree::consfree! {
    mod program {
        // A number that is computed is never one of the types that a recursion may take.
        narrow : u8 -> bool;
        narrow n = narrow (n + 1); //~ type

        product : nat -> bool;
        product n = product (n * 2); //~ type

        negated : nat -> bool;
        negated n = negated (-n); //~ type

        less : u32 -> nat -> bool;
        less a n = less a (a - n); //~ type

        counted : [u8] -> nat -> bool;
        counted xs n = counted xs count!(x <- xs); //~ type

        unbounded : nat -> bool;
        unbounded n = let k <- 0..n + n in unbounded k; //~ type

        own_bound : nat -> bool;
        own_bound n = own_bound (upto (n + 1) (n + 1)); //~ type
    }
}

fn main() {}
