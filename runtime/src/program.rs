//! A checked program, and what is worked out once for all its queries.

use crate::convert::Builder;
use crate::decide::{Code, Routine};
use crate::room::with_room;
use crate::store::Store;
use crate::terms::Terms;
use crate::{Error, Profile, Query, Value, call, normalise, print};
use consfree_ir::tabulation::Tabulation;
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

/// The Rust that the macro made for a program.
#[derive(Clone, Copy, Default)]
pub struct Native {
    /// The routines of the plan on closures, each with its procedure.
    pub closures: &'static [(u32, Routine)],
    /// The same for the plan on tables.
    pub tables: &'static [(u32, Routine)],
    /// For each sort, its builder if it is recursive.
    pub builders: &'static [Option<Builder>],
}

struct Inner {
    ir: ir::Program,
    depth: usize,
    layout: Layout,
    tabulated: IdVec<TypeId, bool>,
    has_tables: bool,
    native: Native,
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
    #[inline]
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
    #[inline]
    pub fn call(&self, text: &str) -> Result<Query<Value>, Error> {
        let mut terms = Terms::default();
        let (entry, arguments) = self.with_room(|| call::parse(self.ir(), text, &mut terms))?;
        let store = Store::of_terms(self.ir(), self.layout(), &terms, &arguments);
        Ok(Query::untyped(self, entry, store))
    }

    /// The same program in the paper's normal form (`lem:proper`), which is what
    /// [`tableau`](Query::tableau) runs. It has the same entries, with the same results.
    #[must_use]
    #[inline]
    pub fn normalise(&self) -> Self {
        self.with_room(|| Self::new(normalise::normalise(self.ir()), Native::default()))
    }

    pub(crate) fn new(ir: ir::Program, native: Native) -> Self {
        let depth = ir.depth();
        let layout = with_room(depth, || Layout::of(&ir));
        let tabulated = Tabulation::of(&ir).tabulated;
        let has_tables = tabulated.contains(&true);
        let code = Default::default();
        Self(Arc::new(Inner { ir, depth, layout, tabulated, has_tables, native, code }))
    }

    pub(crate) fn ir(&self) -> &ir::Program {
        &self.0.ir
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    pub(crate) fn builders(&self) -> &[Option<Builder>] {
        self.0.native.builders
    }

    pub(crate) fn has_tables(&self) -> bool {
        self.0.has_tables
    }

    pub(crate) fn is_tabulated(&self, ty: TypeId) -> bool {
        self.0.tabulated[ty]
    }

    pub(crate) fn type_name(&self, ty: TypeId) -> String {
        self.with_room(|| print::type_name(self.ir(), ty))
    }

    pub(crate) fn with_room<T: Send>(&self, pass: impl FnOnce() -> T + Send) -> T {
        with_room(self.0.depth, pass)
    }

    pub(crate) fn code(&self, mode: Mode) -> &Code {
        self.0.code[usize::from(mode.tables)][usize::from(mode.traced)].get_or_init(|| {
            let plan = self.with_room(|| Plan::of(self.ir(), self.layout(), mode));
            let mut routines: IdVec<ProcId, _> = vec![None; plan.procs.len()].into();
            let native = match mode {
                Mode { traced: true, .. } => &[],
                Mode { tables: true, .. } => self.0.native.tables,
                Mode { tables: false, .. } => self.0.native.closures,
            };
            native.iter().for_each(|&(proc, routine)| routines[ProcId(proc)] = Some(routine));
            Code { plan, routines }
        })
    }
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
            Ok(ir) => Ok(Self::new(ir, Native::default())),
            Err(errors) => {
                Err(Error::Parse { messages: errors.iter().map(|it| it.to_string()).collect() })
            }
        }
    }
}

impl fmt::Display for Program {
    #[inline]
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
