//! Arithmetic, `nat`, the aggregates, and the rules that keep computed numbers few.

messages! {
    total_needs_binder(name) = "`{name}!` needs a binder, which says what it goes over";
    why_binders() = "the results of an expression are a set, in which equal numbers would count once";
    binders_come_first() = "only one expression may follow the binders";
    join_conditions() = "to leave some items out, write one condition with `&&`, or `if .. then .. else 0`";
    sum_needs_term() = "`sum!` needs a number to add up, after its binders";
    form_of_count() = "write `count!(x <- xs)`, `count!(x <- xs, x > 3)` or `count!(_ = f y)`";
    form_of_sum() = "write `sum!(x <- xs, x)`, or `sum!(x = f y, x)` for each different result";
    builtin_arity(name, wanted, given) = "`{name}` takes {wanted}, but has {given}";
    call_the_builtin(name, parameters) = "write `{name} {parameters}`, in a lambda if a function is needed";

    operand_is_no_integer(operand, ty) = "`{operand}` has to be an integer, but has type `{ty}`";
    calls_bind_tighter() = "a call binds more tightly than an operator, so write `f (n - 1)` and `f (-1)`";
    lists_are_not_added() = "a program builds no list; `length xs` is the number of its items";
    truth_as_number(truth) = "to count it, write `if {truth} then 1 else 0`";
    difference_is_no_nat(whole, left, ty) = "`{whole}` is no `nat`, since `{left}` has type `{ty}`";
    why_nats_are_bounded() = "a `nat` never grows past a bound, which is what ends a recursion on it";
    bound_with_upto(value) = "with a bound `most` that is a `nat`, write `upto most ({value})`";
    declare_a_nat() = "a number to recur on is declared as `nat`, which Rust sees as `u32`";
    convert_to_int(value) = "write `int {value}`";
    int_or_nat(ty) =
        "arithmetic gives an `int`, so declare `int` in place of `{ty}`; or `nat`, for an argument that counts down";

    computed_argument(argument, function) =
        "`{argument}` is a computed number, and an argument of the recursion of `{function}`";
    leads_back(callee, caller) = "`{callee}` leads back to `{caller}`";
    why_arguments_are_bounded() =
        "each call could get a new number, so nothing bounds the calls; only an unchanged `int` may be passed on";
    recur_on_a_nat(argument) = "to count down, declare the argument as `nat`: `{argument}` then stays one";
    count_up_to_a_bound(argument) =
        "to count up, declare the argument as `nat`, pass a bound `most` too, and write `upto most ({argument})`";
    add_to_the_result(step, function) =
        "for an accumulator, drop the argument and add to the result of the call: `{step} + {function} ..`";
    pay_for_the_step(step, function) =
        "for the length of a path, drop the argument, write `cost!({step}, {function} ..)`, and ask for `cheapest`";
    work_on_the_result() = "drop the argument, and compute with the result of the call";
    bound_the_argument(argument) = "or declare it as `nat`, and bound it: `upto most ({argument})`";

    recursion_chooses(function, choice) = "`{function}` is recursive and gives an `int`, but `{choice}` can choose";
    recurs_at(call, place) = "it recurs at `{call}` {place}";
    why_results_are_bounded() = "each level could multiply the different results, so nothing bounds their number";
    aggregate_the_choice() = "put the choice inside `max!(..)` or `min!(..)`, or make it a binder of `sum!` or `count!`";
    take_the_better() = "for the better of two numbers, write `max a b` or `min a b`";
    pay_for_shortest_paths() =
        "for shortest paths, which may have cycles, give the place as the result, pay each step with `cost!`, and ask for `cheapest`";
    draw_the_ints() = "draw from the list instead: `let x <- xs in`";

    closure_holds_int(closure, held) = "the function value `{closure}` holds `{held}`, which is a computed number";
    closure_passes_int(closure, ty) = "the function value `{closure}` has type `{ty}`, and so takes or gives an `int`";
    why_closures_hold_no_int() = "through a function value, a computed number could reach a recursion unseen";
    compute_inside_closure() = "do the arithmetic inside the lambda, on values that are not computed";
    binders_for_closures() =
        "use a draw in a test or an aggregate, as in `all!(let x <- xs in x > limit)` or `sum!(x <- xs, f x)`";

    term_chooses(choice) = "`{choice}` can have several results, where a total needs one";
    why_terms_do_not_choose() = "only a binder says whether equal numbers count once or twice";
    choose_in_a_binder(choice) = "name its results in a binder before it: `x = {choice}`";
    draw_in_a_binder() = "write the draw as one more binder: `p <- xs`, without `let` and `in`";
}
