// Each job has a worker of its own. So any job can be stopped, and gives all its memory back.

import type { Draft, Job, Progress, Replies, Report } from "./protocol.ts";

export interface Listener<Reply> {
  reply(reply: Reply): void;
  failure(message: string): void;
  progress?(progress: Progress): void;
}

const compiled = fetch("engine.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** Starts a job. After the function that this gives is called, the listener hears no more. */
export function start<Kind extends keyof Replies>(
  kind: Kind,
  draft: Draft,
  listener: Listener<Replies[Kind]>,
): () => void {
  const worker = new Worker("worker.js", { type: "module" });
  let isOver = false;
  const stop = () => {
    isOver = true;
    worker.terminate();
  };
  const hear = (report: Report<Replies[Kind]>) => {
    if (isOver) return;
    if ("progress" in report) return listener.progress?.(report.progress);
    stop();
    if ("reply" in report) listener.reply(report.reply);
    else listener.failure(report.failure);
  };
  worker.onmessage = (event: MessageEvent<Report<Replies[Kind]>>) => hear(event.data);
  worker.onerror = () => hear({ failure: "cannot load worker.js; is the page still served?" });
  compiled.then(
    (module) => worker.postMessage({ kind, module, draft } satisfies Job),
    (error: unknown) => hear({ failure: `cannot load engine.wasm (${String(error)})` }),
  );
  return stop;
}
