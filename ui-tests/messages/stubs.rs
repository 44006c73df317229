//! A mistake takes nothing from the module, so the code that calls it adds no error.

consfree::consfree! {
    mod broken {
        data Tree = Leaf | Node Tree u8;
        type Text = [char];
        pub unfinished : Tree -> bool;
        unfinished t = if t == Leaf then //~ syntax
        pub mistyped : Text -> bool;
        mistyped s = s; //~ type
        pub unknown : Missing -> u8 -> bool; //~ name
        unknown x y = true;
        pub unsigned : u8 -> -> bool; //~ syntax
        unsigned x y = true;
        pub builds : char -> Text;
        builds c = [c]; //~ cons
    }
    mod sorts {
        data Shape = Dot | Path Vec<u8> u8 | Fork(Box<Shape>, Box<Shape>); //~ syntax
        data Point = At { x u8, y u8 }; //~ syntax
        data Side = Left, Right; //~ syntax
        data List a = Nil | Cons a List; //~ syntax
        data Holder = Holds Missing; //~ name
        enum Colour { Red, Grey(u8) } //~ syntax
        type Bytes = Vec<u8>; //~ syntax
        type Name = String; //~ name
        pub paint : Shape -> Colour -> Side;
        paint (Path a b) (Grey c) = Right;
    }
    mod entries {
        pub fn rust(pairs: Map<u8, u8>, key: u8) -> bool { true } //~ syntax
        pub marked x (y :: _) = x == y; //~ syntax
        pub alone : Vec<u8> -> u8 -> bool; //~ syntax
        pub machine unclocked {} //~ syntax
    }
    mod default_entry {
        only x y = x && ; //~ syntax
    }
}

fn uses_sorts(shape: sorts::Shape, bytes: sorts::Bytes, name: sorts::Name) -> u8 {
    use sorts::{Colour::*, List, Point, Shape, Side};
    let _ = (Point::At(1, 2), [Side::Left, Side::Right], List::Cons(1, List::Nil.into()), Red);
    let _ = sorts::Holder::Holds(name).clone();
    let _ = sorts::paint(Shape::Path(bytes, 1), Grey(7)).decide();
    match shape {
        Shape::Dot | Shape::Fork(_, _) => 0,
        Shape::Path(_, last) => last,
    }
}

fn uses_entries() -> Result<bool, consfree::Error> {
    Ok(entries::rust([(1, 2)], 1).accepts()?
        && entries::marked(1, [1]).accepts()?
        && entries::alone([1], 1).decide()?.is_empty()
        && entries::unclocked([true]).accepts()?
        && default_entry::only(true, false).accepts()?)
}

fn main() -> Result<(), consfree::Error> {
    let tree = broken::Tree::Node(broken::Tree::Leaf.into(), 7);
    assert!(broken::unfinished(&tree).accepts()?);
    assert!(broken::mistyped("text").accepts()?);
    assert!(broken::unknown(1, 2).accepts()?);
    assert!(broken::unsigned(1, 2).accepts()?);
    let _: Vec<broken::Text> = broken::builds('a').decide()?;
    let _ = broken::PROGRAM.profile();
    Ok(())
}
