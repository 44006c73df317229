//! A declaration that does not fit its Rust type gets one error, at the part that differs.

pub struct Doc {
    id: u32,
    owner: String,
    tags: Vec<String>,
}

pub enum Shape {
    Dot,
    Rect(u8, u8),
}

pub enum Line {
    Text { width: u8, bold: bool },
}

consfree::consfree! {
    mod field_name {
        data Doc for super::Doc = Doc {
            id: u32,
            onwer: [char], //~ rustc
            tags: [[char]],
        };
        pub same : Doc -> Doc;
        same d = d;
    }
    mod field_type {
        data Doc for super::Doc = Doc {
            id: u64, //~ rustc
            owner: [char],
            tags: [[char]],
        };
        pub same : Doc -> Doc;
        same d = d;
    }
    mod item_type {
        data Doc for super::Doc = Doc {
            tags: [u8], //~ rustc
            ..
        };
    }
    mod missing_field {
        data Doc for super::Doc =
            Doc { id: u32, owner: [char] }; //~ rustc
        pub same : Doc -> Doc;
        same d = d;
    }
    mod variant_name {
        data Shape for super::Shape =
            | Point //~ rustc
            | Rect u8 u8;
        pub same : Shape -> Shape;
        same s = s;
    }
    mod field_count {
        data Shape for super::Shape =
            | Dot
            | Rect u8; //~ rustc
        pub same : Shape -> Shape;
        same s = s;
    }
    mod missing_variant {
        data Shape for super::Shape = //~ rustc
            Dot;
        pub same : Shape -> Shape;
        same s = s;
    }
    mod variant_fields {
        data Line for super::Line = Text {
            width: u16, //~ rustc
            bold: bool,
        };
        data Short for super::Line = Text as Brief { width: u8 }; //~ rustc
        pub same : (Line, Short) -> (Line, Short);
        same pair = pair;
    }
    mod traits {
        extern type Real = f64; //~ rustc
        pub same : Real -> Real;
        same x = x;
    }
    mod function {
        extern fn is_blank : [char] -> bool = String::is_empty; //~ rustc
        pub blank : [char] -> bool;
        blank text = is_blank text;
    }
    mod path {
        data Lost for super::Lost = Lost u8; //~ rustc
        pub same : Lost -> Lost;
        same x = x;
    }
}

fn main() {}
