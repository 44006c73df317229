consfree::consfree! {
    mod program {
        // Constructors are always fully applied.
        data Box = Wrap bool;
        pub f : Box;
        f = apply Wrap; //~ form
        apply F = F true;
    }
}

fn main() {}
