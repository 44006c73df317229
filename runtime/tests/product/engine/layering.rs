//! The engine's files depend on each other in one direction.

use crate::root;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The code of each module, by its path from `decide`.
type Modules = BTreeMap<Vec<String>, String>;

#[test]
fn the_engine_has_no_cycle_of_imports_or_of_method_calls() {
    let mut modules = Modules::new();
    read(&root().join("runtime/src/decide"), &[], &mut modules);
    assert_eq!(in_or_above_a_cycle(&modules), [""; 0]);

    let code_of = |modules: &Modules, path: [&str; 2]| modules[&path.map(String::from)[..]].clone();
    for (path, line) in [
        (["tables", "domain"], "use crate::decide::turns::decide;"),
        (["machine", "calls"], "self.ask();"),
    ] {
        let mut tangled = modules.clone();
        tangled
            .insert(path.map(String::from).into(), format!("{line}\n{}", code_of(&modules, path)));
        tangled
            .entry(vec!["machine".into(), "goals".into()])
            .and_modify(|it| *it += "self.give();");
        assert!(in_or_above_a_cycle(&tangled).contains(&path.join("::")), "{line} goes unnoticed");
    }
}

fn read(folder: &Path, path: &[String], modules: &mut Modules) {
    for file in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        let path = if name == "mod" { path.to_vec() } else { [path, &[name]].concat() };
        if file.is_dir() {
            read(&file, &path, modules);
        } else {
            let text = std::fs::read_to_string(&file).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            modules.insert(path, Vec::from_iter(code).join("\n"));
        }
    }
}

/// What is left once modules that use no other are taken away, again and again.
fn in_or_above_a_cycle(modules: &Modules) -> Vec<String> {
    let used = |path| BTreeSet::from_iter(imported(modules, path).chain(called(modules, path)));
    let mut left = BTreeMap::from_iter(modules.keys().map(|path| (path, used(path))));
    while let Some(&leaf) =
        left.keys().find(|&path| left[path].iter().all(|it| it == path || !left.contains_key(it)))
    {
        left.remove(leaf);
    }
    left.keys().map(|path| path.join("::")).collect()
}

fn imported<'m>(modules: &'m Modules, own: &'m [String]) -> impl Iterator<Item = &'m Vec<String>> {
    let paths = modules[own].lines().filter_map(|line| Some(line.split_once("use ")?.1));
    paths.filter_map(move |text| {
        let (mut path, rest) =
            match (text.strip_prefix("crate::decide::"), text.strip_prefix("super::")) {
                (Some(rest), _) => (Vec::new(), rest),
                (_, Some(rest)) => (own[..own.len() - 1].to_vec(), rest),
                _ => (own.to_vec(), text),
            };
        path.extend(rest.trim_end_matches(';').split("::").map(String::from));
        (0..=path.len()).rev().find_map(|length| Some(modules.get_key_value(&path[..length])?.0))
    })
}

/// The siblings with a method of the same type that `own` calls on `self`.
fn called<'m>(modules: &'m Modules, own: &'m [String]) -> impl Iterator<Item = &'m Vec<String>> {
    let defines = |code: &str, name: &str| {
        code.contains(&format!("fn {name}(")) || code.contains(&format!("fn {name}<"))
    };
    let calls = modules[own].split("self.").filter_map(|rest| Some(rest.split_once('(')?.0));
    let foreign = Vec::from_iter(calls.filter(|name| !defines(&modules[own], name)));
    let is_called = move |(path, code): &(&Vec<String>, &String)| {
        path.split_last().map(|it| it.1) == own.split_last().map(|it| it.1)
            && implemented(code).any(|ty| implemented(&modules[own]).any(|it| it == ty))
            && foreign.iter().any(|name| defines(code, name))
    };
    modules.iter().filter(is_called).map(|(path, _)| path)
}

fn implemented(code: &str) -> impl Iterator<Item = &str> {
    let headers = code.lines().filter(|line| line.starts_with("impl"));
    headers.filter_map(|line| line.split(' ').nth(1)?.split('<').next())
}
