//! Builds one workload's input, times one contender on it, and prints the answer, the seconds and
//! the peak memory of the process in KiB (0 where the system does not say).

mod inputs;
mod ours;
mod peers;

use inputs::Size;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// An answer, and how long it took.
type Timed = (bool, Duration);

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: runner <consfree|dense|hashed|ascent> <workload> <N, from 3> [flip]";

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match run(&Vec::from_iter(arguments.iter().map(String::as_str))) {
        Ok((answer, time)) => {
            println!("{answer} {:.9} {}", time.as_secs_f64(), peak_kib().unwrap_or(0));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Outcome<Timed> {
    let (&[contender, workload, n] | &[contender, workload, n, "flip"]) = arguments else {
        return Err(USAGE.into());
    };
    let size =
        Size { n: n.parse().ok().filter(|&n| n >= 3).ok_or(USAGE)?, flip: arguments.len() > 3 };
    if matches!(workload, "hamilton" | "subsets") && size.n > inputs::MAX_MEMBERS {
        return Err(format!("`{workload}` takes N up to {}", inputs::MAX_MEMBERS).into());
    }
    match contender {
        "consfree" => ours::run(workload, size),
        peer => peers::run(peer, workload, size),
    }
}

fn timed<T>(job: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let answer = black_box(job());
    (answer, start.elapsed())
}

fn peak_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
