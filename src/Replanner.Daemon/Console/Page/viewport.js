// What part of the map is in view, and moving it with a mouse or with fingers. A point is [x, y] in the scene's units,
// and a pixel is [x, y] in CSS pixels.

const AXES = [0, 1];

/** A pointer that moves so many pixels is dragging, not tapping. */
const DRAG_PIXELS = 6;
/** Turning the wheel by so much zooms by a factor of e. */
const WHEEL_PER_ZOOM = 400;

// In pixels for each unit of the scene.
const MIN_SCALE = 0.01;
const MAX_SCALE = 1e10;

/** By axis, the pixels that fitting leaves free on both sides together. */
const FIT_PADDING = [170, 130];
const MIN_FIT_PIXELS = 50;
/** In the scene's units, so that a single point can be fitted. */
const MIN_FIT_SPAN = 1e-6;

const pixelOf = (event) => [event.offsetX, event.offsetY];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Viewport {
  /** Where each pointer that is down was last seen, by its id. @type {Map<number, number[]>} */
  #pointers = new Map();
  /** How many pixels the gesture has moved; infinite for a pinch, which is never a tap. */
  #travel = 0;

  /** @param {HTMLCanvasElement} canvas @param {() => void} moved */
  constructor(canvas, moved) {
    this.canvas = canvas;
    this.moved = moved;
    this.size = [canvas.clientWidth, canvas.clientHeight];
    this.centre = [0, 0];
    this.scale = 1;
    /** What stays fitted when the window changes, until the view is moved by hand. @type {number[][] | null} */
    this.fitted = null;
    /** @type {((point: number[]) => void) | null} */
    this.tapped = null;

    canvas.onpointerdown = (event) => this.#onPointerDown(event);
    canvas.onpointermove = (event) => this.#onPointerMove(event);
    canvas.onpointerup = (event) => this.#onPointerUp(event);
    canvas.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
    canvas.addEventListener("wheel", (event) => this.#onWheel(event), { passive: false });
    new ResizeObserver(() => this.#onResize()).observe(canvas);
  }

  /** @param {number[]} point @returns {number[]} */
  toScreen = ([x, y]) => [
    (x - this.centre[0]) * this.scale + this.size[0] / 2,
    (y - this.centre[1]) * this.scale + this.size[1] / 2,
  ];

  /** @param {number[]} pixel @returns {number[]} */
  toWorld = (pixel) => AXES.map((axis) => this.centre[axis] + (pixel[axis] - this.size[axis] / 2) / this.scale);

  /** @param {number[][]} points */
  fit(points) {
    const low = [...points[0]];
    const high = [...points[0]];
    for (const point of points) {
      for (const axis of AXES) {
        low[axis] = Math.min(low[axis], point[axis]);
        high[axis] = Math.max(high[axis], point[axis]);
      }
    }

    const scales = AXES.map((axis) => {
      const room = Math.max(MIN_FIT_PIXELS, this.size[axis] - FIT_PADDING[axis]);
      return room / Math.max(MIN_FIT_SPAN, high[axis] - low[axis]);
    });
    this.scale = Math.min(...scales);
    this.#move(AXES.map((axis) => (low[axis] + high[axis]) / 2));
    this.fitted = points;
  }

  /** @param {number} factor @param {number[]} pixel the one that stays where it is */
  zoom(factor, pixel = this.size.map((size) => size / 2)) {
    const held = this.toWorld(pixel);
    this.scale = Math.max(MIN_SCALE, Math.min(MAX_SCALE, this.scale * factor));
    this.#move(AXES.map((axis) => held[axis] - (pixel[axis] - this.size[axis] / 2) / this.scale));
  }

  /** @param {number[]} centre */
  #move(centre) {
    this.centre = centre;
    this.fitted = null;
    this.moved();
  }

  /** @param {PointerEvent} event */
  #onPointerDown(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, pixelOf(event));
    this.#travel = this.#pointers.size > 1 ? Infinity : 0;
  }

  /** One pointer drags, and two pinch. @param {PointerEvent} event */
  #onPointerMove(event) {
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = pixelOf(event);
    const otherId = [...this.#pointers.keys()].find((id) => id !== event.pointerId);
    if (otherId === undefined) {
      this.#move(AXES.map((axis) => this.centre[axis] - (to[axis] - from[axis]) / this.scale));
    } else {
      const other = this.#pointers.get(otherId);
      this.zoom((distance(to, other) || 1) / (distance(from, other) || 1), other);
    }
    this.#travel += distance(to, from);
    this.#pointers.set(event.pointerId, to);
  }

  /** @param {PointerEvent} event */
  #onPointerUp(event) {
    const wasDown = this.#pointers.delete(event.pointerId);
    if (wasDown && this.#travel < DRAG_PIXELS) this.tapped?.(this.toWorld(pixelOf(event)));
  }

  /** @param {WheelEvent} event */
  #onWheel(event) {
    event.preventDefault();
    this.zoom(Math.exp(-event.deltaY / WHEEL_PER_ZOOM), pixelOf(event));
  }

  #onResize() {
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (this.fitted) this.fit(this.fitted);
    this.moved();
  }
}
