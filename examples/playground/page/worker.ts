// Does one job, off the page's thread.

import init, { check, run } from "../generated/engine.js";
import { type Job, type Report, takesResult } from "./protocol.ts";

const PROGRESS_PAUSE_MS = 100;

let lastProgress = 0;

function report(message: Report<unknown>): void {
  postMessage(message);
}

function reportProgress(steps: number, bytes: number): void {
  if (performance.now() - lastProgress < PROGRESS_PAUSE_MS) return;
  lastProgress = performance.now();
  report({ progress: { steps, bytes } });
}

async function work({ kind, module, draft }: Job): Promise<unknown> {
  await init({ module_or_path: module });
  if (kind === "check") return JSON.parse(check(draft.program));
  const result = takesResult(draft.command) ? draft.result : "";
  return JSON.parse(run(JSON.stringify({ ...draft, result })));
}

function describe(error: unknown): string {
  // Browsers disagree on the class of a stack overflow.
  if (/call stack|too much recursion/i.test(String(error))) {
    return "the program is nested too deeply for this browser; move some parts into functions";
  }
  return `the engine broke off, most likely for want of memory (${String(error)})`;
}

// The engine imports this by name.
Object.assign(globalThis, { reportProgress });

addEventListener("message", (event: MessageEvent<Job>) => {
  work(event.data).then(
    (reply) => report({ reply }),
    (error: unknown) => report({ failure: describe(error) }),
  );
});
