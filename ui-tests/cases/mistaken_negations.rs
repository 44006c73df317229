consfree::consfree! {
    mod program {
        input members : [([char], [char])];
        input admins : [[char]];
        group u = let (^u, g) <- members in g;
        banned u = group u == "banned";
        not b = if b then false else true;
        pub direct : [char] -> bool;
        direct u = !banned u; //~ mistake
        pub differs : [char] -> bool;
        differs u = group u != "banned"; //~ mistake
        pub by_if : [char] -> bool;
        by_if u = if banned u then false else true; //~ mistake
        pub by_let : [char] -> bool;
        by_let u = let b = banned u in !b; //~ mistake
        pub by_helper : [char] -> bool;
        by_helper u = not (banned u); //~ mistake
        pub in_test : [char] -> bool;
        in_test u = any!(!banned u); //~ mistake
        pub either : [char] -> bool;
        either u = (let ^u <- admins in true) || any!(group u == "ops"); //~ mistake
    }
}

fn main() {}
