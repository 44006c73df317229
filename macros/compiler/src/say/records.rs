//! Named fields, and Rust's own types and functions.

messages! {
    form_of_named_fields() =
        "named fields are declared as in `data Doc = Doc {{ id: u32, owner: [char] }};`";
    rest_comes_last() = "`..` comes last";
    no_record_update() = "`..` cannot fill in the fields of a record";
    name_every_field() = "a record in an expression gives every field";
    ignore_the_rest() = "end the pattern with `..` to ignore the other fields";
    unknown_field(field) = "no sort has a field `{field}`, and there are no methods";
    no_such_field(owner, field) = "`{owner}` has no field `{field}`";
    declare_the_field(field) = "a program sees only the fields that it declares: add `{field}: ...`";
    list_of_fields(fields) = "its fields are {fields}";
    field_given_twice(field) = "the field `{field}` is given twice";
    missing_field(constructor, field) = "the field `{field}` of `{constructor}` is missing";
    fields_have_no_names(constructor) = "the fields of `{constructor}` have no names";
    fields_have_names(constructor) = "the fields of `{constructor}` have names";
    write_the_braces(constructor, fields) = "write `{constructor} {{ {fields} }}`";
    field_of_several(ty, field) = "`{ty}` has several constructors, so `.{field}` cannot be read";
    match_the_constructor(constructor, field) = "match `{constructor} {{ {field}, .. }}`";
    field_of_unknown_sort(record, field) =
        "the type of `{record}` is not known, and several sorts have a field `{field}`";
    give_the_sort() = "write a signature that gives the type, or match the constructor";
    form_of_data_for() =
        "a Rust struct or enum is read as in `data Doc for super::Doc = Doc {{ id: u32, .. }};`";
    nothing_to_leave_out(mark) = "`{mark}` leaves out a part of a Rust type, and this sort reads none";
    form_of_extern_type(name, path) =
        "to compare and look up the values of a Rust type, declare `extern type {name} = {path};`";
    read_the_type(name, path) =
        "to look inside a struct or an enum, declare `data {name} for {path} = ...;`";
    form_of_extern_fn() =
        "a Rust function is declared as in `extern fn within : Ip -> Net -> bool = super::within;`";
    extern_needs_macro(name) = "`{name}` is `extern`, and a program that is read from text sees no Rust";
    include_in_macro() =
        "build the program with `consfree!`, which can `include` it, or declare this in the program";
    extern_cannot_take(ty) = "an `extern fn` cannot take `{ty}`";
    what_extern_takes() = "it takes scalars, extern types, `[char]` and `[u8]`";
    extern_cannot_give(ty) = "an `extern fn` cannot give `{ty}`";
    what_extern_gives() = "it gives `bool`, `int` or a sort without fields, so that it builds nothing";
    extern_has_clause(name) = "`{name}` is an `extern fn`, and cannot also have clauses";
    method_gives_sort(method) = "the method `{method}()` cannot give a sort";
    what_methods_give() = "a method gives scalars, texts and extern types, and lists and tuples of those";
    partial_compared(ty) = "values of `{ty}` cannot be compared";
    partial_returned(ty) = "values of `{ty}` cannot be handed back to Rust";
    leaves_something_out(sort, line) = "the declaration of `{sort}` on {line} leaves something out";
    use_a_field(verb) = "{verb} a field, such as an id, or declare the whole type";
    path_as_type() = "a type is named by one word";
    write_a_list(item) = "write `[{item}]`, for which Rust can give any list, set or map";
    option_is_list(item) =
        "write `[{item}]`: an `Option` is read as a list of no item or one, so `let x <- xs in ...` \
         takes its value";
    pointer_is_unseen(item) = "write `{item}`: a value may sit behind `&`, `Box`, `Rc` or `Arc`";
    instead_of_wide_integer(name) =
        "numbers have up to 64 bits; to compare and look up wider ones, declare `extern type Wide = \
         {name};`";
    instead_of_float() =
        "scale the number to an integer, such as cents, or wrap it in a type that is `Ord`, and \
         declare that as an `extern type`";
}
