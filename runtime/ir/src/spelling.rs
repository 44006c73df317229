//! How types are written, and which names are near each other.

use crate::{SortId, Type, TypeId, Types};

/// One layer of a type that is to be shown.
#[derive(Debug)]
pub enum Layer<T> {
    /// A type without parts.
    Name(String),
    /// `[T]`.
    List(T),
    /// A tuple of any length.
    Tuple(Vec<T>),
    /// `A -> B`.
    Arrow(T, T),
}

impl Types {
    /// `ty` as a signature spells it.
    pub fn show<'a>(&self, ty: TypeId, sort_name: &dyn Fn(SortId) -> &'a str) -> String {
        show_layers(ty, usize::MAX, &|ty| self.layer(ty, sort_name))
    }

    /// The outermost layer of `ty`.
    pub fn layer<'a>(&self, ty: TypeId, sort_name: &dyn Fn(SortId) -> &'a str) -> Layer<TypeId> {
        match &self[ty] {
            Type::Bool => Layer::Name("bool".into()),
            Type::Char => Layer::Name("char".into()),
            Type::Int(int) => Layer::Name(int.name().into()),
            &(Type::Sort(sort) | Type::Extern(sort)) => Layer::Name(sort_name(sort).into()),
            &Type::List(item) => Layer::List(item),
            Type::Tuple(parts) => Layer::Tuple(parts.clone()),
            &Type::Arrow(from, to) => Layer::Arrow(from, to),
        }
    }
}

/// The type that `view` unfolds from `root`, which ends in `...` once it is past `longest` bytes.
pub fn show_layers<T: Copy>(root: T, longest: usize, view: &dyn Fn(T) -> Layer<T>) -> String {
    let mut printer = Printer { text: String::new(), longest, view };
    if printer.between("", root, "").is_none() {
        printer.text.push_str("...");
    }
    printer.text
}

struct Printer<'a, T> {
    text: String,
    longest: usize,
    view: &'a dyn Fn(T) -> Layer<T>,
}

impl<T: Copy> Printer<'_, T> {
    fn between(&mut self, open: &str, ty: T, close: &str) -> Option<()> {
        self.text.push_str(open);
        if self.text.len() > self.longest {
            return None;
        }
        match (self.view)(ty) {
            Layer::Name(name) => self.text.push_str(&name),
            Layer::List(item) => self.between("[", item, "]")?,
            Layer::Tuple(parts) if parts.is_empty() => self.text.push_str("()"),
            Layer::Tuple(parts) => {
                for (index, &part) in parts.iter().enumerate() {
                    self.between(if index == 0 { "(" } else { ", " }, part, "")?;
                }
                self.text.push_str(if parts.len() == 1 { ",)" } else { ")" });
            }
            Layer::Arrow(from, to) => {
                match (self.view)(from) {
                    Layer::Arrow(..) => self.between("(", from, ")")?,
                    _ => self.between("", from, "")?,
                }
                self.between(" -> ", to, "")?;
            }
        }
        self.text.push_str(close);
        Some(())
    }
}

/// The candidate nearest to `name`, if one is near enough for `name` to be a slip.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance takes quadratic time.
    const LONGEST_NAME: usize = 64;
    let wanted = name.to_lowercase();
    let letters = Some(wanted.chars().count()).filter(|&letters| letters <= LONGEST_NAME)?;
    let allowed = letters.div_ceil(4).min(letters.checked_sub(1)?);
    let length = name.chars().count();
    let (_, nearest) = candidates
        .into_iter()
        .filter(|other| *other != name && other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min()?;
    Some(nearest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_offered() {
        let offered = |name| nearest(name, ["member", "größe", "x"]);
        assert_eq!(
            ["mebmer", "Member", "grße"].map(offered),
            ["member", "member", "größe"].map(Some)
        );
        assert_eq!(["member", "y", "", "remembered"].map(offered), [None; 4]);
    }

    #[test]
    fn an_arrow_has_brackets_only_on_the_left() {
        let mut types = Types::default();
        let single = types.intern(Type::Tuple(vec![Types::BOOL]));
        let test = types.intern(Type::Arrow(single, Types::BOOL));
        let twice = types.intern(Type::Arrow(test, test));
        assert_eq!(types.show(twice, &|_| ""), "((bool,) -> bool) -> (bool,) -> bool");
    }
}
