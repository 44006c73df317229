//! What Rust cannot take.

messages! {
    name_not_allowed(what, name) = "{what} cannot be called `{name}`";
    rust_allows_no_such_name() = "Rust will see this name, and allows no item to have it";
    levels_of_cycle() =
        "each sort of a cycle adds two levels, and one for each list or tuple on its way to the \
         next";
    recursion_too_deep(name, levels) = "the recursion of `{name}` is {levels} levels deep";
    length_of_cycle(sorts) = "its cycle has {sorts}";
    merge_sorts() = "merge some of the sorts into one";
    sort_named_as_inputs(name) = "a sort cannot be called `{name}` in a program with inputs";
    structs_for_inputs() = "the module has the structs `Inputs` and `Loaded`";
    constructor_too_wide() = "this constructor holds too many scalars";
    fields_held_in_place() =
        "a field that is not recursive is held in place, with all of its own fields";
    entry_named_program() = "an entry cannot be called `PROGRAM`";
    static_named_program() = "the module has a static of that name";
    names_of_expansion() = "the expansion keeps `__consfree...` and `__Consfree...` for itself";
    rust_tuple_too_long(place) = "a tuple in {place} has too many parts";
    where_traits_end() = "Rust's standard traits end there";
    nest_the_tuple() = "nest the tuple, or declare a sort";
    rust_type_too_deep(place) = "the type of {place} is nested too deeply";
    levels_of_type() = "each list, tuple and sort is a level, down through the fields of the sorts";
    rust_recursion_too_deep(place) = "the type of {place} is nested too deeply around a recursion";
    entry_has_function(ty) = "an entry takes and gives data, but `{ty}` has a function in it";
    first_clause_is_entry() = "nothing is marked `pub`, so the first clause names the entry";
    mark_the_entry() = "mark the entry on its signature: `pub f : [bool] -> bool;`";
}
