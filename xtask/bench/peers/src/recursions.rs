//! Naive recursions that need a memo, each with three peers.

#[allow(clippy::just_underscores_and_digits, reason = "Ascent's expansion has such names")]
pub mod datalog;
pub mod dense;
pub mod hashed;
pub mod inputs;

use inputs::Graph;

fn mask(members: &[u32]) -> u32 {
    members.iter().fold(0, |mask, member| mask | 1 << member)
}

fn masks(graph: &Graph) -> Vec<u32> {
    graph.iter().map(|row| mask(row)).collect()
}

fn bits(mut set: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(member)
    })
}

/// The union of `rows[i]` over the members `i` of `set`.
fn image(rows: &[u32], set: u32) -> u32 {
    bits(set).fold(0, |union, member| union | rows[member as usize])
}
