//! The data that a program spells out, as the first rows of the arenas.

use crate::{END, Layout, encode_scalar};
use consfree_ir::{Expr, ExprKind, IdVec, Pattern, Program, Type, TypeId};
use rustc_hash::FxHashMap;

/// The rows and the scalars that every query of a program has.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    /// For each type, its first rows. Row 0 of a list type is an empty list.
    pub arenas: IdVec<TypeId, Vec<u32>>,
    /// The words of each literal.
    pub scalars: Vec<(TypeId, Vec<u32>)>,
    pub(crate) rows: FxHashMap<(TypeId, Vec<u32>), u32>,
}

impl Constants {
    pub(crate) fn of(program: &Program, layout: &Layout) -> Self {
        let empty = |ty| match program.types[ty] {
            Type::List(_) => vec![END; layout.stride(ty)],
            _ => Vec::new(),
        };
        let mut constants =
            Self { arenas: program.types.ids().map(empty).collect(), ..Self::default() };
        for constructor in program.constructors.iter().filter(|it| it.fields.is_empty()) {
            let mut row = vec![0; layout.stride(constructor.ty)];
            row[0] = constructor.variant;
            constants.add(layout, constructor.ty, row);
        }
        // Under `allow_cons` nothing is planned, and constructors need not be constant.
        let functions = program.functions.iter().filter(|_| program.profile.class.is_some());
        let mut pending: Vec<&Expr> =
            functions.flat_map(|function| &function.clauses).map(|clause| &clause.body).collect();
        while let Some(expr) = pending.pop() {
            match expr.kind {
                ExprKind::Scalar(_) | ExprKind::Construct(..) | ExprKind::List(..)
                    if expr.is_constant() =>
                {
                    constants.spell(program, layout, expr, &mut Vec::new());
                }
                _ => pending.extend(expr.children()),
            }
        }
        constants
    }

    /// Appends the words of the constant `expr` to `words`, and adds the rows that are missing.
    pub(crate) fn spell(
        &mut self,
        program: &Program,
        layout: &Layout,
        expr: &Expr,
        words: &mut Vec<u32>,
    ) {
        let (ty, stride) = (expr.ty, layout.stride(expr.ty));
        match &expr.kind {
            &ExprKind::Scalar(scalar) => {
                words.extend(encode_scalar(&program.types[ty], scalar));
                self.scalars.push((ty, encode_scalar(&program.types[ty], scalar).collect()));
            }
            ExprKind::Construct(constructor, fields) => {
                let mut row = vec![program.constructors[*constructor].variant];
                fields.iter().for_each(|field| self.spell(program, layout, field, &mut row));
                row.resize(stride, 0);
                words.push(self.add(layout, ty, row));
            }
            ExprKind::List(..) => {
                let (mut rows, mut list) = (Vec::new(), Some(expr));
                while let Some(Expr { kind: ExprKind::List(items, rest), .. }) = list {
                    for item in items {
                        rows.resize(rows.len() + layout.parts(ty)[0].offset, 0);
                        self.spell(program, layout, item, &mut rows);
                    }
                    list = rest.as_deref();
                }
                rows.resize(rows.len() + stride, END);
                words.push(if rows.len() == stride { 0 } else { self.add(layout, ty, rows) });
            }
            _ => expr.children().iter().for_each(|part| self.spell(program, layout, part, words)),
        }
    }

    fn add(&mut self, layout: &Layout, ty: TypeId, rows: Vec<u32>) -> u32 {
        let arena = &mut self.arenas[ty];
        *self.rows.entry((ty, rows)).or_insert_with_key(|(_, rows)| {
            let first = arena.len() / layout.stride(ty);
            arena.extend(rows);
            first as u32
        })
    }
}

/// The pattern that matches only `expr`, if that is a small constant. Matching it needs no search
/// of the input for equal rows.
pub(crate) fn as_pattern(expr: &Expr) -> Option<Pattern> {
    const MOST_NODES: usize = 32;
    fn convert(expr: &Expr, room: &mut usize) -> Option<Pattern> {
        *room = room.checked_sub(1)?;
        let mut all = |parts: &[Expr]| parts.iter().map(|part| convert(part, room)).collect();
        let mut all = |parts| -> Option<Vec<Pattern>> { all(parts) };
        Some(match &expr.kind {
            &ExprKind::Scalar(scalar) => Pattern::Scalar(scalar),
            ExprKind::Construct(id, fields) => Pattern::Constructor(*id, all(fields)?),
            ExprKind::List(items, None) => Pattern::List(all(items)?, None),
            ExprKind::Tuple(parts) => Pattern::Tuple(all(parts)?),
            _ => return None,
        })
    }
    convert(expr, &mut { MOST_NODES })
}
