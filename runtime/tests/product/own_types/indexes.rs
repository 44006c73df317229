//! A draw on the fields of a record costs the rows that match.

use crate::checked_steps;

struct Doc {
    id: u32,
    owner: Owner,
}

struct Owner {
    name: String,
}

consfree::consfree! {
    mod drive {
        data Owner for super::Owner = Owner { name: [char] };
        data Doc for super::Doc = Doc { id: u32, owner: Owner };
        input docs : [Doc];

        pub pinned : u32 -> [char];
        pinned id = let Doc { ^id, owner } <- docs in owner.name;
        pub pinned_inside : [char] -> u32;
        pinned_inside name = let Doc { id, owner: Owner { ^name } } <- docs in id;
        pub compared : u32 -> [char];
        compared id = let d <- docs in if d.id == id then d.owner.name else fail;
        pub compared_inside : [char] -> bool;
        compared_inside name = any!(let d <- docs in name == d.owner.name);
    }
}

#[test]
fn the_steps_do_not_grow_with_the_other_rows() {
    let steps = |count: u32| {
        let doc = |id| Doc { id, owner: Owner { name: format!("user {id}") } };
        let drive = drive::Inputs { docs: Vec::from_iter((0..count).map(doc)) }.load();
        let name = ["user 7".to_owned()];
        [
            checked_steps(&drive.pinned(7), &name, "pinned"),
            checked_steps(&drive.pinned_inside("user 7"), &[7], "pinned inside"),
            checked_steps(&drive.compared(7), &name, "compared"),
            checked_steps(&drive.compared_inside("user 7"), &[true], "compared inside"),
        ]
    };
    assert_eq!(steps(100), steps(5_000));
}
