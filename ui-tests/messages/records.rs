//! Named fields, and Rust's own types and functions.

consfree::consfree! {
    mod fields {
        data Doc = Doc { id: u32, owner: u32 };
        data User = User { id: u32 };
        data Shape = Dot | Rect { wide: u8, high: u8 };
        data Pair = Pair u8 u8;
        pub give : Doc -> u32 -> Doc;
        give d user = Doc { id: d.id, owner: user }; //~ cons
        who d = d.onwer; //~ name
        when d = d.created; //~ name
        called d = d.who; //~ name
        whose : User -> u32;
        whose u = u.owner; //~ name
        width s = s.wide; //~ type
        either x = x.id; //~ type
        short (Doc { id }) = id; //~ form
        twice (Doc { id: a, id: b, .. }) = a == b; //~ name
        early (Doc { .., id }) = id; //~ syntax
        bare (Doc id _) = id; //~ form
        named (Pair { first, .. }) = first; //~ name
        update d = Doc { id: 1, ..d }; //~ syntax
        qualified (Shape::Rect { wide, .. }) = wide; //~ name
        counted d = who d.len(); //~ name
        data Bare = { a: u8 }; //~ syntax
        use std::net::IpAddr as Ip; //~ syntax
        data Twice = Twice { a: u8, a: u8 }; //~ name
        data Untyped = Untyped { a, b }; //~ syntax
        data Open = Open { a: u8, .. }; //~ syntax
    }
    mod partial {
        data Doc for super::Doc = Doc { id: u32, .. };
        data Shelf for super::Shelf = Shelf { docs: [Doc] };
        data Lender for super::Lender = Lender { lend(): Doc }; //~ type
        pub same : Shelf -> Shelf -> bool;
        same a b = a == b; //~ type
        pub first : [Doc] -> Doc; //~ type
        first (d :: _) = d;
        shown d = emit!(d.docs, ()); //~ type
        pinned d shelf = let ^d <- shelf.docs in true; //~ type
    }
    mod externs {
        extern type Id; //~ syntax
        extern fn rusty(x: u8) -> bool; //~ syntax
        extern fn takes : [u32] -> bool = super::takes; //~ type
        extern fn gives : u32 -> [char] = super::gives; //~ type
        extern fn both : u32 -> bool = super::both;
        both _ = true; //~ name
    }
}

pub struct Doc;
pub struct Shelf;
pub struct Lender;

fn main() {}
