//! What only the command needs. Any release may change it.

pub use crate::data::found::{Found, Lens, Part};

use crate::{Error, Program};
use consfree_ir::{FunctionId, Origin};

/// The function that a call names, if the program has one of that name.
pub fn callee(program: &Program, call: &str) -> Result<Option<FunctionId>, Error> {
    let name = crate::data::call::callee(call)?;
    let mut functions = program.ir().functions.enumerate();
    let named =
        functions.find(|(_, it)| it.origin == Origin::Written && Some(&it.name) == name.as_ref());
    Ok(named.map(|(id, _)| id))
}

/// The program, not yet loaded, with these functions among its entries.
pub fn with_entries(program: &Program, functions: &[FunctionId]) -> Result<Program, Error> {
    let ir = program.ir();
    let added = Vec::from_iter(functions.iter().copied().filter(|id| !ir.entries.contains(id)));
    for &id in &added {
        let (arguments, result) = ir.signature(id);
        if arguments.into_iter().chain([result]).any(|ty| ir.types.order(ty) > 0) {
            let (name, ty) = (&ir.functions[id].name, program.type_name(ir.functions[id].ty));
            let message =
                format!("`{name} : {ty}` takes or gives a function, and a call has only data");
            return Err(Error::Call { message, column: 1 });
        }
    }
    if added.is_empty() {
        return Ok(program.clone());
    }
    Ok(program.with_room(|| {
        let mut ir = ir.clone();
        ir.entries.extend(added);
        Program::interpreted(ir, Vec::new())
    }))
}
