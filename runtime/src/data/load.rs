//! Loads the inputs of a program from text, and from tables.

mod table;

pub use table::{BadRow, Table};

use crate::data::call::{self, Piece, Typer, quoted, suggestion};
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
        let pieces = read_input(self.program, &self.typer, &self.program.ir().inputs[id], text)?;
        call::write(self.program.ir(), &mut pieces.into_iter(), &mut self.draft, slot);
        self.wanted[id] = None;
        Ok(())
    }

    /// Starts to give an input that is a list, with one row for each item.
    pub fn table(&mut self, name: &str) -> Result<Table<'_, 'p>, Error> {
        let (id, slot) = self.find(name)?;
        if !self.program.layout().is_list(slot.ty) {
            return Err(no_list(self.program, &self.program.ir().inputs[id], "it is no table"));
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
        let id = find_input(self.program, given)?;
        let name = &self.program.ir().inputs[id].name;
        let twice = || refusal(given, format!("the input `{name}` is given twice"));
        Ok((id, self.wanted[id].ok_or_else(twice)?))
    }
}

pub(crate) fn find_input(program: &Program, given: &str) -> Result<InputId, Error> {
    let (inputs, name) = (&program.ir().inputs, call::plain_name(given));
    inputs.ids().find(|&id| inputs[id].name == name).ok_or_else(|| {
        let hint = match inputs.is_empty() {
            true => "the program has no inputs".to_owned(),
            false => suggestion(&name, program.input_names().into_iter(), "the inputs are"),
        };
        refusal(given, format!("unknown input {}; {hint}", quoted(given)))
    })
}

/// The pieces of the value of `input` that `text` spells.
pub(crate) fn read_input(
    program: &Program,
    typer: &Typer<'_>,
    input: &Input,
    text: &str,
) -> Result<Vec<Piece<'static>>, Error> {
    let (mut pieces, name) = (Vec::new(), &input.name);
    let read = program.with_room(|| typer.read(text, input.ty, &mut pieces));
    read.map_err(|error| refusal(name, format!("in the input `{name}`: {error}")))?;
    Ok(pieces)
}

pub(crate) fn no_list(program: &Program, input: &Input, consequence: &str) -> Error {
    let signature = program.input_signature(input);
    refusal(&input.name, format!("the input `{signature}` is no list, so {consequence}"))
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
