//! Includes, counters, machines and the prelude become ordinary definitions.
//!
//! Counters and machines are written out as source text and parsed like any other. Each name that
//! they declare has a dot in it, so it cannot meet a name of the user's.

mod counters;
mod includes;
mod machines;
pub mod prelude;

pub use includes::Search;

use crate::errors::{Error, Errors};
use crate::parse;
use crate::syntax::{Attributes, Body, Construction, Definition, Doubts, Name};
use crate::tokens::{Provenance, Sources};
use counters::Counters;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// A module with nothing but definitions in it.
pub struct Expanded {
    pub attributes: Attributes,
    /// The user's definitions in source order, then the generated ones, and then the prelude's.
    pub definitions: Vec<Definition>,
    /// The names of the declared counters.
    pub counters: Vec<Name>,
    pub doubts: Doubts,
    /// The absolute path of each included file.
    pub included: Vec<PathBuf>,
}

pub fn expand(
    sources: &mut Sources,
    body: Body,
    search: &Search,
    errors: &mut Errors,
    warnings: &mut Errors,
) -> Expanded {
    let (body, included) = includes::gather(sources, body, search, errors, warnings);
    let Body { attributes, mut definitions, constructions, mut doubts, .. } = body;
    let counters = Counters::check(sources, &constructions, &mut doubts, errors);
    let mut machines = BTreeMap::new();
    for construction in &constructions {
        let (name, text) = match construction {
            Construction::Counter(name, counter) => (name, counters.text(name, counter)),
            Construction::Machine(machine) => {
                let name = &machine.name;
                let first = *machines.entry(&name.text).or_insert(name.span);
                if first != name.span {
                    errors.push(Error::twice(sources, "machine", name, first));
                    continue;
                }
                (name, machines::text(sources, machine, &counters, &doubts, errors))
            }
        };
        let mut generated = match sources.add_text(&text, Provenance::Generated(name.span)) {
            Ok(tokens) => parse::body(sources, tokens, errors).definitions,
            Err(error) => {
                errors.push(error);
                doubts.everything = true;
                break;
            }
        };
        // The machine's signature stands for the user's declaration.
        if let (Construction::Machine(machine), [signature, ..]) =
            (construction, &mut generated[..])
        {
            signature.docs.clone_from(&machine.docs);
        }
        definitions.extend(generated);
    }
    let counters = counters.names();
    definitions.extend(prelude::wanted(sources, &definitions, &counters, &doubts, errors));
    Expanded { attributes, definitions, counters, doubts, included }
}
