// The input, and the run on it.
import { byId, fieldById } from "./dom.js";
import { Lane, Stopped } from "./engine.js";
import { showVerdict } from "./player.js";
import { reasonOf } from "./prompt.js";
import { forEngine } from "./sheets.js";

/** Enough for homework, and few enough to follow typing. */
export const QUICK_STEPS = 1000000;

export class Runner {
  lane = new Lane();
  field = fieldById("input");
  /** Whether the text is a machine. */
  isReady = false;

  /**
   * @param {import("./sheets.js").Sheets} sheets
   * @param {import("./player.js").Player} player
   * @param {(walk: Walk | null) => void} onWalk
   */
  constructor(sheets, player, onWalk) {
    this.sheets = sheets;
    this.player = player;
    this.onWalk = onWalk;
    this.field.oninput = () => this.setInput(this.field.value);
    this.field.addEventListener("keydown", ({ key }) => key === "Enter" && player.play());
    byId("further").onclick = () => this.run(Number.MAX_SAFE_INTEGER);
  }

  /** @param {string} input */
  setInput(input) {
    this.sheets.current.input = this.field.value = input;
    this.sheets.store();
    return this.run();
  }

  /** @param {View} view */
  start(view) {
    this.isReady = true;
    const input = this.sheets.current.input ?? view.first_input;
    if (this.field.value !== input) {
      this.field.value = input;
    }
    this.field.placeholder = view.reads_words ? "ε, the empty word" : view.first_input;
    this.run();
  }

  /** No verdict is shown beside a text that it is not about. */
  suspend(verdict = "…", details = "") {
    this.isReady = false;
    this.lane.forget();
    this.clear(verdict, details);
  }

  clear(verdict = "…", details = "") {
    // The diagram would otherwise change its size twice for each key.
    byId("player").style.minHeight = `${byId("player").getBoundingClientRect().height}px`;
    byId("further").hidden = true;
    this.player.load(null);
    showVerdict("", verdict, details);
  }

  async run(max_steps = QUICK_STEPS) {
    if (!this.isReady) {
      return;
    }
    this.clear("Running…");
    try {
      /** @type {Walk} */
      const walk = await this.lane.ask({
        ask: "walk",
        sheet: forEngine(this.sheets.current),
        input: this.field.value,
        max_steps,
      });
      this.onWalk(walk);
      this.player.load(walk);
      byId("further").hidden =
        walk.outcome !== "limit" ||
        walk.steps < QUICK_STEPS / 2 ||
        max_steps > QUICK_STEPS ||
        walk.reason.includes("for ever");
    } catch (error) {
      if (error instanceof Stopped) {
        return;
      }
      this.onWalk(null);
      showVerdict("limit", "Cannot run", `: ${reasonOf(error)}`);
    }
    byId("player").style.minHeight = "";
  }
}
