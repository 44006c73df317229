//! Finds what a vertex reaches, in a directed graph that may have cycles.

use consfree_examples::{
    Answer, Arguments, DELIMITER, FROM, HEADER, Outcome, Rows, TO, Usage, run,
};
use consfree_files::{Column, Kind, Matching, Refusal, name_of};
use std::process::ExitCode;

consfree::consfree! {
    #[class(NL)]
    mod graph {
        type Vertex = [char];
        input edges : [(Vertex, Vertex)];

        /// Each vertex that `start` reaches. There is no set of visited vertices: the recursion
        /// loops as the graph does, and `decide` still ends.
        pub reachable : Vertex -> Vertex;
        reachable start = choose start (let (^start, next) <- edges in reachable next);

        /// Whether a path leads from the one vertex to the other.
        pub connected : Vertex -> Vertex -> bool;
        connected from to = from == to || let (^from, next) <- edges in connected next to;
    }
}

const USAGE: Usage = Usage {
    name: "reach",
    about: "Lists what FROM reaches, or says whether it reaches TO. Each line of FILE is an edge.\n\
            `-` is standard input.",
    operands: "FILE FROM [TO]",
    options: &[HEADER, DELIMITER],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path, from] => Some(answer(path, from, None, arguments)),
        [path, from, to] => Some(answer(path, from, Some(to), arguments)),
        _ => None,
    })
}

fn answer(path: &str, from: &str, to: Option<&str>, given: &Arguments<'_>) -> Outcome<Answer> {
    let columns = [FROM, TO].map(|names| Column::new("a vertex", Kind::Text, names));
    let rows = Rows { columns, matching: Matching::Leading, read: edge }.of(path, given)?;
    for name in [from].into_iter().chain(to) {
        if name.is_empty() || !rows.iter().any(|(a, b)| a == name || b == name) {
            return Err(format!("{} has no {name:?}", name_of(path.as_ref())).into());
        }
    }
    let edges = rows.into_iter().filter(|(_, to)| !to.is_empty());
    let graph = graph::Inputs { edges: Vec::from_iter(edges) }.load();
    Ok(match to {
        None => Answer::yes(graph.reachable(from).decide()?),
        Some(to) if graph.connected(from, to).accepts()? => {
            Answer::yes([format!("{from} reaches {to}")])
        }
        Some(to) => Answer::no([format!("{from} does not reach {to}")]),
    })
}

/// An edge, or a vertex alone, which leads to the empty name.
fn edge([from, to]: [&str; 2]) -> Result<(String, String), Refusal> {
    match from {
        "" => Err(Refusal::Cell(0, "the edge starts nowhere".into())),
        _ => Ok((from.into(), to.into())),
    }
}
