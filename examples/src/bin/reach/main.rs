//! Finds what a vertex reaches, in a directed graph that may have cycles.

mod edges;

use consfree_examples::{Answer, Outcome, Usage, read_text, run};
use graph::Graph;
use std::process::ExitCode;
use std::sync::Arc;

consfree::consfree! {
    #[class(P)]
    mod graph {
        /// A search tree from each vertex to its successors.
        data Graph = Empty | Branch Graph usize [usize] Graph;

        /// Each vertex that `start` reaches. There is no set of visited vertices: the recursion
        /// loops as the graph does, and `decide` still ends.
        pub reachable : Graph -> usize -> usize;
        reachable graph start = choose start (any (successors graph (reachable graph start)));

        /// Whether a path leads from the one vertex to the other.
        pub connected : Graph -> usize -> usize -> bool;
        connected graph from to = reachable graph from == to;

        successors (Branch left key next right) v =
            if v == key then next else successors (if v < key then left else right) v;
        any (v :: others) = choose v (any others);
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
    let names = Vec::from_iter(successors.keys().map(String::as_str));
    let number =
        |name: &str| names.binary_search(&name).map_err(|_| format!("{file} has no {name:?}"));
    let rows = successors.values().map(|next| next.iter().map(|name| number(name)).collect());
    let graph = search_tree(0, &rows.collect::<Result<Vec<_>, _>>()?);
    let Some(to) = to else {
        let reached = graph::reachable(graph, number(from)?).decide()?;
        return Ok(Answer::yes(reached.iter().map(|&v| names[v])));
    };
    Ok(if graph::connected(graph, number(from)?, number(to)?).accepts()? {
        Answer::yes([format!("{from} reaches {to}")])
    } else {
        Answer::no([format!("{from} does not reach {to}")])
    })
}

/// A balanced tree of `rows`, of which the first belongs to vertex `first`.
fn search_tree(first: usize, rows: &[Vec<usize>]) -> Arc<Graph> {
    let (left, rest) = rows.split_at(rows.len() / 2);
    let key = first + left.len();
    Arc::new(match rest {
        [] => Graph::Empty,
        [next, right @ ..] => {
            Graph::Branch(search_tree(first, left), key, next.clone(), search_tree(key + 1, right))
        }
    })
}
