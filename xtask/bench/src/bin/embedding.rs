//! A ring of seven among N vertices.

use peers::Contest;
use peers::searches::embedding;
use std::process::ExitCode;

consfree::consfree! {
    mod program { include "programs/embedding.cf"; }
}

fn main() -> ExitCode {
    Contest::new(12..=64)
        .ours(embedding::input, |it| {
            program::Inputs { edges: &it.edges, hosts: &it.hosts }
                .load()
                .embeds(&it.pattern)
                .accepts()
        })
        .peer("plain", embedding::input, embedding::embeds)
        .finish()
}
