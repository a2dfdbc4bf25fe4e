// The map: routes, places and vehicles over the ground. It draws only when something has changed.
import { MUTED, WHITE } from "./colours.js";
import { addCircle, blank, byId, fill, line, make } from "./dom.js";
import { drawGround, drawTiles } from "./ground.js";
import { CROWDED_PLACES, drawPlaces, drawScaleBar, writeLabel } from "./marks.js";
import { Viewport } from "./viewport.js";

/** @import { Flier, Moment } from "./moment.js" */

const ZOOM_STEP = 1.5;

// Lengths are in CSS pixels.
const ROUTE_WIDTH = { usual: 2.5, crowded: 1.5, least: 1 };
const ROUTE_SHARE_OF_CELL = 0.25;
const WAY_HOME_BAND = { opacity: "30", routeWidths: 3, extraWidth: 2 };
const WAY_HOME_DOTS = { width: 2, dashes: [0.1, 5] };
const PLANNED_WIDTH_SHARE = 0.7;
const PLANNED_DASHED = { opacity: "b0", dashes: [7, 6] };
const PLANNED_SOLID = { opacity: "70", dashes: [] };
/** Dashes on more hops than this would be slow to draw, and only look like noise. */
const MOST_DASHED_HOPS = 150;
const TRANSMIT_RING = { radius: 12, width: 1.5 };

/** An SVG path that points east. */
const VEHICLE_ARROW = "M13 0-9 9-4 0-9-9z";
const VEHICLE_OUTLINE_WIDTH = 4;
const VEHICLE_LABEL_OFFSET = { x: 13, y: 20 };
/** In each frame a vehicle's arrow moves this share of the way to its place, until it is near enough. */
const GLIDE_SHARE = 0.15;
const GLIDE_NEAR_ENOUGH = 0.5;

const LEGENDS = {
  patrol: ["● visited", "○ to visit", "■ depot", "◇ landing site", "━ flown", "╍ planned", "┈ way home"],
  search: ["darker: likelier", "■ station", "━ flown", "╍ planned", "┈ way home"],
  coverage: ["red: in a sensor's reach", "━ flown", "╍ planned", "┈ way home"],
  recon: ["● reported", "○ to gather", "■ base", "◎ transmit here", "━ flown", "╍ planned", "┈ way home"],
  assignment: ["● watched", "○ to watch", "■ base", "━ flown", "╍ planned", "┈ way home"],
};

export class MapView {
  /** @type {Moment | null} */
  #moment = null;
  #statuses = new Map();
  #via = null;
  /** Where each vehicle's arrow was last drawn. @type {Map<string, number[]>} */
  #arrows = new Map();
  #isDrawDue = false;
  /** The URL of map tiles, or "" for none. */
  tiles = "";

  constructor() {
    this.view = new Viewport(byId("map"), () => this.#drawSoon());
    byId("zoom-in").onclick = () => this.view.zoom(ZOOM_STEP);
    byId("zoom-out").onclick = () => this.view.zoom(1 / ZOOM_STEP);
    byId("fit").onclick = () => {
      if (this.#moment) this.view.fit(this.#moment.scene.extent);
    };
  }

  /**
   * @param {Moment | null} moment
   * @param {any[]} statuses the vehicles' own, if the moment is the present
   * @param {(from: string, step: any) => any[] | undefined} via the points that a hop flies through
   */
  show(moment, statuses = [], via = (_, step) => step.via) {
    if (moment && !this.#moment) this.view.fit(moment.scene.extent);
    if (!moment) this.#arrows.clear();
    this.#moment = moment;
    this.#statuses = new Map(statuses.map((status) => [status.vehicleId, status]));
    this.#via = via;

    const legend = moment ? [...LEGENDS[moment.scene.kind]] : [];
    if (moment?.leftOut.size > 0) legend.push("red ○ left out");
    const items = legend.map((text) => make("li", {}, text));
    fill(byId("legend"), items);
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#draw();
    });
  }

  #draw() {
    const pen = blank(this.view.canvas);
    const moment = this.#moment;
    if (!moment) return;
    const { scene, active } = moment;
    if (this.tiles && scene.isGeo) drawTiles(pen, this.view, this.tiles);
    drawGround(pen, this.view, moment);
    for (const flier of active) this.#drawRoute(pen, flier);
    drawPlaces(pen, this.view, moment);
    for (const flier of active) this.#drawVehicle(pen, flier);
    if (scene.metresPerUnit) drawScaleBar(pen, this.view, scene.metresPerUnit);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Flier} flier */
  #drawRoute(pen, { id, flown, ahead }) {
    const { colour } = this.#moment.scene.vehicles.get(id);
    const width = this.#routeWidth();

