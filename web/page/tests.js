// The list of test inputs, judged again on every edit.
import { button, byId, make } from "./dom.js";
import { Lane } from "./engine.js";
import { complain } from "./prompt.js";
import { QUICK_STEPS } from "./run.js";
import { forEngine } from "./sheets.js";

/** @type {Record<string, string>} */
const TEST_SIGNS = { yes: "✓", no: "✗", wrong: "!", undecided: "?" };

export class TestList {
  lane = new Lane();
  area = /** @type {HTMLTextAreaElement} */ (byId("words"));

  /**
   * @param {import("./sheets.js").Sheets} sheets
   * @param {import("./run.js").Runner} runner
   */
  constructor(sheets, runner) {
    this.sheets = sheets;
    this.runner = runner;
    this.area.oninput = () => {
      sheets.current.tests = this.area.value;
      sheets.store();
      this.judge();
    };
  }

  clear() {
    this.lane.forget();
    if (this.area.value !== this.sheets.current.tests) {
      this.area.value = this.sheets.current.tests;
    }
    this.area.rows = Math.max(this.area.value.split("\n").length + 1, 5);
    byId("verdicts").replaceChildren();
  }

  judge() {
    this.clear();
    const lines = this.area.value.split("\n").map((line) => line.trim());
    const inputs = lines.filter(Boolean);
    if (inputs.length === 0 || !this.runner.isReady) {
      return;
    }
    /** @param {{verdicts: {status: string, verdict: string, results?: string, text: string}[]}} answer */
    const show = ({ verdicts }) => {
      const row = (/** @type {string} */ line) => {
        const judged = line ? verdicts.shift() : undefined;
        return judged
          ? button(
              `${TEST_SIGNS[judged.status]} ${judged.verdict}${judged.results ? `, ${judged.results}` : ""}`,
              () => this.runner.setInput(line),
              { className: judged.status, title: judged.text },
            )
          : make("div");
      };
      byId("verdicts").replaceChildren(...lines.map(row));
    };
    this.lane
      .ask({ ask: "judge", sheet: forEngine(this.sheets.current), inputs, max_steps: QUICK_STEPS })
      .then(show, complain);
  }
}
