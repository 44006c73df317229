// The built page in Chromium, and the runner to compare it with.

import { context } from "esbuild";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Page, chromium } from "playwright-core";
import { type Draft, takesResult } from "../page/protocol.ts";

export const SITE = process.env.SITE ?? "../../target/playground/site";
const RUNNER = process.env.RUNNER ?? "../../target/debug/consfree";

const server = await context({});
const { port } = await server.serve({ servedir: SITE, host: "127.0.0.1", port: 0 });
const HOME = `http://127.0.0.1:${port}/`;

const browser = await chromium.launch({
  executablePath:
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
});

export async function close(): Promise<void> {
  await browser.close();
  await server.dispose();
}

/** Visits with a new profile, and fails on an uncaught error or a request to another host. */
export async function visit(use: (page: Page) => Promise<void>, address = HOME): Promise<void> {
  const profile = await browser.newContext();
  const faults: string[] = [];
  profile.on("weberror", (error) => faults.push(String(error.error())));
  profile.on("request", (it) => it.url().startsWith(HOME) || faults.push(it.url()));
  profile.setDefaultTimeout(120_000);
  try {
    const page = await profile.newPage();
    await page.goto(address);
    await checked(page);
    await use(page);
  } finally {
    await profile.close();
  }
  if (faults.length > 0) throw new Error(faults.join("\n"));
}

export async function checked(page: Page): Promise<string> {
  return page.locator('#analysis[aria-busy="false"]').innerText();
}

export async function write(page: Page, program: string): Promise<string> {
  await page.getByLabel("Program", { exact: true }).focus();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(program);
  return checked(page);
}

/** Runs the call, and gives the lines of the answer without their indentation. */
export async function run(page: Page): Promise<string[]> {
  await page.keyboard.press("Control+Enter");
  await page.getByText(/^(Finished|Failed)/).waitFor();
  return page.$$eval("#answer :is(tbody tr, .line)", (lines) =>
    lines.map((line) =>
      line instanceof HTMLTableRowElement
        ? Array.from(line.cells, (cell) => cell.textContent).join("\t")
        : line.textContent,
    ),
  );
}

/** What the runner prints, without indentation, and the messages that go with it. */
export function runner(draft: Draft): { lines: string[]; messages: string } {
  const folder = mkdtempSync(join(tmpdir(), "playground-"));
  const file = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const words = [draft.command, file("program.cf", draft.program), draft.call];
  for (const { name, text, header } of draft.inputs) {
    words.push(`--input=${name}=${file(name, text)}`, ...(header ? [`--header=${name}`] : []));
  }
  if (draft.result && takesResult(draft.command)) words.push(`--result=${draft.result}`);
  const { stdout, stderr, error } = spawnSync(RUNNER, words, { encoding: "utf8" });
  rmSync(folder, { recursive: true });
  if (error) throw error;
  const lines = stdout.split("\n").slice(0, -1);
  return { lines: lines.map((line) => line.trimStart()), messages: stderr };
}
