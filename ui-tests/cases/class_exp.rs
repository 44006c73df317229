consfree::consfree! {
    mod program {
        // Data order 1 with choice is not bounded by EXP: this is the paper's main result.

        #![class(EXP)] //~ restriction
        counter c = psi(psi(poly(1, 1)));
        pub top : [bool] -> (u8, u8, u8);
        top cs = tally cs (c.seed cs) (0, 0, 0);
        tally cs i digits = if c.zero cs i then digits else tally cs (c.pred cs i) (bump digits);
        bump (a, 9, 9) = (next a, 0, 0);
        bump (a, b, 9) = (a, next b, 0);
        bump (a, b, c) = (a, b, next c);
        next d = match d { 0 => 1, 1 => 2, 2 => 3, 3 => 4, 4 => 5, 5 => 6, 6 => 7, 7 => 8, 8 => 9 };
    }
}

fn main() {}
