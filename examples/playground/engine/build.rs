//! Sizes the module's memory.

/// What the compiler asks of a thread elsewhere. Here it can start none.
const STACK_BYTES: u32 = 64 << 20;
/// This also bounds what a query's limit does not cover: the compiler, and the inputs.
const MEMORY_BYTES: u32 = 1 << 30;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
        println!("cargo::rustc-link-arg=--max-memory={MEMORY_BYTES}");
    }
}
