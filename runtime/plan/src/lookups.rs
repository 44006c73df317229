//! The index key of a pattern: the words that its pins and literals fix.
//!
//! In `let (^v, 3, w) <- edges`, the key is the first two columns, with the values `v` and 3.

use crate::searches::search_of;
use crate::{Field, KeyId, KeyPart, KeyShape, Layout, encode_scalar};
use consfree_ir::{ExprKind, FunctionId, IdVec, Pattern, Program, TypeId, VariableId};

/// A pattern for the items of a list, as an index sees it.
pub(crate) struct Lookup {
    pub shape: KeyShape,
    /// Where the words of the key come from, in order.
    pub key: Vec<Fixed>,
}

#[derive(Clone, Copy)]
pub(crate) enum Fixed {
    Word(u32),
    /// The words of a pinned variable of this type.
    Pin(VariableId, TypeId),
}

/// Every way in which the draws and the searches of `program` look items up, and how many of them
/// an entry can reach. Those come first.
pub(crate) fn key_shapes(program: &Program, layout: &Layout) -> (IdVec<KeyId, KeyShape>, usize) {
    let (is_reached, mut shapes) = (program.reached(), Vec::new());
    let [reached, _] = [true, false].map(|wanted| {
        for id in program.functions.ids().filter(|&id| is_reached[id] == wanted) {
            let function = &program.functions[id];
            let bodies = function.clauses.iter().flat_map(|clause| clause.body.descendants());
            let draws = bodies.filter_map(|expr| {
                let ExprKind::Draw(list, arm) = &expr.kind else { return None };
                Lookup::of(program, layout, list.ty, &arm.pattern)
            });
            let search = search_of(program, id).and_then(|search| {
                let (arguments, _) = program.types.split(function.ty, function.arity);
                Lookup::of(program, layout, arguments[search.list], &search.item)
            });
            for Lookup { shape, .. } in draws.chain(search) {
                if !shapes.contains(&shape) {
                    shapes.push(shape);
                }
            }
        }
        shapes.len()
    });
    (shapes.into(), reached)
}

/// Whether a draw of `item` from a list of type `list` goes through an index.
pub fn is_indexed(program: &Program, layout: &Layout, list: TypeId, item: &Pattern) -> bool {
    Lookup::of(program, layout, list, item).is_some()
}

/// If `function` is a search: the position of its list, and the items that it does not skip.
pub fn searched_list(program: &Program, function: FunctionId) -> Option<(usize, Pattern)> {
    search_of(program, function).map(|search| (search.list, search.item))
}

impl Lookup {
    /// The lookup of `item` in a list of type `list`, if the pattern fixes anything.
    pub fn of(program: &Program, layout: &Layout, list: TypeId, item: &Pattern) -> Option<Self> {
        let mut collector = KeyCollector { program, layout, key: Vec::new() };
        let parts = collector.parts(item, layout.parts(list)[0]);
        (!parts.is_empty()).then_some(Self { shape: KeyShape { list, parts }, key: collector.key })
    }
}

struct KeyCollector<'p> {
    program: &'p Program,
    layout: &'p Layout,
    key: Vec<Fixed>,
}

impl KeyCollector<'_> {
    fn parts(&mut self, pattern: &Pattern, Field { ty, offset: at }: Field) -> Vec<KeyPart> {
        let layout = self.layout;
        let whole = || (at..at + layout.width(ty)).map(|at| KeyPart::Word { at }).collect();
        match pattern {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Range(..) | Pattern::Either(_) => {
                Vec::new()
            }
            Pattern::Alias(_, inner) => self.parts(inner, Field { ty, offset: at }),
            &Pattern::Pin(variable) => {
                self.key.push(Fixed::Pin(variable, ty));
                whole()
            }
            &Pattern::Scalar(scalar) => {
                self.key.extend(encode_scalar(&self.program.types[ty], scalar).map(Fixed::Word));
                whole()
            }
            Pattern::Tuple(parts) => self.fields(parts, layout.parts(ty), at),
            Pattern::Constructor(id, fields) => match layout.unit(*id) {
                Some(row) => {
                    self.key.push(Fixed::Word(row));
                    whole()
                }
                None => {
                    let variant = self.program.constructors[*id].variant;
                    let parts = self.fields(fields, layout.fields(*id), 0);
                    vec![KeyPart::Variant { at, ty, variant, parts }]
                }
            },
            Pattern::List(items, rest) => {
                let items =
                    Vec::from_iter(items.iter().map(|it| self.parts(it, layout.parts(ty)[0])));
                let closed = rest.is_none();
                let fixes = closed || items.iter().any(|parts| !parts.is_empty());
                Vec::from_iter(fixes.then_some(KeyPart::Items { at, ty, items, closed }))
            }
        }
    }

    fn fields(&mut self, patterns: &[Pattern], fields: &[Field], start: usize) -> Vec<KeyPart> {
        let placed = fields.iter().map(|&field| Field { offset: start + field.offset, ..field });
        patterns
            .iter()
            .zip(placed)
            .flat_map(|(pattern, field)| self.parts(pattern, field))
            .collect()
    }
}
