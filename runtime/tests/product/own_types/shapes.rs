//! Each kind of struct and enum that `data .. for` reads, and the structs that a module exports.

use consfree::{Error, Program};
use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr};
use std::ops::Range;
use std::time::Duration;

/// It has no `Clone`, and its fields are private.
#[derive(Debug, PartialEq)]
struct Doc {
    id: u32,
    title: String,
    reviewer: Option<UserId>,
    tags: BTreeSet<String>,
    votes: BTreeMap<u8, bool>,
}

#[derive(Debug, PartialEq)]
struct UserId(u64);

#[derive(Debug, PartialEq)]
struct Marker;

#[derive(Debug, PartialEq)]
enum Shape {
    Dot,
    Circle(u8),
    Rect { wide: u8, high: u8 },
}

#[expect(dead_code, reason = "the program leaves these fields out")]
enum Token {
    Word(f32, String, f32),
    Number(i64, f32, f32),
    Comment { text: String, weight: f32 },
    Dot,
}

#[derive(Debug, PartialEq)]
struct Pair<T> {
    r#type: T,
    sides: [u8; 2],
}

/// A collection of the user's own.
struct Bag(Vec<u8>);

impl<'a> IntoIterator for &'a Bag {
    type Item = &'a u8;
    type IntoIter = std::slice::Iter<'a, u8>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

struct Sack {
    bag: Bag,
}

consfree::consfree! {
    mod whole {
        type Name = [char];
        data UserId for super::UserId = UserId u64;
        data Doc for super::Doc =
            Doc { title: Name, id: u32, reviewer: [UserId], tags: [Name], votes: [(u8, bool)] };
        data Marker for super::Marker = Marker;
        data Shape for super::Shape = Rect { high: u8, wide: u8 } | Circle u8 | Dot;
        data Pair for super::Pair<char> = Pair { r#type: char, sides: [u8] };
        data Sack for super::Sack = Sack { bag: [u8] };
        input docs : [Doc];

        pub reviewed_by : [UserId] -> Doc;
        reviewed_by who = let d <- docs in if d.reviewer == who then d else fail;
        pub shape : [Shape] -> Marker -> (Shape, Marker);
        shape shapes marker = (each shapes, marker);
        pub pair : Pair -> Pair;
        pair p = p;
        pub lopsided : Pair;
        lopsided = Pair { r#type: 'a', sides: [1] };
        pub inside : Sack -> u8;
        inside sack = each sack.bag;
    }

    mod partly {
        data Doc for super::Doc = Doc { id: u32, .. };
        data Token for super::Token = Word _ [char] _ | Number as Whole i64 .. | Comment { text: [char], .. } | ..;

        pub id : Doc -> u32;
        id d = d.id;
        pub text : Token -> [char];
        text (Word word) = word;
        text (Whole 7) = "seven";
        text (Comment { text }) = text;
        text _ = "other";
        pub again : Token -> [char];
        again (Word _ word _) = word;
    }

    mod foreign {
        data Kind for std::io::ErrorKind = NotFound | TimedOut | ..;
        data Span for std::ops::Range<u32> = Span { start: u32, end: u32 };
        data Time for std::time::Duration = Time { as_secs(): u64 };
        data Four for std::net::Ipv4Addr = Four { octets(): [u8], to_string(): [char] };
        data Ip for std::net::IpAddr = V4 Four | V6 _;

        pub retries : Kind -> bool;
        retries TimedOut = true;
        retries _ = false;
        pub covering : [Span] -> u32 -> Span;
        covering spans at = let s <- spans in if s.start <= at && at < s.end then s else fail;
        pub seconds : [Time] -> u64;
        seconds times = (each times).as_secs;
        pub local : Ip -> [char];
        local (V4 Four { octets: 127 :: _, to_string }) = to_string;
    }

    mod exported {
        data Point = Point { x: i8, y: i8 };
        data Figure = Spot { at: Point } | Line Point Point;
        data Shape for super::Shape = Dot | Circle u8 | Rect { wide: u8, high: u8 };
        data Drawn = Drawn { shape: Shape, figure: Figure };

        pub start : Figure -> Point;
        start (Spot { at }) = at;
        start (Line from _) = from;
        pub drawn : [Drawn] -> Drawn;
        drawn all = each all;
    }
}

fn doc(id: u32, reviewer: Option<u64>) -> Doc {
    let (tags, votes) = (["b", "a"].map(String::from).into(), [(3, true)].into());
    Doc { id, title: format!("doc {id}"), reviewer: reviewer.map(UserId), tags, votes }
}

fn loaded() -> whole::Loaded {
    whole::Inputs { docs: [doc(1, Some(7)), doc(2, None), doc(3, Some(7))] }.load()
}

#[test]
fn a_struct_comes_back_as_itself() {
    let by_seven = loaded().reviewed_by(Some(UserId(7)));
    assert_eq!(by_seven.decide().unwrap(), [doc(1, Some(7)), doc(3, Some(7))]);
    assert_eq!(loaded().reviewed_by(None::<UserId>).decide().unwrap(), [doc(2, None)]);
    assert_eq!(by_seven.evaluate().unwrap(), Some(doc(1, Some(7))));
    assert_eq!(by_seven.witness(&doc(2, None)).unwrap(), None);
    let shown = by_seven.explain(&doc(3, Some(7))).unwrap().unwrap().to_string();
    assert!(shown.contains(r#"Doc { title: "doc 3", id: 3, reviewer: [UserId 7]"#), "{shown}");
}

#[test]
fn results_are_sorted_by_the_programs_declaration() {
    let rect = |wide, high| Shape::Rect { wide, high };
    let shapes = [Shape::Dot, rect(1, 2), Shape::Circle(4), rect(2, 1)];
    let sorted = [rect(2, 1), rect(1, 2), Shape::Circle(4), Shape::Dot];
    assert_eq!(loaded().shape(shapes, Marker).decide().unwrap(), sorted.map(|it| (it, Marker)));
}

#[test]
fn a_list_that_does_not_fit_its_field_is_an_error() {
    let pair = || Pair { r#type: 'x', sides: [1, 2] };
    assert_eq!(loaded().pair(pair()).decide().unwrap(), [pair()]);
    let error = loaded().lopsided().decide().unwrap_err();
    assert!(matches!(error, Error::Length { length: 1, .. }), "{error}");
}

#[test]
fn a_field_may_be_any_collection_that_iterates() {
    assert_eq!(loaded().inside(Sack { bag: Bag(vec![5, 2]) }).decide().unwrap(), [2, 5]);
}

#[test]
fn fields_and_variants_may_be_left_out() {
    assert_eq!(partly::id(doc(4, None)).decide().unwrap(), [4]);
    let word = || Token::Word(0.5, "hi".into(), 0.5);
    let rows = [
        (word(), "hi"),
        (Token::Number(7, 0.0, 0.0), "seven"),
        (Token::Number(8, 0.0, 0.0), "other"),
        (Token::Comment { text: "note".into(), weight: 1.0 }, "note"),
        (Token::Dot, "other"),
    ];
    for (token, text) in rows {
        assert_eq!(partly::text(token).decide().unwrap(), [text]);
    }
    assert_eq!(partly::again(word()).decide().unwrap(), ["hi"]);
}

#[test]
fn a_type_may_be_another_crates_and_non_exhaustive() {
    let kinds = [ErrorKind::TimedOut, ErrorKind::NotFound, ErrorKind::Other];
    assert_eq!(kinds.map(|kind| foreign::retries(kind).accepts().unwrap()), [true, false, false]);
    let spans: [Range<u32>; 3] = [4..9, 0..3, 2..5];
    assert_eq!(foreign::covering(spans, 4).decide().unwrap(), [2..5, 4..9]);
}

#[test]
fn a_method_may_stand_for_a_field() {
    let times = [Duration::from_millis(2_500), Duration::from_secs(60)];
    assert_eq!(foreign::seconds(times).decide().unwrap(), [2, 60]);
    let local = |ip: IpAddr| foreign::local(ip).decide().unwrap();
    assert_eq!(local(Ipv4Addr::LOCALHOST.into()), ["127.0.0.1"]);
    assert!(
        local("10.0.0.1".parse().unwrap()).is_empty() && local("::1".parse().unwrap()).is_empty()
    );
}

#[test]
fn a_record_is_exported_as_a_struct() {
    use exported::{Drawn, Figure, Point};
    let at = || Point { x: -1, y: 2 };
    assert_eq!(exported::start(Figure::Spot { at: at() }).decide().unwrap(), [at()]);
    // `Shape` has no `Clone`, so `Drawn` has none, and it keeps the derives that `Shape` has.
    let drawn = || Drawn { shape: Shape::Circle(1), figure: Figure::Line(at(), at()) };
    assert_eq!(exported::drawn([drawn()]).decide().unwrap(), [drawn()]);
}

#[test]
fn a_text_reads_data_for_as_plain_data() {
    let text = "data T for a::T<'a> = A _ u8 | B { x: u8, .. } | ..; pub f : T -> u8;
                f (A n) = n; f (B { x }) = x;";
    let program = Program::parse(text).unwrap();
    assert_eq!(crate::results(&program, "f (A 1)"), ["1"]);
    assert_eq!(
        crate::results(&Program::parse(&program.to_string()).unwrap(), "f B { x: 2 }"),
        ["2"]
    );
    for text in ["extern type Id = super::Id; f = true;", "extern fn g : u8 -> bool = g; f = g 1;"]
    {
        let message = Program::parse(text).unwrap_err().to_string();
        assert!(message.contains("sees no Rust") && message.contains("consfree!"), "{message}");
    }
}

#[test]
fn a_record_in_text_names_its_mistake() {
    let rows = [
        ("wide Rect { wide: 1 }", "the field `high` of `Rect` is missing"),
        ("wide Rect { wide: 1, hihg: 2 }", "unknown field `hihg`; did you mean `high`?"),
        ("wide Rect { wide: 1, wide: 2 }", "the field `wide` is given twice"),
        ("wide (Rect 1 2)", "write `Rect { wide: .., high: .. }`"),
        ("wide Rect { 1, 2 }", "expected a field"),
        ("wide Rect { wide: 1 high: 2 }", "is a comma missing?"),
        ("wide Rect { wide: }", "expected a value"),
        ("wide Rect { 1, high: 2 }", "expected a field"),
        ("wide 1 { wide: 1 }", "braces follow a constructor"),
        ("wide Dot { wide: 1 }", "`Dot` has none"),
    ];
    let program = consfree_conformance::case("fields").program();
    for (call, part) in rows {
        let message = program.call(call).unwrap_err().to_string();
        assert!(message.contains(part), "{call}: {message}");
    }
}
