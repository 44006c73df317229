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
