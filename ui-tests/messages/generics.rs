//! Mistakes in generic functions, and in their uses.

consfree::consfree! {
    mod signatures {
        pub entry<T> : T -> T; //~ type
        entry x = x;
        twice<T, T> : T; //~ name
        twice = fail;
        built_in<u8> : u8; //~ name
        built_in = fail;
        bounded<T: Eq> : T -> bool; //~ syntax
        clause<T> x = x; //~ syntax
        listed<T> : [T -> T]; //~ type
        listed = fail;
    }
    mod unlisted {
        unlisted : T -> bool; //~ name
        unlisted x = true;
    }
    mod at_any_type {
        wrong<T> : T -> bool;
        wrong x = 'a'; //~ type
        single<T> : T -> [T];
        single x = [x]; //~ cons
        other<T> : [T] -> bool;
        other xs = other 'a'; //~ type
        uses = (wrong 1, wrong 'a', single 1, single 'a');
    }
    mod at_one_type {
        less<T> : T -> T -> bool;
        less a b = a + 1 < b;
        zero<T> : T -> bool;
        zero x = x == 0;
        through<A> : A -> bool;
        through x = zero x;
        fine = less 1 2 && through 1u8;
        texts = less "a" "b"; //~ type
        letter = through 'a'; //~ type
        function = empty (|x| !x); //~ type
    }
    mod prelude {
        near xs = mebmer 1 xs; //~ name
        swapped = member [1] 'a'; //~ type
    }
    #[deterministic]
    #[data_order(0)]
    mod measured {
        pick xs = each xs; //~ restriction
        search xs = any negate xs; //~ restriction
        negate x = !x;
    }
    mod parameters { include "includes/parameters.cf"; } //~ restriction
    mod copies { include "includes/copies.cf"; } //~ restriction
}

fn main() {}
