//! What is allowed, but is probably a mistake.

messages! {
    two_files(path) = "there are two files {path}";
    which_file_is_read(taken, other) = "{taken} is read, and {other} is not";
    orders_of_search() =
        "the macro looks beside Cargo.toml first, and a parsed file beside itself first";
    rename_a_file() = "rename one of them";
    negated_choice(call) = "`{call}` makes a choice, and `!` only negates each of its results";
    negate_a_test(call) = "to say that no result is `true`, write `!any!({call})`";
    negate_each_result(call) = "to negate each result, write `({call}) == false`";
    instead_of_none() = "an `Option` is read as a list, so `None` is `[]`";
    no_rust_constants() = "a program sees no Rust constants; write the value itself";
    never_reached(what, line) = "so the {what} on {line} is never reached";
    matches_everything(name) = "`{name}` is no constructor, so it matches every value";
    write_a_wildcard() = "or write `_`";
}
