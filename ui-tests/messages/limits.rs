//! Programs past each limit. The test writes the long ones to files.

consfree::consfree! {
    mod bytes { include "includes/bytes.cf"; } //~ syntax
    mod brackets { include "includes/brackets.cf"; } //~ restriction
    mod nesting { include "includes/nesting.cf"; } //~ restriction
    mod body { include "includes/body.cf"; } //~ restriction
    mod pattern { include "includes/pattern.cf"; } //~ restriction
    mod literal { include "includes/literal.cf"; } //~ restriction
    mod clause { include "includes/clause.cf"; } //~ restriction
    mod lambda { include "includes/lambda.cf"; } //~ restriction
    mod fields { include "includes/fields.cf"; } //~ restriction
    mod tuple { include "includes/tuple.cf"; } //~ restriction
    mod captures { include "includes/captures.cf"; } //~ restriction
    mod rust_depth { include "includes/rust_depth.cf"; } //~ restriction
    mod field_depth { include "includes/field_depth.cf"; } //~ restriction
    mod cycle { include "includes/cycle.cf"; } //~ restriction
    mod around { include "includes/around.cf"; } //~ restriction restriction
    mod counters { include "includes/counters.cf"; } //~ restriction
    mod declared { include "includes/declared.cf"; } //~ restriction
    mod link0 { include "includes/link0.cf"; } //~ restriction
    mod doubling {
        f a = let b = (a, a, a, a) in let c = (b, b, b, b) in let d = (c, c, c, c) in
            let e = (d, d, d, d) in let g = (e, e, e, e) in true; //~ restriction
    }
    mod rust {
        pub f : (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8) -> bool; //~ restriction
        f x = true;
        data A = A u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8 u8;
        data B = B A A A A A A A A A A A A A A A A A;
        data C = C B B B B B B B B B B B B B B B B B; //~ restriction
        data D = D (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8); //~ restriction
    }
    mod tokens { include "includes/tokens.cf"; } //~ restriction
}

// rustc prints equal errors at one place only once, which keeps the record short.
macro_rules! unfinished {
    ($($name:tt)*) => {
        consfree::consfree! {
            mod errors {
                $($name = ;)* //~ syntax syntax
            }
        }
    };
}

unfinished!(
    f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f
    f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f
    f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f f
);

fn main() {}
