//! Types.

messages! {
    copies_too_large() = "the copies of generic functions up to here are too large";
    size_of_copies() = "each byte of a copy counts, and so does each part of the type at a use";
    extremes_need_data() = "`min!`, `max!` and the `=` of a binder compare data";
    types_of_weights() = "a cost never falls, so a weight is unsigned; or write `int w`, which is checked when it runs";
    weight_is_unsigned() = "a weight is an unsigned integer or an `int`";
    put_out_data() = "put out what the function is made from, or one of its results";
    output_is_data() = "an output is data";
    compare_results() = "functions cannot be compared: apply them, and compare the results";
    pin_is_data() = "a pin compares data";
    operand_has_type(rule, source, ty) = "{rule}, but `{source}` has the type `{ty}`";
    number_too_large(value, name) = "{value} does not fit in `{name}`";
    default_integer() = "a number that nothing constrains is an `i32`; add a suffix, as in `7u64`";
    range_of_integer(name, least, greatest) = "`{name}` goes from {least} to {greatest}";
    number_too_wide(value, name) = "{value} does not fit in `{name}` on a 32-bit target";
    use_fixed_width() = "use `u64` or `i64`";
    list_of_functions(ty) = "a list holds data, but this one has the type `{ty}`";
    cannot_compare(symbol, left, ty) =
        "`{symbol}` compares data, but `{left}` has the type `{ty}`";
    draw_needs_list() =
        "`<-` draws the items of a list; `let p = e in ...` takes each result of `e`";
    draw_from_list(list) =
        "`=` matches the whole list; to match each of its items, write `<- {list}`";
    takes_one_tuple() = "this function takes one tuple, as in `f (a, b)`";
    arguments_without_commas(function) =
        "arguments follow a function without brackets or commas: `{function} a b`, not \
         `{function}(a, b)`";
    mismatch(expected, source, found) =
        "expected `{expected}`, but `{source}` has the type `{found}`";
    infinite_type(source) = "the type of `{source}` would have to contain itself";
    type_inside_itself(expected, found) =
        "`{expected}` is expected and `{found}` is found, but one is a part of the other";
    only_sorts_recur() = "only a sort, declared with `data`, can be recursive";
    one_output_type() = "all outputs of a program have one type";
    put_out_tuples() =
        "put out tuples, whose first part is a constructor that tells the cases apart";
    tuple_for_arguments(head) = "`{head}` takes its arguments one by one, but this is one tuple";
    type_of_head(head, ty) = "the type of `{head}` is `{ty}`";
    bracket_the_operands() =
        "an operand of `choose` that is a call has brackets: `choose (f a) (g b)`";
    not_a_function(head, given) = "`{head}` is not a function, but is given {given}";
    too_many_arguments(head, taken, given) = "`{head}` takes {taken}, but is given {given}";
    its_type(ty) = "its type is `{ty}`";
    no_indexing() = "there is no indexing: take a list apart with the pattern `x :: xs`";
    no_empty_brackets() = "a function without patterns is called by its name alone";
    look_for_missing_marks() =
        "look for a missing comma or `;`, or for missing brackets as in `f (g x)`";
    type_comes_from(ty, role, source, place) = "`{ty}` comes from {role} `{source}` {place}";
    lacks_an_argument() =
        "this function lacks an argument: look for `f(a, b)` in place of `f a b`, or `f g x` in \
         place of `f (g x)`";
    function_wanted() = "a function is wanted here: is a pattern missing, or an argument too many?";
    char_or_text() = "`'a'` is a character, and `\"a\"` is a list of them";
    byte_literals() = "bytes are written `b'a'` and `b\"text\"`";
    no_conversion() = "there is no conversion between integer types";
    declarations_too_large() = "the declarations up to here have too many types in them";
    too_many_patterns(patterns, name, arguments) =
        "this clause has {patterns}, but `{name}` takes {arguments}";
    its_signature(line, ty) = "its signature on {line} is `{ty}`";
    parameter_is_function(name, arguments) =
        "a type parameter stands for data, but this uses `{name}` with {arguments}";
    write_the_arrow() = "write the arrow in the signature, as in `twice<T> : (T -> T) -> T -> T;`";
    type_too_large(parts, depth) =
        "the type here is too large: the limit is {parts} parts, {depth} deep";
    sort_is_one_part() = "a sort is one part however much it holds, so declare one with `data`";
    argument_of(position, head, ty) = "this is argument {position} of `{head}`, whose type is `{ty}`";
    at_every_use(argument) =
        "{argument} at every use: only a signature such as `f<T> : T -> T;` makes a function generic";
    throughout_recursion(argument) =
        "{argument} throughout its own recursion, where its parameters cannot change";
}
