//! Finds what a vertex reaches, in a directed graph that may have cycles.
//!
//! Each line of the file is an edge `FROM TO`, or a vertex alone. `#` starts a comment.

use consfree_examples::{Answer, Outcome, read_text, run};
use graph::Graph;
use std::collections::BTreeMap;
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

fn main() -> ExitCode {
    run("reach FILE FROM [TO]", |arguments| match *arguments {
        [path, from] => Some(answer(path, from, None)),
        [path, from, to] => Some(answer(path, from, Some(to))),
        _ => None,
    })
}

fn answer(path: &str, from: &str, to: Option<&str>) -> Outcome<Answer> {
    let text = read_text(path)?;
    let edges = read_edges(&text).map_err(|error| format!("{path}: {error}"))?;
    let names = Vec::from_iter(edges.keys().copied());
    let number = |name| names.binary_search(&name).map_err(|_| format!("{path} has no {name:?}"));
    let rows = edges.values().map(|next| next.iter().copied().map(number).collect());
    let graph = search_tree(0, &rows.collect::<Result<Vec<_>, _>>()?);
    let Some(to) = to else {
        let reached = graph::reachable(graph, number(from)?).decide()?;
        return Ok(Answer::Yes(Vec::from_iter(reached.iter().map(|&v| names[v])).join("\n")));
    };
    Ok(if graph::connected(graph, number(from)?, number(to)?).accepts()? {
        Answer::Yes(format!("{from} reaches {to}"))
    } else {
        Answer::No(format!("{from} does not reach {to}"))
    })
}

/// Every vertex, with its successors.
fn read_edges(text: &str) -> Result<BTreeMap<&str, Vec<&str>>, String> {
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for (number, line) in (1..).zip(text.lines()) {
        let words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
        let words = Vec::from_iter(words);
        if words.len() > 2 || words.iter().any(|word| word.contains([',', ';'])) {
            return Err(format!("line {number}: expected `FROM TO`, found {line:?}"));
        } else if words.iter().any(|word| word.contains(char::REPLACEMENT_CHARACTER)) {
            return Err(format!("line {number}: a name is not UTF-8"));
        }
        for (position, &vertex) in words.iter().enumerate() {
            edges.entry(vertex).or_default().extend(&words[position + 1..]);
        }
    }
    Ok(edges)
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
