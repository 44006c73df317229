// What the compiler and a run have to say, as elements.

import { make, prose } from "./dom.ts";
import type { Answer, Command, Problem, Summary } from "./protocol.ts";

/** The rows of a table, or the branches of a node, that are shown at a time. */
const PAGE_SIZE = 200;
/** The lines of a tree that are unfolded at first. */
const UNFOLDED_LINES = 60;

export function summaryView(summary: Summary): Node[] {
  const fact = (badge: string, subject: string, reason: string) => [
    make("dt", {}, make("strong", {}, badge), " ", make("code", {}, subject)),
    make("dd", {}, ...prose(reason)),
  ];
  const entries = summary.entries.flatMap(({ signature, degree, reason }) =>
    fact(degree ?? "no degree", signature, reason ?? "No polynomial bound on its steps is proved."),
  );
  return [make("dl", {}, ...fact(summary.class, "class", summary.classReason), ...entries)];
}

export function problemView(
  { severity, message, place }: Problem,
  goTo: (place: NonNullable<Problem["place"]>) => void,
): Node {
  const link = place
    ? [make("button", { onclick: () => goTo(place) }, `line ${place.line}`), " "]
    : [];
  return make("p", { className: `message ${severity}` }, ...link, ...prose(message));
}

export function messageView(kind: string, message: string): Node {
  return make("p", { className: `message ${kind}` }, ...prose(message));
}

export function answerView(command: Command, { output, isCut, notes, stop }: Answer): Node[] {
  const lines = output.split("\n").slice(0, -1);
  const views = notes.map((note) => messageView("note", note));
  if (stop) views.push(messageView(stop.kind === "negative" ? "note" : "error", stop.message));
  if (isCut) views.push(messageView("warning", "This is only the first MiB of the answer."));
  if (command === "explain" || command === "why-not") {
    views.push(branches(outline(lines)));
  } else if (lines.length > 0) {
    views.push(table(command, lines));
  } else if (!stop && !isCut) {
    views.push(messageView("note", "That is a result, and the way to it has no `emit!`."));
  }
  return views;
}

function table(command: Command, lines: string[]): Node {
  const heads =
    command === "cheapest"
      ? ["result", "least cost"]
      : [command === "witness" ? "output" : "result"];
  const row = (tag: "th" | "td", cells: string[]) =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const body = make("tbody", {});
  const more = paged(body, lines, (line) => row("td", line.split("\t")));
  return make("div", {}, make("table", {}, make("thead", {}, row("th", heads)), body), more);
}

interface Branch {
  text: string;
  line: number;
  children: Branch[];
}

/** The trees that the lines spell by their indentation. */
function outline(lines: string[]): Branch[] {
  const roots: Branch[] = [];
  const open: { indent: number; children: Branch[] }[] = [];
  lines.forEach((source, line) => {
    const branch = { text: source.trimStart(), line, children: [] };
    const indent = source.length - branch.text.length;
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
    (open.at(-1)?.children ?? roots).push(branch);
    open.push({ indent, children: branch.children });
  });
  return roots;
}

function branches(children: Branch[]): Node {
  const list = make("div", {});
  return make("div", { className: "tree" }, list, paged(list, children, branchView));
}

/** Its children become elements when it is first unfolded. */
function branchView({ text, line, children }: Branch): Node {
  const [claim = "", ...grounds] = text.split(/(?<= {2})(?=\(|#\d+$)/);
  const label = [claim, make("span", { className: "comment" }, grounds.join(""))];
  if (children.length === 0) return make("div", { className: "line" }, ...label);
  const summary = make("summary", { className: "line" }, ...label);
  const details = make("details", { open: line < UNFOLDED_LINES }, summary);
  const fill = () => {
    if (details.open && details.childElementCount === 1) details.append(branches(children));
  };
  details.ontoggle = fill;
  fill();
  return details;
}

/** Adds the first items to `parent`, and gives the button that adds more. */
function paged<T>(parent: HTMLElement, items: T[], view: (item: T) => Node): Node {
  const more = make("button", {});
  const extend = () => {
    const shown = parent.childElementCount;
    parent.append(...items.slice(shown, shown + PAGE_SIZE).map(view));
    const left = items.length - parent.childElementCount;
    more.hidden = left === 0;
    more.textContent = more.hidden ? "" : `Show more (${left.toLocaleString("en")} left)`;
  };
  more.onclick = extend;
  extend();
  return more;
}
