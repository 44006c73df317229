//! Mistakes in and about included files. The test puts the files in place.

consfree::consfree! {
    mod missing { include "includes/missing.cf"; f = g; } //~ name
    mod cycle { include "includes/first.cf"; } //~ name
    mod mistyped { include "includes/mistyped.cf"; } //~ type
    mod latin1 { include "includes/latin1.cf"; } //~ syntax
    mod utf16 { include "includes/utf16.cf"; } //~ syntax
    mod utf32 { include "includes/utf32.cf"; } //~ syntax
    mod unclosed { include "includes/unclosed.cf"; } //~ syntax
    mod unopened { include "includes/unopened.cf"; } //~ syntax
    mod mismatched { include "includes/mismatched.cf"; } //~ syntax
    mod string { include "includes/string.cf"; } //~ syntax
    mod comment { include "includes/comment.cf"; } //~ syntax
    mod spelling { include "includes/spelling.cf"; } //~ name syntax syntax syntax syntax syntax syntax
}

fn main() {}
