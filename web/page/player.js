// Steps through a run: the verdict, the buttons, the data, and the lights in the diagram.
import { byId, capitalised, counted, fieldById, make } from "./dom.js";

const LIGHTS = ["lit", "live", "stuck", "column", "cell", "row"];
const STEP_MILLISECONDS = 500;

/**
 * @param {string} light
 * @param {(Element | null | undefined)[]} elements
 */
export function lightUp(light, elements) {
  elements.forEach((element) => element?.classList.add(light));
}

/** @param {Row} row */
function stripElement({ name, cells, changed, more, head, consumed }) {
  const squares = cells.map((text, at) => {
    const square = make("span", {}, text);
    square.classList.toggle("head", at === head);
    square.classList.toggle("changed", changed.includes(at));
    square.classList.toggle("consumed", at < consumed);
    return square;
  });
  const after = cells.length === 0 ? "(empty)" : more[1] ? "…" : "";
  return make(
    "div",
    { className: head === null ? "" : "wide" },
    make("b", {}, name),
    more[0] ? "…" : "",
    ...squares,
    after,
  );
}

/**
 * @param {string} tone `success`, `failure`, `fault`, `limit`, or nothing.
 * @param {string} verdict
 * @param {string} details
 */
export function showVerdict(tone, verdict, details = "") {
  byId("ending").className = `verdict ${tone}`;
  byId("ending").replaceChildren(make("strong", {}, verdict), details);
}

export class Player {
  /** @type {Walk | null} */
  walk = null;
  step = 0;
  timer = 0;

  /**
   * @param {(from: number | null, frame: Frame, isStuck: boolean) => void} lightMatrix
   * @param {() => void} onPlayOrPause
   */
  constructor(lightMatrix, onPlayOrPause = () => {}) {
    this.lightMatrix = lightMatrix;
    this.onPlayOrPause = onPlayOrPause;
    /** @type {Record<string, () => number>} */
    this.moves = {
      first: () => 0,
      back: () => this.step - 1,
      next: () => this.step + 1,
      last: () => this.lastStep,
    };
    for (const move of Object.keys(this.moves)) {
      byId(move).onclick = () => this.move(move);
    }
    byId("play").onclick = () => (this.timer ? this.pause() : this.play());
    byId("slider").oninput = () => {
      this.pause();
      this.show(Number(fieldById("slider").value));
    };
  }

  get lastStep() {
    return Math.max((this.walk?.frames.length ?? 0) - 1, 0);
  }

  /** @param {Walk | null} walk */
  load(walk, step = 0) {
    this.pause();
    this.walk = walk;
    fieldById("slider").max = String(this.lastStep);
    const isCut = walk !== null && this.lastStep > 0 && this.lastStep < walk.steps;
    byId("cut").hidden = !isCut;
    byId("cut").textContent = isCut
      ? `(The first ${counted(this.lastStep, "step")} can be shown.)`
      : "";
    if (walk) {
      const place = walk.last ? ` in ${walk.last}` : "";
      const reason = walk.reason ? `: ${walk.reason}` : "";
      const seen = walk.verdict === "never halts" ? ", as seen" : "";
      const ending = `${seen}${place} after ${counted(walk.steps, "step")}${reason}`;
      const lines = [ending, ...walk.results];
      showVerdict(
        walk.outcome,
        capitalised(walk.verdict),
        lines.join("\n").replace(/\s*\n\s*/g, " · "),
      );
    }
    this.show(step);
  }

  /** @param {string} move */
  move(move) {
    this.pause();
    this.show(this.moves[move]());
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    /** @type {Record<string, string>} */
    const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
    if (event.key in keys && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      this.move(keys[event.key]);
    }
  }

  play() {
    this.pause();
    this.show(this.step === this.lastStep ? 0 : this.step);
    const advance = () => {
      this.show(this.step + 1);
      if (this.step === this.lastStep) {
        this.pause();
      }
    };
    this.timer = setInterval(
      advance,
      this.lastStep > 60 ? STEP_MILLISECONDS / 4 : STEP_MILLISECONDS,
    );
    byId("play").textContent = "Pause";
    this.onPlayOrPause();
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    byId("play").textContent = "Play";
    this.onPlayOrPause();
  }

  /** @param {number} wanted */
  show(wanted = this.step) {
    const step = (this.step = Math.min(Math.max(wanted, 0), this.lastStep));
    fieldById("slider").value = String(step);
    ["first", "back"].forEach((id) => (byId(id).ariaDisabled = String(step === 0)));
    ["next", "last"].forEach((id) => (byId(id).ariaDisabled = String(step === this.lastStep)));
    document
      .querySelectorAll(LIGHTS.map((light) => `.${light}`).join())
      .forEach((element) => element.classList.remove(...LIGHTS));
    const frame = this.walk?.frames[step];
    byId("data").replaceChildren(...(frame?.rows ?? []).map(stripElement));
    byId("status").textContent = "";
    if (!this.walk || !frame) {
      return;
    }
    const { names, steps, outcome, frames } = this.walk;
    const from = step === 0 ? null : frames[step - 1].state;
    const isStuck = step === steps && ["failure", "fault"].includes(outcome);
    const drawn = (/** @type {string} */ id) => byId("diagram").querySelector(`#${id}`);
    const states = frame.live.map((state) => drawn(`state-${state}`));
    const arc = `${from}-${frame.state}`;
    lightUp("live", states);
    lightUp(
      "lit",
      [`step-${step}`, `state-${frame.state}`, `arc-${arc}`, `label-${arc}`].map(drawn),
    );
    lightUp("stuck", isStuck ? [drawn(`state-${frame.state}`)] : []);
    this.lightMatrix(from, frame, isStuck);
    const move =
      from === null ? `start in ${names[frame.state]}` : `${names[from]} → ${names[frame.state]}`;
    const live =
      frame.live.length > 1
        ? `. Live states: ${frame.live.map((state) => names[state]).join(", ")}`
        : "";
    byId("status").textContent =
      `Step ${step} of ${steps.toLocaleString("en")}${names[frame.state] ? `: ${move}` : ""}${live}`;
    for (const head of byId("data").querySelectorAll(".head")) {
      const strip = /** @type {HTMLElement} */ (head.parentElement);
      strip.scrollLeft = /** @type {HTMLElement} */ (head).offsetLeft - strip.clientWidth / 2;
    }
  }
}
