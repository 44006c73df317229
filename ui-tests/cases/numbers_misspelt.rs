consfree::consfree! {
    mod program {
        a xs = count!(xs); //~ syntax
        b xs = sum!(each xs); //~ syntax
        c xs = sum!(x <- xs); //~ syntax
        d xs = count!(x <- xs, x > 1, x < 9); //~ syntax
        e x = x ^ 2; //~ syntax
        f x = x ** 2; //~ syntax
        g xs = at xs; //~ form
    }
}

fn main() {}
