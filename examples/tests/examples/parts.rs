//! Bills of materials.

use crate::PARTS;
use crate::running::{check, file, run};

#[test]
fn parts_adds_up_every_use_and_follows_the_slowest() {
    let bill = &file("a,b,2,1\na,c,1,0\nb,c,3,4\nb,c,3,2\nx,c,100,9");
    let printed = "2\tb\n13\tc\n\ncritical path\nday 4\tc\nday 5\tb\n";
    assert_eq!(run(PARTS, &[bill, "a"]), (0, printed.into()));
    check(PARTS, &[bill, "c"], 2, "has no assembly \"c\"");
}

#[test]
fn parts_names_what_is_wrong_with_a_bill() {
    let huge = "a,b,4000000000,1\nb,c,4000000000,1";
    check(PARTS, &[&file("a,b,1,1\nb,c,1,1\nc,b,1,1"), "a"], 1, r#"itself: "b" has "c" has "b""#);
    check(PARTS, &[&file(huge), "a"], 2, "outside the range of `int`");
    check(PARTS, &[&file("a,b,1,1\nb,c,1.5,1"), "a"], 2, "line 2, column 3: expected a quantity");
}
