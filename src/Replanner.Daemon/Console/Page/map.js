// The map: routes, places and vehicles over the ground. It draws only when something has changed.
import { blank, byId, fill, line, make } from "./dom.js";
import { drawGround, drawTiles } from "./ground.js";
import { Viewport } from "./viewport.js";

const MOST_LABELS = 40;
const LEGENDS = {
  patrol: ["● visited", "○ to visit", "■ depot", "◇ landing site", "━ flown", "╍ planned", "┈ way home"],
  search: ["darker: likelier", "■ station", "━ flown", "╍ planned", "┈ way home"],
  coverage: ["red: in a sensor's reach", "━ flown", "╍ planned", "┈ way home"],
  recon: ["● reported", "○ to gather", "■ base", "◎ transmit here", "━ flown", "╍ planned", "┈ way home"],
  assignment: ["● watched", "○ to watch", "■ base", "━ flown", "╍ planned", "┈ way home"],
};

export class MapView {
  /** @type {import('./moment.js').Moment | null} */
  #moment = null;
  #statuses = new Map();
  #via = null;
  #shown = new Map();
  #isDue = false;
  tiles = "";

  constructor() {
    this.view = new Viewport(byId("map"), () => this.#redraw());
    byId("zoom-in").onclick = () => this.view.zoom(1.5);
    byId("zoom-out").onclick = () => this.view.zoom(1 / 1.5);
    byId("fit").onclick = () => this.#moment && this.view.fit(this.#moment.scene.extent);
  }

  /**
   * @param {import('./moment.js').Moment | null} moment
   * @param {any[]} statuses the vehicles' own, if the moment is the present
   * @param {(from: string, step: any) => any[] | undefined} via the points that a hop flies through
   */
  show(moment, statuses = [], via = (_, step) => step.via) {
    if (moment && !this.#moment) this.view.fit(moment.scene.extent);
    if (!moment) this.#shown.clear();
    [this.#moment, this.#statuses, this.#via] = [
      moment,
      new Map(statuses.map((status) => [status.vehicleId, status])),
      via,
    ];
    fill(
      byId("legend"),
      (LEGENDS[moment?.scene.kind] ?? [])
        .concat(moment?.leftOut.size > 0 ? ["red ○ left out"] : [])
        .map((text) => make("li", {}, text)),
    );
    this.#redraw();
  }

  #redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      const [pen, moment] = [blank(this.view.canvas), this.#moment];
      if (!moment) return;
      if (this.tiles && moment.scene.isGeo) drawTiles(pen, this.view, this.tiles);
      drawGround(pen, this.view, moment);
      const fliers = moment.active;
      fliers.forEach((flier) => this.#drawRoute(pen, flier));
      this.#drawPlaces(pen, moment);
      fliers.forEach((flier) => this.#drawVehicle(pen, flier));
      this.#drawScale(pen, moment.scene.metresPerUnit);
    });
  }

  /** @param {CanvasRenderingContext2D} pen @param {import('./moment.js').Flier} flier */
  #drawRoute(pen, { id, flown, ahead }) {
    const { scene } = this.#moment;
    const [{ colour }, width] = [
      scene.vehicles.get(id),
      scene.isGrid ? Math.max(1, Math.min(2.5, this.view.scale / 4)) : scene.places.size > 300 ? 1.5 : 2.5,
    ];
    const pixels = (points) =>
      points
        .map((point) => (point.nodeId ? scene.at(point.nodeId) : scene.project(point.geo)))
        .filter(Boolean)
        .map(this.view.toScreen);
    const path = (steps) =>
      pixels(steps.flatMap((step, i) => [...((i > 0 && this.#via(steps[i - 1].nodeId, step)) || []), step]));
    const wayHome = pixels(this.#statuses.get(id)?.command?.wayHome ?? []);
    line(pen, wayHome, `${colour}30`, 3 * width + 2);
    line(pen, wayHome, colour, 2, [0.1, 5]);

    // Dashes on a thousand short hops would be slow to draw, and only look like noise.
    line(
      pen,
      path([...flown.slice(-1), ...ahead]),
      `${colour}${ahead.length > 150 ? "70" : "b0"}`,
      width * 0.7,
      ahead.length > 150 ? [] : [7, 6],
    );
    line(pen, path(flown), colour, width);
    for (const [x, y] of pixels(ahead.filter((step) => step.transmit))) {
      pen.beginPath();
      pen.arc(x, y, 12, 0, 7);
      Object.assign(pen, { lineWidth: 1.5 }).stroke();
    }
  }

  /** @param {CanvasRenderingContext2D} pen @param {import('./moment.js').Moment} moment */
  #drawPlaces(pen, { scene, visited, leftOut, finds }) {
    const size = scene.places.size > 300 ? 2.5 : scene.places.size > MOST_LABELS ? 4 : 6;
    const shapes = {
      plain: ["#9aa8b3", "#9aa8b3"],
      waiting: ["#fff", "#3d4d59"],
      visited: ["#0a8f68", "#0a8f68"],
      leftOut: ["#fdf0ea", "#b93815"],
      landing: ["#fff", "#17242e"],
      depot: ["#17242e", "#fff"],
    };
    const [paths, inView] = [Object.fromEntries(Object.keys(shapes).map((shape) => [shape, new Path2D()])), []];
    for (const { id, at, role, label = id } of scene.places.values()) {
      const [x, y] = this.view.toScreen(at);
      if (x < -20 || y < -20 || x > this.view.size[0] + 20 || y > this.view.size[1] + 20) continue;
      const [path, radius] = [
        paths[role !== "target" ? role : visited.has(id) ? "visited" : leftOut.has(id) ? "leftOut" : "waiting"],
        role === "plain" ? size / 2 : size,
      ];
      if (role === "depot") path.rect(x - 7, y - 7, 14, 14);
      else if (role === "landing") path.addPath(new Path2D(`M${x} ${y - 8}l8 8-8 8-8-8z`));
      else [path.moveTo(x + radius, y), path.arc(x, y, radius, 0, 7)];
      inView.push({ label, x, y, isSite: role === "depot" || role === "landing" });
    }
    for (const [shape, [fillStyle, strokeStyle]] of Object.entries(shapes)) {
      Object.assign(pen, { fillStyle, strokeStyle, lineWidth: size < 3 ? 1 : 1.6 }).fill(paths[shape]);
      pen.stroke(paths[shape]);
    }

    // Sites first, and none on top of another.
    const written = [];
    for (const { label, x, y } of [
      ...inView.filter((place) => place.isSite),
      ...inView.filter((place) => !place.isSite && inView.length <= MOST_LABELS),
    ].slice(0, MOST_LABELS)) {
      if (written.some(([otherX, otherY]) => Math.abs(otherX - x) < 70 && Math.abs(otherY - y) < 14)) continue;
      written.push([x, y]);
      this.#write(pen, label, x + 12, y - 9, "#3d4d59");
    }
    for (const [x, y] of finds.map((id) => this.view.toScreen(scene.at(id))))
      this.#write(pen, "★ found", x - 6, y + 4, "#b93815");
  }

  /** It glides to each new place. @param {CanvasRenderingContext2D} pen @param {import('./moment.js').Flier} flier */
  #drawVehicle(pen, { id, flown, ahead, command }) {
    const [{ scene }, position] = [this.#moment, this.#statuses.get(id)?.position];
    const goal =
      position && (scene.isGeo || scene.problem.ground)
        ? scene.project(position)
        : scene.at((flown.at(-1) ?? ahead[0])?.nodeId);
    if (!goal) return;
    const at = (this.#shown.get(id) ?? goal).map((value, i) => value + (goal[i] - value) * 0.15);
    this.#shown.set(id, at);
    if (Math.hypot(goal[0] - at[0], goal[1] - at[1]) * this.view.scale > 0.5) this.#redraw();

    const [[x, y], colour] = [
      this.view.toScreen(at),
      command?.finish?.outcome === "OUTCOME_LOST" ? "#9aa8b3" : scene.vehicles.get(id).colour,
    ];
    const next = scene.at(ahead.find((step) => step.nodeId !== flown.at(-1)?.nodeId)?.nodeId) ?? [at[0], -Infinity];
    pen.save();
    pen.translate(x, y);
    pen.rotate(Math.atan2(next[1] - at[1], next[0] - at[0]));
    const arrow = new Path2D("M13 0-9 9-4 0-9-9z");
    Object.assign(pen, { fillStyle: colour, strokeStyle: "#fff", lineWidth: 4 }).stroke(arrow);
    pen.fill(arrow);
    pen.restore();
    if (scene.vehicles.size > 1) this.#write(pen, id, x + 13, y + 20, colour);
  }

  /** @param {CanvasRenderingContext2D} pen @param {number | undefined} metresPerUnit */
  #drawScale(pen, metresPerUnit) {
    if (!metresPerUnit) return;
    const most = (110 * metresPerUnit) / this.view.scale;
    const metres = [5, 2, 1].map((step) => step * 10 ** Math.floor(Math.log10(most))).find((length) => length <= most);
    const [right, y] = [16 + (110 * metres) / most, this.view.size[1] - 12];
    line(
      pen,
      [
        [16, y - 4],
        [16, y],
        [right, y],
        [right, y - 4],
      ],
      "#3d4d59",
      1.5,
    );
    this.#write(pen, metres >= 1000 ? `${metres / 1000} km` : `${metres} m`, 21, y - 6, "#3d4d59");
  }

  /** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y @param {string} colour */
  #write(pen, text, x, y, colour) {
    const short = text.length > 24 ? `${text.slice(0, 23)}…` : text;
    Object.assign(pen, { strokeStyle: "#f3f6f8", lineWidth: 3, fillStyle: colour }).strokeText(short, x, y);
    pen.fillText(short, x, y);
  }
}
