//! A program for each cell of the paper's Figure 1, with the measures and the class of that cell.

use crate::Counter::{self, Exp, Psi};
use crate::{LINEAR, decide, parse};
use consfree::{Class, Profile};

/// The profile of a machine that takes two steps under `clock`.
fn machine(clock: Counter) -> Profile {
    let steps = "start _ => _ R look; look 1 => 1 R accept;";
    let program = parse(&format!("pub machine run clock {clock} {{ {steps} }}"));
    if clock.data_order() < 3 {
        assert_eq!(decide(&program, "run [true, false]"), ["true"], "{clock}");
    }
    program.profile()
}

#[test]
fn each_exp_raises_the_data_order_the_arrow_depth_and_the_class_by_one() {
    let clocks = [LINEAR, Exp(&LINEAR), Exp(&Exp(&LINEAR)), Exp(&Exp(&Exp(&LINEAR)))];
    for (level, profile) in (0..).zip(clocks.map(machine)) {
        assert!(profile.deterministic && profile.unitary, "{profile:?}");
        assert_eq!((profile.data_order, profile.arrow_depth), (level, level));
        assert_eq!(profile.class, Some(Class::time(level)));
    }
}

#[test]
fn with_choice_every_level_is_reached_at_data_order_one() {
    let clocks = [Psi(&LINEAR), Psi(&Psi(&LINEAR)), Psi(&Psi(&Psi(&LINEAR)))];
    for (level, profile) in (1..).zip(clocks.map(machine)) {
        assert!(!profile.deterministic && profile.unitary == (level == 1), "{profile:?}");
        assert_eq!((profile.data_order, profile.arrow_depth), (1, level));
        assert_eq!(profile.class, Some(Class::time(level)));
    }
}

#[test]
fn tail_recursion_gives_the_space_classes() {
    // Each function holds a variable of the next order.
    let functions = [
        "pub run : [bool] -> bool; run [] = true; run (_ :: xs) = run xs;",
        "nest F [] = F true; nest F (_ :: xs) = nest (|x| !F x) xs;",
        "second G = G (|x| !x) && true;",
        "third H = H (|F| F true && true) && true;",
    ];
    let classes = [Class::L, Class::PSpace, Class::ExpSpace(1), Class::ExpSpace(2)];
    for (order, class) in classes.into_iter().enumerate() {
        let profile = parse(&functions[..=order].concat()).profile();
        assert!(profile.deterministic && profile.tail_recursive, "{profile:?}");
        assert_eq!((profile.data_order as usize, profile.class), (order, Some(class)));
    }
}
