//! The programs on which the optimisations are measured, at sizes that take some milliseconds.

use peers::{Size, recognisers, recursions, relations, searches};

pub enum Way {
    Accepts,
    Decide,
}

/// A call, and the inputs to load, as text.
type Job = (String, Vec<(&'static str, String)>);

/// The name, the program's file, the way to run it, and the job.
pub type Case = (&'static str, &'static str, Way, fn() -> Job);

macro_rules! shared {
    ($file:literal) => {
        concat!("../../runtime/tests/cases/workloads/", $file)
    };
}

pub const CASES: &[Case] = &[
    ("chain", shared!("chain.cf"), Way::Accepts, || {
        call(format!("starts_true {:?}", recursions::inputs::chain(size(30_000))))
    }),
    ("ambiguous", shared!("ambiguous.cf"), Way::Accepts, || {
        call(format!("derives {:?}", recursions::inputs::ambiguous(size(500))))
    }),
    ("interleave", shared!("interleave.cf"), Way::Accepts, || {
        let (part, whole) = recursions::inputs::interleave(size(250));
        call(format!("shuffle {part:?} {part:?} {whole:?}"))
    }),
    ("scan", shared!("scan.cf"), Way::Accepts, || {
        call(format!("odd {:?}", recursions::inputs::scan(size(100_000))))
    }),
    ("reach", "programs/reach.cf", Way::Decide, || {
        call(format!("reachable {:?} 0", relations::inputs::graph(10_000, 4)))
    }),
    ("points_to", "programs/points_to.cf", Way::Decide, || {
        let relations::inputs::Code { addresses, copies, loads, stores } =
            relations::inputs::code(10_000);
        let inputs =
            [("addresses", addresses), ("copies", copies), ("loads", loads), ("stores", stores)];
        ("pairs".into(), inputs.map(|(name, rows)| (name, format!("{rows:?}"))).into())
    }),
    ("tc_left_to", "programs/spellings/tc_left_to.cf", Way::Decide, || {
        ("to 0".into(), vec![("edges", format!("{:?}", relations::inputs::graph(5_000, 2)))])
    }),
    ("game", "programs/game.cf", Way::Decide, || game(relations::inputs::graph(60_000, 3))),
    ("ring", "programs/game.cf", Way::Decide, || game(relations::inputs::ring(10_000))),
    // Every position is on one cycle, and so is a draw.
    ("draw", "programs/game.cf", Way::Decide, || {
        game((0..20_000).map(|v| (v, (v + 1) % 20_000)).collect())
    }),
    ("long_rule", "programs/long_rule.cf", Way::Accepts, || {
        call(format!("derives {:?}", "a".repeat(70) + "b"))
    }),
    ("early", "programs/early.cf", Way::Accepts, || {
        (
            "is_exposed 0".into(),
            vec![("calls", format!("{:?}", relations::inputs::graph(20_000, 4)))],
        )
    }),
    ("json", "../../examples/programs/json.cf", Way::Accepts, || {
        call(format!("valid {:?}", recognisers::json::records(size(100_000))))
    }),
    ("leet", "programs/leet.cf", Way::Accepts, || {
        call(format!("has_nine {:?}", "the quick brown fox jumps over the lazy dog".repeat(2_000)))
    }),
    ("hamilton", shared!("hamilton.cf"), Way::Accepts, || {
        let graph = (0..).zip(recursions::inputs::hamilton(size(15)));
        call(format!("has_path {:?}", Vec::from_iter(graph)))
    }),
    ("tour", "programs/tour.cf", Way::Accepts, || {
        let graph = (0..).zip(recursions::inputs::hamilton(size(14)));
        call(format!("has_tour {:?}", Vec::from_iter(graph)))
    }),
    ("automaton", shared!("subsets.cf"), Way::Accepts, || {
        let nfa = searches::automaton::input(size(196));
        call(format!("rejects_some {:?} {:?}", nfa.edges, nfa.finals))
    }),
    ("kayles", "programs/kayles.cf", Way::Accepts, || {
        call(format!("first_wins {:?}", searches::kayles::input(size(24))))
    }),
    ("queens", "programs/queens.cf", Way::Accepts, || {
        let board = searches::queens::input(size(11));
        call(format!("solvable {:?} {:?}", board.rows, board.attacks))
    }),
    ("sliding", "programs/sliding.cf", Way::Accepts, || {
        let board = searches::sliding::input(size(9));
        call(format!("solvable {:?} {:?}", board.neighbours, board.start))
    }),
    ("coherence", "programs/coherence.cf", Way::Accepts, || {
        let searches::coherence::System { caches, deaf } = searches::coherence::system(size(7));
        let inputs = [("caches", caches), ("deaf", deaf)];
        ("can_go_stale".into(), inputs.map(|(name, rows)| (name, format!("{rows:?}"))).into())
    }),
    ("lamps", "programs/lamps.cf", Way::Accepts, || {
        let ring = Vec::from_iter((0..100).map(|x| (x, ((x + 99) % 100, (x + 1) % 100))));
        call(format!("ends_lit {ring:?} {:?}", [(); 3_000]))
    }),
    ("swaps", "programs/swaps.cf", Way::Accepts, || {
        let swaps = relations::inputs::graph(60, 8);
        call(format!("is_ever_sorted {:?} {swaps:?}", Vec::from_iter(0..60)))
    }),
    ("switches", "programs/switches.cf", Way::Accepts, || {
        call("can_light [0, 1, 2, 3, 4, 5, 6] 0 0".into())
    }),
];

fn size(n: u32) -> Size {
    Size { n, flip: false }
}

fn call(text: String) -> Job {
    (text, Vec::new())
}

fn game(moves: relations::inputs::Pairs) -> Job {
    ("winners".into(), vec![("moves", format!("{moves:?}"))])
}
