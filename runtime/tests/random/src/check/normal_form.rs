//! The properties that the paper's Lemma 1 promises of a normalised program.

use super::ensure;
use consfree::__private::ir_of;
use consfree::Program;
use consfree_ir::ExprKind;

/// Checks that `normal` has the form that the lemma gives for the data order of `original`.
///
/// # Errors
/// The property that fails.
pub fn check_normal_form(original: &Program, normal: &Program) -> Result<(), String> {
    let (before, program) = (original.profile(), ir_of(normal));
    let is_proper = |ty| program.types.order(ty) <= before.data_order;
    let fault = |what: &'static str| move || format!("after normalising, {what}:\n{normal}");
    ensure(normal.profile().data_order <= before.data_order, fault("the data order is higher"))?;
    ensure(normal.profile().deterministic || !before.deterministic, fault("there is a choice"))?;
    ensure(normal.entries() == original.entries(), fault("the entries differ"))?;
    for function in program.functions.iter() {
        let (arguments, result) = program.types.split(function.ty, usize::MAX);
        let has_proper_parts = arguments.into_iter().chain([result]).all(is_proper);
        ensure(has_proper_parts, fault("a function has an improper argument or result"))?;
        let mut variables = function.clauses.iter().flat_map(|clause| clause.variables.iter());
        ensure(variables.all(|it| is_proper(it.ty)), fault("a variable has an improper type"))?;
    }
    program.expressions().try_for_each(|(_, expr)| {
        ensure(is_proper(expr.ty), fault("a sub-expression has an improper type"))?;
        let ExprKind::Apply(head, _) = &expr.kind else { return Ok(()) };
        ensure(matches!(head.kind, ExprKind::Variable(_)), fault("a head is not a name"))
    })
}
