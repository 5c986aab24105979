// Turns a mouse, a pen or fingers into taps, double taps, drags and pinches.

const SLACK_PIXELS = 5;
const DOUBLE_TAP = { milliseconds: 450, pixels: 16 };

/**
 * @param {Spot} a
 * @param {Spot} b
 */
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/**
 * @typedef {{move: (spot: Spot) => void, end: (spot: Spot | null) => void}} Drag It ends in null if it is called off.
 * @typedef {object} GestureHandlers
 * @property {(target: Element, spot: Spot) => void} tap
 * @property {(target: Element, spot: Spot) => void} doubleTap
 * @property {(target: Element, spot: Spot) => Drag} drag
 * @property {(factor: number, spot: Spot) => void} zoom
 */

/**
 * @param {HTMLElement} frame
 * @param {GestureHandlers} on
 */
export function listenForGestures(frame, on) {
  /** @type {Map<number, Spot>} */
  const pointers = new Map();
  /** @type {{target: Element, spot: Spot, drag?: Drag} | null} */
  let press = null;
  let lastTap = { spot: { x: 0, y: 0 }, time: -Infinity };
  const spotOf = (/** @type {MouseEvent} */ event) => ({ x: event.clientX, y: event.clientY });

  frame.onpointerdown = (event) => {
    if (event.button !== 0) {
      return;
    }
    // The handlers move the focus themselves.
    event.preventDefault();
    frame.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, spotOf(event));
    press?.drag?.end(null);
    press =
      pointers.size === 1
        ? { target: /** @type {Element} */ (event.target), spot: spotOf(event) }
        : null;
  };
  frame.onpointermove = (event) => {
    const [before, spot] = [pointers.get(event.pointerId), spotOf(event)];
    if (!before) {
      return;
    }
    pointers.set(event.pointerId, spot);
    const other = [...pointers.values()].find((point) => point !== spot);
    if (other) {
      on.zoom(distance(spot, other) / Math.max(distance(before, other), 1), other);
    } else if (press && (press.drag || distance(press.spot, spot) > SLACK_PIXELS)) {
      press.drag ??= on.drag(press.target, press.spot);
      press.drag.move(spot);
    }
  };
  frame.onpointerup = frame.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    const [ended, spot, isMeant] = [press, spotOf(event), event.type === "pointerup"];
    press = null;
    if (ended?.drag) {
      ended.drag.end(isMeant ? spot : null);
    } else if (ended && isMeant) {
      const isSecond =
        event.timeStamp - lastTap.time < DOUBLE_TAP.milliseconds &&
        distance(lastTap.spot, spot) < DOUBLE_TAP.pixels;
      lastTap = { spot, time: isSecond ? -Infinity : event.timeStamp };
      (isSecond ? on.doubleTap : on.tap)(ended.target, spot);
    }
  };
  const wheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    on.zoom(Math.exp(-Math.max(Math.min(event.deltaY, 60), -60) / 300), spotOf(event));
  };
  frame.addEventListener("wheel", wheel, { passive: false });
}
