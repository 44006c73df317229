consfree::consfree! {
    mod program {
        input roads : [(u8, u8, u32)];

        down : int -> bool;
        down n = n == 0 || down (n - 1); //~ restriction

        up : int -> bool;
        up n = n == 9 || up (n + 1); //~ restriction

        far : u8 -> int -> bool;
        far v d = d > 9 || (let (^v, w, length) <- roads in far w (d + length)); //~ restriction

        collatz : int -> bool;
        collatz n = n == 1 || collatz (3 * n * n); //~ restriction

        distance : u8 -> int;
        distance v = choose 0 (let (^v, w, length) <- roads in length + distance w); //~ restriction

        worth : [u32] -> int;
        worth [] = 0;
        worth (x :: xs) = max 0 (worth xs) + x + pick xs; //~ restriction
        pick xs = each xs;

        pub main : bool;
        main = down 3 && up 0 && far 1 0 && collatz 2 && distance 1 > worth [1];
    }
}

fn main() {}
