#![deny(deprecated)]

consfree::consfree! {
    mod twins { include "includes/twins.cf"; } //~ name
}

fn main() {}
