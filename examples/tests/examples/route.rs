//! Shortest ways.

use crate::ROUTE;
use crate::running::{check, file, run};

#[test]
fn route_finds_the_shortest_way() {
    let roads = &file("a;b;1\nb;c;0.25\na;c;2\nc;d;0\nx;y;1");
    let way = |arguments: &[&str]| run(ROUTE, &[&[&**roads], arguments].concat());
    assert_eq!(way(&["d", "a"]), (0, "0\td\n0\tc\n0.25\tb\n1.25\ta\n".into()));
    assert_eq!(way(&["a", "c", "--avoid", "b"]), (0, "0\ta\n2\tc\n".into()));
    assert_eq!(way(&["b", "--one-way"]), (0, "0\tb\n0.25\tc\n0.25\td\n".into()));
    assert_eq!(way(&["a", "a"]), (0, "0\ta\n".into()));
    assert_eq!(way(&["a", "x"]), (1, "no way leads from a to x\n".into()));
    check(ROUTE, &[roads, "a", "--avoid=z"], 2, "has no \"z\"");
    check(ROUTE, &[&file("a,b,-1\nb,c,1"), "a"], 2, "line 1, column 3: expected a length");
    check(ROUTE, &[&file("a;b;1\nb;c;1,250"), "a"], 2, "line 2, column 3: expected a length");
}

#[test]
fn route_guesses_at_no_row_or_column() {
    let rows = [
        ("Paris, TX;A;1,5\nAustin, TX;A;3,25", 2, "decimal comma"),
        ("A,B,12 km\nB,C,980\nA,C,2000", 2, "line 1, column 3"),
        ("km,from,to\n5,A,2\n7,2,3", 0, "0\tA\n5\t2\n12\t3\n"),
        ("To,Toll,From,Km\n2,yes,A,5", 0, "0\tA\n5\t2\n"),
        ("km,x,y\n5,A,2", 2, "out of order"),
    ];
    for (text, code, part) in rows {
        check(ROUTE, &[&file(text), "A"], code, part);
    }
}
