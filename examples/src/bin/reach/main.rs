//! Finds what a vertex reaches, in a directed graph that may have cycles.

mod edges;

use consfree_examples::{Answer, Outcome, Usage, read_text, run};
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
    options: &[("--header", "Skip the first row.")],
    verbatim: 0,
};

fn main() -> ExitCode {
    run(&USAGE, |arguments| match arguments.operands[..] {
        [path, from] => Some(answer(path, arguments.has("--header"), from, None)),
        [path, from, to] => Some(answer(path, arguments.has("--header"), from, Some(to))),
        _ => None,
    })
}

fn answer(path: &str, header: bool, from: &str, to: Option<&str>) -> Outcome<Answer> {
    let text = read_text(path)?;
    let file = text.file.clone();
    let successors = edges::read(text, header)?;
    if let Some(name) = [from].into_iter().chain(to).find(|&name| !successors.contains_key(name)) {
        return Err(format!("{file} has no {name:?}").into());
    }
    let edges = successors.iter().flat_map(|(from, next)| next.iter().map(move |to| (from, to)));
    let graph = graph::Inputs { edges: Vec::from_iter(edges) }.load();
    Ok(match to {
        None => Answer::yes(graph.reachable(from).decide()?),
        Some(to) if graph.connected(from, to).accepts()? => {
            Answer::yes([format!("{from} reaches {to}")])
        }
        Some(to) => Answer::no([format!("{from} does not reach {to}")]),
    })
}
