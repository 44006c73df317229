//! Mistakes in counters and machines, each at the user's own line.

consfree::consfree! {
    mod counters {
        counter small = poly(1, 1);
        counter small = poly(2, 1); //~ name
        counter none = poly(0, 1); //~ form
        counter half = poly(1); //~ syntax
        counter wide = poly(10001, 1); //~ restriction
        counter steep = poly(1, 33); //~ restriction
        counter kind = log(small); //~ name
        counter inner = exp(smal); //~ name
        counter circle = psi(circle); //~ name
        counter number = 7; //~ syntax
        a cs = small.prev cs; //~ name
        b cs = smalll.seed cs; //~ name
        c = small; //~ name
        d cs = small.zero cs 0; //~ type
    }
    mod machines {
        machine moves clock poly(1, 1) {
            start _ => _ N accept; //~ syntax
            start 2 => _ R accept; //~ syntax
            start 0 => 0 R accept //~ syntax
            accept 0 => 0 R start; //~ form
        }
        machine moves clock poly(1, 1) {} //~ name
        machine unclocked {} //~ syntax
        machine late clock missing {} //~ name
        machine both clock poly(1, 1) {}
        both cs = true; //~ name
    }
    mod forms {
        counter = poly(1, 1); //~ syntax
        counter sized n = poly(1, 1); //~ syntax
        counter named = poly(n, 1); //~ syntax
        counter flat = poly(1, 0); //~ form
        machine 1 clock poly(1, 1) {} //~ syntax
        machine bare clock poly(1, 1); //~ syntax
        machine states clock poly(1, 1) {
            0 _ => _ R accept; //~ syntax
            start _ -> _ R accept; //~ syntax
        }
    }
}

fn main() {}
