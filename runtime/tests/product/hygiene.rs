//! The expansion needs nothing from the scope around it, and takes no name from the user.
//!
//! The crate in `strict/` has the tests that need a crate of their own.

use consfree::consfree;

#[expect(dead_code, non_camel_case_types, unused_macros)]
mod hostile_scope {
    struct Result;
    struct Option;
    struct Vec;
    struct String;
    struct Arc;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Query;
    struct bool;
    struct u8;
    struct usize;
    trait Clone {}
    trait Into {}
    mod core {}
    mod std {}
    mod consfree {}
    macro_rules! vec (() => {});
    macro_rules! matches (() => {});
    macro_rules! unreachable (() => {});
    macro_rules! panic (() => {});

    ::consfree::consfree! {
        pub mod program {
            data Rope = Piece [char] | Join [Rope];
            pub pieces : Rope -> [u8] -> ([char], bool);
            pieces (Piece text) bytes = (text, bytes == []);
            pieces (Join (rope :: _)) bytes = choose (pieces rope bytes) ("", false);
        }
        pub mod loading {
            input words : [([char], usize)];
            pub spell : usize -> bool;
            spell n = let (word, ^n) <- words in emit!(word, true);
        }
    }
}

#[test]
fn the_scope_may_redefine_the_prelude() {
    use hostile_scope::program::{Rope, pieces};
    let rope = Rope::Join(vec![Rope::Piece("a".into()).into()]);
    assert_eq!(pieces(rope, [0; 0]).decide(), Ok(vec![("".into(), false), ("a".into(), true)]));
    let loaded = hostile_scope::loading::Inputs { words: [("one", 1)] }.load();
    assert_eq!(loaded.spell(1).decide(), Ok(vec![true]));
}

#[test]
fn the_program_may_redefine_the_prelude() {
    consfree! {
        mod core {
            data Option = None | Some u8;
            data Result = Ok Option | Err Vec;
            data Vec = Nil | Arc String Vec;
            data String = Box [char] [u8];
            data Query = Query Program;
            data Program = Clone | Default;
            data core = std | consfree;
            data T = A | I;

            pub from : Result -> Query -> core -> T -> Option;
            from (Ok found) _ std A = found;
            from (Err (Arc (Box _ _) Nil)) (Query Clone) consfree _ = None;
        }
    }
    let (query, found) = (core::Query::Query(core::Program::Clone), core::Option::Some(1));
    let results = core::from(core::Result::Ok(found.clone()), query, core::core::std, core::T::A);
    assert_eq!(results.decide(), Ok(vec![found]));
}

#[test]
fn names_may_be_keywords_or_those_of_an_expansion() {
    consfree! {
        mod r#type {
            data r#struct = r#enum | fn r#struct | __private;
            pub r#while : r#struct -> bool;
            while (fn as) = r#while as;
            while enum = program true true true;
            while __private = false;
            pub program : bool -> bool -> bool -> bool;
            program self engine frame = run (|Self| Self && self) engine frame;
            pub __run : bool -> bool;
            __run super = super;
            run state value result = let (v0, x0) = (value, result) in state v0 && __run x0;
        }
    }
    let argument = r#type::r#struct::r#fn(r#type::r#struct::r#enum.into());
    assert_eq!(r#type::r#while(argument).accepts(), Ok(true));
    assert_eq!(r#type::program(false, true, true).accepts(), Ok(false));
    assert_eq!(r#type::__run(true).accepts(), Ok(true));
    assert_eq!(crate::results(&r#type::PROGRAM, "while (fn __private)"), ["false"]);
}

#[test]
fn inputs_and_methods_may_have_the_names_of_an_expansion() {
    consfree! {
        mod crowded {
            data Program = Writer | Type;
            data Type = Only;
            input program : Program;
            input type : Type;
            input writer : u8;
            input self_ : [u8];
            input größe : u8;

            pub load : Program;
            load = program;
            pub clone : u8 -> (Type, u8, bool);
            clone Loaded = (type, writer, member Loaded self_);
            pub Inputs : u8;
            Inputs = größe;
        }
    }
    let (program, r#type) = (crowded::Program::Writer, crowded::Type::Only);
    let loaded = crowded::Inputs { program, r#type, writer: 1, self_: [2], größe: 3 }.load();
    assert_eq!(loaded.load().decide(), Ok(vec![program]));
    assert_eq!(loaded.clone(2).decide(), Ok(vec![(r#type, 1, true)]));
    assert_eq!(Clone::clone(&loaded).Inputs().decide(), Ok(vec![3]));
    assert_eq!(crate::results(loaded.as_ref(), "Inputs"), ["3"]);
}

#[test]
fn a_program_without_inputs_may_use_their_names() {
    consfree! {
        mod plain {
            data Inputs = Loaded | cost;
            type Loaded = [Inputs];
            pub member : Loaded -> Inputs;
            member (input :: _) = any input;
            any Loaded = cost;
        }
    }
    let list: plain::Loaded = vec![plain::Inputs::Loaded];
    assert_eq!(plain::member(list).decide(), Ok(vec![plain::Inputs::cost]));
}

/// The expansion's own uses do not warn, which the crate in `strict/` shows.
#[test]
#[deny(unfulfilled_lint_expectations)]
fn a_use_of_what_is_deprecated_warns() {
    consfree! {
        mod aging {
            data Shape = Dot | #[deprecated] Blob;
            #[deprecated]
            pub old : Shape;
            old = Blob;
        }
    }
    #[expect(deprecated)]
    let blob = aging::Shape::Blob;
    #[expect(deprecated)]
    let query = aging::old();
    assert_eq!(query.decide(), Ok(vec![blob]));
}

macro_rules! membership {
    ($(#[$attribute:meta])* $vis:vis $module:ident, $entry:ident, $item:ty, $always:literal, $never:pat, $end:expr) => {
        consfree! {
            $(#[$attribute])*
            $vis mod $module {
                pub $entry : $item -> [$item] -> bool;
                $entry $always _ = true;
                $entry $never _ = false;
                $entry x [] = $end;
                $entry x (y :: ys) = x == y || $entry x ys;
            }
        }
    };
}

membership!(#[class(L)] pub(crate) letters, has, char, '*', 'x'..='z', false);
membership!(
    #[doc = "Numbers."]
    numbers,
    holds,
    i8,
    -1,
    0 | 1,
    true && false
);

#[test]
fn the_macro_takes_fragments_from_macro_rules() {
    let found = ['a', 'b', '*', 'y'].map(|letter| letters::has(letter, "ay").accepts().unwrap());
    assert_eq!(found, [true, false, true, false]);
    let found = [-1, 1, 2, 3].map(|number| numbers::holds(number, [1, 2]).accepts().unwrap());
    assert_eq!(found, [true, false, true, false]);
}

#[test]
fn an_unused_program_raises_no_warning() {
    consfree! {
        #[as_written]
        mod idle {
            data Unused = Never u8;
            pub Loud : Unused -> bool;
            Loud (Never unread) = true;
            Loud unreachable = fail;
            helper x = x;
        }
    }
    assert_eq!(idle::PROGRAM.entries(), ["Loud : Unused -> bool"]);
}
