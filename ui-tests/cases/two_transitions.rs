consfree::consfree! {
    mod program {
        // Machines are deterministic.

        pub machine run clock poly(1, 1) {
            start _ => _ R accept;
            start _ => _ R reject; //~ form
        }
    }
}

fn main() {}
