// Which part of the diagram is in sight.

const [LEAST_ZOOM, MOST_ZOOM, MOST_FITTED_ZOOM] = [0.1, 4, 1.7];
/** Pixels that stay clear for the buttons above the diagram and the hint below it. */
const MARGIN = { side: 12, top: 46, bottom: 26 };

export class Viewport {
  centre = { x: 0, y: 0 };
  zoom = 1;
  /** Whether it follows the diagram's size, as it does until the user moves something. */
  follows = true;
  /** @type {SVGSVGElement | null} */
  svg = null;
  bounds = new DOMRect();
  size = { width: 0, height: 0 };

  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    new ResizeObserver(() => this.update()).observe(frame);
  }

  /** @param {SVGSVGElement | null} svg */
  adopt(svg) {
    this.svg = svg;
    if (svg) {
      const { x, y, width, height } = svg.viewBox.baseVal;
      this.bounds = new DOMRect(x, y, width, height);
    }
    this.update();
  }

  fit() {
    this.follows = true;
    this.update();
  }

  update() {
    const { clientWidth, clientHeight } = this.frame;
    // When a longer verdict takes some of the room, what is drawn stays where it is.
    this.centre = {
      x: this.centre.x + (clientWidth - this.size.width) / 2 / this.zoom,
      y: this.centre.y + (clientHeight - this.size.height) / 2 / this.zoom,
    };
    this.size = { width: clientWidth, height: clientHeight };
    if (this.follows) {
      const { x, y, width, height } = this.bounds;
      const room = Math.min(
        (clientWidth - 2 * MARGIN.side) / width,
        (clientHeight - MARGIN.top - MARGIN.bottom) / height,
      );
      // An empty sheet is for drawing on, at the usual size.
      this.zoom = Math.max(Math.min(room, width < 100 ? 1.2 : MOST_FITTED_ZOOM), LEAST_ZOOM);
      this.centre =
        width < 20
          ? { x: 400, y: 250 }
          : { x: x + width / 2, y: y + height / 2 - (MARGIN.top - MARGIN.bottom) / 2 / this.zoom };
    }
    const [width, height] = [clientWidth / this.zoom, clientHeight / this.zoom];
    this.svg?.setAttribute(
      "viewBox",
      `${this.centre.x - width / 2} ${this.centre.y - height / 2} ${width} ${height}`,
    );
  }

  /**
   * The diagram's point under a point of the screen.
   * @param {Spot} spot
   */
  under({ x, y }) {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    return {
      x: this.centre.x + (x - left - width / 2) / this.zoom,
      y: this.centre.y + (y - top - height / 2) / this.zoom,
    };
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  pan(across, down) {
    this.follows = false;
    this.centre = { x: this.centre.x - across / this.zoom, y: this.centre.y - down / this.zoom };
    this.update();
  }

  /**
   * @param {number} factor
   * @param {Spot} [spot] The point of the screen that stays where it is.
   */
  scale(factor, spot) {
    const fixed = spot ? this.under(spot) : this.centre;
    const zoom = Math.min(Math.max(this.zoom * factor, LEAST_ZOOM), MOST_ZOOM);
    const share = this.zoom / zoom;
    this.centre = {
      x: fixed.x + (this.centre.x - fixed.x) * share,
      y: fixed.y + (this.centre.y - fixed.y) * share,
    };
    Object.assign(this, { zoom, follows: false });
    this.update();
  }
}
