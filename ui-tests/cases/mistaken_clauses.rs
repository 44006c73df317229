consfree::consfree! {
    mod program {
        data Role = Admin | Editor | Guest;
        input parents : [(u8, u8)];
        pub ancestor : u8 -> u8;
        ancestor c = let (^c, p) <- parents in p;
        ancestor c = let (^c, p) <- parents in ancestor p; //~ mistake
        pub blocked : Role -> bool;
        blocekd Guest = true; //~ mistake
        blocked _ = false;
    }
}

fn main() {}
