//! A checked program, and what is worked out once for all its queries.

use crate::data::convert::Builder;
use crate::data::store::{Base, Draft, Inputs, Layer};
use crate::decide::{Native, Plans, decode};
use crate::paper::print;
use crate::room::with_room;
use crate::{Diagnostic, Error, Profile, Query, Value};
use consfree_ir::{self as ir, TypeId};
use consfree_plan::{Layout, Purpose};
use std::fmt;
use std::sync::Arc;

/// A checked program. Each `mod` of a `consfree!` has one, as `PROGRAM`.
///
/// It displays as source text. A clone shares everything with the original.
#[derive(Clone)]
pub struct Program(Arc<Inner>, Option<Inputs>);

struct Inner {
    ir: ir::Program,
    depth: usize,
    has_costs: bool,
    layout: Layout,
    constants: Layer,
    warnings: Vec<Diagnostic>,
    plans: Plans,
}

impl Program {
    /// The name of the module.
    ///
    /// ```
    /// consfree::consfree! { mod lists { pub first : [u8] -> u8; first (x :: _) = x; } }
    ///
    /// assert_eq!(lists::PROGRAM.name(), "lists");
    /// ```
    pub fn name(&self) -> &str {
        &self.ir().name
    }

    /// The measures and the proved class.
    ///
    /// ```
    /// consfree::consfree! { mod lists { pub first : [u8] -> u8; first (x :: _) = x; } }
    ///
    /// assert_eq!(lists::PROGRAM.profile().class, Some(consfree::Class::L));
    /// ```
    pub fn profile(&self) -> Profile {
        self.ir().profile
    }

    /// The signature of each entry, as `name : type`.
    ///
    /// ```
    /// consfree::consfree! { mod lists { pub first : [u8] -> u8; first (x :: _) = x; } }
    ///
    /// assert_eq!(lists::PROGRAM.entries(), ["first : [u8] -> u8"]);
    /// ```
    pub fn entries(&self) -> Vec<String> {
        let functions = self.ir().entries.iter().map(|&entry| &self.ir().functions[entry]);
        let signature = |it: &ir::Function| format!("{} : {}", it.name, self.type_name(it.ty));
        functions.map(signature).collect()
    }

    /// The signature of each input, as `name : type`.
    ///
    /// ```
    /// consfree::consfree! {
    ///     mod club {
    ///         input members : [[char]];
    ///         pub anyone : [char];
    ///         anyone = each members;
    ///     }
    /// }
    ///
    /// assert_eq!(club::PROGRAM.inputs(), ["members : [[char]]"]);
    /// ```
    pub fn inputs(&self) -> Vec<String> {
        self.ir().inputs.iter().map(|input| self.input_signature(input)).collect()
    }

    /// The warnings about a parsed program, such as of an `include` that could mean two files. The
    /// macro shows its warnings when it is built, so its programs have none here.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The query that `text` spells: the name of an entry, and its arguments as the language writes
    /// them, such as `balanced "(())"`.
    ///
    /// ```
    /// consfree::consfree! { mod lists { pub first : [u8] -> u8; first (x :: _) = x; } }
    ///
    /// let results = lists::PROGRAM.call("first [7, 8]")?.decide()?;
    /// assert_eq!(results[0].to_string(), "7");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Call`] if there is no such entry, or the arguments do not fit it, and
    /// [`Error::Input`] if the program has inputs and does not come from [`load`](Self::load).
    #[cfg(feature = "text")]
    pub fn call(&self, text: &str) -> Result<Query<Value>, Error> {
        let (entry, store) = self.read_call(text)?;
        Ok(Query::untyped(self, entry, store))
    }

    pub(crate) fn expanded(bytes: &[u8], depth: usize, native: Native) -> Self {
        let mut ir: ir::Program = with_room(depth, || decode(bytes));
        (ir.profile.extern_fns, ir.externs.code) = (native.extern_names, native.extern_code);
        let layout = decode(native.layout);
        Self::new(ir, depth, layout, Plans::of_macro(native), Vec::new())
    }

