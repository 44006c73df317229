//! Tokens and grammar.

messages! {
    known_classes() =
        "the classes are L, NL, P, PSPACE, EXP, EXPSPACE, EXPTIME(k), EXPSPACE(k) and ELEMENTARY";
    attribute_of_program() = "this attribute is about a whole program";
    move_the_attribute(attribute) = "put it on the `mod`, or write `#![{attribute}]`";
    cfg_on_item() = "`cfg` cannot leave out a part of a program";
    cfg_on_modules() =
        "put it on the `mod`: write one `mod` for each case, and `include` what they share";
    attribute_on_item() = "only a doc comment can stand here";
    attributes_passed_on() =
        "other attributes are passed on to Rust, from a sort, constructor, alias or entry that is \
         written in the macro";
    unknown_attribute(other) = "unknown attribute `{other}`";
    known_attributes(names) = "a text takes the attributes {names}";
    unknown_class(name) = "unknown class `{name}`";
    form_of_counter() = "a counter is `poly(a, b)`, `exp(c)`, `psi(c)` or the name of a counter";
    form_of_transition() =
        "a transition is `state read => write move next;`, as in `start _ => _ R seek;`";
    form_of_machine() = "a machine is `machine name clock poly(1, 1) {{ transitions }}`";
    unknown_kind_of_counter(name) = "unknown kind of counter `{name}`";
    size_of_poly() = "`poly(a, b)` has a(n+1)^b numbers";
    poly_too_large(what) = "the {what} of `poly` is too large";
    poly_is_zero(what) = "the {what} of `poly` must be at least 1";
    reserved_word(word) = "`{word}` is a reserved word";
    literal_too_long() = "this literal has too many items";
    tuple_too_long() = "this tuple has too many parts";
    expected_after(what, last) = "expected {what} after `{last}`";
    expected_but_found(what, found) = "expected {what}, found `{found}`";
    expressions_too_deep() = "expressions are nested too deeply";
    flatten_the_nesting() = "move a part into a function, or use `match` for `else if`";
    split_the_comparison() = "write `a < b && b < c`, or put brackets around one comparison";
    chained_comparison() = "comparisons cannot be chained";
    form_of_conditional() = "a conditional is `if a then b else c`";
    no_if_let() = "for `if let`, write `match a {{ pattern => b, _ => c }}`";
    form_of_binding() = "a binding is `let pattern = value in body`, and a draw has `<-` for `=`";
    lambda_too_long() = "this lambda has too many patterns";
    bars_are_or() = "`||` is \"or\"";
    separate_the_bars() = "write `|x| |y| body` or `|x, y| body`";
    guard_on_arm() = "an arm has no guard";
    comma_between_arms() = "a `,` is missing between this arm and the one before";
    operands_of_choose() = "the operands of `choose` are names, literals or in brackets";
    form_of_cost() = "`cost!(weight, e)` pays the weight, and has the results of `e`";
    form_of_emit() = "`emit!(x, e)` puts out `x`, and has the results of `e`";
    form_of_test() = "a test looks at the results of one expression, such as `choose a b`";
    wrong_operand_count(word, operands) = "`{word}!` takes {operands}";
    no_blocks() = "there are no blocks: group with `( )`, and bind with `let ... in`";
    lambda_needs_pattern() = "a lambda takes at least one pattern: `|x| body`";
    wildcard_is_no_value() = "`_` is a pattern, and names no value";
    attribute_without_item() = "no item follows this doc comment or attribute";
    restricted_item() = "an item is `pub` or private";
    restrict_the_module() = "restrict the `mod` instead";
    missing_semicolon(last) = "a `;` is missing after `{last}`";
    line_ends_mean_nothing() = "line ends mean nothing, so every item and transition ends with `;`";
    pub_on_signature() = "an entry is marked on its signature: `pub f : [bool] -> bool;`";
    misplaced_pub() = "`pub` cannot stand here";
    raw_keyword(keyword) = "a clause for a function of this name starts with `r#{keyword}`";
    takes_no_parameters(what) = "{what} takes no parameters";
    keyword_declares(keyword, what) = "`{keyword}` at the start of an item declares {what}";
    too_many_fields() = "this constructor has too many fields";
    too_many_parameters() = "this function has too many parameters";
    form_of_generic() =
        "parameters have no bounds, and stand only in a signature: `f<T> : T -> T;`";
    clause_too_long() = "this clause has too many patterns";
    one_colon() = "a signature has one colon: `f : A -> B;`";
    constructor_or_list() =
        "a constructor is named without its sort, and a list pattern has brackets";
    bracket_the_pattern() = "put brackets around the pattern: `f (x :: xs) (-7) = ...`";
    bracket_the_alternatives() =
        "alternatives go in brackets, `f (1 | 2) = ...`, and a clause has no guard";
    program_is_module() = "a program is a module: write `consfree! {{ mod name {{ ... }} }}`";
    include_a_file() = "to keep a program in a file, write `mod name {{ include \"path.cf\"; }}`";
    compare_in_place_of_pin() = "bind a new variable, and compare the two with `==`";
    misplaced_pin() = "a pin stands only in the pattern of a `let`";
    name_before_pinning() =
        "to pin any other value, put it in brackets: `let (^(f x), w) <- ...`";
    types_in_signatures() =
        "types go in a signature, `f : A -> B;`, and a list pattern is `x :: xs`";
    annotated_pattern() = "a pattern takes no `:`";
    form_of_list_type() = "a list of any length is `[T]`";
    forms_of_types() = "a list is `[T]`, a sort needs no `Box`, and a function is `A -> B`";
    type_with_parameters() = "types take no parameters";
    signature_then_clause() = "a signature and a clause are two items: `n : u8; n = 7;`";
    bars_between_constructors() = "constructors are separated by `|`";
    file_too_long(limit) = "it has too many bytes: the limit is {limit}";
    invalid_text(line) = "line {line} is not valid text; save the file as UTF-8";
    number_past_64_bits() = "this number does not fit in 64 bits";
    malformed_literal() = "this literal is not spelled as Rust spells one";
    no_floats() = "there are no floating-point numbers";
    no_c_strings() = "there are no C strings: write `\"text\"` or `b\"bytes\"`";
    unknown_suffix() = "only an integer takes a suffix, which names a type of up to 64 bits";
    too_many_tokens() = "the program has too many tokens";
    text_too_long() = "the text has too many bytes";
    unclosed_bracket(bracket) = "this `{bracket}` is never closed";
    malformed_identifier() = "this is not an identifier";
    unclosed_string() = "this string is never closed";
    unclosed_comment() = "this comment is never closed";
    unopened_bracket(close) = "this `{close}` closes nothing";
    mismatched_bracket(close, opener, line) =
        "this `{close}` does not match the `{opener}` on {line}";
    brackets_too_deep() = "brackets are nested too deeply";
    stray_character(character, code) = "the character {character} (U+{code}) has no meaning here";
    empty_program() = "the program is empty";
    write_a_clause() = "write a clause, such as `f x = !x;`";
}
