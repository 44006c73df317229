consfree::consfree! {
    mod program {
        // `wrap F` is never written, but is built through the variable `W`.

        #![class(P)] //~ restriction
        pub spin : bool -> bool;
        spin b = go wrap same b;
        go W F b = go W (W F) b;
        wrap F b = F (F b);
        same b = b;
    }
}

fn main() {}
