//! The command line of an example.
//!
//! A word that is no known option is an operand, so a vertex may be called `-1`.

use crate::{Answer, Outcome};

/// What an example takes.
pub struct Usage {
    /// The name of the example.
    pub name: &'static str,
    /// What it does.
    pub about: &'static str,
    /// Its operands, such as `FILE FROM [TO]`.
    pub operands: &'static str,
    /// Each option, such as `--header` or `--avoid TOWN`, with what it does.
    pub options: &'static [(&'static str, &'static str)],
    /// How many of the last words are operands whatever they look like, if there are that many.
    pub verbatim: usize,
}

/// What an example was given.
#[derive(Default)]
pub struct Arguments<'a> {
    /// The words that are no options.
    pub operands: Vec<&'a str>,
    options: Vec<(&'a str, &'a str)>,
    help: bool,
    version: bool,
}

impl Arguments<'_> {
    /// Whether this option was given.
    pub fn has(&self, option: &str) -> bool {
        !self.values(option).is_empty()
    }

    /// The value of each use of this option.
    pub fn values(&self, option: &str) -> Vec<&str> {
        self.options.iter().filter(|(name, _)| *name == option).map(|&(_, value)| value).collect()
    }
}

impl Usage {
    pub(crate) fn answer(
        &self,
        words: &[&str],
        example: fn(&Arguments<'_>) -> Option<Outcome<Answer>>,
    ) -> Outcome<Answer> {
        let arguments = self.read(words)?;
        if arguments.help {
            Ok(Answer::yes(self.help()))
        } else if arguments.version {
            Ok(Answer::yes([format!("{} {}", self.name, env!("CARGO_PKG_VERSION"))]))
        } else {
            example(&arguments).unwrap_or_else(|| Err(self.synopsis().into()))
        }
    }

    fn read<'a>(&self, words: &[&'a str]) -> Outcome<Arguments<'a>> {
        let (mut arguments, mut rest) = (Arguments::default(), words.iter());
        while let Some(&word) = rest.next() {
            let (name, attached) = word.split_once('=').map_or((word, None), |(a, b)| (a, Some(b)));
            let mut known = self.options.iter().map(|&(option, _)| option);
            let takes_value = known.clone().any(|it| it.split_once(' ').unzip().0 == Some(name));
            match word {
                _ if rest.len() < self.verbatim && words.len() >= self.verbatim => {
                    arguments.operands.push(word);
                }
                "-h" | "--help" => arguments.help = true,
                "-V" | "--version" => arguments.version = true,
                "--" => arguments.operands.extend(rest.by_ref()),
                _ if takes_value => {
                    let value = attached.or_else(|| rest.next().copied());
                    arguments.options.push((name, value.ok_or(format!("{name} needs a value"))?));
                }
                _ if known.any(|option| option == word) => arguments.options.push((word, "")),
                _ => arguments.operands.push(word),
            }
        }
        Ok(arguments)
    }

    fn synopsis(&self) -> String {
        let options = self.options.iter().map(|(option, _)| format!("[{option}] "));
        format!("usage: {} {}{}", self.name, String::from_iter(options), self.operands)
    }

    fn help(&self) -> impl Iterator<Item = String> {
        let usual = [("-h, --help", "Print this text."), ("-V, --version", "Print the version.")];
        let options = self.options.iter().copied().chain(usual);
        let head = format!("{}\n\n{}\n", self.synopsis(), self.about);
        [head].into_iter().chain(options.map(|(option, effect)| format!("  {option:<19}{effect}")))
    }
}
