//! The borrow checker.

use crate::BORROWS;
use crate::running::{check, named_file, run};

#[test]
fn borrows_follows_loans_moves_and_drops() {
    let verdict = |facts: &[(&str, &str)]| {
        let mut folder = String::new();
        for entry in std::fs::read_dir("samples/overwrite").unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            let rows = facts.iter().filter(|(it, _)| name.strip_suffix(".facts") == Some(it));
            let rows = String::from_iter(rows.map(|(_, row)| row.replace(' ', "\t") + "\n"));
            folder = named_file(&format!("/{name}"), rows).replace(&name, "");
        }
        run(BORROWS, &[&folder]).1
    };
    let borrowed = |more: &[(&str, &str)]| {
        let base = [
            ("cfg_edge", "0 1\n1 2\n2 3\n3 4"),
            ("loan_issued_at", "a L 0"),
            ("subset_base", "a b 0"),
            ("loan_invalidated_at", "2 L"),
            ("use_of_var_derefs_origin", "r b"),
            ("drop_of_var_derefs_origin", "r b"),
            ("path_is_var", "p r"),
            ("path_assigned_at_base", "p 0"),
        ];
        verdict(&[&base, more].concat())
    };
    let (clean, error) = ("no errors\n", "2: the loan L is invalidated while it is live\n");
    let (used, dropped) = (("var_used_at", "r 3"), ("var_dropped_at", "r 4"));
    assert_eq!(borrowed(&[]), clean);
    assert_eq!(borrowed(&[used]), error);
    assert_eq!(borrowed(&[used, ("loan_killed_at", "L 1")]), clean);
    assert_eq!(borrowed(&[used, ("var_defined_at", "r 2")]), clean);
    assert_eq!(borrowed(&[("universal_region", "b")]), error);
    assert_eq!(borrowed(&[dropped]), error);
    assert_eq!(borrowed(&[dropped, ("path_moved_at_base", "p 1")]), clean);

    let moved =
        [("child_path", "q p"), ("path_moved_at_base", "q 1"), ("path_accessed_at_base", "p 3")];
    assert_eq!(borrowed(&moved), "3: the path q is used, and may have been moved\n");
    assert_eq!(borrowed(&[&moved[..], &[("path_assigned_at_base", "p 2")]].concat()), clean);
    check(BORROWS, &["--live", "examples/samples/overwrite"], 0, "_2\tStart(bb0[6])\n");
    check(BORROWS, &["examples/samples"], 2, "there is no cfg_edge.facts");
}
