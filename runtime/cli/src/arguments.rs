//! The command line.

use crate::output::Format;
use crate::quantities;
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use consfree::__private::plain_name;
use consfree_files::Delimiter;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub struct Request {
    pub action: Action,
    pub file: PathBuf,
    /// Empty unless the action is to run.
    pub call: String,
    pub options: Options,
    pub inputs: Inputs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Check,
    Normalise,
    Plan,
    Run(Method),
}

/// A way to run a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Decide,
    Accepts,
    Cheapest,
    Witness,
    Explain,
    WhyNot,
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
    pub format: Option<Format>,
    /// The folder for the results of each entry without arguments.
    pub output: Option<PathBuf>,
    /// The file that has a call on each line.
    pub calls: Option<PathBuf>,
}

impl Options {
    /// When a command that starts to run now must end.
    pub fn deadline(&self) -> Option<Instant> {
        self.timeout.and_then(|timeout| Instant::now().checked_add(timeout))
    }
}

/// Where the program's inputs come from.
#[derive(Default, PartialEq, Eq)]
pub struct Inputs {
    /// Each name with its file.
    pub files: Vec<(String, String)>,
    /// Each name with its value, in the language's syntax.
    pub values: Vec<(String, String)>,
    /// Where the others are looked for.
    pub folder: Option<PathBuf>,
    /// The inputs whose files have a header. An empty name stands for all.
    pub headers: Vec<String>,
    pub delimiter: Option<Delimiter>,
    /// Whether a file whose extension does not tell holds JSON lines.
    pub json: bool,
}

impl Inputs {
    /// The names of those that are given a file or a value.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().chain(&self.values).map(|(name, _)| &**name)
    }
}

/// Each command, with what it does.
const COMMANDS: [(&str, Action, &str); 11] = {
    use {Action::*, Method::*};
    [
        ("check", Check, "Check the program; print its class, degree, inputs and entries."),
        ("decide", Run(Decide), "Print every result, one a line. Always ends."),
        ("accepts", Run(Accepts), "Say whether `true` is a result. Always ends."),
        ("cheapest", Run(Cheapest), "Print every result, a tab, and its least cost."),
        ("witness", Run(Witness), "Print the outputs of a cheapest way to a result."),
        ("explain", Run(Explain), "Print why a value is a result."),
        ("why-not", Run(WhyNot), "Print why a value is not a result."),
        ("evaluate", Run(Evaluate), "Print one result, by plain evaluation. May not end."),
        ("tableau", Run(Tableau), "As decide, by the paper's algorithm. For tiny inputs."),
        ("plan", Plan, "Print the program as it runs, with its indexes and scans."),
        ("normalise", Normalise, "Print the normalised program."),
    ]
};

const OPERANDS: &str = "\
FILE holds the inside of one `mod { ... }`. CALL is a function and its arguments,
or `-` to read them from standard input:

  consfree decide brackets.cf 'balanced \"(()())\"'
  consfree cheapest trips.cf 'travel \"Oslo\"' --input roads=roads.csv";

const AFTERWORD: &str = "\
A table has a row for each item, and a column for each part of a tuple, parted by
tabs, commas, semicolons or spaces. A first row of names over numbers is a header;
any other needs --header. A file is UTF-8, of at most 1 GiB.

Exit code: 0 for an answer, 1 for no result or not accepted, 2 for a mistake in
the program, the call, an input or the options, 3 when a limit was hit or the
answer is undecided.";

/// Put before a word such as `-7i8`, which `clap` would take for options. No real word holds it.
const SHIELD: &str = "\0";

/// The request, or else a mistake, the help or the version.
pub fn read(words: impl Iterator<Item = OsString>) -> Result<Request, clap::Error> {
    let mut command = command();
    let words = shielded(words, &command);
    let mut found = command.try_get_matches_from_mut(words)?;
    if found.get_one::<String>("command").is_some_and(|name| name == "help") {
        command.try_get_matches_from_mut(["--help"])?;
    }
    request(&mut found).map_err(|mistake| command.error(ErrorKind::InvalidValue, mistake))
}

