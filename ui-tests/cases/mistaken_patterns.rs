consfree::consfree! {
    mod program {
        data Role = Admin | Editor | Guest;
        input roles : [(u8, Role)];
        input edges : [(u8, u8)];
        pub no_pin : u8 -> bool;
        no_pin user = let (user, Admin) <- roles in user > 0; //~ mistake
        pub renamed : u8 -> bool;
        renamed user = has!(let (^user, Owner) <- roles in ()); //~ mistake
        pub lower : u8 -> bool;
        lower user = has!(let (^user, admin) <- roles in ()); //~ mistake
        pub constant : bool;
        constant = has!(let (ROOT_ID, Admin) <- roles in ()); //~ mistake
        pub two_steps : (u8, u8, u8);
        two_steps = let (a, b) <- edges in let (b, c) <- edges in (a, b, c); //~ mistake
    }
}

fn main() {}
