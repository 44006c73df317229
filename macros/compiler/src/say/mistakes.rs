//! What the language allows, but is unlikely to be meant.

messages! {
    binds_anew(name) = "this `{name}` is a new variable, so it matches every value";
    hides_a_variable(name, line) = "it hides the `{name}` on {line}, and is not compared with it";
    hides_an_input(name) = "it hides the input `{name}`, and is not compared with it";
    pin_the_variable(name) = "to match only that value, pin it: `^{name}`";
    rename_the_variable() = "if any value will do, give this one another name";

    matches_everything(name) = "`{name}` is a new variable that is never used, so it matches every value";
    write_the_constructor(name) = "to match the constructor, write `{name}`";
    constructors_are(sort, names) = "`{sort}` has no such constructor; it has {names}";
    pin_the_constant(name) =
        "to match the value of the function `{name}`, pin it: `^({name})`";
    quote_the_text(name) = "to match that text, write `\"{name}\"`; to match a variable, pin it with `^`";
    instead_of_none() = "an `Option` is read as a list, so `None` is `[]`";
    no_rust_constants() = "a program sees no Rust constants; write the value itself";
    write_a_wildcard(name) = "if any value will do, write `_` or `_{name}`";
    so_never_reached(what, line) = "so the {what} on {line} is never reached";

    never_reached(what, head) = "the {what} `{head}` is never reached";
    first_match_wins(what, line) =
        "the {what} on {line} matches first, and only that one is tried, even if it has no result";
    earlier_rows_match(what) = "whatever it matches, some earlier {what} matches first";
    join_with_choose(what, joined) = "for the results of both, write one {what}: `{joined}`";
    put_it_first(what, line) = "put it before the {what} on {line}";
    move_or_remove(what) = "move the {what} up, or remove it";
    variable_for_constructor(variable, constructor) =
        "`{variable}` is a variable there, and matches every value; the constructor is `{constructor}`";

    stray_clause(name, other) = "`{name}` is a function of its own that nothing uses, so `{other}` lacks this clause";
    respell_the_clause(other) = "if it is a clause of `{other}`, spell it so";
    sign_the_function(name) = "if `{name}` is meant, give it a signature";

    negated_choice(whole, operand) =
        "`{whole}` is `true` if one result of `{operand}` is `false`, even if another is `true`";
    negate_a_test(operand) = "to say that no result is `true`, write `!any!({operand})`";
    negate_each_result(operand) = "to negate each result, write `({operand}) == false`";
    unequal_choice(whole) = "`{whole}` is `true` if one result differs, even if another is equal";
    test_for_equality(left, right) = "to say that none is equal, write `!any!({left} == {right})`";
    compare_each_result(left, right) = "to compare each result, write `({left} == {right}) == false`";
    else_for_each(condition) =
        "the `else` is taken if one result of `{condition}` is `false`, and not if it has no result";
    branch_on_a_test(condition) = "to ask whether some result is `true`, write `if any!({condition})`";
    branch_on_each(condition) =
        "to branch on each result, write `match {condition} {{ true => .., false => .. }}`";
    or_is_never_asked(operand) = "what follows `||` is never asked where `{operand}` has no result";
    or_after_a_test(operand) = "to read no result as `false`, write `any!({operand}) || ..`";
    or_by_choose(operand) = "for the results of both sides, write `choose {operand} (..)`";
    negates_each_of(reader, value) =
        "`{reader}` negates each result of `{value}` on its own, so it can be `true` and `false` at once";
    branches_on_each_of(reader, value) =
        "`{reader}` branches on each result of `{value}` on its own, and stops if there is none";
    read_at(reading, place) = "it is read by `{reading}` {place}";
    test_the_value(test, line) = "to ask whether some result is `true`, write `{test}` on {line}";
    pass_a_test(test) = "to ask whether some result is `true`, pass `{test}`";
    match_each_result() = "if each result is meant, read it with `== false` or `match`";
    draws_at(value, place) = "`{value}` draws {place}: it has a result for each item that matches, or none";
    chooses_at(value, place) = "`{value}` chooses {place}, so it can have several results";
}
