//! What compiles, but may not be what was meant.

messages! {
    two_files(path) = "there are two files {path}";
    which_file_is_read(taken, other) = "{taken} is read, and {other} is not";
    orders_of_search() =
        "the macro looks beside Cargo.toml first, and a parsed file beside itself first";
    rename_a_file() = "rename one of them";
}
