#![deny(deprecated)]

consfree::consfree! {
    mod tokens {
        data Token = Plus | Minus;
        misspelled Pluss = true; //~ name
        misspelled Minus = false;
        used Pluss = Pluss == Minus;
        lower plus = true;
        lower Minus = false;
        distant Other = true;
        distant Minus = false;
    }
}

fn main() {}
