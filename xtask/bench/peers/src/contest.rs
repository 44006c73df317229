//! The `main` of every workload: it builds the input, times one contender on it, and prints the
//! answer, the seconds, and the peak memory of the process in KiB (0 where the system does not say).

use crate::Size;
use std::fmt::Display;
use std::hint::black_box;
use std::ops::RangeInclusive;
use std::process::ExitCode;
use std::time::Instant;

/// Some peers recurse once for each item of their input.
const PEER_STACK_BYTES: usize = 4 << 30;

/// The contenders of one workload. Only the one named on the command line runs.
pub struct Contest {
    sizes: RangeInclusive<u32>,
    chosen: Option<(String, Size)>,
    contenders: Vec<String>,
    report: Option<Result<String, String>>,
}

impl Contest {
    /// Reads the command line of a workload that takes these sizes.
    pub fn new(sizes: RangeInclusive<u32>) -> Self {
        let arguments = Vec::from_iter(std::env::args().skip(1));
        let chosen = match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
            [name, n] | [name, n, "flip"] => {
                let n = n.parse().ok().filter(|n| sizes.contains(n));
                n.map(|n| (name.to_owned(), Size { n, flip: arguments.len() > 2 }))
            }
            _ => None,
        };
        Self { sizes, chosen, contenders: Vec::new(), report: None }
    }

    /// Enters the program, which runs on the main thread's ordinary stack.
    pub fn ours<I, A: Display, E: Display>(
        self,
        input: impl FnOnce(Size) -> I,
        job: impl FnOnce(&I) -> Result<A, E>,
    ) -> Self {
        self.ours_as("consfree", input, job)
    }

    /// The same, under another name.
    pub fn ours_as<I, A: Display, E: Display>(
        self,
        name: &str,
        input: impl FnOnce(Size) -> I,
        job: impl FnOnce(&I) -> Result<A, E>,
    ) -> Self {
        self.enter(name, |size| {
            let (answer, seconds) = timed(input(size), job);
            answer.map(|answer| format!("{answer} {seconds:.9}")).map_err(|error| error.to_string())
        })
    }

    /// Enters a peer, which gets a large stack.
    pub fn peer<I, A: Display>(
        self,
        name: &str,
        input: impl FnOnce(Size) -> I + Send,
        job: impl FnOnce(&I) -> A + Send,
    ) -> Self {
        self.enter(name, |size| {
            let solve = move || {
                let (answer, seconds) = timed(input(size), job);
                format!("{answer} {seconds:.9}")
            };
            std::thread::scope(|scope| {
                let thread = std::thread::Builder::new().stack_size(PEER_STACK_BYTES);
                let running = thread.spawn_scoped(scope, solve).map_err(|error| error.to_string());
                running?.join().map_err(|_| "the peer panicked".to_owned())
            })
        })
    }

    pub fn finish(self) -> ExitCode {
        let (names, least, most) =
            (self.contenders.join("|"), self.sizes.start(), self.sizes.end());
        let usage = || Err(format!("expected <{names}> <N, from {least} to {most}> [flip]"));
        match self.report.unwrap_or_else(usage) {
            Ok(report) => {
                println!("{report} {}", peak_kib().unwrap_or(0));
                ExitCode::SUCCESS
            }
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            }
        }
    }

    fn enter(mut self, name: &str, run: impl FnOnce(Size) -> Result<String, String>) -> Self {
        self.contenders.push(name.to_owned());
        if let Some((_, size)) = self.chosen.as_ref().filter(|(chosen, _)| chosen == name) {
            self.report = Some(run(*size));
        }
        self
    }
}

fn timed<I, A>(input: I, job: impl FnOnce(&I) -> A) -> (A, f64) {
    let start = Instant::now();
    let answer = black_box(job(black_box(&input)));
    let seconds = start.elapsed().as_secs_f64();
    // Rust would drop a deep circuit by recursion.
    std::mem::forget(input);
    (answer, seconds)
}

fn peak_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
