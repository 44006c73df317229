//! Changes to the inputs of a loaded program.

use crate::Program;
use crate::data::convert::{Arg, Writer};
use crate::data::store::{Change, Changes};
use consfree_ir::{Id, InputId};
use std::fmt;

/// Changes to the inputs of a [`Program`], which apply in order when they are committed.
///
/// ```
/// consfree::consfree! {
///     mod club {
///         input members : [[char]];
///         pub belongs : [char] -> bool;
///         belongs name = member name members;
///     }
/// }
///
/// let before = club::PROGRAM.load([("members", r#"["Ada"]"#)])?;
/// let after = before.edit().insert("members", r#"["Alan"]"#)?.commit();
/// assert!(after.call(r#"belongs "Alan""#)?.accepts()?);
/// assert!(!before.call(r#"belongs "Alan""#)?.accepts()?);
/// # Ok::<(), consfree::Error>(())
/// ```
#[must_use = "an edit changes nothing until `commit` gives the new program"]
pub struct Edit {
    program: Program,
    /// There are none if the program has no inputs loaded.
    changes: Option<Changes>,
}

impl Program {
    /// Starts to change the inputs, which come from [`load`](Self::load). This program stays as it is.
    ///
    /// Now and then this first merges the earlier edits into the loaded data, which takes about as
    /// long as loading does. No query waits for that.
    ///
    /// ```
    /// consfree::consfree! { mod clock { input hour : u8; pub now : u8; now = hour; } }
    ///
    /// let later = clock::PROGRAM.load([("hour", "9")])?.edit().set("hour", "10")?.commit();
    /// assert_eq!(later.call("now")?.decide()?[0].to_string(), "10");
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn edit(&self) -> Edit {
        Edit { program: self.clone(), changes: self.loaded().map(|it| Changes::to(self, it)) }
    }

    /// For each input, in the order of [`inputs`](Self::inputs), why a change to some of its rows
    /// copies them all. It is `None` where a change costs about its own size.
    ///
    /// ```
    /// consfree::consfree! { mod queue { input jobs : [u8]; pub next : u8; next = head jobs; } }
    ///
    /// assert_eq!(queue::PROGRAM.reloads(), [Some("`head` takes it apart")]);
    /// ```
    pub fn reloads(&self) -> Vec<Option<&str>> {
        self.layout().reloaded.iter().map(Option::as_deref).collect()
    }
}

impl Edit {
    /// The program with the changed inputs. It gives the results and least costs of one that is
    /// loaded afresh from them.
    #[must_use]
    pub fn commit(self) -> Program {
        match self.changes {
            Some(changes) if !changes.list.is_empty() => {
                self.program.with_inputs(changes.commit(&self.program))
            }
            _ => self.program,
        }
    }

    /// Adds a change to the input at this position, for the macro.
    #[doc(hidden)]
    pub fn change<T, A: Arg<T>>(mut self, input: usize, change: Change, value: &A) -> Self {
        let (program, input) = (&self.program, InputId::new(input));
        let ty = program.ir().inputs[input].ty;
        let write = |draft| Writer::of(program, draft).argument(ty.0, value).into_draft();
        let changes = self.changes.as_mut().expect("a `Loaded` has its inputs");
        changes.push(program, (input, change), write);
        self
    }
}

#[cfg(feature = "text")]
impl Edit {
    /// Appends the items of the list that `rows` spells to the input `name`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`](crate::Error::Input) if there is no such input, it is no list or is not
    /// loaded, or the text does not fit it.
    pub fn insert(self, name: &str, rows: &str) -> Result<Self, crate::Error> {
        self.change_by_text(name, Change::Insert, rows)
    }

    /// Removes from the input `name` every item that equals one in the list that `rows` spells. One
    /// that is absent is no error.
    ///
    /// # Errors
    ///
    /// Those of [`insert`](Self::insert).
    pub fn remove(self, name: &str, rows: &str) -> Result<Self, crate::Error> {
        self.change_by_text(name, Change::Remove, rows)
    }

    /// Replaces the input `name` with the value that `value` spells.
    ///
    /// # Errors
    ///
    /// Those of [`insert`](Self::insert), but the input need not be a list.
    pub fn set(self, name: &str, value: &str) -> Result<Self, crate::Error> {
        self.change_by_text(name, Change::Set, value)
    }

    fn change_by_text(
        mut self,
        name: &str,
        change: Change,
        text: &str,
    ) -> Result<Self, crate::Error> {
        use crate::data::{call, load};
        let program = &self.program;
        let id = load::find_input(program, name)?;
        let input = &program.ir().inputs[id];
        let Some(changes) = &mut self.changes else {
            return Err(load::missing(program, input, "call `load` before `edit`"));
        };
        if change != Change::Set && !program.layout().is_list(input.ty) {
            return Err(load::no_list(program, input, "it has no rows; use `set`"));
        }
        let pieces = load::read_input(program, &call::Typer::new(program.ir()), input, text)?;
        changes.push(program, (id, change), |mut draft| {
            let slot = draft.add_root(input.ty);
            call::write(program.ir(), &mut pieces.into_iter(), &mut draft, slot);
            draft
        });
        Ok(self)
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let changes = self.changes.iter().flat_map(|changes| &changes.list);
        let named = changes.map(|&(input, change)| (change, &self.program.ir().inputs[input].name));
        f.debug_tuple("Edit").field(&Vec::from_iter(named)).finish()
    }
}
