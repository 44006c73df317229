// Keeps a draft in a link, and in the browser.

import { COMMANDS, type Draft, type Input } from "./protocol.ts";

const KEY = "consfree-playground";
const LINK_PREFIX = "#draft=";
const MAX_LINK_BYTES = 8 << 20;

export function isLink(hash: string): boolean {
  return hash.startsWith(LINK_PREFIX);
}

/** The part of an address from `#` on, which the browser sends to no server. */
export async function toLink(draft: Draft): Promise<string> {
  const json = new Blob([JSON.stringify(draft)]);
  const bytes = await pipe(json, new CompressionStream("deflate"));
  if (json.size > MAX_LINK_BYTES || bytes.length > MAX_LINK_BYTES / 8) {
    throw new Error("This is too large for a link, which holds 8 MiB, and 1 MiB when compressed.");
  }
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** It rejects a link that is damaged. */
export async function fromLink(hash: string): Promise<Draft> {
  const base64 = hash.slice(LINK_PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const json = await pipe(new Blob([bytes]), new DecompressionStream("deflate"));
  return parse(new TextDecoder().decode(json));
}

/** Whether the browser kept it: for this tab, and for the next one that is opened. */
export function save(draft: Draft): boolean {
  try {
    for (const storage of [sessionStorage, localStorage])
      storage.setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export function saved(): Draft | null {
  try {
    return parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "");
  } catch {
    return null;
  }
}

async function pipe(source: Blob, codec: CompressionStream): Promise<Uint8Array> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_LINK_BYTES) throw new Error("A link holds at most 8 MiB.");
      controller.enqueue(chunk);
    },
  });
  const stream = source.stream().pipeThrough(codec).pipeThrough(limit);
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function parse(json: string): Draft {
  const found = JSON.parse(json) as Partial<Record<keyof Draft, unknown>>;
  const { program, inputs, call, result } = found;
  const command = COMMANDS.find((known) => known === found.command);
  if (isText(program) && isText(call) && isText(result) && command) {
    if (Array.isArray(inputs) && inputs.every(isInput)) {
      return { program, inputs, call, command, result };
    }
  }
  throw new Error("this is no draft");
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isInput(value: Partial<Record<keyof Input, unknown>> | null): value is Input {
  return isText(value?.name) && isText(value.text) && typeof value.header === "boolean";
}
