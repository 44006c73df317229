//! Mistakes in tests, costs and outputs.

consfree::consfree! {
    mod spelling {
        two x = any!(x, x); //~ syntax
        square x = all![x]; //~ syntax
        free x = cost!(x); //~ syntax
        silent x = emit!(x); //~ syntax
        bare x = has x; //~ name
    }
    mod types {
        truth = any!('a'); //~ type
        least = min!(|x| x == 1); //~ type
        refund = cost!(1i8, true); //~ type
    }
    mod outputs {
        letter = emit!('a', true);
        number = emit!(1, true); //~ type
    }
    mod function {
        lambda = emit!(|x| !x, true); //~ type
    }
    mod outer {
        main xs = walk xs empty;
        walk (x :: xs) Seen = any!(Seen x) || walk xs (insert x Seen); //~ restriction
    }
    #[allow_cons]
    mod building {
        main xs = has!(true :: xs); //~ restriction
    }
    mod tables {
        main xs = walk xs empty;
        walk (x :: xs) Seen = Seen x || walk xs (|y| pay y || Seen y) || walk xs (say Seen);
        pay y = cost!(1, y); //~ restriction
        say Seen y = emit!(y, Seen y); //~ restriction
    }
    #[deterministic]
    #[tail_recursive]
    mod measured {
        main (_ :: xs) = any!(main xs); //~ restriction restriction
    }
    mod captures { include "includes/test.cf"; } //~ restriction
}

fn main() {}
