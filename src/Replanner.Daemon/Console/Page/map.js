// The map: routes, places and vehicles over the ground. It draws only when something has changed.
import { MUTED, WHITE } from "./colours.js";
import { addCircle, blank, byId, fill, line, make } from "./dom.js";
import { drawGround, drawSketch, drawTiles } from "./ground.js";
import { CROWDED_PLACES, drawLandingOut, drawPlaces, drawScaleBar, writeLabel } from "./marks.js";
import { pointsOf, Tracks } from "./tracks.js";
import { Viewport } from "./viewport.js";

/** @import { Flier, Moment } from "./moment.js" */
/** @import { Track } from "./tracks.js" */

const ZOOM_STEP = 1.5;

// Lengths are in CSS pixels.
const ROUTE_WIDTH = { usual: 2.5, crowded: 1.5, least: 1 };
const ROUTE_SHARE_OF_CELL = 0.25;
const WAY_HOME_BAND = { opacity: "30", routeWidths: 3, extraWidth: 2 };
const WAY_HOME_DOTS = { width: 2, dashes: [0.1, 5] };
const PLANNED_WIDTH_SHARE = 0.7;
const PLANNED_DASHED = { opacity: "b0", dashes: [7, 6] };
const PLANNED_SOLID = { opacity: "70", dashes: [] };
const DEFERRED_OPACITY = "50";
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
/** A point that is no farther from a vehicle than this gives it no heading. */
const LEAST_HEADING_DISTANCE = 1;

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
  #tracks = new Tracks();
  /** Where each vehicle's arrow was last drawn. @type {Map<string, number[]>} */
  #arrows = new Map();
  #isDrawDue = false;
  /** The URL of map tiles, or "" for none. */
  tiles = "";
  /** The corners of a zone that is being drawn. @type {number[][]} */
  sketch = [];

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
   * @param {Tracks} tracks what is known of the points between nodes
   */
  show(moment, statuses = [], tracks = new Tracks()) {
    if (moment && !this.#moment) this.view.fit(moment.scene.extent);
    if (!moment) {
      this.#arrows.clear();
      this.sketch = [];
    }
    this.#moment = moment;
    this.#statuses = new Map(statuses.map((status) => [status.vehicleId, status]));
    this.#tracks = tracks;

    const items = (moment ? legendOf(moment) : []).map((text) => make("li", {}, text));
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
    const tracks = active.map((flier) => this.#tracks.of(moment, flier, this.#statuses.get(flier.id)));
    active.forEach((flier, i) => this.#drawRoute(pen, flier, tracks[i]));
    drawPlaces(pen, this.view, moment);
    active.forEach((flier, i) => this.#drawVehicle(pen, flier, tracks[i]));
    drawSketch(pen, this.view, this.sketch);
    if (scene.metresPerUnit) drawScaleBar(pen, this.view, scene.metresPerUnit);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Flier} flier @param {Track} track */
  #drawRoute(pen, { id, ahead }, track) {
    const { colour } = this.#moment.scene.vehicles.get(id);
    const width = this.#routeWidth();

    const wayHome = this.#pixelsOf(this.#statuses.get(id)?.command?.wayHome ?? []);
    const bandWidth = WAY_HOME_BAND.routeWidths * width + WAY_HOME_BAND.extraWidth;
    line(pen, wayHome, { colour: colour + WAY_HOME_BAND.opacity, width: bandWidth });
    line(pen, wayHome, { colour, ...WAY_HOME_DOTS });

    const { opacity, dashes } = ahead.length > MOST_DASHED_HOPS ? PLANNED_SOLID : PLANNED_DASHED;
    const plannedWidth = width * PLANNED_WIDTH_SHARE;
    line(pen, track.deferred.map(this.view.toScreen), { colour: colour + DEFERRED_OPACITY, width: plannedWidth });
    line(pen, track.planned.map(this.view.toScreen), { colour: colour + opacity, width: plannedWidth, dashes });
    line(pen, track.flown.map(this.view.toScreen), { colour, width });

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

  /** @param {any[]} waypoints @returns {number[][]} */
  #pixelsOf(waypoints) {
    return pointsOf(this.#moment.scene, waypoints).map(this.view.toScreen);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Flier} flier @param {Track} track */
  #drawVehicle(pen, flier, track) {
    const { scene } = this.#moment;
    if (track.landsOutAt) drawLandingOut(pen, this.view.toScreen(track.landsOutAt));
    if (!track.at) return;
    const at = this.#glide(flier.id, track.at);
    const [x, y] = this.view.toScreen(at);
    const isLost = flier.command?.finish?.outcome === "OUTCOME_LOST";
    const colour = isLost ? MUTED : scene.vehicles.get(flier.id).colour;

    const arrow = new Path2D(VEHICLE_ARROW);
    pen.save();
    pen.translate(x, y);
    pen.rotate(this.#headingOf(track));
    pen.fillStyle = colour;
    pen.strokeStyle = WHITE;
    pen.lineWidth = VEHICLE_OUTLINE_WIDTH;
    pen.stroke(arrow);
    pen.fill(arrow);
    pen.restore();
    if (scene.vehicles.size > 1)
      writeLabel(pen, flier.id, x + VEHICLE_LABEL_OFFSET.x, y + VEHICLE_LABEL_OFFSET.y, colour);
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
   * Along its planned line, or north if there is none.
   * @param {Track} track @returns {number} radians clockwise from east
   */
  #headingOf({ planned }) {
    const [from] = planned;
    const isApart = ([x, y]) => Math.hypot(x - from[0], y - from[1]) * this.view.scale > LEAST_HEADING_DISTANCE;
    const next = planned.find(isApart);
    return next ? Math.atan2(next[1] - from[1], next[0] - from[0]) : -Math.PI / 2;
  }
}

/** @param {Moment} moment @returns {string[]} */
function legendOf({ scene, leftOut, active }) {
  const legend = [...LEGENDS[scene.kind]];
  if (scene.kind === "coverage" && scene.places.size > 0) legend.push("■ station");
  if (active.some((flier) => flier.deferred.length > 0)) legend.push("faint: after a recharge");
  if (scene.zones.some((zone) => zone.isExclusion)) legend.push("red area: no-fly zone");
  if (scene.zones.some((zone) => !zone.isExclusion)) legend.push("grey dashes: fence");
  if (leftOut.size > 0) legend.push("red ○ left out");
  return legend;
}
