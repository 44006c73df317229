consfree::consfree! {
    mod program {
        #![class(P)] //~ restriction
        pub flips : [bool] -> bool;
        flips cs = tower cs (|F| |b| F (F b)) (|b| !b) true;
        tower [] H = H;
        tower (_ :: cs) H = let G = tower cs H in |F| G (G F);
    }
}

fn main() {}
