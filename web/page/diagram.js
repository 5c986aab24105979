// Editing in the diagram, by pointer, by buttons and by keys.
import { actionsOf } from "./actions.js";
import { addition, askForCell, freshName } from "./changes.js";
import { button, byId, capitalised } from "./dom.js";
import { Drawing } from "./drawing.js";
import { distance, listenForGestures } from "./gestures.js";
import { complain } from "./prompt.js";

const HINTS = {
  usual:
    "Double-click for a state. Drag a state onto another for an arc, out and back for a loop, or anywhere else to move it.",
  touch: "Double-tap for a state. Drag it onto another for an arc.",
  aiming: "Choose the state that the arc goes to. Escape cancels.",
};
const MOST_HELD_STATES = 20;
/** @type {Record<string, [number, number]>} */
const NUDGES = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };

export class DiagramEditor {
  /** @type {View | null} */
  view = null;
  /**
   * One name for a state, or two for an arc.
   * @type {string[]}
   */
  chosen = [];
  /** Whether the chosen state waits for the other end of an arc. */
  isAiming = false;
  frame = byId("diagram");
  drawing = new Drawing(this.frame);

  /** @param {Editing} edit */
  constructor(edit) {
    this.edit = edit;
    const { viewport } = this.drawing;
    listenForGestures(this.frame, {
      tap: (target) => this.pick(this.numbersOf(target)),
      doubleTap: (target, spot) =>
        this.numbersOf(target).length > 0 ? this.press("Enter") : this.add(viewport.under(spot)),
      drag: (target, spot) => this.drag(this.numbersOf(target), spot),
      zoom: (factor, spot) => viewport.scale(factor, spot),
    });
    this.frame.addEventListener("keydown", (event) => this.takeKey(event));
    this.frame.addEventListener(
      "focusin",
      ({ target }) =>
        this.isAiming ||
        target === this.frame ||
        this.choose(this.numbersOf(/** @type {Element} */ (target))),
    );
    byId("larger").onclick = () => viewport.scale(1.25);
    byId("smaller").onclick = () => viewport.scale(0.8);
    byId("fit").onclick = () => viewport.fit();
    byId("tidy").onclick = () => edit([{ edit: "tidy" }]).then(() => viewport.fit(), complain);
  }

  /**
   * @param {View} view
   * @param {string | null} svg
   */
  show(view, svg = view.svg) {
    const hadFocus = this.frame.contains(document.activeElement);
    this.view = view;
    this.drawing.viewport.follows ||=
      svg !== this.drawing.svg && view.states.every(({ position }) => !position);
    this.drawing.paint(view, svg);
    byId("tidy").hidden = !view.is_editable;
    this.choose(this.numbers.includes(-1) ? [] : this.numbers);
    if (hadFocus) {
      this.focus();
    }
  }

  /** For another machine. */
  reset() {
    Object.assign(this, { chosen: [], isAiming: false, view: null });
    this.drawing.viewport.follows = true;
    this.frame.replaceChildren();
    this.choose([]);
  }

  /** Where the states of a small machine are drawn, unless its text says where. */
  looseCentres() {
    const {
      view,
      drawing: { circles },
    } = this;
    if (
      !view?.is_editable ||
      circles.length === 0 ||
      circles.length > MOST_HELD_STATES ||
      view.states.some(({ position }) => position)
    ) {
      return undefined;
    }
    return Object.fromEntries(
      view.states.map(({ name }, at) => [name, [circles[at].x, circles[at].y]]),
    );
  }

  get numbers() {
    return this.chosen.map(
      (name) => this.view?.states.findIndex((state) => state.name === name) ?? -1,
    );
  }

  get element() {
    const { numbers } = this;
    return numbers.length === 0
      ? null
      : this.drawing.part(`${numbers.length === 1 ? "state" : "label"}-${numbers.join("-")}`);
  }

  /** @param {Element} target */
  numbersOf(target) {
    return this.view?.is_editable
      ? (target.closest(".state, .arc")?.id.split("-").slice(1).map(Number) ?? [])
      : [];
  }

  focus() {
    (this.element ?? this.frame).focus({ preventScroll: true });
  }

  /** @param {number[]} numbers */
  choose(numbers) {
    this.chosen = numbers.map((number) => this.view?.states[number].name ?? "");
    this.chosen = this.element ? this.chosen : [];
    this.frame.querySelectorAll(".chosen").forEach((element) => element.classList.remove("chosen"));
    [this.element, this.drawing.part(`arc-${numbers.join("-")}`)].forEach((element) =>
      element?.classList.add("chosen"),
    );
    const offer = (/** @type {import("./actions.js").Action} */ { label, key, act, isOn }) => {
      const actAndReturn = () => {
        this.focus();
        act();
      };
      return button(label, actAndReturn, {
        title: `Key: ${capitalised(key)}`,
        ariaPressed: isOn === undefined ? null : String(isOn),
      });
    };
    byId("actions").replaceChildren(...actionsOf(this).map(offer));
    const usual = matchMedia("(pointer: coarse), (max-width: 50rem)").matches
      ? HINTS.touch
      : HINTS.usual;
    const caption = this.view?.svg === this.drawing.svg ? this.view.caption : "";
    byId("gestures").textContent = !this.view?.is_editable
      ? caption
      : this.isAiming
        ? HINTS.aiming
        : usual;
  }

