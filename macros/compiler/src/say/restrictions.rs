//! Cons-freeness, the measures, and where tests, costs and outputs may stand.

messages! {
    builds_data(source, built) = "`{source}` builds a new {built}";
    why_no_building() =
        "a program may only take its input apart, or name constant data: that is what bounds its \
         calls, so that every query ends";
    twin_is_retyped() = "its type is another";
    twin_is_rebound() = "a variable has been bound anew";
    twin_pattern(line, reason) = "it is spelled like the pattern on {line}, but {reason}";
    match_the_wrapper(constructor, field) =
        "pass `{field}` alone; to find data that equals this, match it with a pin: `{constructor} ^{field}`";
    return_the_field() = "return the field itself, and `fail` where there is none";
    return_a_suffix() = "return a suffix of the input, as a parser returns what it has not read";
    repeat_the_pattern() = "or repeat the matched pattern exactly, as in `f (x :: xs) = x :: xs;`";
    use_a_tuple() = "or use a tuple, which is free: `(x, xs)`";
    use_a_function_as_set() = "or hold a set as a function: `add x Set y = x == y || Set y;`";
    use_outputs() = "or put out each item with `emit!(x, ...)`, and read them with `witness`";
    how_order_grows() = "data has order 0, and a function has a higher order than its arguments";
    lower_the_arrow_depth() =
        "a function of a tuple has fewer arrows than one of its parts in turn";
    what_is_unitary() = "a unitary variable holds data, or a function from one argument to data";
    use_or() = "to try one test and then another, write `a || b`";
    use_an_accumulator() = "carry the work so far in an argument, so that the call comes last";
    uses_draw(owner) = "{owner} draws with `<-`, which counts as a `choose`";
    uses_test(owner, word) = "{owner} uses `{word}!`, which counts as a `choose`";
    uses_choose(owner) = "{owner} uses `choose`";
    generated_is_not_tail_recursive(owner) = "{owner} is not tail recursive";
    call_is_not_last(call) = "the recursive call `{call}` is not in tail position";
    call_is_not_full(call, given, arity) =
        "`{call}` is recursive and has {given}, but a tail call has {arity}";
    expansion_of(declaration) = "the expansion of `{declaration}`";
    generated_variable(owner) = "a variable in {owner}";
    copied_variable(name, function) = "the variable `{name}` of `{function}`";
    written_variable(name) = "the variable `{name}`";
    of_order(value) = "of order {value}";
    of_arrow_depth(value) = "of arrow depth {value}";
    not_unitary() = "which is not unitary";
    variable_has_type(subject, ty, property) = "{subject} has the type `{ty}`, {property}";
    test_under_allow_cons() = "a program with `allow_cons` cannot have a test";
    test_needs_all_results() =
        "a test needs all the results of its operand, and such a program may never end";
    test_takes_function(name, ty) =
        "a test takes only data from outside, but `{name}` has the type `{ty}`";
    why_tests_take_data() = "that keeps the number of tests in a run polynomial";
    move_test_or_function() =
        "move the test into the function, as in `|y| has!(...)`, or pass the data that the function \
         is made from and make it inside the test";
    table_reaches_effect(word) = "a closure that may become a table can reach this `{word}!`";
    closure_has_type(line, closure, ty) = "on {line}, {closure} has the type `{ty}`";
    tables_keep_results() =
        "closures of that type can nest, or belong to some that can, so `decide` keeps only their \
         results";
    pay_outside_closure() = "pay or put out where the closure is applied, and not inside it";
    body_too_deep() = "this body is nested too deeply";
    levels_of_body() = "each operator and call is a level";
    move_into_function() = "move a part into a function";
    too_many_captures(what) = "this {what} uses too many outer variables";
    gather_in_tuple() = "gather some in a tuple";
    pattern_too_deep() = "this pattern is nested too deeply";
    cannot_read(path, reason) = "cannot read {path}: {reason}";
    no_class_under_allow_cons() = "a program with `allow_cons` has no class";
    classes_need_no_building() = "every proof of a class rests on the program building no data";
}
