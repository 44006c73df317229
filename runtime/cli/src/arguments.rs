//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

pub enum Request {
    Help,
    Version,
    Check(PathBuf),
    Normalise(PathBuf),
    Run { method: Method, file: PathBuf, call: String, options: Options },
}

/// A way to run a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Decide,
    Accepts,
    Explain,
    Evaluate,
    Tableau,
}

#[derive(Default, PartialEq, Eq)]
pub struct Options {
    pub max_steps: Option<u64>,
    pub max_memory: Option<usize>,
    pub timeout: Option<Duration>,
    pub statistics: bool,
    pub result: Option<String>,
    pub dot: bool,
}

pub fn read(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let (mut words, mut options) = (Vec::new(), Options::default());
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-h" | "--help") => return Ok(Request::Help),
            Some("-V" | "--version") => return Ok(Request::Version),
            Some("--") => words.extend(arguments.by_ref()),
            // One dash starts no option, so that a call may hold a negative number.
            Some(option) if option.starts_with("--") => options.set(option, &mut arguments)?,
            _ => words.push(argument),
        }
    }
    let mut words = words.into_iter();
    let command = unicode(words.next().ok_or("a command is missing")?)?;
    let file = words.next().map(PathBuf::from).ok_or(format!("`{command}` needs a FILE"));
    let call = words.map(unicode).collect::<Result<Vec<_>, _>>()?.join(" ");
    let method = match command.as_str() {
        "help" => return Ok(Request::Help),
        "check" | "normalise" | "normalize"
            if !call.is_empty() || options != Options::default() =>
        {
            return Err(format!("`{command}` takes one FILE, and no call or options"));
        }
        "check" => return file.map(Request::Check),
        "normalise" | "normalize" => return file.map(Request::Normalise),
        "decide" => Method::Decide,
        "accepts" => Method::Accepts,
        "explain" => Method::Explain,
        "evaluate" => Method::Evaluate,
        "tableau" => Method::Tableau,
        _ => return Err(format!("unknown command {command:?}")),
    };
    let file = file?;
    if call.is_empty() {
        return Err(format!("`{command}` needs a CALL after the file; `check` lists the entries"));
    }
    options.suit(method)?;
    Ok(Request::Run { method, file, call, options })
}

impl Options {
    /// Reads `--name`, `--name=value`, or `--name` with its value in `rest`.
    fn set(
        &mut self,
        option: &str,
        rest: &mut impl Iterator<Item = OsString>,
    ) -> Result<(), String> {
        let (name, attached) = option.split_once('=').map_or((option, None), |(a, b)| (a, Some(b)));
        let mut value = || match attached {
            Some(value) => Ok(value.to_owned()),
            None => unicode(rest.next().ok_or(format!("{name} needs a value"))?),
        };
        match name {
            "--max-steps" => self.max_steps = Some(parse(name, value()?, "a count", count)?),
            "--max-memory" => {
                self.max_memory = Some(parse(name, value()?, "a size like 64M", size)?)
            }
            "--timeout" => self.timeout = Some(parse(name, value()?, "seconds", seconds)?),
            "--result" => self.result = Some(value()?),
            "--statistics" if attached.is_none() => self.statistics = true,
            "--dot" if attached.is_none() => self.dot = true,
            _ => return Err(format!("unknown option {option:?}")),
        }
        Ok(())
    }

    fn suit(&self, method: Method) -> Result<(), &'static str> {
        if self.statistics && !matches!(method, Method::Decide | Method::Accepts) {
            Err("--statistics goes only with `decide` and `accepts`")
        } else if (self.dot || self.result.is_some()) && method != Method::Explain {
            Err("--dot and --result go only with `explain`")
        } else {
            Ok(())
        }
    }
}

fn unicode(argument: OsString) -> Result<String, String> {
    argument.into_string().map_err(|argument| format!("{argument:?} is not Unicode"))
}

fn parse<T>(
    name: &str,
    text: String,
    wanted: &str,
    read: fn(&str) -> Option<T>,
) -> Result<T, String> {
    read(&text).ok_or(format!("{name} takes {wanted}, not {text:?}"))
}

fn count(text: &str) -> Option<u64> {
    text.replace('_', "").parse().ok()
}

fn size(text: &str) -> Option<usize> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => 0,
        "K" | "KB" | "KIB" => 10,
        "M" | "MB" | "MIB" => 20,
        "G" | "GB" | "GIB" => 30,
        _ => return None,
    };
    count(digits)?.checked_mul(1 << shift)?.try_into().ok()
}

fn seconds(text: &str) -> Option<Duration> {
    Duration::try_from_secs_f64(text.strip_suffix('s').unwrap_or(text).parse().ok()?).ok()
}