fn command() -> Command {
    let flag = |name, help| Arg::new(name).long(name).help(help).action(ArgAction::SetTrue);
    let option = |name, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help).allow_hyphen_values(true)
    };
    let pairs = |name, value, help| option(name, value, help).action(ArgAction::Append);
    let word = OsStringValueParser::new().map(unshielded);
    let text = word.clone().try_map(|word| word.into_string().map_err(|_| "this is not Unicode"));
    Command::new("consfree")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Checks and runs a cons-free program.")
        .override_usage("consfree <command> FILE [CALL] [options]")
        .help_template("{about}\n\nUsage: {usage}\n\n{before-help}{all-args}{after-help}")
        .before_help(format!("Commands:\n{}\n{OPERANDS}", String::from_iter(COMMANDS.map(summary))))
        .after_help(AFTERWORD)
        .no_binary_name(true)
        .args_override_self(true)
        .args([
            Arg::new("command").value_parser(text.clone()).hide(true),
            Arg::new("FILE").value_parser(word.map(PathBuf::from)).hide(true),
            Arg::new("CALL").value_parser(text).action(ArgAction::Append).hide(true),
            option("max-steps", "N", "Give up after N steps").value_parser(quantities::count),
            option("max-memory", "SIZE", "Give up at SIZE bytes; K, M and G are powers of 1024")
                .value_parser(quantities::size),
            option("timeout", "SECONDS", "Give up after this long, loading aside")
                .value_parser(quantities::seconds),
            flag("statistics", "With decide, accepts, cheapest and witness: report the work"),
            option(
                "result",
                "VALUE",
                "With explain, why-not and witness: the result [default: true, or any]",
            ),
            flag("dot", "With explain: write Graphviz DOT instead of a tree"),
            option("format", "WHICH", "Write results as tsv, csv or jsonl")
                .value_parser(str::parse::<Format>),
            option("output", "FOLDER", "For CALL: write each entry without arguments to NAME.tsv")
                .value_parser(value_parser!(PathBuf)),
            option("calls", "FILE", "For CALL: answer one call a line")
                .value_parser(value_parser!(PathBuf)),
        ])
        .next_help_heading("Inputs")
        .args([
            pairs(
                "input",
                "NAME=FILE",
                "Read an input from a table or JSON; `-` is standard input",
            )
            .value_parser(pair),
            option(
                "inputs",
                "FOLDER",
                "Find each other input as NAME.facts, .tsv, .csv, .jsonl or .json",
            )
            .value_parser(value_parser!(PathBuf)),
            pairs("value", "NAME=VALUE", "Give an input as the language writes it")
                .value_parser(pair),
            pairs("header", "NAME", "Skip the header of every table, or of this one")
                .num_args(0..=1)
                .require_equals(true)
                .default_missing_value(""),
            option(
                "delimiter",
                "WHICH",
                "tab, comma, semicolon or space [default: by extension and shape]",
            )
            .value_parser(str::parse::<Delimiter>),
            flag("json", "Read standard input, and files of no known extension, as JSON lines"),
        ])
}

fn summary((name, action, effect): (&str, Action, &str)) -> String {
    let call = if matches!(action, Action::Run(_)) { " CALL" } else { "" };
    format!("  {:<21}{effect}\n", format!("{name} FILE{call}"))
}

/// One dash starts no option but `-h` and `-V`, so that a call may hold any negative number.
fn shielded(words: impl Iterator<Item = OsString>, command: &Command) -> Vec<OsString> {
    let takes_next = |word: &OsString| {
        let name = word.to_str().and_then(|word| word.strip_prefix("--"));
        let mut options =
            command.get_arguments().filter(|it| name.is_some() && it.get_long() == name);
        options.any(|it| it.get_action().takes_values() && !it.is_require_equals_set())
    };
    let mut is_value = false;
    let shield = |word: OsString| {
        let is_short = matches!(word.as_encoded_bytes(), [b'-', next, ..] if *next != b'-');
        let needs_shield = is_short && !is_value && word != "-h" && word != "-V";
        is_value = !is_value && takes_next(&word);
        if needs_shield { OsString::from_iter([SHIELD.into(), word]) } else { word }
    };
    words.map(shield).collect()
}

fn unshielded(word: OsString) -> OsString {
    word.to_str().and_then(|text| text.strip_prefix(SHIELD)).map(OsString::from).unwrap_or(word)
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("it takes the input's name, and `=`, first")?;
    Ok((plain_name(name.trim()).into(), value.into()))
}

