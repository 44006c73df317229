#![deny(deprecated)]

consfree::consfree! {
    mod tokens {
        data Token = Plus | Minus;
        misspelled Pluss = true; //~ name
        misspelled Minus = false;
        used Pluss = Pluss == Minus;
        lower plus = true;
        lower Minus = false;
        distant Minus = false;
        distant Other = true;
    }
    mod constants {
        full MAX = true; //~ name
        full _ = false;
        given x = match x { None => false, _ => true }; //~ name
    }
    mod negated {
        banned user bans = user == each bans;
        allowed user bans = !banned user bans; //~ form
    }
    mod twins { include "includes/twins.cf"; } //~ name
}

fn main() {}
