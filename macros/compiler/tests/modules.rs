//! What `check` hands to the emitter.

use consfree_compiler::{Checked, Module, check, expand};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

fn checked(text: &str) -> Checked {
    check(text.parse().unwrap())
}

fn entry_names(module: &Module) -> Vec<String> {
    module.entries.iter().map(|entry| entry.ident.to_string()).collect()
}

#[test]
fn names_attributes_and_visibility_are_ready_for_rust() {
    let Checked { modules, diagnostics } = checked(
        "/** Outer. */ #[class(L)] #[crate_path(::renamed::inner)] #[cfg(test)]
         pub(crate) mod r#loop {
             #![allow(unused)]
             /** Sort. */ data type = /** First. */ fn u8 /** Second. */ | Plain;
             type Text = [char]; type Test = u8 -> bool;
             /** Entry. */ pub gen : type -> Text -> bool; gen _ = |_| true;
         }
         mod second {}",
    );
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let [module, second] = &modules[..] else { panic!("there should be two modules") };
    let same = |found: &TokenStream, expected: TokenStream| {
        assert_eq!(found.to_string(), expected.to_string())
    };
    assert_eq!(
        (module.ident.to_string(), second.ident.to_string()),
        ("r#loop".into(), "second".into())
    );
    same(&module.visibility, quote!(pub(crate)));
    same(&module.attributes, quote!(#[doc = " Outer. "] #[cfg(test)] #[allow(unused)]));
    same(module.crate_path.as_ref().unwrap(), quote!(::renamed::inner));
    let sort = module.sorts.first().unwrap();
    same(&sort.variants[1].docs, quote!(#[doc = " Second. "]));
    assert_eq!(sort.variants[0].ident.as_ref().unwrap(), "r#fn");
    assert_eq!(module.aliases.len(), 1);
    assert_eq!(entry_names(module), ["r#gen"]);
    assert_eq!(module.entries[0].parameters.len(), 2);
}

#[test]
fn a_module_with_errors_keeps_its_items() {
    let Checked { modules, diagnostics } = checked(
        "mod m {
             data T = A Unknown u8;
             pub typed : u8 -> Missing -> bool; typed x y = x ==
             pub unsigned : u8 -> ; unsigned a b = true;
             pub whole : bool; whole = true;
         }",
    );
    assert_eq!(diagnostics.len(), 4, "{diagnostics:?}");
    let module = &modules[0];
    let known = |types: &[Option<_>]| types.iter().map(Option::is_some).collect::<Vec<_>>();
    assert!(module.program.is_none());
    assert_eq!(entry_names(module), ["typed", "unsigned", "whole"]);
    let fields = &module.sorts.first().unwrap().variants[0].fields;
    assert_eq!(known(&Vec::from_iter(fields.iter().map(|field| field.ty))), [false, true]);
    assert_eq!(known(&module.entries[0].parameters), [true, false]);
    assert_eq!(known(&module.entries[1].parameters), [false, false]);
}

#[test]
fn a_mistake_between_modules_costs_no_module() {
    let Checked { modules, diagnostics } =
        checked("mod a {} f x = x; g = f; #[unitary] pub mod b {}");
    assert_eq!((modules.len(), diagnostics.len()), (2, 1));
    assert_eq!(modules[1].visibility.to_string(), "pub");
}

#[test]
fn fragments_of_macro_rules_keep_their_meaning() {
    let fragment = |tokens| Group::new(Delimiter::None, tokens);
    let [visibility, private, meta, ty, low, either, test] = [
        quote!(pub),
        quote!(),
        quote!(class(L)),
        quote!([i8]),
        quote!(-7),
        quote!(1 | 2),
        quote!(true || false),
    ]
    .map(fragment);
    let with_fragments = check(quote! {
        #[#meta] #visibility mod m {
            #visibility f : #ty -> bool; f [#low..=#low] = g #low; f _ = #test && false;
            #private g : i8 -> bool; g #either = true;
        }
    });
    let plain = checked(
        "mod m { pub f : [i8] -> bool; f [-7..=-7] = g (-7); f _ = (true || false) && false;
                 g : i8 -> bool; g (1 | 2) = true; }",
    );
    assert!(with_fragments.diagnostics.is_empty(), "{:?}", with_fragments.diagnostics);
    assert_eq!(with_fragments.modules[0].program, plain.modules[0].program);
}

#[test]
fn tokens_from_outside_rustc_have_no_lines() {
    let Checked { diagnostics, .. } = checked("mod m { type T = u8; type T = u8; }");
    let message = &diagnostics[0].diagnostic.message;
    assert!(message.ends_with("the first declaration is on an unknown line"), "{message}");
}

#[test]
fn a_block_comment_loses_the_stars_that_start_its_lines() {
    let docs = |comment: &str| {
        let Checked { modules, .. } = checked(&format!("mod m {{ {comment} f = true; }}"));
        modules[0].entries[0].docs.to_string()
    };
    let attribute = |text: &str| quote!(#[doc = #text]).to_string();
    assert_eq!(docs("/**\n * One.\n *\n * * Two.\n */"), attribute("\n One.\n\n * Two.\n"));
    assert_eq!(docs("/** A list:\n * one\n or none */"), attribute(" A list:\n * one\n or none "));
    assert_eq!(docs("/**\n **Bold** */"), attribute("\n **Bold** "));
}

#[test]
fn an_entry_has_the_docs_of_its_signature_and_its_first_clause() {
    let Checked { modules, .. } =
        checked("mod m { /** A */ pub f : u8 -> u8; /** B */ f 0 = 1; /** C */ f n = n; }");
    let expected = quote!(#[doc = " A "] #[doc = " B "]);
    assert_eq!(modules[0].entries[0].docs.to_string(), expected.to_string());
}

#[test]
fn a_literal_past_32_bits_is_an_error_where_pointers_are_narrow() {
    let text = "mod m { pub f : isize -> (usize, usize, u64);
                        f (-2147483649..=2147483647) = (4294967295, 4294967296, 5000000000); }";
    let Checked { modules, diagnostics } = checked(text);
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let messages = modules[0].narrow_errors.iter().map(|report| &*report.diagnostic.message);
    let expected = [
        "-2147483649 does not fit in `isize` on a 32-bit target\nhelp: use `u64` or `i64`",
        "4294967296 does not fit in `usize` on a 32-bit target\nhelp: use `u64` or `i64`",
    ];
    assert_eq!(Vec::from_iter(messages), expected);
    let guarded = quote!(#[cfg(not(target_pointer_width = "64"))] compile_error!).to_string();
    assert_eq!(expand(text.parse().unwrap()).to_string().matches(&guarded).count(), 2);
}
