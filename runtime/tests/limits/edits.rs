//! What is edited away does not stay in memory.

use crate::{alone, peak_of};

consfree::consfree! {
    mod club {
        input members : [([char], [char])];
        pub groups : [char] -> [char];
        groups user = let (^user, group) <- members in group;
    }
}

const ROWS: usize = 3_000;

fn rows(numbers: std::ops::Range<usize>) -> Vec<(String, String)> {
    numbers.map(|number| (format!("user {number}"), format!("group {}", number / 3))).collect()
}

/// The bytes that the result of `make` holds. A peak is all that can be measured, so it makes one.
fn held_by(make: impl FnOnce() -> club::Loaded) -> usize {
    const BALLAST: usize = 1 << 26;
    peak_of(|| (make(), std::hint::black_box(Vec::<u8>::with_capacity(BALLAST)))).1 - BALLAST
}

#[test]
fn rows_that_are_replaced_ten_times_over_take_little_more_than_a_fresh_load() {
    alone(|| {
        let load = |first| club::Inputs { members: rows(first..first + ROWS) }.load();
        drop(load(0));
        let edited = held_by(|| {
            let club = (0..10 * ROWS).step_by(60).fold(load(0), |club, first| {
                let edit = club.edit().remove_members(rows(first..first + 60));
                let club =
                    edit.commit().edit().insert_members(rows(first + ROWS..first + ROWS + 60));
                club.commit()
            });
            assert_eq!(club.groups("user 30000").decide().unwrap(), ["group 10000"]);
            club
        });
        let fresh = held_by(|| load(10 * ROWS));
        assert!(edited <= 3 * fresh, "{edited} bytes, and {fresh} after a fresh load");
    });
}