    #[cfg(feature = "planner")]
    pub(crate) fn interpreted(ir: ir::Program, warnings: Vec<Diagnostic>) -> Self {
        let depth = ir.depth();
        let layout = with_room(depth, || Layout::of(&ir));
        Self::new(ir, depth, layout, Plans::default(), warnings)
    }

    fn new(
        ir: ir::Program,
        depth: usize,
        layout: Layout,
        plans: Plans,
        warnings: Vec<Diagnostic>,
    ) -> Self {
        let (constants, has_costs) = (Draft::constants(&layout), Purpose::needs_costs(&ir));
        Self(Arc::new(Inner { ir, depth, has_costs, layout, constants, warnings, plans }), None)
    }

    /// The same program, with these inputs.
    pub(crate) fn with_inputs(&self, inputs: Inputs) -> Self {
        Self(Arc::clone(&self.0), Some(inputs).filter(|_| !self.ir().inputs.is_empty()))
    }

    pub(crate) fn with_base(&self, base: Arc<Base>) -> Self {
        self.with_inputs(base.into())
    }

    /// Tells this program with these inputs from every other that is alive.
    pub(crate) fn identity(&self) -> [usize; 2] {
        [Arc::as_ptr(&self.0).addr(), self.1.as_ref().map_or(0, Inputs::identity)]
    }

    pub(crate) fn unloaded(&self) -> Self {
        Self(Arc::clone(&self.0), None)
    }

    /// The inputs, if the program has any and they are loaded.
    pub(crate) fn loaded(&self) -> Option<&Inputs> {
        self.1.as_ref()
    }

    pub(crate) fn constants(&self) -> &Layer {
        &self.0.constants
    }

    pub(crate) fn ir(&self) -> &ir::Program {
        &self.0.ir
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    pub(crate) fn builders(&self) -> &[Option<Builder>] {
        self.0.plans.builders()
    }

    pub(crate) fn type_name(&self, ty: TypeId) -> String {
        self.with_room(|| print::type_name(self.ir(), ty))
    }

    pub(crate) fn input_signature(&self, input: &ir::Input) -> String {
        format!("{} : {}", input.name, self.type_name(input.ty))
    }

    /// Whether it has a `cost!` or an `emit!`.
    pub(crate) fn has_costs(&self) -> bool {
        self.0.has_costs
    }

    pub(crate) fn with_room<T: Send>(&self, pass: impl FnOnce() -> T + Send) -> T {
        with_room(self.0.depth, pass)
    }

    pub(crate) fn plans(&self) -> &Plans {
        &self.0.plans
    }
}

#[cfg(feature = "parse")]
impl Program {
    /// Checks `text`, which is the inside of one `mod`, as the macro would. It needs the feature
    /// `parse`. It reads no file: an `include` is an error, and needs [`parse_file`](Self::parse_file).
    ///
    /// ```
    /// let program = consfree::Program::parse("pub not : bool -> bool; not b = !b;")?;
    /// assert!(program.call("not false")?.accepts()?);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], with each mistake and its place.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::compiled(consfree_compiler::check_text(text))
    }

    /// As [`parse`](Self::parse), for the text of a file. An `include` is relative to that file.
    ///
    /// ```
    /// let file = std::env::temp_dir().join(format!("truth_{}.cf", std::process::id()));
    /// std::fs::write(&file, "pub truth : bool; truth = true;")?;
    /// let program = consfree::Program::parse_file(&file);
    /// std::fs::remove_file(&file)?;
    /// assert!(program?.call("truth")?.accepts()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], also if the file cannot be read.
    pub fn parse_file(path: impl AsRef<std::path::Path>) -> Result<Self, Error> {
        Self::compiled(consfree_compiler::check_file(path.as_ref()))
    }

    fn compiled(compiled: consfree_compiler::Compiled) -> Result<Self, Error> {
        let copy = |found: Vec<_>| Vec::from_iter(found.into_iter().map(Diagnostic::of));
        match compiled.program {
            Ok(ir) => Ok(Self::interpreted(ir, copy(compiled.warnings))),
            Err(mistakes) => {
                let messages = mistakes.iter().map(ToString::to_string).collect();
                Err(Error::Parse {
                    messages,
                    diagnostics: copy(mistakes),
                    warnings: copy(compiled.warnings),
                })
            }
        }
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
