//! `consfree`: checks and runs a cons-free program in a file.

fn main() -> std::process::ExitCode {
    consfree_cli::main()
}
