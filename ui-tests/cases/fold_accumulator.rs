consfree::consfree! {
    mod program {
        #![primitive_recursive]
        pub even : [u8] -> bool -> bool;
        even [] so_far = so_far;
        even (_ :: xs) so_far = even xs (!so_far); //~ restriction
    }
}

fn main() {}