/// What the command of this name does.
pub fn action(name: &str) -> Result<Action, String> {
    let spelling = name.replace("normalize", "normalise").replace('_', "-");
    let Some((_, action, _)) = COMMANDS.into_iter().find(|&(known, ..)| known == spelling) else {
        let known = COMMANDS.map(|(known, ..)| known).join(", ");
        return Err(format!("unknown command {name:?}; the commands are {known}"));
    };
    Ok(action)
}

fn request(found: &mut ArgMatches) -> Result<Request, String> {
    let name: String = found.remove_one("command").ok_or("a command is missing")?;
    let action = action(&name)?;
    let request = Request {
        action,
        file: found.remove_one("FILE").ok_or(format!("`{name}` needs a FILE"))?,
        call: all::<String>(found, "CALL").join(" "),
        options: Options {
            max_steps: found.remove_one("max-steps"),
            max_memory: found.remove_one("max-memory"),
            timeout: found.remove_one("timeout"),
            statistics: found.get_flag("statistics"),
            result: found.remove_one("result"),
            dot: found.get_flag("dot"),
            format: found.remove_one("format"),
            output: found.remove_one("output"),
            calls: found.remove_one("calls"),
        },
        inputs: Inputs {
            files: all(found, "input"),
            values: all(found, "value"),
            folder: found.remove_one("inputs"),
            headers: all::<String>(found, "header")
                .iter()
                .map(|it| plain_name(it).into())
                .collect(),
            delimiter: found.remove_one("delimiter"),
            json: found.get_flag("json"),
        },
    };
    request.misfit(&name).map_or(Ok(request), Err)
}

fn all<T: Clone + Send + Sync + 'static>(found: &mut ArgMatches, name: &str) -> Vec<T> {
    found.remove_many(name).into_iter().flatten().collect()
}

impl Request {
    /// Why the parts do not go together, if they do not.
    fn misfit(&self, name: &str) -> Option<String> {
        use Method::*;
        let Self { action, call, options, inputs, .. } = self;
        let runs = |methods: &[Method]| methods.iter().any(|&it| *action == Action::Run(it));
        let is_run = matches!(action, Action::Run(_));
        let piped = inputs.files.iter().map(|(_, file)| file).chain([call]).filter(|it| *it == "-");
        let piped = piped.count()
            + usize::from(options.calls.as_ref().is_some_and(|it| it.as_os_str() == "-"));
        let sources = [!call.is_empty(), options.output.is_some(), options.calls.is_some()];
        let sources = sources.into_iter().filter(|&it| it).count();
        Some(if !is_run && (!call.is_empty() || *options != Options::default()) {
            format!("`{name}` takes one FILE, and no call or options for a run")
        } else if matches!(action, Action::Normalise | Action::Plan) && *inputs != Inputs::default()
        {
            format!("`{name}` loads no inputs")
        } else if is_run && sources == 0 {
            format!("`{name}` needs a CALL after the file; `check` lists the entries")
        } else if sources > 1 {
            "give only one of a CALL, --output and --calls".into()
        } else if options.output.is_some() && !runs(&[Decide, Cheapest]) {
            "--output goes only with `decide` and `cheapest`".into()
        } else if options.calls.is_some() && !runs(&[Decide, Accepts, Cheapest]) {
            "--calls goes only with `decide`, `accepts` and `cheapest`".into()
        } else if options.format.is_some() && runs(&[Accepts, Explain, WhyNot]) {
            format!("`{name}` prints no values, so it takes no --format")
        } else if options.statistics && call.is_empty() {
            "--statistics needs one CALL".into()
        } else if options.statistics && !runs(&[Decide, Accepts, Cheapest, Witness]) {
            "--statistics goes only with `decide`, `accepts`, `cheapest` and `witness`".into()
        } else if options.result.is_some() && !runs(&[Explain, WhyNot, Witness]) {
            "--result goes only with `explain`, `why-not` and `witness`".into()
        } else if options.dot && !runs(&[Explain]) {
            "--dot goes only with `explain`".into()
        } else if piped > 1 {
            "standard input can be read only once, so only one of the call and the files may be `-`"
                .into()
        } else {
            return None;
        })
    }
}