    const wayHome = this.#pixelsOf(this.#statuses.get(id)?.command?.wayHome ?? []);
    const bandWidth = WAY_HOME_BAND.routeWidths * width + WAY_HOME_BAND.extraWidth;
    line(pen, wayHome, { colour: colour + WAY_HOME_BAND.opacity, width: bandWidth });
    line(pen, wayHome, { colour, ...WAY_HOME_DOTS });

    const { opacity, dashes } = ahead.length > MOST_DASHED_HOPS ? PLANNED_SOLID : PLANNED_DASHED;
    const planned = this.#pixelsAlong([...flown.slice(-1), ...ahead]);
    line(pen, planned, { colour: colour + opacity, width: width * PLANNED_WIDTH_SHARE, dashes });
    line(pen, this.#pixelsAlong(flown), { colour, width });

    for (const [x, y] of this.#pixelsOf(ahead.filter((step) => step.transmit))) {
      pen.beginPath();
      addCircle(pen, x, y, TRANSMIT_RING.radius);
      pen.lineWidth = TRANSMIT_RING.width;
      pen.stroke();
    }
  }

  /** @returns {number} */
  #routeWidth() {
    const { scene } = this.#moment;
    const { usual, crowded, least } = ROUTE_WIDTH;
    if (scene.isGrid) return Math.max(least, Math.min(usual, this.view.scale * ROUTE_SHARE_OF_CELL));
    return scene.places.size > CROWDED_PLACES ? crowded : usual;
  }

  /** A route's steps with the points between them. @param {any[]} steps @returns {number[][]} */
  #pixelsAlong(steps) {
    const points = steps.flatMap((step, i) => {
      const via = i > 0 ? this.#via(steps[i - 1].nodeId, step) : undefined;
      return [...(via ?? []), step];
    });
    return this.#pixelsOf(points);
  }

  /** Nodes that the scene does not have yet are left out. @param {any[]} points @returns {number[][]} */
  #pixelsOf(points) {
    const { scene } = this.#moment;
    return points
      .map((point) => (point.nodeId ? scene.at(point.nodeId) : scene.project(point.geo)))
      .filter(Boolean)
      .map(this.view.toScreen);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Flier} flier */
  #drawVehicle(pen, flier) {
    const { scene } = this.#moment;
    const place = this.#placeOf(flier);
    if (!place) return;
    const at = this.#glide(flier.id, place);
    const [x, y] = this.view.toScreen(at);
    const isLost = flier.command?.finish?.outcome === "OUTCOME_LOST";
    const colour = isLost ? MUTED : scene.vehicles.get(flier.id).colour;

    const arrow = new Path2D(VEHICLE_ARROW);
    pen.save();
    pen.translate(x, y);
    pen.rotate(this.#headingOf(flier, at));
    pen.fillStyle = colour;
    pen.strokeStyle = WHITE;
    pen.lineWidth = VEHICLE_OUTLINE_WIDTH;
    pen.stroke(arrow);
    pen.fill(arrow);
    pen.restore();
    if (scene.vehicles.size > 1)
      writeLabel(pen, flier.id, x + VEHICLE_LABEL_OFFSET.x, y + VEHICLE_LABEL_OFFSET.y, colour);
  }

  /**
   * Its reported position if that can be drawn, or else its node.
   * @param {Flier} flier @returns {number[] | undefined}
   */
  #placeOf({ id, flown, ahead }) {
    const { scene } = this.#moment;
    const position = this.#statuses.get(id)?.position;
    const isOnEarth = scene.isGeo || scene.problem.ground;
    if (position && isOnEarth) return scene.project(position);
    const step = flown.at(-1) ?? ahead[0];
    return scene.at(step?.nodeId);
  }

  /** Moves a vehicle's arrow on by one frame. @param {string} id @param {number[]} goal @returns {number[]} */
  #glide(id, goal) {
    const before = this.#arrows.get(id) ?? goal;
    const at = before.map((value, axis) => value + (goal[axis] - value) * GLIDE_SHARE);
    this.#arrows.set(id, at);
    const pixelsLeft = Math.hypot(goal[0] - at[0], goal[1] - at[1]) * this.view.scale;
    if (pixelsLeft > GLIDE_NEAR_ENOUGH) this.#drawSoon();
    return at;
  }

  /**
   * Towards its next node, or north if there is none.
   * @param {Flier} flier @param {number[]} at @returns {number} radians clockwise from east
   */
  #headingOf({ flown, ahead }, at) {
    const nextStep = ahead.find((step) => step.nodeId !== flown.at(-1)?.nodeId);
    const next = this.#moment.scene.at(nextStep?.nodeId);
    return next ? Math.atan2(next[1] - at[1], next[0] - at[0]) : -Math.PI / 2;
  }
}
