// A box for each of the program's inputs.

import { make } from "./dom.ts";
import type { Input, Summary } from "./protocol.ts";

export class InputBoxes {
  readonly #parent: HTMLElement;
  /** It keeps an input that the program no longer has, since the user may be in mid-edit. */
  #inputs = new Map<string, Input>();
  #shown = "";

  constructor(parent: HTMLElement) {
    this.#parent = parent;
  }

  get values(): Input[] {
    return Array.from(this.#inputs.values(), (input) => ({ ...input }));
  }

  set values(inputs: Input[]) {
    this.#inputs = new Map(inputs.map((input) => [input.name, { ...input }]));
    this.#shown = "";
    this.show(inputs.map(({ name }) => ({ name, signature: name })));
  }

  show(declared: Summary["inputs"]): void {
    const names = JSON.stringify(declared.map(({ name }) => name));
    // A box that is made anew loses the focus.
    if (names !== this.#shown) {
      this.#parent.replaceChildren(...declared.map(({ name }) => this.#box(name)));
    }
    this.#shown = names;
    this.#parent.querySelectorAll(".signature").forEach((label, at) => {
      label.textContent = declared[at]?.signature ?? "";
    });
  }

  #box(name: string): HTMLElement {
    const input = this.#inputs.get(name) ?? { name, text: "", header: false };
    this.#inputs.set(name, input);
    const text = make("textarea", {
      id: `input-${name}`,
      value: input.text,
      rows: 7,
      wrap: "off",
      spellcheck: false,
      autocapitalize: "off",
      placeholder: "Paste a table, with a row for each item. What is no list takes a value.",
      oninput: () => (input.text = text.value),
    });
    const header = make("input", {
      type: "checkbox",
      checked: input.header,
      ariaLabel: `Has a header: ${name}`,
      oninput: () => (input.header = header.checked),
    });
    const option = make("label", {}, header, "Has a header (--header)");
    const label = make("label", { className: "signature", htmlFor: text.id });
    return make("div", { className: "box" }, label, text, option);
  }
}
