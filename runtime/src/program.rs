//! A checked program, and what is worked out once for all its queries.

use crate::convert::Builder;
use crate::decide::{Code, Routine};
use crate::room::with_room;
use crate::store::Store;
use crate::terms::Terms;
use crate::{Error, Profile, Query, Value, call, normalise, print};
use consfree_ir::wire::{self, Wire};
use consfree_ir::{self as ir, IdVec, TypeId};
use consfree_plan::{Layout, Mode, Plan, ProcId};
use once_cell::sync::OnceCell;
use std::fmt;
use std::sync::Arc;

/// A checked program. Each `mod` of a [`consfree!`](crate::consfree) has one, as `PROGRAM`.
///
/// It displays as source text. A clone shares everything with the original.
#[derive(Clone)]
pub struct Program(Arc<Inner>);

/// What the macro made of a program.
pub struct Native {
    /// The layout, as bytes.
    pub layout: &'static [u8],
    /// What it made of each strategy.
    pub closures: Planned,
    /// It is empty if no type is tabulated.
    pub tables: Planned,
    /// For each sort, its builder if it is recursive.
    pub builders: &'static [Option<Builder>],
}

/// The plans of one strategy.
pub struct Planned {
    /// The plan, as bytes.
    pub plan: &'static [u8],
    /// Its procedures that are Rust.
    pub routines: &'static [(u32, Routine)],
    /// The traced plan, as bytes. It is empty if the program makes no choice.
    pub traced: &'static [u8],
}

/// Where the plans of a program come from.
enum Plans {
    Macro(Native),
    /// The planner is named by whoever needs it, so that no other crate has to compile it.
    Planner(fn(&ir::Program, &Layout, Mode) -> Plan),
}

struct Inner {
    ir: ir::Program,
    depth: usize,
    layout: Layout,
    plans: Plans,
    /// The code of each mode, by whether it has tables and whether it is traced.
    code: [[OnceCell<Code>; 2]; 2],
}

impl Program {
    /// The name of the module.
    pub fn name(&self) -> &str {
        &self.ir().name
    }

    /// The measures and the proved class.
    pub fn profile(&self) -> Profile {
        self.ir().profile
    }

    /// The signature of each entry, as `name : type`.
    pub fn entries(&self) -> Vec<String> {
        let functions = self.ir().entries.iter().map(|&entry| &self.ir().functions[entry]);
        let signature = |it: &ir::Function| format!("{} : {}", it.name, self.type_name(it.ty));
        functions.map(signature).collect()
    }

    /// The query that `text` spells: the name of an entry, and its arguments as the language writes
    /// them, such as `balanced "(())"`.
    ///
    /// # Errors
    ///
    /// [`Error::Call`] if there is no such entry, or the arguments do not fit it.
    pub fn call(&self, text: &str) -> Result<Query<Value>, Error> {
        let mut terms = Terms::default();
        let (entry, arguments) = self.with_room(|| call::parse(self.ir(), text, &mut terms))?;
        let store = Store::of_terms(self.ir(), self.layout(), &terms, &arguments);
        Ok(Query::untyped(self, entry, store))
    }

    /// The same program in the paper's normal form (`lem:proper`), which is what
    /// [`tableau`](Query::tableau) runs. It has the same entries, with the same results.
    #[must_use]
    pub fn normalise(&self) -> Self {
        self.with_room(|| Self::interpreted(normalise::normalise(self.ir())))
    }

    pub(crate) fn expanded(bytes: &[u8], depth: usize, native: Native) -> Self {
        let (ir, layout) = (with_room(depth, || decode(bytes)), decode(native.layout));
        let (plans, code) = (Plans::Macro(native), Default::default());
        Self(Arc::new(Inner { ir, depth, layout, plans, code }))
    }

    fn interpreted(ir: ir::Program) -> Self {
        let depth = ir.depth();
        let layout = with_room(depth, || Layout::of(&ir));
        let (plans, code) = (Plans::Planner(Plan::of), Default::default());
        Self(Arc::new(Inner { ir, depth, layout, plans, code }))
    }

    pub(crate) fn ir(&self) -> &ir::Program {
        &self.0.ir
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    pub(crate) fn builders(&self) -> &[Option<Builder>] {
        if let Plans::Macro(native) = &self.0.plans { native.builders } else { &[] }
    }

    pub(crate) fn type_name(&self, ty: TypeId) -> String {
        self.with_room(|| print::type_name(self.ir(), ty))
    }

    pub(crate) fn with_room<T: Send>(&self, pass: impl FnOnce() -> T + Send) -> T {
        with_room(self.0.depth, pass)
    }

    pub(crate) fn code(&self, mode: Mode) -> &Code {
        self.0.code[usize::from(mode.tables)][usize::from(mode.traced)].get_or_init(|| {
            let (plan, native) = match &self.0.plans {
                Plans::Planner(plan) => {
                    (self.with_room(|| plan(self.ir(), self.layout(), mode)), &[][..])
                }
                Plans::Macro(Native { closures, tables, .. }) => {
                    let planned = if mode.tables { tables } else { closures };
                    match mode.traced {
                        true => (decode(planned.traced), &[][..]),
                        false => (decode(planned.plan), planned.routines),
                    }
                }
            };
            let mut routines: IdVec<ProcId, _> = vec![None; plan.procs.len()].into();
            native.iter().for_each(|&(proc, routine)| routines[ProcId(proc)] = Some(routine));
            Code { plan, routines }
        })
    }
}

fn decode<T: Wire>(bytes: &[u8]) -> T {
    wire::decode(bytes).expect("the macro and the runtime are pinned to one version")
}

#[cfg(feature = "parse")]
impl Program {
    /// Checks `text`, which is the inside of one `mod`, as the macro would. It needs the feature
    /// `parse`. An `include` reads a file, relative to the current directory.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], with each mistake and its place.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::compiled(consfree_compiler::compile_text(text))
    }

    /// As [`parse`](Self::parse), for the text of a file. An `include` is relative to that file.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], also if the file cannot be read.
    pub fn parse_file(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Self::compiled(consfree_compiler::compile_file(path.as_ref()))
    }

    fn compiled(outcome: Result<ir::Program, Vec<impl ToString>>) -> Result<Self, Error> {
        match outcome {
            Ok(ir) => Ok(Self::interpreted(ir)),
            Err(errors) => {
                Err(Error::Parse { messages: errors.iter().map(|it| it.to_string()).collect() })
            }
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with_room(|| print::source(self.ir())))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Program");
        fields.field("name", &self.name()).field("profile", &self.profile()).finish_non_exhaustive()
    }
}

impl Drop for Inner {
    /// Dropping an expression recurses too.
    fn drop(&mut self) {
        let functions = std::mem::take(&mut self.ir.functions);
        with_room(self.depth, || drop(functions));
    }
}