  /** @param {number[]} numbers */
  pick(numbers) {
    const [isAiming, [from]] = [this.isAiming, this.numbers];
    this.isAiming = false;
    this.choose(numbers);
    this.focus();
    if (isAiming && numbers.length === 1) {
      this.join(from, numbers[0]);
    }
  }

  origin(element = this.element) {
    const after = () => {
      this.drawing.sketch("");
      this.focus();
    };
    return { beside: (element ?? this.frame).getBoundingClientRect(), after };
  }

  /** @param {string} key */
  press(key) {
    const action = actionsOf(this).find((action) => action.key === key);
    action?.act();
    return action !== undefined;
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    const { numbers, drawing } = this;
    const key =
      event.key === "Backspace"
        ? "Delete"
        : event.key.length === 1
          ? event.key.toLowerCase()
          : event.key;
    if (key === "Escape") {
      this.pick([]);
    } else if (this.isAiming && key === "Enter") {
      this.pick(this.numbersOf(/** @type {Element} */ (event.target)));
    } else if (key === "n") {
      this.add(drawing.freePlace());
    } else if (key in NUDGES && numbers.length === 1) {
      const { x, y } = drawing.circles[numbers[0]];
      this.place(this.chosen[0], { x: x + NUDGES[key][0], y: y + NUDGES[key][1] });
    } else if (["+", "=", "-"].includes(key)) {
      drawing.viewport.scale(key === "-" ? 0.8 : 1.25);
    } else if (!this.press(key)) {
      return;
    }
    event.preventDefault();
  }

  /**
   * Puts one state at a point, and pins the others where they are.
   * @param {string} state
   * @param {Spot} point
   * @param {Edit[]} before
   */
  async place(state, point, before = []) {
    const { circles, viewport } = this.drawing;
    const loose = (this.view?.states ?? []).flatMap(({ name, position }, at) =>
      position ? [] : [/** @type {const} */ ([name, circles[at]])],
    );
    const positions = [...loose, /** @type {const} */ ([state, point])].map(([name, { x, y }]) => [
      name,
      [Math.round(x), Math.round(y)],
    ]);
    viewport.follows = false;
    await this.edit([...before, { edit: "place", positions: Object.fromEntries(positions) }]).catch(
      complain,
    );
    this.drawing.sketch("");
  }

  /** @param {Spot} point */
  async add(point) {
    if (this.view?.is_editable && this.view.svg) {
      const state = freshName(this.view);
      await this.place(state, this.drawing.aligned(point), addition(this.view, state));
      this.chosen = [state];
      this.choose(this.numbers.filter((number) => number >= 0));
      // The user may have gone on to something else meanwhile.
      if (this.frame.contains(document.activeElement)) {
        this.focus();
      }
    }
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  join(from, to) {
    if (this.view) {
      this.drawing.sketchArc(from, to);
      askForCell(this.view, [from, to], this.edit, this.origin(this.frame.querySelector(".ghost")));
    }
  }

  /**
   * @param {number[]} numbers
   * @param {Spot} start
   * @returns {import("./gestures.js").Drag}
   */
  drag(numbers, start) {
    const { drawing } = this;
    const { viewport } = drawing;
    if (numbers.length !== 1) {
      let last = start;
      const move = (/** @type {Spot} */ spot) => {
        viewport.pan(spot.x - last.x, spot.y - last.y);
        last = spot;
      };
      return { move, end: () => {} };
    }
    const [[from], grip] = [numbers, viewport.under(start)];
    const circle = drawing.circles[from];
    let hasLeft = false;
    const aim = (/** @type {Spot} */ spot) => {
      const point = viewport.under(spot);
      hasLeft ||= distance(point, circle) > circle.radius + 12;
      const over = drawing.stateAt(point);
      return {
        to: over === from && !hasLeft ? -1 : over,
        place: drawing.aligned(
          { x: circle.x + point.x - grip.x, y: circle.y + point.y - grip.y },
          from,
        ),
      };
    };
    this.isAiming = false;
    this.pick(numbers);
    return {
      move: (spot) => {
        const { to, place } = aim(spot);
        return to < 0 ? drawing.sketchState(place, circle.radius) : drawing.sketchArc(from, to);
      },
      end: (spot) => {
        if (!spot) {
          return drawing.sketch("");
        }
        const { to, place } = aim(spot);
        return to < 0 ? this.place(this.chosen[0], place) : this.join(from, to);
      },
    };
  }
}
