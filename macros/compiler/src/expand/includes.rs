//! `include "path.cf";`.

use crate::diagnostic::Kind;
use crate::errors::{Error, Errors};
use crate::limits::MAX_INCLUDE_DEPTH;
use crate::parse;
use crate::say;
use crate::syntax::{Body, Include};
use crate::tokens::{Provenance, Sources, file};
use std::path::{Path, PathBuf};

/// Where included files are looked for.
pub enum Search {
    /// In the directory of the crate's manifest, and then beside the including file.
    Manifest(PathBuf),
    /// Beside the including file, and then in the current directory. The program is this file.
    Nearby(PathBuf),
    /// Nowhere: the program is a text, which may be a stranger's.
    Nowhere,
}

/// The body with each included file in the place of its first `include`, and the files' paths.
pub fn gather(
    sources: &mut Sources,
    body: Body,
    search: &Search,
    errors: &mut Errors,
    warnings: &mut Errors,
) -> (Body, Vec<PathBuf>) {
    let mut open = Vec::new();
    if let Search::Nearby(path) = search {
        let absolute = path.canonicalize().unwrap_or_else(|_| path.clone());
        open.push(File { absolute, shown: path.clone() });
    }
    let whole = Body::default();
    let mut gatherer =
        Gatherer { sources, search, errors, warnings, open, included: Vec::new(), whole };
    gatherer.add(body);
    (gatherer.whole, gatherer.included)
}

struct File {
    absolute: PathBuf,
    /// The path for messages.
    shown: PathBuf,
}

struct Gatherer<'a> {
    sources: &'a mut Sources,
    search: &'a Search,
    errors: &'a mut Errors,
    warnings: &'a mut Errors,
    /// The files that are being read, outermost first.
    open: Vec<File>,
    included: Vec<PathBuf>,
    whole: Body,
}

impl Gatherer<'_> {
    fn add(&mut self, body: Body) {
        self.whole.attributes.absorb(body.attributes);
        self.whole.doubts.absorb(body.doubts);
        self.whole.constructions.extend(body.constructions);
        let (mut definitions, mut taken) = (body.definitions.into_iter(), 0);
        for (before, include) in body.includes {
            self.whole.definitions.extend(definitions.by_ref().take(before - taken));
            taken = before;
            if let Err(error) = self.include(&include) {
                self.errors.push(error);
                self.whole.doubts.everything = true;
            }
        }
        self.whole.definitions.extend(definitions);
    }

    fn include(&mut self, include: &Include) -> Result<(), Error> {
        let found = self.find(include)?;
        if let Some(first) = self.open.iter().position(|open| open.absolute == found.absolute) {
            let files = self.open[first..].iter().chain([&found]);
            let cycle: Vec<_> = files.map(|file| file.shown.display().to_string()).collect();
            let headline = say::includes_itself(format_args!("{:?}", include.path));
            return Err(Error::new(Kind::Name, include.span, headline)
                .note(say::cycle_of_files(cycle.join(" -> "))));
        }
        if self.included.contains(&found.absolute) {
            return Ok(());
        }
        if self.open.len() == MAX_INCLUDE_DEPTH {
            return Err(Error::limit(include.span, say::includes_too_deep(), MAX_INCLUDE_DEPTH));
        }
        self.included.push(found.absolute.clone());
        let text = file::read(&found.absolute).map_err(|reason| {
            Error::new(
                Kind::Syntax,
                include.span,
                say::cannot_read(format_args!("{:?}", include.path), reason),
            )
        })?;
        let provenance =
            Provenance::Written { file: Some(&found.shown), included_at: Some(include.span) };
        let tokens = self.sources.add_text(&text, provenance)?;
        let body = parse::body(self.sources, tokens, self.errors);
        self.open.push(found);
        self.add(body);
        self.open.pop();
        Ok(())
    }

    fn find(&mut self, include: &Include) -> Result<File, Error> {
        let path = Path::new(&*include.path);
        let including = self.open.last().and_then(|file| file.shown.parent());
        let beside = including.map(|directory| directory.join(path));
        let (root, candidates, rule) = match self.search {
            Search::Manifest(root) => {
                (&**root, [Some(path.into()), beside], say::crate_directory())
            }
            Search::Nearby(_) => {
                (Path::new(""), [beside, Some(path.into())], say::nearby_directories())
            }
            Search::Nowhere => {
                return Err(Error::new(Kind::Restriction, include.span, say::include_in_text())
                    .help(say::include_from_a_file()));
            }
        };
        let existing = |shown: PathBuf| {
            let absolute = root.join(&shown).canonicalize().ok().filter(|path| path.is_file())?;
            Some(File { absolute, shown })
        };
        let mut files = candidates.into_iter().flatten().filter_map(existing);
        let found = files.next().ok_or_else(|| {
            Error::new(
                Kind::Name,
                include.span,
                say::no_such_file(format_args!("{:?}", include.path)),
            )
            .note(say::path_is_relative(rule))
        })?;
        let for_the_macro = self.crate_directory().and_then(|root| existing(root.join(path)));
        if let Some(other) = files.chain(for_the_macro).find(|it| it.absolute != found.absolute) {
            let [taken, other] = [&found, &other].map(|file| file.shown.display());
            let headline = say::two_files(format_args!("{:?}", include.path));
            let warning = Error::new(Kind::Name, include.span, headline)
                .note(say::which_file_is_read(taken, other))
                .note(say::orders_of_search());
            self.warnings.push(warning.help(say::rename_a_file()));
        }
        Ok(found)
    }

    /// Where the macro would look first, if it were given the file that is being parsed.
    fn crate_directory(&self) -> Option<&Path> {
        let including = self.open.last().filter(|_| matches!(self.search, Search::Nearby(_)))?;
        including.absolute.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file())
    }
}
