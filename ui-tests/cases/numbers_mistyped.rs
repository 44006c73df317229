consfree::consfree! {
    mod program {
        f : nat -> int;
        f n = f -1; //~ type

        joined : [u8] -> int;
        joined xs = xs + 1; //~ type

        truths : u8 -> int;
        truths x = 1 + (x > 3); //~ type

        plain : u32 -> int;
        plain x = x; //~ type

        size : u32 -> nat;
        size x = x; //~ type
    }
}

fn main() {}
