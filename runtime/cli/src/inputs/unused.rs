//! The inputs that some functions cannot reach, and values to stand in for them.

use consfree_ir::{ExprKind, FunctionId, InputId, Program, Type, TypeId};
use std::collections::{BTreeMap, BTreeSet};

/// The text of a value for each input that no call of these functions can read.
pub fn stand_ins<'p>(program: &'p Program, called: &[FunctionId]) -> BTreeMap<&'p str, String> {
    let (reached, values) = (reached(program, called), values(program));
    let unused = program.inputs.enumerate().filter(|(id, _)| !reached.contains(id));
    unused.filter_map(|(_, input)| Some((&*input.name, values.get(&input.ty)?.clone()))).collect()
}

fn reached(program: &Program, called: &[FunctionId]) -> BTreeSet<InputId> {
    let (mut pending, mut seen, mut inputs) = (called.to_vec(), BTreeSet::new(), BTreeSet::new());
    while let Some(function) = pending.pop() {
        for expr in program.functions[function].clauses.iter().flat_map(|it| it.body.descendants())
        {
            match expr.kind {
                ExprKind::Input(input) => _ = inputs.insert(input),
                ExprKind::Call(callee, _) if seen.insert(callee) => pending.push(callee),
                _ => {}
            }
        }
    }
    inputs
}

/// Some short value of each type that has one.
fn values(program: &Program) -> BTreeMap<TypeId, String> {
    const LONGEST: usize = 1 << 12;
    let mut values = BTreeMap::new();
    loop {
        let lacking = program.types.ids().filter(|ty| !values.contains_key(ty));
        let found = lacking.filter_map(|ty| Some((ty, value(program, ty, &values)?)));
        let found = Vec::from_iter(found.filter(|(_, text)| text.len() <= LONGEST));
        if found.is_empty() {
            return values;
        }
        values.extend(found);
    }
}

fn value(program: &Program, ty: TypeId, known: &BTreeMap<TypeId, String>) -> Option<String> {
    let all = |types: &[TypeId]| Option::<Vec<_>>::from_iter(types.iter().map(|ty| known.get(ty)));
    match &program.types[ty] {
        Type::Bool => Some("false".into()),
        Type::Char => Some("' '".into()),
        Type::Int(_) => Some("0".into()),
        Type::List(_) => Some("[]".into()),
        Type::Tuple(parts) => Some(super::spelling::tuple(all(parts)?)),
        &Type::Sort(sort) => program.sorts[sort].constructors.iter().find_map(|&id| {
            let constructor = &program.constructors[id];
            Some(super::spelling::constructor(constructor, all(&constructor.fields)?))
        }),
        Type::Extern(_) | Type::Arrow(..) => None,
    }
}
