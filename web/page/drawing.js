// The engine's picture on the screen: where its parts are, and the marks that a drag leaves on it.
import { make } from "./dom.js";
import { distance } from "./gestures.js";
import { Viewport } from "./viewport.js";

export class Drawing {
  /** @type {string | null} */
  svg = null;

  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.viewport = new Viewport(frame);
  }

  /**
   * @param {View} view
   * @param {string | null} svg
   */
  paint(view, svg) {
    this.svg = svg;
    if (svg) {
      this.frame.innerHTML = svg;
    } else {
      this.frame.replaceChildren(make("p", {}, view.no_picture ?? ""));
    }
    const root = this.frame.querySelector("svg");
    this.viewport.adopt(root);
    if (!root || !view.is_editable) {
      return;
    }
    root.setAttribute("role", "group");
    root.querySelector("title")?.remove();
    const offer = (/** @type {string} */ id, /** @type {string} */ label) => {
      Object.entries({ tabindex: "0", role: "button", "aria-label": label }).forEach(
        ([key, value]) => this.part(id)?.setAttribute(key, value),
      );
    };
    view.states.forEach(({ name, is_initial, is_final }, at) =>
      offer(
        `state-${at}`,
        `State ${name}${is_initial ? ", start" : ""}${is_final ? ", final" : ""}`,
      ),
    );
    view.arcs.forEach(({ from, to, typed }) =>
      offer(
        `label-${from}-${to}`,
        `Arc from ${view.states[from].name} to ${view.states[to].name}: ${typed}`,
      ),
    );
    for (const line of root.querySelectorAll(".arc path")) {
      const reach = /** @type {Element} */ (line.cloneNode());
      reach.classList.add("reach");
      line.after(reach);
    }
  }

  /** @param {string} id */
  part(id) {
    return /** @type {SVGElement | null} */ (this.frame.querySelector(`#${id}`));
  }

  get circles() {
    return Array.from(this.frame.querySelectorAll(".state"), (state) => {
      const { cx, cy, r } = /** @type {SVGCircleElement} */ (state.querySelector("circle"));
      return { x: cx.baseVal.value, y: cy.baseVal.value, radius: r.baseVal.value };
    });
  }

  /**
   * The number of the state at a point of the diagram, or -1.
   * @param {Spot} point
   */
  stateAt(point) {
    return this.circles.findIndex((circle) => distance(circle, point) <= circle.radius + 6);
  }

  /** A place for a new state: on the right of the others, or else near the middle. */
  freePlace() {
    const { circles, viewport } = this;
    const last = circles.toSorted((a, b) => b.x - a.x).at(0);
    if (last && last.x + 150 < viewport.centre.x + viewport.size.width / 2 / viewport.zoom) {
      return { x: last.x + 110, y: last.y };
    }
    for (let turn = 0; ; turn++) {
      const reach = 30 * Math.sqrt(turn);
      const point = {
        x: viewport.centre.x + 1.6 * reach * Math.cos(2.4 * turn),
        y: viewport.centre.y + reach * Math.sin(2.4 * turn),
      };
      if (circles.every((circle) => distance(circle, point) > circle.radius + 70)) {
        return point;
      }
    }
  }

  /**
   * Where a dragged state lands: level with another one, if it nearly is.
   * @param {Spot} point
   * @param {number} moved
   */
  aligned(point, moved = -1) {
    const others = this.circles.filter((_, at) => at !== moved);
    const snap = (/** @type {"x" | "y"} */ axis) =>
      Math.round(
        others.find((other) => Math.abs(other[axis] - point[axis]) < 8)?.[axis] ?? point[axis],
      );
    return { x: snap("x"), y: snap("y") };
  }

  /** @param {string} path Nothing takes the sketch away. */
  sketch(path) {
    this.frame.querySelector(".ghost")?.remove();
    if (path) {
      const ghost = document.createElementNS("http://www.w3.org/2000/svg", "path");
      ghost.setAttribute("class", "ghost");
      ghost.setAttribute("d", path);
      this.viewport.svg?.append(ghost);
    }
  }

  /**
   * @param {Spot} centre
   * @param {number} radius
   */
  sketchState({ x, y }, radius) {
    this.sketch(
      `M${x - radius},${y} a${radius},${radius} 0 1 0 ${2 * radius},0 a${radius},${radius} 0 1 0 ${-2 * radius},0`,
    );
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  sketchArc(from, to) {
    const [a, b] = [this.circles[from], this.circles[to]];
    if (from === to) {
      this.sketch(`M${a.x - 7},${a.y - a.radius} c-14,-36 28,-36 14,0`);
      return;
    }
    const angle = Math.atan2(b.y - a.y, b.x - a.x);
    const step = (/** @type {number} */ length, turn = 0) =>
      `${length * Math.cos(angle + turn)},${length * Math.sin(angle + turn)}`;
    const tip = `M${b.x},${b.y} m${step(-b.radius)}`;
    this.sketch(
      `${tip} l${step(a.radius + b.radius - distance(a, b))} ${tip} l${step(-11, 0.4)} ${tip} l${step(-11, -0.4)}`,
    );
  }
}
