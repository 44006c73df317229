consfree::consfree! {
    mod program {
        data Who = User u32 | Team u32;
        input members : [(Who, u32)];
        pub inside : Who -> u32;
        inside who = let (^who, team) <- members in choose team (inside (Team team)); //~ cons
    }
}

fn main() {}
