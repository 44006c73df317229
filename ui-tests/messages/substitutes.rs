//! What a Rust programmer reaches for, and what stands in its place.

consfree::consfree! {
    mod methods {
        length xs = xs.len(); //~ name
        blank xs = xs.is_empty(); //~ name
        letter c = c.is_alphabetic(); //~ name
        inside xs = xs.contains(1); //~ name
        value xs = xs.get(1); //~ name
        front xs = xs.first(); //~ name
        begins xs = xs.starts_with("a"); //~ name
        items xs = xs.iter(); //~ name
        forced x = (value x).unwrap(); //~ name
        own x = x.letter(); //~ name
        other x = x.frobnicate(); //~ name
        part p = (front p).1; //~ syntax
    }
    mod options {
        wrapped x = Some x; //~ name
        unwrapped (Some x) = x; //~ name
    }
    mod guards {
        sign x if x < 0 = true; //~ syntax
    }
    mod optional_types {
        type Found = Option<u8>; //~ syntax
    }
}

fn main() {}
