//! Programs that must not compile, with their exact messages.
//!
//! `cases/` has one refusal a file, and `messages/` has every message, by topic. A comment
//! `//~ kind` marks each line that must have an error of that kind; no other line may have any.
//! After changing a message, run `TRYBUILD=overwrite cargo test -p consfree-ui-tests` and read the
//! difference. `tests/unrecorded.rs` fails for a message that no record shows.
