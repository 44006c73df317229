//! Names that are unknown, declared twice or not allowed.

consfree::consfree! {
    mod unknown {
        data Tree = Leaf | Node Tree Tree;
        a : Trea -> bool; //~ name
        a (Nod l r) = True; //~ name name
        b = Tree; //~ name
        c = nothing_like_it; //~ name
        lenght : Tree -> bool; //~ name
        length t = true;
    }
    mod generic {
        id : a -> bool; //~ name
        id x = true;
    }
    mod twice {
        data T = A | B;
        type T = bool; //~ name
        type u8 = bool; //~ name
        f : bool;
        f : bool; //~ name
        f = true;
        A = true; //~ name
    }
    mod rust {
        data Self = One; //~ name
        data T = super; //~ name
        data __consfree = Two; //~ name
        data U = __Consfree; //~ name
        pub crate : bool; //~ name
        crate = true;
        pub PROGRAM : bool; //~ name
        PROGRAM = true;
    }
    mod self {} //~ name
}

fn main() {}
