//! Programs that are not proved to have a degree, or to be primitive recursive.

consfree::consfree! {
    #[degree(1)] //~ restriction
    mod calls {
        pub meet : [u32] -> [u32] -> bool;
        meet (x :: xs) ys = member x ys || meet xs ys;
    }
    #[degree(1)] //~ restriction
    mod draws {
        input edges : [(u32, u32)];
        pub two_steps : u32 -> bool;
        two_steps v = let (^v, w) <- edges in let (_, x) <- edges in x == w;
        pub reachable : u32 -> u32;
        reachable v = choose v (let (^v, w) <- edges in reachable w);
    }
    #[degree(2)] //~ restriction
    mod results {
        pub sentence : [char] -> [char];
        sentence s = choose (sentence (sentence s)) (tail s);
    }
    #[degree(1)] //~ restriction
    mod tests {
        input moves : [(u32, u32)];
        pub wins : u32 -> bool;
        wins v = any!(let (^v, w) <- moves in !wins w);
    }
    #[degree(0)] //~ restriction
    mod endless {
        f x = f (!x);
    }
    #[degree(5)] //~ restriction
    mod tables {
        f xs = walk xs (|_| false);
        walk (x :: xs) Seen = Seen x || walk xs (|y| x == y || Seen y);
    }
    #[allow_cons]
    #[degree(1)] //~ restriction
    #[degree] //~ syntax
    mod builder {
        f x = [x];
    }
    #[primitive_recursive]
    mod no_folds {
        again xs = again xs; //~ restriction
        count (_ :: xs) odd = count xs (!odd); //~ restriction
        partly (x :: xs) y = any (partly xs) xs; //~ restriction
        both (_ :: xs) [] = both xs [];
        both [] (_ :: ys) = both [] ys; //~ restriction
        even (_ :: xs) = odd xs; //~ restriction
        odd (_ :: xs) = even xs;
        coin = choose true false; //~ restriction
    }
    #[primitive_recursive]
    mod generated {
        counter c = exp(poly(1, 1)); //~ restriction
    }
    #[class(L)] //~ restriction
    mod rank_two {
        f xs = g xs (|b| b);
        g [] = |F| F true;
        g (_ :: xs) = let G = g xs in |F| G (|b| F (F b));
    }
    #[class(P)] //~ restriction
    #[primitive_recursive]
    mod rank_of_a_result {
        f xs = g xs (double xs (|b| !b));
        g [] = |F| F true;
        g (_ :: xs) = g xs;
        double [] F = F;
        double (_ :: xs) F = let G = double xs F in |b| G (G b);
    }
}

fn main() {}
