//! Classes, degrees and folds.

messages! {
    holds_at_order(property, order) = "it is {property} at data order {order}";
    holds_only_data() = "it builds no data, and no variable holds a function";
    no_closure_nests() = "no closure can hold another of its own type";
    has_arrow_depth(depth) = "its arrow depth is {depth}";
    has_rank(rank) = "it is primitive recursive at rank {rank}";
    fact_on_line(line, fact) = "on {line}, {fact}";
    class_not_proved(wanted, proved) =
        "the program is not proved to be in {wanted}, only in {proved}";
    class_because(proved, reason) = "it is in {proved} because {reason}";
    class_needs(wanted, condition) = "{wanted} needs {condition}";
    lower_rank() = "folds of a lower rank";
    deterministic_loops() = "tail recursion without `choose`, at data order 0";
    loops() = "tail recursion at data order 0";
    flat_closures() = "closures that cannot nest; carry a suffix or a tuple in their place";
    cheaper_choice() =
        "no `choose` at this data order, or unitary variables, or a lower arrow depth";
    deterministic_loops_at_order() = "tail recursion without `choose` at this data order";
    lower_order() = "a lower data order";
    generated_closure(owner) = "a closure in {owner}";
    lambda_closure(lambda) = "the closure `{lambda}`";
    partial_closure(function, arguments) = "the closure of `{function}` with {arguments}";
    closure_nests(closure, ty) = "{closure} has the type `{ty}` and can hold another of that type";
    no_degree(headline) = "{headline}: it has no degree";
    degree_needs_flat_closures() =
        "a degree needs closures that cannot nest; carry a suffix or a tuple in their place";
    degree_too_high(headline, worst) = "{headline}, only {worst}";
    degree_of_entry(entry, degree, reason) = "the entry `{entry}` takes {degree} steps: {reason}";
    no_degree_under_allow_cons() = "a program with `allow_cons` has no degree";
    degree_bounds_decide() =
        "a degree bounds the steps of `decide`, which runs only programs that build no data";
    merge_folds() = "make them one fold whose result is a tuple, with a part for each";
    give_exact_arity() = "give the call just that many, and name its result with `let`";
    recur_on_tail() = "match a list as `x :: xs`, and recur on `xs`";
    keep_arguments() =
        "work on the result of the call, or let the fold give a function that takes what changes";
    fold_one_list() = "fold over one list, and call a second fold for the other";
    fold_without_choice() = "to try one thing and then another, write `a || b`";
    fold_result(name, ty, order) = "the fold `{name}` gives a `{ty}`, of order {order}";
    breaks_attribute(spelling, line) = "that breaks `{spelling}` on {line}";
    generated_is_no_fold(owner) = "{owner} recurs, and is no fold";
    mutually_recursive(caller, name) = "`{caller}` and `{name}` are mutually recursive";
    arity_differs(given, name, arity) = "it has {given}, and `{name}` has arity {arity}";
    no_tail_argument() = "no argument is the tail of the list in its place";
    argument_changes(position, argument) = "it changes argument {position}, to `{argument}`";
    walks_another_list(own, earlier) =
        "it walks argument {own}, and an earlier call argument {earlier}";
    no_fold(call, why) = "`{call}` is no fold: {why}";
    steps_not_proved(wanted) = "the program is not proved to take {wanted} steps";
    advice_of_analysis(advice) = "{advice}";
}
