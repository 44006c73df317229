consfree::consfree! {
    mod program {
        // Not tail recursive, so only P is proved. The message names the offending call.

        #![class(NL)] //~ restriction
        pub derives : [char] -> bool;
        derives s = sentence s == [];
        sentence s = choose (sentence (sentence s)) (letter s);
        letter ('a' :: rest) = rest;
    }
}

fn main() {}
