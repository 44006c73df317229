//! Attributes that are misspelled, misplaced or broken.

consfree::consfree! {
    #[determinstic] //~ name
    #[class(NP)] //~ name
    #[data_order] //~ syntax
    #[unitary(1)] //~ syntax
    #[crate_path("consfree")] //~ syntax
    mod spelling {
        #[class(P)] //~ syntax
        #[cfg(test)] //~ syntax
        #[inline] //~ syntax
        f = true;
        /** Nothing. */ //~ syntax
    }
    #[allow_cons]
    #[class(P)] //~ restriction
    mod classless {
        f x = [x];
    }
    #[tail_recursive]
    mod mention {
        f x = apply f x; //~ restriction
        apply F x = F x;
    }
    #[deterministic]
    #[data_order(0)]
    #[tail_recursive]
    mod generated {
        counter c = psi(poly(1, 1)); //~ restriction restriction
        pub machine m clock poly(1, 1) {} //~ restriction
    }
    #[class(L)] //~ restriction
    mod logarithmic {
        f x = !f (apply (|y| choose x y) x);
        apply F x = F x;
    }
    #[class(PSPACE)] //~ restriction
    mod space {
        f x = !go (|y| y) x;
        go F x = go (|y| F (F y)) x && x;
    }
    #[class(EXP)] //~ restriction
    mod order {
        counter c = exp(exp(exp(poly(1, 1))));
    }
    #["unitary"] //~ syntax
    #[class] //~ syntax
    #[class(1)] //~ syntax
    #[class(P, L)] //~ syntax
    #[arrow_depth(one)] //~ syntax
    #[crate_path] //~ syntax
    mod arguments {}
}

fn main() {}
