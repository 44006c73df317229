//! A field that is handed back owns its value.

pub struct Note<'a> {
    text: &'a str,
}

consfree::consfree! {
    mod borrowed {
        data Note for super::Note<'a> = Note {
            text: [char], //~ rustc
        };
        pub same : Note -> Note;
        same n = n;
    }
}

fn main() {}
