//! Wraps each case file in the macro, and writes the programs that are too long to keep.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=cases");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("cases.rs"), cases()?)?;
    fs::write(out.join("large.rs"), large_programs())
}

/// The text goes in as tokens, so the cases do not depend on `include`.
fn cases() -> io::Result<String> {
    let (mut modules, mut names) = (String::new(), Vec::new());
    let mut rows = String::new();
    for path in files(Path::new("cases"))?.iter().map(|folder| files(folder)) {
        for path in path? {
            let name = path.file_stem().expect("a file has a name").to_string_lossy().into_owned();
            let source = fs::read_to_string(&path)?;
            let _ = writeln!(modules, "consfree::consfree! {{ pub mod {name} {{\n{source}\n}} }}");
            let program = format!("compiled: || &{name}::PROGRAM");
            let _ = writeln!(rows, "Case {{ name: {name:?}, source: {source:?}, {program} }},");
            names.push(name);
        }
    }
    let names = names.join(" ");
    Ok(format!(
        "{modules}
        /// Every case.
        pub static CASES: &[Case] = &[{rows}];

        /// Calls the macro `$each` with the names of all cases.
        #[macro_export]
        macro_rules! with_case_names {{ ($each:ident) => {{ $each! {{ {names} }} }}; }}"
    ))
}

fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn large_programs() -> String {
    let square = |n: u32| format!("square {n} = {};\n", n * n);
    let link = |n| format!("f{n} (true :: xs) = f{} xs;\nf{n} xs = {n};\n", n + 1);
    format!(
        "consfree::consfree! {{
            mod clauses {{ pub square : u32 -> u32; {} }}
            mod functions {{ pub f0 : [bool] -> u16; {} f1000 xs = 1000; }}
            mod literal {{ pub numbers : [u16]; numbers = {:?}; pub text : [char]; text = {:?}; }}
        }}",
        String::from_iter((0..2_000).map(square)),
        String::from_iter((0..1_000).map(link)),
        Vec::from_iter(0..10_000),
        "aé".repeat(5_000),
    )
}
