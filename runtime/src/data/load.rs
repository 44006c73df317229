//! Loads the inputs of a program from text, and from tables.

mod table;

pub use table::{BadRow, Table};

use crate::data::call::{self, Typer, quoted, suggestion};
use crate::data::store::{Draft, MOST_WORDS, Slot};
use crate::{Error, Program};
use consfree_ir::{IdVec, Input, InputId};

impl Program {
    /// The program with its inputs, ready for [`call`](Self::call). Each input is given by its name
    /// and its value, as the language writes it. A text may have up to 16 MiB.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if an input is missing, unknown or repeated, or its text does not fit it.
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
    /// let club = club::PROGRAM.load([("members", r#"["Ada", "Alan"]"#)])?;
    /// assert!(club.call(r#"belongs "Ada""#)?.accepts()?);
    /// # Ok::<(), consfree::Error>(())
    /// ```
    pub fn load(
        &self,
        inputs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self, Error> {
        let mut loader = self.loader();
        for (name, text) in inputs {
            loader.text(name.as_ref(), text.as_ref())?;
        }
        loader.finish()
    }

    #[doc(hidden)]
    pub fn input_names(&self) -> Vec<&str> {
        self.ir().inputs.iter().map(|input| input.name.as_str()).collect()
    }

    #[doc(hidden)]
    pub fn loader(&self) -> Loader<'_> {
        let mut draft = Draft::of_inputs(self);
        let wanted = self.ir().inputs.iter().map(|input| Some(draft.add_root(input.ty))).collect();
        Loader { program: self, typer: Typer::new(self.ir()), draft, wanted }
    }
}

/// Takes the inputs of a program one by one, in any order.
pub struct Loader<'p> {
    program: &'p Program,
    typer: Typer<'p>,
    draft: Draft<'p>,
    /// The slot of each input that has not been given yet.
    wanted: IdVec<InputId, Option<Slot>>,
}

impl<'p> Loader<'p> {
    /// Gives an input in the language's own syntax.
    pub fn text(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let (id, slot) = self.find(name)?;
        let mut pieces = Vec::new();
        let read = self.program.with_room(|| self.typer.read(text, slot.ty, &mut pieces));
        read.map_err(|error| refusal(name, format!("in the input `{name}`: {error}")))?;
        call::write(self.program.ir(), &mut pieces.into_iter(), &mut self.draft, slot);
        self.wanted[id] = None;
        Ok(())
    }

    /// Starts to give an input that is a list, with one row for each item.
    pub fn table(&mut self, name: &str) -> Result<Table<'_, 'p>, Error> {
        let (id, slot) = self.find(name)?;
        if !self.program.layout().is_list(slot.ty) {
            let input = self.program.input_signature(&self.program.ir().inputs[id]);
            return Err(refusal(
                name,
                format!("the input `{input}` is no list, so it is no table"),
            ));
        }
        Ok(Table::new(self, id, slot))
    }

    /// The program with its inputs.
    pub fn finish(self) -> Result<Program, Error> {
        if let Some((id, _)) = self.wanted.enumerate().find(|(_, slot)| slot.is_some()) {
            let input = &self.program.ir().inputs[id];
            return Err(missing(self.program, input, "every input must be given"));
        } else if self.draft.size() > MOST_WORDS {
            return Err(Error::Capacity);
        }
        Ok(self.program.with_base(self.draft.into_base()))
    }

    fn find(&self, given: &str) -> Result<(InputId, Slot), Error> {
        let (inputs, name) = (&self.program.ir().inputs, call::plain_name(given));
        let Some((id, _)) = inputs.enumerate().find(|(_, input)| input.name == name) else {
            let hint = match inputs.is_empty() {
                true => "the program has no inputs".to_owned(),
                false => {
                    suggestion(&name, self.program.input_names().into_iter(), "the inputs are")
                }
            };
            return Err(refusal(given, format!("unknown input {}; {hint}", quoted(given))));
        };
        let twice = || refusal(given, format!("the input `{name}` is given twice"));
        Ok((id, self.wanted[id].ok_or_else(twice)?))
    }
}

pub(crate) fn missing(program: &Program, input: &Input, advice: &str) -> Error {
    refusal(
        &input.name,
        format!("the input `{}` is missing; {advice}", program.input_signature(input)),
    )
}

fn refusal(name: &str, message: String) -> Error {
    Error::Input { name: name.to_owned(), message }
}
