//! The command on texts instead of files, for the playground.

pub use crate::outcome::Stop;

use crate::arguments::{Action, Inputs, Options, action};
use crate::{inputs, run};
use consfree::__command::{callee, with_entries};
use consfree::{Program, Query, Value};
use consfree_files::{Mistake, Text};
use std::io::Write;

/// A command line, with the contents of its files.
pub struct Request<'a> {
    /// The inside of one `mod`.
    pub program: &'a str,
    /// Those that the program does not declare are passed over.
    pub inputs: Vec<Input<'a>>,
    /// A command that takes a call, such as `why-not`.
    pub command: &'a str,
    /// An entry and its arguments.
    pub call: &'a str,
    /// As `--result`.
    pub result: Option<&'a str>,
}

/// An input, which is read as a file without an extension is.
pub struct Input<'a> {
    /// Its name in the program, and in messages.
    pub name: &'a str,
    /// A table, or a value.
    pub text: &'a str,
    /// As `--header`.
    pub has_header: bool,
}

impl Request<'_> {
    /// Writes to `out` what the command would print. `bound` sets the limits of the run, and `note`
    /// hears of each row that is skipped.
    ///
    /// # Errors
    ///
    /// Where the command's exit code would not be 0.
    pub fn answer(
        &self,
        bound: impl FnOnce(Query<Value>) -> Query<Value>,
        out: &mut dyn Write,
        note: &mut dyn FnMut(Mistake),
    ) -> Result<(), Stop> {
        let Action::Run(method) = action(self.command).map_err(Stop::Mistake)? else {
            return Err(Stop::Mistake(format!("`{}` takes no call", self.command)));
        };
        let program = Program::parse(self.program)?;
        let program = with_entries(&program, &Vec::from_iter(callee(&program, self.call)?))?;
        let query = bound(self.load(&program, note)?.call(self.call)?);
        let options = Options { result: self.result.map(Into::into), ..Options::default() };
        run::run(method, &program, query, &options, out)
    }

    fn load(&self, program: &Program, note: &mut dyn FnMut(Mistake)) -> Result<Program, Stop> {
        let (names, mut loader) = (program.input_names(), program.loader());
        for input in self.inputs.iter().filter(|input| names.contains(&input.name)) {
            let headers = Vec::from_iter(input.has_header.then(|| input.name.into()));
            let given = Inputs { headers, ..Inputs::default() };
            let text = Text::decode(input.name, input.text.into())?;
            inputs::read(program, &mut loader, input.name, text, &given, note)?;
        }
        Ok(loader.finish()?)
    }
}
