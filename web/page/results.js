// What a tool has found: its answer, the machine that it made, and its working.
import { button, byId, make } from "./dom.js";
import { Lane, Stopped } from "./engine.js";
import { reasonOf } from "./prompt.js";

export class Results {
  lane = new Lane();
  dialog = /** @type {HTMLDialogElement} */ (byId("result"));
  body = byId("result-body");

  /**
   * @param {(name: string, text: string) => void} open
   * @param {(word: string) => void} run
   */
  constructor(open, run) {
    this.open = open;
    this.run = run;
    byId("result-close").onclick = () => this.dialog.close();
    this.dialog.onclose = () => this.dialog.open || this.lane.stop();
  }

  /**
   * @param {Tool} tool
   * @param {object} request
   * @param {object} sheets
   * @param {string} name For the machine that it makes.
   */
  async show(tool, request, sheets, name) {
    byId("result-title").textContent = tool.title.replace("…", "");
    byId("result-actions").replaceChildren();
    this.body.replaceChildren(make("p", {}, "Working…"));
    byId("result-close").textContent = "Stop";
    this.dialog.showModal();
    /** @type {(more: object) => Promise<Reply>} */
    const command = (more) =>
      this.lane.ask({ ask: "command", request: { ...request, ...more }, sheets });
    try {
      const reply = await command({});
      await this.showAnswer(tool, reply, name);
      if (tool.has_steps && reply.status !== "wrong") {
        // The name sets the markup, since `to` may be the tool's own choice.
        this.showWorking(await command({ steps: true, output: "working.html", json: true }));
      }
    } catch (error) {
      if (error instanceof Stopped) {
        return;
      }
      this.body.append(make("p", { role: "alert" }, reasonOf(error)));
    }
    byId("result-close").textContent = "Close";
  }

  /**
   * @param {Tool} tool
   * @param {Reply} reply
   * @param {string} name
   */
  async showAnswer(tool, { status, parts }, name) {
    const made = tool.makes_machine
      ? parts.find((part) => part.sort === "document")?.text
      : undefined;
    const said = parts
      .filter((part) => part.text.trim() && part.text !== made)
      .map(({ text, sort }) => {
        const isLine = sort === "message" || !text.trim().includes("\n");
        return make(
          "pre",
          { className: `answer ${status} ${isLine ? "line" : ""}`, role: "status" },
          text.trimEnd(),
        );
      });
    this.body.replaceChildren(...said);
    const witness = parts.find((part) => typeof part.keys?.witness === "string")?.keys?.witness;
    if (typeof witness === "string" && tool.command !== "law") {
      this.offer(`Run ${witness ? `“${witness}”` : "the empty word"}`, () => this.run(witness));
    }
    if (made !== undefined) {
      this.offer("Open as a new machine", () => this.open(name, made));
      /** @type {View} */
      const view = await this.lane.ask({ ask: "view", sheet: { name, text: made } });
      const picture =
        view.svg && view.is_editable
          ? make("figure", { innerHTML: view.svg })
          : make("pre", {}, made.slice(0, 20000));
      this.body.append(make("p", { role: "status" }, view.facts.split("\n")[0]), picture);
    }
  }

  /** @param {Reply} reply */
  showWorking({ parts }) {
    const html = parts.find((part) => typeof part.keys?.steps === "string")?.keys?.steps;
    const working = html
      ? make("div", { className: "working", innerHTML: html })
      : make("p", { className: "hint" }, parts.at(-1)?.text ?? "");
    this.body.append(make("h3", {}, "The working"), working);
  }

  /**
   * @param {string} label
   * @param {() => void} act
   */
  offer(label, act) {
    const take = () => {
      this.dialog.close();
      act();
    };
    byId("result-actions")
      .appendChild(button(label, take, { className: "primary" }))
      .focus();
  }
}
