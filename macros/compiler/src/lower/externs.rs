//! An `extern fn` becomes a function whose one clause hands its arguments to Rust.

use super::{Lowering, known};
use crate::resolved;
use consfree_ir::*;

impl Lowering<'_> {
    /// Declares the `extern fn` `id`, and gives its clause.
    pub(super) fn extern_clause(&mut self, id: FunctionId) -> Clause {
        let resolved::Function { name, arity, .. } = &self.source.functions[id];
        let (parameters, result) = self.types.split(known(self.typing.functions[id]), *arity);
        let variables: IdVec<VariableId, _> =
            parameters.iter().map(|&ty| Variable { name: "argument".into(), ty }).collect();
        let operands =
            variables.enumerate().map(|(id, it)| Expr::new(it.ty, ExprKind::Variable(id)));
        let primitive = Primitive::Extern(self.externs.declared.len() as u32);
        let (kind, line) =
            (ExprKind::Primitive(primitive, operands.collect()), self.line(name.span));
        self.externs.declared.push(ExternFn { name: name.to_string(), parameters, result });
        let patterns = variables.ids().map(Pattern::Variable).collect();
        Clause { variables, patterns, body: Expr { ty: result, kind, line }, line }
    }
}
