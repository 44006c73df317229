//! Names, files, and the form of clauses and patterns.

messages! {
    past_limit(headline, limit) = "{headline}: the limit is {limit}";
    declared_twice(what, name) = "the {what} `{name}` is declared twice";
    first_declaration(line) = "the first declaration is on {line}";
    stops_after_errors(limit) = "the compiler stops after {limit} errors";
    did_you_mean(nearest) = "did you mean `{nearest}`?";
    unknown_counter(inner) = "unknown counter `{inner}`";
    counter_cycle(name) = "the counter `{name}` is built on itself";
    counters_too_deep() = "counters are nested too deeply";
    includes_itself(path) = "{path} includes itself";
    includes_too_deep() = "includes are nested too deeply";
    crate_directory() = "the directory of the crate's Cargo.toml";
    nearby_directories() = "the including file or the current directory";
    include_in_text() = "a program that is given as a text reads no file";
    include_from_a_file() = "to use `include`, save the program and load it with `Program::parse_file`";
    no_such_file(path) = "there is no file {path}";
    path_is_relative(rule) = "the path is relative to {rule}";
    transition_after_stop(state) = "the machine stops in `{state}`, so no transition starts there";
    two_transitions(state, read) =
        "the state `{state}` has two transitions for the symbol `{read}`";
    first_transition(line) = "machines are deterministic; the first is on {line}";
    unknown_name(name) = "unknown name `{name}`";
    name_is_counter(name) = "`{name}` is a counter, with functions such as `{name}.seed`";
    name_is_type(name) = "`{name}` is a type, and no value";
    form_needs_bang(name) = "the form is written with a `!` and brackets: `{name}!(...)`";
    connectives() = "the connectives are `!`, `&&` and `||`";
    no_return() = "the body of a clause is its result";
    add_a_clause(name) = "add a clause: `{name} ... = ...;`";
    no_clause(name) = "`{name}` has a signature but no clause";
    name_is_constructor(name, what) = "`{name}` is a constructor, and cannot also be {what}";
    constructor_declared(line) = "the constructor is declared on {line}";
    arities_differ(name, found, line, arity) =
        "this clause of `{name}` has {found}, but the one on {line} has {arity}";
    one_arity() = "all clauses of a function take the same number of arguments";
    generic_entry(name) = "the generic function `{name}` cannot be an entry";
    keep_private() = "keep this function private, and call it from an entry";
    name_is_input(name) = "`{name}` is an input, and cannot also be a function";
    input_declared(line) = "the input is declared on {line}";
    compare_two_parts() = "to compare two parts of one value, bind both and use `==`";
    pinned_constructor() = "a constructor is a pattern already, and needs no `^`";
    pinned_function(name) = "name the result of the function first: `let x = {name} in ...`";
    unknown_pin(name) = "there is no variable `{name}` outside this pattern";
    unknown_member(counter, member) =
        "the counter `{counter}` has no `{member}` that can stand here";
    members_of_counter() =
        "a counter has the type `Num` and the functions `seed`, `pred`, `succ`, `zero` and \
         `equal`";
    apply_the_function(name, value) = "apply a function, as in `{name} {value}`";
    wrong_field_count(name, fields, given) =
        "the constructor `{name}` has {fields}, but is given {given}";
    fields_without_commas(name, fields) =
        "fields follow without brackets or commas: `{name}{fields}`";
    field_is_tuple(given) =
        "its field is one tuple; for {given} fields, declare them without `( , )`";
    give_all_fields(name, fields) =
        "a constructor always has all its fields, as in `({name}{fields})`";
    constructor_with_sort(constructor) =
        "a constructor is named without its sort: write `{constructor}`";
    what_cons_does() = "`::` puts an item in front of a list";
    empty_range() = "this range is empty";
    lower_end_first() = "write the lower end first";
    range_of_strings() = "the ends of a range are scalars, and a string is a list";
    unknown_constructor(name) = "unknown constructor `{name}`";
    no_mut_or_ref() = "a variable holds one value for good, and takes no `mut` or `ref`";
    local_function() =
        "only a constructor has fields; a local function is `let f = |x| body in ...`";
    bound_twice(name) = "the variable `{name}` is bound twice in these patterns";
    bind_two_variables() = "bind two variables, and compare them with `==`";
    split_alternatives() = "write `_`, or a clause or arm for each alternative";
    alternative_binds(name) = "alternatives bind no variables, but `{name}` is one";
    built_in_declared(name) = "`{name}` is a built-in type, and cannot be declared";
    alias_cycle(name) = "the alias `{name}` contains itself";
    recursive_type_is_sort() = "a recursive type is declared with `data`";
    one_namespace_of_constructors() =
        "constructors are named without their sort, so all share one namespace";
    holds_function(holder, source) = "{holder} holds data, but `{source}` has a function in it";
    where_functions_stand() = "a function can be an argument, a result or a part of a tuple";
    unknown_type(name) = "unknown type `{name}`";
    text_is_list() = "write `[char]`, for which Rust can give a `String` or a `&str`";
    number_types() = "the numbers are `int`, `nat`, and Rust's integer types up to 64 bits";
    list_the_parameters(name) =
        "a generic function lists its parameters: `f<{name}> : [{name}] -> bool;`";
    declare_the_sort(name) =
        "declare a sort with `data {name} = ...;`";
    in_copy(place, function, arguments) =
        "that is {place}, in the copy of `{function}` for {arguments}";
    cycle_of_files(files) = "{files}";
}
