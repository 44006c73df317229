//! Every way to run keeps to its limits. This is a test program of its own, because it counts every
//! allocation of its process.

#![deny(warnings)]

mod edits;
mod overshoots;
mod random;
mod ways;

use peakmem_alloc::{INSTRUMENTED_SYSTEM, PeakMemAlloc, PeakMemAllocTrait};
use std::alloc::System;
use std::sync::{Mutex, PoisonError};

#[global_allocator]
static ALLOCATOR: &PeakMemAlloc<System> = &INSTRUMENTED_SYSTEM;

/// What a run may allocate beyond twice its `max_memory`, once its program has been planned.
const SPARE_BYTES: usize = 64 << 10;
/// The most steps and other work between two looks at the deadline.
const MOST_BETWEEN_LOOKS: u64 = 1 << 14;

/// Runs `test` on a stack of 256 KiB, while no other test allocates.
fn alone(test: impl FnOnce() + Send) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    on_a_stack(256 << 10, test);
}

fn on_a_stack<T: Send>(bytes: usize, job: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, job);
        thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// What `job` gives, and the most bytes that it had allocated at once.
fn peak_of<T>(job: impl FnOnce() -> T) -> (T, usize) {
    ALLOCATOR.reset_peak_memory();
    let outcome = job();
    (outcome, ALLOCATOR.get_peak_memory())
}
