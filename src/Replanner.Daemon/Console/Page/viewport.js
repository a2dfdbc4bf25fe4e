// What part of the map is in view, and moving it with a mouse or with fingers.

export class Viewport {
  /** @param {HTMLCanvasElement} canvas @param {() => void} moved */
  constructor(canvas, moved) {
    this.canvas = canvas;
    this.moved = moved;
    this.centre = [0, 0];
    this.scale = 1;
    /** What stays fitted when the window changes, until the view is moved by hand. @type {number[][] | null} */
    this.fitted = null;
    /** @type {((point: number[]) => void) | null} */
    this.tapped = null;

    const [fingers, at] = [new Map(), (event) => [event.offsetX, event.offsetY]];
    let travel = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      travel = fingers.set(event.pointerId, at(event)).size > 1 ? Infinity : 0;
    };
    canvas.onpointermove = (event) => {
      const [from, to] = [fingers.get(event.pointerId), at(event)];
      if (!from) return;
      const [, other] = [...fingers].find(([id]) => id !== event.pointerId) ?? [];
      const apart = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) || 1;
      if (other) this.zoom(apart(to) / apart(from), other);
      else this.#move(this.centre.map((value, i) => value - (to[i] - from[i]) / this.scale));
      travel += Math.hypot(to[0] - from[0], to[1] - from[1]);
      fingers.set(event.pointerId, to);
    };
    canvas.onpointerup = (event) =>
      fingers.delete(event.pointerId) && travel < 6 && this.tapped?.(this.toWorld(at(event)));
    canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY / 400), at(event));
      },
      { passive: false },
    );
    new ResizeObserver(() => {
      this.size = [canvas.clientWidth, canvas.clientHeight];
      if (this.fitted) this.fit(this.fitted);
      moved();
    }).observe(canvas);
    this.size = [canvas.clientWidth, canvas.clientHeight];
  }

  /** @param {number[]} point @returns {number[]} */
  toScreen = ([x, y]) => [
    (x - this.centre[0]) * this.scale + this.size[0] / 2,
    (y - this.centre[1]) * this.scale + this.size[1] / 2,
  ];

  /** @param {number[]} pixel @returns {number[]} */
  toWorld = (pixel) => pixel.map((value, i) => this.centre[i] + (value - this.size[i] / 2) / this.scale);

  /** @param {number[][]} points */
  fit(points) {
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1].map((axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis])),
    );
    this.scale = Math.min(
      ...[0, 1].map(
        (axis) => Math.max(50, this.size[axis] - [170, 130][axis]) / Math.max(1e-6, high[axis] - low[axis]),
      ),
    );
    this.#move(low.map((value, axis) => (value + high[axis]) / 2));
    this.fitted = points;
  }

  /** @param {number} factor @param {number[]} pixel the one that stays where it is */
  zoom(factor, pixel = this.size.map((size) => size / 2)) {
    const held = this.toWorld(pixel);
    this.scale = Math.max(0.01, Math.min(1e10, this.scale * factor));
    this.#move(held.map((value, i) => value - (pixel[i] - this.size[i] / 2) / this.scale));
  }

  /** @param {number[]} centre */
  #move(centre) {
    [this.centre, this.fitted] = [centre, null];
    this.moved();
  }
}
