// Verifies a code matrix as it is edited, and marks its cells and columns.
import { byId, capitalised, make } from "./dom.js";
import { Lane, Stopped } from "./engine.js";
import { reasonOf } from "./prompt.js";
import { forEngine } from "./sheets.js";

/** From the worst news to the best. */
const GOAL_MARKS = { refuted: "✗", unknown: "?", tested: "~", proved: "✓" };
/** @type {Record<string, [string, string]>} */
const PROOF_VERDICTS = {
  total: ["success", "Proved: every run from a valid input ends in H, and meets its condition."],
  partial: [
    "limit",
    "A run that reaches H meets its condition, but some may get stuck or never end.",
  ],
  refuted: ["failure", "The program and its conditions disagree."],
  unknown: ["limit", "Nothing was found wrong, but that is no proof."],
};
const PAUSE_MILLISECONDS = 250;
const SECONDS_FOR_A_GOAL = 5;

/** @param {State} state */
const lacksCondition = ({ note, is_initial, is_final }) => !note && !is_initial && !is_final;

/**
 * @param {View} view
 * @param {boolean} hasSolver
 */
function adviceOnConditions({ states }, hasSolver) {
  const names = states.filter(lacksCondition).map(({ name }) => name);
  const help = hasSolver ? "press Infer" : "run matrix-code verify --infer";
  return names.length > 0
    ? `There is no condition at ${names.join(", ")}: write one, or ${help}.`
    : "";
}

export class Prover {
  lane = new Lane();
  timer = 0;

  /** @param {(text: string) => void} setText Takes the program with its inferred conditions. */
  constructor(setText) {
    this.setText = setText;
  }

  /**
   * @param {string} tone
   * @param {string} verdict
   */
  say(tone, verdict, details = "") {
    Object.assign(byId("proof"), { className: `verdict ${tone}`, hidden: false });
    byId("proof").replaceChildren(make("strong", {}, verdict), ` ${details}`);
  }

  /** A mark must never outlive the text that earned it. */
  clear() {
    clearTimeout(this.timer);
    this.lane.forget();
    byId("matrix")
      .querySelectorAll(".mark, .missing, .infer")
      .forEach((element) => element.remove());
    byId("findings").replaceChildren();
    if (!byId("proof").hidden) {
      this.say("", "Not checked");
    }
  }

  /**
   * @param {Sheet} sheet
   * @param {View} view
   */
  check(sheet, view) {
    this.clear();
    byId("proof").hidden = true;
    if (view.has_proof) {
      this.say("", "Checking…");
      this.timer = setTimeout(() => this.verify(sheet, view), PAUSE_MILLISECONDS);
    }
  }

  /**
   * @param {Sheet} sheet
   * @param {View} view
   */
  async verify(sheet, view) {
    const request = { command: "verify", machine: "program", timeout: SECONDS_FOR_A_GOAL };
    try {
      /** @type {Reply} */
      const { parts } = await this.lane.ask({
        ask: "command",
        request,
        sheets: { program: forEngine(sheet) },
      });
      const finding = parts.find((part) => part.keys?.goals);
      const messages = parts
        .filter((part) => part.sort === "message" && !part.text.includes("program:"))
        .map((part) => part.text);
      const verdict = finding?.keys?.verdict ?? "unknown";
      const [tone, meaning] = finding ? PROOF_VERDICTS[verdict] : ["limit", ""];
      const hasSolver = Boolean(finding?.keys?.solver);
      this.say(
        tone,
        capitalised(verdict),
        [
          meaning,
          finding && verdict !== "total" ? adviceOnConditions(view, hasSolver) : "",
          ...messages.map((text) => `${capitalised(text.replace(/^warning: /, "").trim())}.`),
        ].join(" "),
      );
      this.mark(view, finding?.keys?.goals ?? []);
      if (verdict !== "total" && hasSolver) {
        this.offerInference(sheet, view);
      }
      // The report begins with the matrix, which the page has already.
      byId("findings").replaceChildren(
        make("pre", {}, finding?.text.split("\n\n").slice(1).join("\n\n") ?? ""),
      );
    } catch (error) {
      if (!(error instanceof Stopped)) {
        this.say("fault", "Not checked", reasonOf(error));
      }
    }
  }

  /**
   * Puts a button beside each inner state that has no condition.
   * @param {Sheet} sheet
   * @param {View} view
   */
  offerInference(sheet, { states }) {
    states.forEach((state, number) => {
      if (lacksCondition(state)) {
        const onclick = (/** @type {Event} */ event) => {
          event.stopPropagation();
          this.infer(sheet);
        };
        const title = `Find a condition for ${state.name}, and whatever else the proof lacks`;
        byId("matrix")
          .querySelector(`[data-col="${number}"]`)
          ?.append(make("button", { className: "infer", title, onclick }, "Infer"));
      }
    });
  }

  /** @param {Sheet} sheet */
  async infer(sheet) {
    this.say("", "Looking for conditions…");
    try {
      /** @type {Reply} */
      const { parts } = await this.lane.ask({
        ask: "command",
        request: {
          command: "verify",
          machine: "program",
          timeout: SECONDS_FOR_A_GOAL,
          infer: true,
        },
        sheets: { program: forEngine(sheet) },
      });
      const finding = parts.find((part) => part.keys?.inferred);
      const { inferred, verdict = "unknown" } = finding?.keys ?? {};
      if (inferred?.found.length && ["total", "partial"].includes(verdict)) {
        this.setText(inferred.text);
        return;
      }
      const [tone, meaning] = PROOF_VERDICTS[verdict];
      this.say(tone, capitalised(verdict), `${meaning} No condition was added.`);
      byId("findings").replaceChildren(make("pre", {}, finding?.text ?? ""));
    } catch (error) {
      if (!(error instanceof Stopped)) {
        this.say("fault", "Not checked", reasonOf(error));
      }
    }
  }

  /**
   * @param {View} view
   * @param {Goal[]} goals
   */
  mark({ states }, goals) {
    const number = (/** @type {string | null} */ name) =>
      states.findIndex((state) => state.name === name);
    const place = (/** @type {Goal} */ { kind, from, to }) =>
      kind === "column"
        ? `[data-col="${number(from)}"]`
        : `[data-cell="${number(from)}-${number(to)}"]`;
    for (const [status, sign] of Object.entries(GOAL_MARKS)) {
      for (const goal of goals.filter((goal) => goal.status === status)) {
        const cell = byId("matrix").querySelector(place(goal));
        if (cell && !cell.querySelector(".mark")) {
          cell.prepend(
            make(
              "span",
              {
                className: `mark ${status}`,
                title: `${goal.kind}: ${goal.message ?? status}`,
                role: "img",
                ariaLabel: status,
              },
              sign,
            ),
          );
          if (goal.kind === "column" && status === "refuted" && goal.missing) {
            cell.append(
              make(
                "small",
                { className: "missing" },
                goal.missing === "true" ? "no cell applies" : `lacks the case ${goal.missing}`,
              ),
            );
          }
        }
      }
    }
  }
}
