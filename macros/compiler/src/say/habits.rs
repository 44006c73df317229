//! What a Rust programmer writes out of habit.

messages! {
    instead_of_guard() =
        "move the later arms to a function `rest`, and write `match x {{ p => if c then a else \
         rest x, _ => rest x }}`";
    instead_of_guarded_clause() =
        "a clause has no guard: move the later clauses to a function `rest`, and write `f x = \
         match x {{ p => if c then a else rest x, _ => rest x }};`";
    numbered_field() = "a tuple has no numbered fields";
    match_the_tuple() = "a part of a tuple is taken by a pattern: `let (a, b) = pair in ...`";
    stray_doc_comment() = "a doc comment here documents nothing";
    plain_comment() = "write `//` for a plain comment";
    stray_quote() = "this `'` does not enclose one character";
    forms_of_quotes() = "a character is `'a'`, a text is `\"abc\"`, and a name has no `'`";
    no_str() = "there are no references";
    instead_of_str() = "a text is `[char]`, for which the Rust side can pass a `&str`";
    no_ampersand() = "there are no references and no bit operations";
    instead_of_ampersand() = "values are shared without `&`; a slice is `[T]`, and \"and\" is `&&`";
    no_at_pattern() = "there are no `@` patterns";
    instead_of_at_pattern() = "a body may repeat its pattern, as in `f (x :: xs) = x :: xs;`";
    no_two_dots() = "`..` is not a pattern or a range";
    instead_of_two_dots() = "the rest of a list is `x :: rest`, and a range is `low..=high` in a pattern, or `let k <- a..b in`";
    no_backslash() = "`\\` does not start a lambda";
    form_of_lambda() = "write `|x| body`";
    no_joining() = "lists cannot be joined: that would build data";
    instead_of_joining() = "return the rest of the input instead, or carry both lists in a tuple";
    rust_macro(word) = "a program cannot call the Rust macro `{word}!`";
    forms_with_bang() =
        "the forms with a `!` are `any!`, `all!`, `has!`, `min!`, `max!`, `count!`, `sum!`, `cost!` and `emit!`";
    instead_of_macros() =
        "a list is `[a, b]`, `matches!` is a `match`, and \"no result\" is `fail`";
    bracket_the_negation() = "a negated argument is `f (!(x))`";
    argument_needs_brackets(symbol) =
        "an argument that starts with `{symbol}` needs brackets around it";
    or_has_two_bars() = "\"or\" is `||`";
    stray_equals() = "`=` cannot stand in an expression";
    instead_of_equals() =
        "write `==` to compare; if a new clause has begun, a `;` is missing before it";
    stray_colon() = "`:` cannot stand in an expression";
    instead_of_colon() =
        "a list is `x :: xs`; if a signature has begun, a `;` is missing before it";
    instead_of_fn() = "write a signature and clauses: `pub f : bool -> bool;` and then `f x = !x;`";
    instead_of_enum() = "declare a sort: `data Tree = Leaf | Node Tree u8 Tree;`";
    instead_of_const() = "write a clause without patterns: `n = 7;`";
    instead_of_use() = "clauses are shared with `include \"path.cf\";`";
    instead_of_impl() = "put Rust items outside the macro";
    instead_of_include() = "a file is read by `include \"path.cf\";`";
    rust_item(word) = "`{word}` starts a Rust item, and this is not Rust";
    instead_of_any_method() =
        "write a function with clauses and apply it, as in `f x`, or call Rust's by declaring \
         `extern fn f : T -> bool = path::T::method;`";
    instead_of_len() = "the number of items is `length xs`, or with a condition `count!(x <- xs, x > 3)`";
    no_power(symbol) = "there is no operator `{symbol}`";
    instead_of_power() = "multiply, or write the recurrence: `power b 0 = 1; power b n = b * power b (n - 1);`";
    instead_of_is_empty() = "compare the list with `[]`, or match it";
    instead_of_unwrap() =
        "`has!(e)` tells whether `e` has a result: `if has!(e) then e else default`";
    instead_of_character_class() =
        "a class of characters is a range pattern: `letter ('a'..='z' | 'A'..='Z') = true; letter \
         _ = false;`";
    instead_of_contains() = "the prelude has `member x xs`";
    instead_of_get() =
        "the prelude has `lookup key pairs`, and `let p <- xs in ...` draws what matches";
    instead_of_first() = "the prelude has `head xs` and `tail xs`";
    instead_of_starts_with() = "the prelude's `strip prefix xs` gives what follows the prefix";
    instead_of_iterators() =
        "the prelude has `any P xs` and `all P xs`, and `let x <- xs in ...` draws each item";
    no_rust_types() = "a program has no `Option` and no `Result`";
    missing_result() =
        "for a result that may be missing, give the value itself or `fail`, and ask with \
         `has!(e)`";
    missing_data() =
        "data that may be missing is a list, for which Rust can give an `Option`: `None` is `[]`, \
         and `Some(x)` is `[x]`";
}
