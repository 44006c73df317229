// The editor, with the language's colours and the compiler's messages.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  bracketMatching,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Problem } from "./protocol.ts";

/** The first that matches gives a token its style. */
const TOKENS: [RegExp, string | null][] = [
  [/^\/\/.*/, "comment"],
  [/^#!?\[[^\]]*\]/, "meta"],
  [/^"(\\.|[^"\\])*"?|^'(\\.[^']*|[^'\\])'/u, "string"],
  [/^(true|false|\d\w*)\b/, "number"],
  [/^(if|then|else|let|in|match|choose|fail|pub|clock)\b|^[a-z]+!(?=\s*\()/, "keyword"],
  [/^(data|type|counter|machine|input|extern|include)(?=\s+\p{L})/u, "keyword"],
  [/^(\p{Lu}[\p{L}\p{N}_]*|(bool|char|nat|int|[ui](8|16|32|64|size))\b)/u, "typeName"],
  [/^[\p{L}\p{N}_]+/u, null],
];

function token(stream: StringStream, state: { comments: number }): string | null {
  if (state.comments > 0 || stream.match("/*", false)) {
    if (stream.match("/*")) state.comments++;
    else if (stream.match("*/")) state.comments--;
    else stream.next();
    return "comment";
  }
  for (const [pattern, style] of TOKENS) if (stream.match(pattern)) return style;
  stream.next();
  return null;
}

const language = StreamLanguage.define({
  token,
  startState: () => ({ comments: 0 }),
  languageData: { commentTokens: { line: "//" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: [tags.keyword, tags.meta], class: "keyword" },
  { tag: [tags.string, tags.number], class: "literal" },
  { tag: tags.typeName, class: "type" },
]);

/** Chromium takes many seconds to type over thousands of coloured tokens, so the editor does it. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, onEdit: () => void) {
    // Tab is left to the browser, so that it moves the focus on, and Mod-Enter to the page.
    const keys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      indentUnit.of("    "),
      keymap.of([...keys, ...historyKeymap, ...lintKeymap]),
      typingOverSelection,
      language,
      syntaxHighlighting(colours),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  set text(insert: string) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    this.mark([]);
  }

  mark(problems: Problem[]): void {
    const { state } = this.#view;
    const marks = problems.flatMap(({ severity, message, place }) => {
      if (!place) return [];
      const from = this.#offset(place);
      const rest = state.sliceDoc(from, state.doc.lineAt(from).to);
      const to = from + (/^([\p{L}\p{N}_]+|"[^"]*"|.)/u.exec(rest)?.[0].length ?? 0);
      return [{ from, to, severity, message }];
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  goTo(place: NonNullable<Problem["place"]>): void {
    this.#view.dispatch({ selection: { anchor: this.#offset(place) }, scrollIntoView: true });
    this.#view.focus();
  }

  /** The compiler counts characters, and the editor UTF-16 units. */
  #offset({ line, column }: NonNullable<Problem["place"]>): number {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return (
      from +
      Array.from(text)
        .slice(0, column - 1)
        .join("").length
    );
  }
}
