//! Room on the stack for passes that recurse over a deeply nested program.
//!
//! The compiler limits nesting, but a caller's stack may be too small even for that limit.

use std::thread;

/// A pass over a program no deeper than this fits on any reasonable stack.
const SHALLOW: usize = 24;
const STACK_BYTES: usize = 64 << 20;

/// Runs `pass`, on a thread of its own if `depth` calls for one and the platform has threads.
pub(crate) fn with_room<T: Send>(depth: usize, pass: impl FnOnce() -> T + Send) -> T {
    let (mut pass, mut outcome) = (Some(pass), None);
    let mut run = || outcome = pass.take().map(|pass| pass()).or(outcome.take());
    if depth > SHALLOW {
        try_on_a_large_stack(&mut run);
    }
    run();
    outcome.expect("the pass has run on one thread or the other")
}

/// A number that moves by as many bytes as the stack grows.
#[inline(always)]
pub(crate) fn stack_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// It is not generic, because a spawn is much code to compile for each pass.
fn try_on_a_large_stack(run: &mut (dyn FnMut() + Send)) {
    thread::scope(|scope| {
        let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run);
        if let Ok(Err(panic)) = spawned.map(|thread| thread.join()) {
            std::panic::resume_unwind(panic);
        }
    });
}
