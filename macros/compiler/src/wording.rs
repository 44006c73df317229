//! Pieces of messages: counts, near names and types.

use consfree_ir::{IdVec, SortId, Type, TypeId, Types};

/// One layer of a type that is to be shown.
pub enum Layer<T> {
    Name(String),
    List(T),
    Tuple(Vec<T>),
    Arrow(T, T),
}

/// "1 field" or "2 fields".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A question that offers the candidate nearest to `name`, if one is near enough to be a slip.
pub fn did_you_mean<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    const LONGEST_NAME: usize = 64;
    let letters = |name: &str| -> Vec<char> { name.to_lowercase().chars().collect() };
    let wanted = Some(letters(name)).filter(|wanted| wanted.len() <= LONGEST_NAME)?;
    let allowed = wanted.len().div_ceil(4).min(wanted.len() - 1);
    let (_, nearest) = candidates
        .filter(|other| *other != name && other.len().abs_diff(name.len()) <= allowed)
        .map(|other| (edit_distance(&wanted, &letters(other)), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}

/// A finished type in the language's syntax.
pub fn show_type(types: &Types, sort_names: &IdVec<SortId, String>, ty: TypeId) -> String {
    show_layers(ty, &|ty| match &types[ty] {
        &Type::List(item) => Layer::List(item),
        Type::Tuple(parts) => Layer::Tuple(parts.clone()),
        &Type::Arrow(from, to) => Layer::Arrow(from, to),
        Type::Bool => Layer::Name("bool".into()),
        Type::Char => Layer::Name("char".into()),
        Type::Int(int) => Layer::Name(int.name().into()),
        &Type::Sort(sort) => Layer::Name(sort_names[sort].clone()),
    })
}

/// The type that `view` unfolds from `root`, cut short if it is long.
pub fn show_layers<T: Copy>(root: T, view: &impl Fn(T) -> Layer<T>) -> String {
    let mut text = String::new();
    if write_layers(&mut text, root, view).is_none() {
        text.push_str("...");
    }
    text
}

fn write_layers<T: Copy>(out: &mut String, ty: T, view: &impl Fn(T) -> Layer<T>) -> Option<()> {
    const LONGEST_TYPE: usize = 160;
    if out.len() > LONGEST_TYPE {
        return None;
    }
    let mut between = |open: &str, ty: T, close: &str| {
        out.push_str(open);
        write_layers(out, ty, view).map(|()| out.push_str(close))
    };
    match view(ty) {
        Layer::Name(name) => out.push_str(&name),
        Layer::List(item) => between("[", item, "]")?,
        Layer::Tuple(parts) if parts.is_empty() => out.push_str("()"),
        Layer::Tuple(parts) => {
            for (index, &part) in parts.iter().enumerate() {
                between(if index == 0 { "(" } else { ", " }, part, "")?;
            }
            out.push_str(if parts.len() == 1 { ",)" } else { ")" });
        }
        Layer::Arrow(from, to) => {
            match view(from) {
                Layer::Arrow(..) => between("(", from, ")")?,
                _ => between("", from, "")?,
            }
            between(" -> ", to, "")?;
        }
    }
    Some(())
}

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut table = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                table[i][j] = i + j;
                continue;
            }
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            table[i][j] = changed.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                table[i][j] = table[i][j].min(table[i - 2][j - 2] + 1);
            }
        }
    }
    table[a.len()][b.len()]
}
