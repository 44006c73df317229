consfree::consfree! {
    mod program {
        // In a tuple.
        pair : (bool, int) -> bool;
        pair (b, n) = pair (b, n + 1); //~ restriction

        // As part of a tuple that looks unchanged.
        swap : (int, int) -> bool;
        swap (a, b) = let next = (b, a + b) in swap next; //~ restriction

        // Through a helper.
        succ n = n + 1;
        helped : int -> bool;
        helped n = helped (succ n); //~ restriction

        // Through a helper that is part of the recursion.
        ping : int -> bool;
        ping n = pong (n + 1); //~ restriction
        pong n = ping n;

        // Under another name.
        named : int -> bool;
        named n = let n = n + 1 in named n; //~ restriction

        // Through a test.
        tested : int -> bool;
        tested n = !any!(tested (n + 1)); //~ restriction

        // Through a binder.
        bound : int -> int;
        bound n = sum!(m = n + 1, bound m); //~ restriction

        // As the result of an aggregate.
        counted : int -> bool;
        counted n = counted (sum!(x <- [1u8, 2], n + x)); //~ restriction

        // As the result of the recursion itself.
        nested : int -> int;
        nested n = if n > 9 then n + 1 else nested (nested n); //~ restriction

        // Through a branch.
        branch : bool -> int -> bool;
        branch b n = branch b (if b then n else n * 2); //~ restriction

        pub main : bool;
        main = pair (true, 0) && swap (0, 1) && helped 0 && ping 0 && named 0 && tested 0
            && bound 0 > nested 0 && counted 0 && branch true 1;
    }
}

fn main() {}
