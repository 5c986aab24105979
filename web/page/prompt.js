// A small editor beside what it edits, and a passing message.
import { button, byId, make } from "./dom.js";
import { Stopped } from "./engine.js";

/** @param {unknown} error */
export const reasonOf = (error) => (error instanceof Error ? error.message : String(error));

let toastTimer = 0;

/**
 * @param {string} text
 * @param {[string, () => unknown]} [offer] A button's label, and what it does.
 */
export function toast(text, offer) {
  const hide = () => byId("toast").replaceChildren();
  const take = () => {
    hide();
    offer?.[1]();
  };
  byId("toast").replaceChildren(
    make("span", {}, text),
    offer ? button(offer[0], take) : "",
    button("×", hide, { className: "quiet", ariaLabel: "Dismiss" }),
  );
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hide, (offer ? 10000 : 3000) + 50 * text.length);
}

/** @param {unknown} error */
export function complain(error) {
  if (!(error instanceof Stopped)) {
    toast(reasonOf(error));
  }
}

let closePrompt = () => {};
export const dismissPrompt = () => closePrompt();

/**
 * @param {object} what
 * @param {DOMRect} what.beside
 * @param {string} what.title
 * @param {string} what.value
 * @param {string} [what.typed] The key that opened it, which replaces the value.
 * @param {string} [what.example]
 * @param {boolean} [what.hasLines]
 * @param {(text: string) => Promise<void>} what.submit If this fails, the editor stays with the reason.
 * @param {() => void} what.after Gives the focus back.
 */
export function ask({
  beside,
  title,
  value,
  typed,
  example = "",
  hasLines = false,
  submit,
  after,
}) {
  closePrompt();
  const field = make("textarea", {
    value: typed ?? value,
    placeholder: example,
    spellcheck: false,
    autocapitalize: "off",
  });
  const problem = make("p", { className: "error", role: "alert", hidden: true });
  const listening = new AbortController();
  let isWaiting = false;
  const close = (givesFocusBack = true) => {
    listening.abort();
    if (box.isConnected) {
      box.remove();
      if (givesFocusBack) {
        after();
      }
    }
  };
  const accept = async (givesFocusBack = true) => {
    if (isWaiting) {
      return;
    }
    isWaiting = true;
    try {
      await (field.value === value ? null : submit(field.value.trim()));
      close(givesFocusBack);
    } catch (error) {
      Object.assign(problem, { hidden: false, textContent: reasonOf(error) });
      (box.isConnected ? place : complain)(error);
    }
    isWaiting = false;
  };
  const insertEmptyWord = () => {
    field.setRangeText("ε", field.selectionStart, field.selectionEnd, "end");
    field.focus();
  };
  const buttons = make(
    "div",
    {},
    make("span", { className: "hint" }, hasLines ? "Shift+Enter: another line" : ""),
  );
  buttons.append(
    example.includes("ε") ? button("ε", insertEmptyWord, { title: "The empty word" }) : "",
  );
  buttons.append(
    button("Cancel", () => close()),
    button("OK", () => accept(), { className: "primary" }),
  );
  const box = make(
    "div",
    { className: "prompt", role: "dialog", ariaLabel: title },
    make("label", {}, title, field),
    problem,
    buttons,
  );
  const place = () => {
    field.rows = Math.min(
      field.value.split("\n").reduce((sum, line) => sum + 1 + Math.floor(line.length / 38), 0),
      10,
    );
    const { width, height } = box.getBoundingClientRect();
    const fitsBelow = beside.bottom + height + 12 < innerHeight;
    box.style.left = `${Math.max(Math.min(beside.left + beside.width / 2 - width / 2, innerWidth - width - 8), 8)}px`;
    box.style.top = `${Math.max(fitsBelow ? beside.bottom + 6 : beside.top - height - 6, 8)}px`;
  };
  field.oninput = place;
  box.onkeydown = (event) => {
    if (event.key === "Escape") {
      close();
    } else if (
      event.key === "Enter" &&
      event.target === field &&
      !event.isComposing &&
      !(hasLines && event.shiftKey)
    ) {
      event.preventDefault();
      accept();
    }
  };
  const leave = (/** @type {Event} */ event) =>
    box.contains(/** @type {Node} */ (event.target)) || accept(false);
  document.addEventListener("pointerdown", leave, { capture: true, signal: listening.signal });
  closePrompt = () => close(false);
  document.body.append(box);
  place();
  field.focus();
  field.setSelectionRange(typed ? typed.length : 0, field.value.length);
}
