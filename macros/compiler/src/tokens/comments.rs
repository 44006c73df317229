//! The text of doc comments.

/// The text of a `/** ... */`, without the star that starts each of its lines, if each has one.
/// rustdoc removes those only from a comment that no macro has handled.
pub fn without_stars(text: &str) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default();
    let bare = lines.map(|line| match line.trim_start() {
        "" => Some(""),
        // `**Bold**` and `*stressed*` keep their stars.
        starred => {
            starred.strip_prefix('*').filter(|rest| !rest.starts_with(|c: char| !c.is_whitespace()))
        }
    });
    match [Some(first)].into_iter().chain(bare).collect::<Option<Vec<_>>>() {
        Some(lines) => lines.join("\n"),
        None => text.into(),
    }
}
