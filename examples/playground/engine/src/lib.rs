//! The compiler and the runner, for the playground's workers. `page/protocol.ts` has the types of
//! the JSON that goes in and out.

mod summary;

use consfree::{Diagnostic, Error, Program, Query};
use consfree_cli::embedded::{Input, Request, Stop};
use serde_json::{Value, json};
use std::io::ErrorKind;
use wasm_bindgen::prelude::*;

/// A run may need twice this, which the module's memory has room for.
const MAX_MEMORY: usize = 256 << 20;
const MAX_OUTPUT_BYTES: usize = 1 << 20;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(steps: f64, bytes: usize);
}

/// The program's mistakes and warnings, and what is proved of it, as a `Checked`.
#[wasm_bindgen]
pub fn check(program: &str) -> String {
    let parsed = Program::parse(program);
    let (mistakes, warnings) = match &parsed {
        Ok(program) => (&[][..], program.warnings()),
        Err(Error::Parse { diagnostics, warnings, .. }) => (&diagnostics[..], &warnings[..]),
        Err(error) => unreachable!("`parse` gives only `Error::Parse`, and not {error:?}"),
    };
    let mistakes = mistakes.iter().map(|it| problem("error", it));
    let problems = Vec::from_iter(mistakes.chain(warnings.iter().map(|it| problem("warning", it))));
    json!({ "problems": problems, "summary": parsed.as_ref().ok().map(summary::of) }).to_string()
}

/// What the runner says to a `Draft`, as an `Answer`.
///
/// # Errors
///
/// If `draft` is no JSON.
#[wasm_bindgen]
pub fn run(draft: &str) -> Result<String, JsError> {
    let draft: Value = serde_json::from_str(draft)?;
    let inputs = draft["inputs"].as_array().into_iter().flatten().map(|input| Input {
        name: text(&input["name"]),
        text: text(&input["text"]),
        has_header: input["header"] == true,
    });
    let request = Request {
        program: text(&draft["program"]),
        inputs: inputs.collect(),
        command: text(&draft["command"]),
        call: text(&draft["call"]),
        result: Some(text(&draft["result"]).trim()).filter(|result| !result.is_empty()),
    };
    let (mut output, mut notes) = (Output::default(), Vec::new());
    let outcome = request.answer(bounded, &mut output, &mut |note| notes.push(note.to_string()));
    let stop = outcome.err().filter(|_| !output.is_cut).map(|stop| match stop {
        Stop::Negative(message) => json!({ "kind": "negative", "message": message }),
        Stop::Mistake(message) => json!({ "kind": "mistake", "message": message }),
        Stop::Limit(message) => json!({ "kind": "limit", "message": message }),
    });
    let (is_cut, output) = (output.is_cut, String::from_utf8_lossy(&output.bytes));
    Ok(json!({ "output": output, "isCut": is_cut, "notes": notes, "stop": stop }).to_string())
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn bounded(query: Query<consfree::Value>) -> Query<consfree::Value> {
    query.max_memory(MAX_MEMORY).on_progress(|it| report_progress(it.steps as f64, it.memory))
}

fn problem(severity: &str, diagnostic: &Diagnostic) -> Value {
    let place =
        diagnostic.location.as_ref().map(|it| json!({ "line": it.line, "column": it.column }));
    json!({ "severity": severity, "message": diagnostic.message, "place": place })
}

/// Keeps the start of an answer, and refuses the rest.
#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    is_cut: bool,
}

impl std::io::Write for Output {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let count = bytes.len().min(MAX_OUTPUT_BYTES - self.bytes.len());
        self.bytes.extend(&bytes[..count]);
        self.is_cut |= count < bytes.len();
        if self.is_cut { Err(ErrorKind::StorageFull.into()) } else { Ok(count) }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
