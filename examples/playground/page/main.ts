// Connects the page's controls to the engine.

import { byId, make } from "./dom.ts";
import { fromLink, isLink, save, saved, toLink } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { InputBoxes } from "./inputs.ts";
import { start } from "./jobs.ts";
import { COMMANDS, type Checked, type Draft, takesResult } from "./protocol.ts";
import { STARTERS } from "./starters.ts";
import { answerView, messageView, problemView, summaryView } from "./views.ts";

const TYPING_PAUSE_MS = 250;

const starters = new Map<string, Draft>(Object.entries(STARTERS));
const starter = byId("starter", HTMLSelectElement);
const notice = byId("notice", HTMLElement);
const analysis = byId("analysis", HTMLElement);
const form = byId("query", HTMLFormElement);
const call = byId("call", HTMLInputElement);
const command = byId("command", HTMLSelectElement);
const result = byId("result", HTMLInputElement);
const stopButton = byId("stop", HTMLButtonElement);
const status = byId("status", HTMLElement);
const progress = byId("progress", HTMLElement);
const answer = byId("answer", HTMLElement);
const inputs = new InputBoxes(byId("inputs", HTMLElement));
const editor = new Editor(byId("editor", HTMLElement), () => {
  checkSoon();
  if (!isShowing) edited();
});

/** Whether the page, and not the user, is changing the controls. */
let isShowing = false;
let stopCheck: (() => void) | undefined;
let stopRun: (() => void) | undefined;

function draft(): Draft {
  return {
    program: editor.text,
    inputs: inputs.values,
    call: call.value,
    command: COMMANDS.find((known) => known === command.value) ?? "decide",
    result: result.value,
  };
}

/** The name of the starter whose program and inputs these are, or else the empty text. */
function starterOf({ program, inputs }: Draft): string {
  const isSame = (other: Draft) =>
    other.program === program && JSON.stringify(other.inputs) === JSON.stringify(inputs);
  return [...starters].find(([, other]) => isSame(other))?.[0] ?? "";
}

function show(next: Draft): void {
  isShowing = true;
  editor.text = next.program;
  isShowing = false;
  inputs.values = next.inputs;
  [call.value, command.value, result.value] = [next.call, next.command, next.result];
  analysis.replaceChildren("Checking…");
  checkSoon();
  endRun("", []);
  updateControls(next);
}

function updateControls(current: Draft): void {
  starter.value = starterOf(current);
  result.disabled = !takesResult(current.command);
  notice.textContent = "";
}

function edited(): void {
  const current = draft();
  updateControls(current);
  answer.classList.add("stale");
  // A reload would otherwise go back to what the link holds.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  if (!save(current)) notice.textContent = "The browser will not keep this over a reload.";
}

function checkSoon(): void {
  stopCheck?.();
  analysis.ariaBusy = "true";
  const failure = (message: string) =>
    checked({ problems: [{ severity: "error", message, place: null }], summary: null });
  const timer = setTimeout(() => {
    stopCheck = start("check", { ...draft(), inputs: [] }, { reply: checked, failure });
  }, TYPING_PAUSE_MS);
  stopCheck = () => clearTimeout(timer);
}

function checked({ problems, summary }: Checked): void {
  editor.mark(problems);
  if (summary) inputs.show(summary.inputs);
  analysis.replaceChildren(
    ...problems.map((problem) => problemView(problem, (place) => editor.goTo(place))),
    ...(summary ? summaryView(summary) : []),
  );
  analysis.ariaBusy = "false";
}

function run(): void {
  const [asked, began] = [draft(), performance.now()];
  const seconds = () => `${((performance.now() - began) / 1000).toFixed(1)} s`;
  endRun("Running…", []);
  stopButton.disabled = false;
  answer.classList.remove("stale");
  let work = "";
  const clock = setInterval(() => (progress.textContent = seconds() + work), 100);
  const stopJob = start("run", asked, {
    reply: (reply) => endRun(`Finished in ${seconds()}.`, answerView(asked.command, reply)),
    failure: (message) => endRun("Failed.", [messageView("error", message)]),
    progress({ steps, bytes }) {
      work = `, ${steps.toLocaleString("en")} steps, ${Math.round(bytes / 2 ** 20)} MiB`;
    },
  });
  stopRun = () => {
    clearInterval(clock);
    stopJob();
  };
}

function endRun(message: string, views: Node[]): void {
  stopRun?.();
  // A disabled button would drop the focus.
  if (document.activeElement === stopButton) byId("run", HTMLButtonElement).focus();
  stopButton.disabled = true;
  [status.textContent, progress.textContent] = [message, ""];
  answer.replaceChildren(...views);
  if (views.length > 0) answer.scrollIntoView({ block: "nearest" });
}

async function share(): Promise<void> {
  history.replaceState(null, "", await toLink(draft()));
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

async function restore(): Promise<void> {
  const hasLink = isLink(location.hash);
  const linked = hasLink ? await fromLink(location.hash).catch(() => null) : null;
  show(linked ?? saved() ?? STARTERS["A permission check"]);
  if (hasLink && !linked) notice.textContent = "That link is damaged, or was cut short.";
}

starter.append(...Array.from(starters.keys(), (name) => make("option", {}, name)));
starter.onchange = () => {
  const chosen = starters.get(starter.value);
  const isOwn = starterOf(draft()) === "";
  if (chosen && (!isOwn || confirm("Replace your program and its inputs?"))) {
    show(chosen);
    edited();
  } else {
    starter.value = "";
  }
};
form.oninput = edited;
form.onsubmit = (event) => {
  event.preventDefault();
  run();
};
stopButton.onclick = () => endRun("Stopped.", []);
byId("share", HTMLButtonElement).onclick = () => {
  share().catch((error: Error) => (notice.textContent = error.message));
};
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    run();
  } else if (event.key === "Escape" && !stopButton.disabled) {
    stopButton.click();
  }
});
addEventListener("hashchange", () => void restore());
void restore();
