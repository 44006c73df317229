import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { COMMANDS } from "../page/protocol.ts";
import { STARTERS } from "../page/starters.ts";
import { SITE, checked, close, run, runner, visit, write } from "./driver.ts";

after(close);

const answer = (page: Page) => page.locator("#answer").innerText();

async function ask(page: Page, command: string, call: string): Promise<string[]> {
  await page.selectOption("#command", command);
  await page.fill("#call", call);
  return run(page);
}

void test("a mistake is marked where it stands, until it is mended", () =>
  visit(async (page) => {
    const program = (name: string) => `pub f : bool;\n\nf = /* 🦀 */ ${name} || false;\n`;
    assert.match(await write(page, program("maybe")), /line 3.*maybe/);
    assert.equal(await page.innerText(".cm-line:nth-child(3) .cm-lintRange-error"), "maybe");
    assert.match(
      await write(page, program("true")),
      /L class\nLogarithmic space.*\nO\(1\) f : bool/,
    );
    assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  }));

void test("each starter gives the runner's answer", () =>
  visit(async (page) => {
    for (const [name, draft] of Object.entries(STARTERS)) {
      await page.selectOption("#starter", name);
      assert.match(await checked(page), /^\S+ class\n/, name);
      const { lines, messages } = runner(draft);
      assert.ok(lines.length > 0 && messages === "", `${name}: ${messages}`);
      assert.deepEqual(await run(page), lines, name);
    }
  }));

void test("each command gives the runner's answer, whether that is yes or no", () =>
  visit(async (page) => {
    for (const command of COMMANDS) {
      for (const call of ['may_read "ada" "plan.md"', 'may_read "cy" "plan.md"']) {
        const { lines, messages } = runner({ ...STARTERS["A permission check"], command, call });
        assert.deepEqual(await ask(page, command, call), lines, `${command} ${call}`);
        const shown = await page.locator("#answer .message").allInnerTexts();
        assert.equal(shown.join("\n"), messages.replaceAll("`", "").trim());
      }
    }
  }));

void test("an exponential run is stopped, and the next one works", () =>
  visit(async (page) => {
    await page.selectOption("#starter", "An exponential counter");
    await page.fill("#call", `top [${"true, ".repeat(40)}]`);
    await page.click("#run");
    await page.getByText(/ steps, \d+ MiB/).waitFor();
    await page.click("#stop");
    assert.equal(await page.innerText("#status"), "Stopped.");
    await Promise.all(page.workers().map((it) => new Promise((done) => it.on("close", done))));
    assert.deepEqual(await ask(page, "decide", "top [true, true]"), ["(0, 0, 7)"]);
  }));

void test("a run ends at the limit on memory, and a long answer is cut", () =>
  visit(async (page) => {
    await write(page, "pub f : nat -> (nat, nat); f n = let a <- 0..n in let b <- 0..n in (a, b);");
    assert.deepEqual(await ask(page, "decide", "f 20000"), []);
    assert.match(await answer(page), /memory/);
    assert.match(await page.innerText("#status"), /^Finished/);
    assert.equal((await ask(page, "decide", "f 500")).length, 200);
    assert.match(await answer(page), /only the first MiB/);
    await page.getByText("Show more").click();
    assert.equal(await page.locator("tbody tr").count(), 400);
  }));

void test("a deep program gets its answer or an error", () =>
  visit(async (page) => {
    const nested = (depth: number) =>
      `pub f : bool; f = ${"if false then false else ".repeat(depth)}true;`;
    await write(page, nested(390));
    assert.deepEqual(await ask(page, "decide", "f"), ["true"]);
    assert.match(await write(page, nested(5000)), /nest/);
    assert.match(await write(page, `f = ${"(".repeat(50_000)}true${")".repeat(50_000)};`), /nest/);
  }));

void test("a link restores the page, and an edit survives a reload", () =>
  visit(async (page) => {
    const markup = "<img src=x> é 🦀";
    const program = "input rows : [([char], u8)]; pub f : [char]; f = let (a, _) <- rows in a;";
    await write(page, program);
    await page.fill("#input-rows", `name\tsize\n${markup}\t1\n`);
    assert.deepEqual(await ask(page, "cheapest", "f"), [`"${markup}"\t0`]);
    assert.match(await answer(page), /rows: line 1: skipped .* as a header/);
    await page.click("#share");
    await page.waitForURL(/#draft=/);
    await visit(async (other) => {
      assert.equal(await other.innerText(".cm-content"), program);
      assert.deepEqual(await run(other), [`"${markup}"\t0`]);
      await other.fill("#input-rows", "edited,2");
      await other.reload();
      await checked(other);
      assert.deepEqual(await run(other), ['"edited"\t0']);
    }, page.url());
    await visit(
      async (other) => assert.match(await other.innerText("#notice"), /damaged/),
      page.url().slice(0, -20),
    );
  }));

void test("the keyboard reaches and folds a derivation, at the width of a phone", () =>
  visit(async (page) => {
    await page.setViewportSize({ width: 360, height: 700 });
    await run(page);
    await page.focus("#starter");
    for (let tabs = 0; (await page.locator("summary:focus").count()) === 0; tabs++) {
      assert.ok(tabs < 20, "Tab does not get there");
      await page.keyboard.press("Tab");
    }
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.ok((await page.locator(".line:visible").count()) > 1);
    await page.keyboard.press("Enter");
    assert.equal(await page.locator(".line:visible").count(), 1);
  }));

void test("the page is at most 2 MB compressed", (t) => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  const size = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${size} bytes`);
  assert.ok(size <= 2_000_000);
});
