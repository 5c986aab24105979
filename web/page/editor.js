// The text, with its errors and warnings underlined where they are.
import { button, byId, make } from "./dom.js";

/** @typedef {{level: string, diagnostic: Diagnostic}} Problem */

export class Editor {
  area = /** @type {HTMLTextAreaElement} */ (byId("text"));

  /** @param {(text: string) => void} onType */
  constructor(onType) {
    this.area.oninput = () => onType(this.area.value);
    this.area.onscroll = () => this.follow();
  }

  follow() {
    byId("numbers").style.translate = `0 ${-this.area.scrollTop}px`;
    byId("underlines").style.translate = `${-this.area.scrollLeft}px ${-this.area.scrollTop}px`;
  }

  /** @param {string} text */
  show(text) {
    const { area } = this;
    const old = area.value;
    if (old !== text) {
      // The caret goes to the change, as it would after an undo in any editor.
      let common = 0;
      while (
        common < Math.min(old.length, text.length) &&
        old.at(-1 - common) === text.at(-1 - common)
      ) {
        common++;
      }
      const { scrollTop } = area;
      area.value = text;
      area.setSelectionRange(text.length - common, text.length - common);
      area.scrollTop = scrollTop;
    }
    byId("numbers").textContent = text
      .split("\n")
      .map((_, at) => at + 1)
      .join("\n");
    byId("underlines").replaceChildren();
    this.follow();
  }

  /**
   * The engine counts characters, and the browser counts UTF-16 units.
   * @param {Diagnostic} diagnostic
   */
  rangeOf({ line, column, length }) {
    const lines = this.area.value.split("\n");
    if (line === null || line > lines.length) {
      return null;
    }
    const before = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    const offset = (/** @type {number} */ characters) =>
      before + [...lines[line - 1]].slice(0, characters).join("").length;
    return [offset((column ?? 1) - 1), offset((column ?? 1) - 1 + (length ?? 0))];
  }

  /** @param {Problem[]} problems */
  report(problems) {
    const text = this.area.value;
    const placed = problems.flatMap(({ level, diagnostic }) => {
      const range = this.rangeOf(diagnostic);
      return range ? [{ level, range }] : [];
    });
    const pieces = [];
    let done = 0;
    for (const { level, range } of placed.sort((a, b) => a.range[0] - b.range[0])) {
      if (range[0] >= done) {
        // What is missing at the end of a line gets a blank to underline.
        const end =
          range[1] === range[0] && !["\n", undefined].includes(text[range[0]])
            ? range[1] + 1
            : range[1];
        pieces.push(
          text.slice(done, range[0]),
          make("mark", { className: level }, text.slice(range[0], end) || "\u00a0"),
        );
        done = end;
      }
    }
    byId("underlines").replaceChildren(...pieces);
    byId("problems").replaceChildren(...problems.map((problem) => this.entry(problem)));
  }

  /** @param {Problem} problem */
  entry({ level, diagnostic }) {
    const visit = () => {
      const [start, end] = this.rangeOf(diagnostic) ?? [0, 0];
      this.area.focus();
      this.area.setSelectionRange(start, end);
      this.area.scrollTop =
        ((diagnostic.line ?? 1) - 3) * parseFloat(getComputedStyle(this.area).lineHeight);
    };
    const entry = button(
      `${diagnostic.line ? `Line ${diagnostic.line}: ` : ""}${diagnostic.message}`,
      visit,
      { className: level },
    );
    entry.append(make("small", {}, diagnostic.help ?? ""));
    return entry;
  }
}
