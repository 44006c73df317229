//! Mistakes of type and form.

consfree::consfree! {
    mod mismatches {
        pub f : [char] -> bool;
        f ("a" :: rest) = true; //~ type
        bytes : [u8] -> bool;
        bytes s = s == "ab"; //~ type
        widths = 1u8 == 1u16; //~ type
        short : bool -> bool -> bool;
        short x = x; //~ type
        long : bool -> bool;
        long x y = x; //~ type
        extra = f "a" "b"; //~ type
        condition = if 1 then true else false; //~ type
        data Pair = Pair u8 char;
        swapped = Pair 'a' 1; //~ type
    }
    mod data {
        type Loop = [Loop]; //~ type
        type Tests = [u8 -> bool]; //~ type
        pub f : u8 -> bool;
        f 256 = true; //~ type
        large = 3000000000; //~ type
        ordered = (|x| x) < (|x| !x); //~ type
        first (F :: _) = F true; //~ type
        texts "a"..="z" = true; //~ type
        empty 9..=0 = true; //~ form
    }
    mod default_entry {
        any Test (x :: xs) = Test x || any Test xs; //~ type
    }
    mod cons {
        data Tree = Leaf | Node Tree Tree;
        mirror (Node l r) = Node r l; //~ cons
        widen : [(u8, u8)] -> [(u8, i8)];
        widen [(x, 1)] = [(x, 1)]; //~ cons
    }
    mod origins {
        data Sign = Plus | Minus;
        pub f : u8 -> u8;
        f 0 = 1 < 2; //~ type
        f 1 = |x| x; //~ type
        f 2 = []; //~ type
        f 3 = Plus; //~ type
        called F = F 1 && F; //~ type
    }
}

fn main() {}
