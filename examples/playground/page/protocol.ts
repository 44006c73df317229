// What the page and its workers say to each other. `engine/src/lib.rs` is the other end.

/** The runner's commands that the page offers. */
export const COMMANDS = ["decide", "accepts", "cheapest", "witness", "explain", "why-not"] as const;
export type Command = (typeof COMMANDS)[number];

export interface Input {
  name: string;
  text: string;
  header: boolean;
}

/** All that the user has typed. */
export interface Draft {
  program: string;
  inputs: Input[];
  call: string;
  command: Command;
  /** The result to explain, or empty for the default. */
  result: string;
}

export interface Problem {
  severity: "error" | "warning";
  message: string;
  /** Both count from 1, and the column counts characters. */
  place: { line: number; column: number } | null;
}

export interface Summary {
  class: string;
  classReason: string;
  entries: { signature: string; degree: string | null; reason: string | null }[];
  inputs: { name: string; signature: string }[];
}

export interface Checked {
  problems: Problem[];
  summary: Summary | null;
}

export interface Answer {
  /** What the runner would print. */
  output: string;
  isCut: boolean;
  notes: string[];
  stop: { kind: "negative" | "mistake" | "limit"; message: string } | null;
}

export interface Progress {
  steps: number;
  bytes: number;
}

export interface Replies {
  check: Checked;
  run: Answer;
}

export interface Job {
  kind: keyof Replies;
  module: WebAssembly.Module;
  draft: Draft;
}

export type Report<Reply> = { progress: Progress } | { reply: Reply } | { failure: string };

export function takesResult(command: Command): boolean {
  return command === "witness" || command === "explain" || command === "why-not";
}
