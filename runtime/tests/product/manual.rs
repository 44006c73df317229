//! The manual as a whole. Its Rust blocks are the doctests of this crate.

use crate::root;
use consfree_conformance::PAGES;
use std::fs;

#[test]
fn every_page_is_tested() {
    let names = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let pages = names.map(|name| format!("docs/{}", name.display())).chain(["README.md".into()]);
    for page in pages.filter(|page| page.ends_with(".md") && root().join(page).exists()) {
        assert!(PAGES.contains(&&*page), "add {page} to `manual!` in the conformance crate");
    }
}

#[test]
fn no_block_is_skipped_and_every_link_leads_somewhere() {
    for page in PAGES {
        let path = root().join(page);
        let text = fs::read_to_string(&path).unwrap();
        for fence in text.lines().filter(|line| line.starts_with("```")) {
            assert!(!fence.contains("ignore") && !fence.contains("no_run"), "{page}: {fence}");
        }
        // Every other piece is code, where `](` is no link.
        let inline = text.split('`').step_by(2).flat_map(|prose| prose.split("](").skip(1));
        let named =
            text.lines().filter_map(|line| Some(line.strip_prefix('[')?.split_once("]: ")?.1));
        for link in inline.chain(named) {
            let target = link.split([')', '#']).next().unwrap();
            let found = target.contains("://") || path.parent().unwrap().join(target).exists();
            assert!(found, "{page} links to {target}");
        }
    }
}
