// What stands on the map: places, their labels, and the scale bar. Lengths are in CSS pixels.
import { DANGER, DONE, INK, LABEL, MUTED, WHITE } from "./colours.js";
import { addCircle, line } from "./dom.js";
import { shorten } from "./words.js";

/** @import { Moment } from "./moment.js" */
/** @import { Place, Scene } from "./scene.js" */
/** @import { Viewport } from "./viewport.js" */
/** @typedef {{label: string, x: number, y: number, isSite: boolean}} PlaceInView */

/** With more places than this, marks and routes are drawn finer. */
export const CROWDED_PLACES = 300;

/** In the order in which they are drawn. */
const MARK_COLOURS = {
  plain: { fill: MUTED, stroke: MUTED },
  waiting: { fill: WHITE, stroke: LABEL },
  visited: { fill: DONE, stroke: DONE },
  leftOut: { fill: "#fdf0ea", stroke: DANGER },
  landing: { fill: WHITE, stroke: INK },
  depot: { fill: INK, stroke: WHITE },
};
const MARK_SIZES = {
  small: { radius: 2.5, lineWidth: 1 },
  medium: { radius: 4, lineWidth: 1.6 },
  large: { radius: 6, lineWidth: 1.6 },
};
const DEPOT_SIDE = 14;
const DIAMOND_RADIUS = 8;
/** A mark this far outside the view may still reach into it. */
const VIEW_MARGIN = 20;

const MOST_LABELS = 40;
const LONGEST_LABEL = 24;
const LABEL_SPACING = { x: 70, y: 14 };
const LABEL_OFFSET = { x: 12, y: -9 };
const FIND_OFFSET = { x: -6, y: 4 };
const LANDING_OUT = { radius: 17, lineWidth: 2, labelOffset: { x: 22, y: 4 } };
const HALO = { colour: "#f3f6f8", width: 3 };

const SCALE_BAR = { maxLength: 110, left: 16, bottom: 12, tickHeight: 4, labelIndent: 5, labelRise: 6 };
const SCALE_LINE = { colour: LABEL, width: 1.5 };
const METRES_PER_KM = 1000;

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Moment} moment */
export function drawPlaces(pen, view, moment) {
  const { scene } = moment;
  const { radius, lineWidth } = markSizeOf(scene);

  // One path for each kind of mark is much quicker than one for each place.
  const paths = Object.fromEntries(Object.keys(MARK_COLOURS).map((mark) => [mark, new Path2D()]));
  const inView = [];
  for (const place of scene.places.values()) {
    const [x, y] = view.toScreen(place.at);
    if (isOutside(view, x, y)) continue;
    addMark(paths[markOf(place, moment)], place.role, x, y, radius);
    inView.push({ label: place.label ?? place.id, x, y, isSite: place.role === "depot" || place.role === "landing" });
  }
  for (const [mark, { fill, stroke }] of Object.entries(MARK_COLOURS)) {
    pen.fillStyle = fill;
    pen.strokeStyle = stroke;
    pen.lineWidth = lineWidth;
    pen.fill(paths[mark]);
    pen.stroke(paths[mark]);
  }

  drawLabels(pen, inView);
  for (const id of moment.finds) {
    const [x, y] = view.toScreen(scene.at(id));
    writeLabel(pen, "★ found", x + FIND_OFFSET.x, y + FIND_OFFSET.y, DANGER);
  }
}

/** Where a vehicle lands for want of a landing site. @param {CanvasRenderingContext2D} pen @param {number[]} pixel */
export function drawLandingOut(pen, [x, y]) {
  const { radius, lineWidth, labelOffset } = LANDING_OUT;
  pen.beginPath();
  addCircle(pen, x, y, radius);
  pen.strokeStyle = DANGER;
  pen.lineWidth = lineWidth;
  pen.stroke();
  writeLabel(pen, "emergency landing", x + labelOffset.x, y + labelOffset.y, DANGER);
}

/**
 * A bar of the greatest round length that fits.
 * @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {number} metresPerUnit
 */
export function drawScaleBar(pen, view, metresPerUnit) {
  const { maxLength, left, bottom, tickHeight, labelIndent, labelRise } = SCALE_BAR;
  const maxMetres = (maxLength * metresPerUnit) / view.scale;
  const powerOfTen = 10 ** Math.floor(Math.log10(maxMetres));
  const metres = [5, 2, 1].map((step) => step * powerOfTen).find((length) => length <= maxMetres);
  const right = left + (maxLength * metres) / maxMetres;
  const y = view.size[1] - bottom;
  const bar = [
    [left, y - tickHeight],
    [left, y],
    [right, y],
    [right, y - tickHeight],
  ];
  line(pen, bar, SCALE_LINE);
  const text = metres >= METRES_PER_KM ? `${metres / METRES_PER_KM} km` : `${metres} m`;
  writeLabel(pen, text, left + labelIndent, y - labelRise, LABEL);
}

/**
 * Text with a halo, so that it can be read on any ground.
 * @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y @param {string} colour
 */
export function writeLabel(pen, text, x, y, colour) {
  const short = shorten(text, LONGEST_LABEL);
  pen.strokeStyle = HALO.colour;
  pen.lineWidth = HALO.width;
  pen.fillStyle = colour;
  pen.strokeText(short, x, y);
  pen.fillText(short, x, y);
}

/** @param {Scene} scene */
function markSizeOf(scene) {
  if (scene.places.size > CROWDED_PLACES) return MARK_SIZES.small;
  return scene.places.size > MOST_LABELS ? MARK_SIZES.medium : MARK_SIZES.large;
}

/** @param {Place} place @param {Moment} moment @returns {string} a key of MARK_COLOURS */
function markOf({ id, role }, { visited, leftOut }) {
  if (role !== "target") return role;
  if (visited.has(id)) return "visited";
  return leftOut.has(id) ? "leftOut" : "waiting";
}

/** @param {Viewport} view @param {number} x @param {number} y @returns {boolean} */
function isOutside(view, x, y) {
  const [width, height] = view.size;
  return x < -VIEW_MARGIN || y < -VIEW_MARGIN || x > width + VIEW_MARGIN || y > height + VIEW_MARGIN;
}

/** @param {Path2D} path @param {string} role @param {number} x @param {number} y @param {number} targetRadius */
function addMark(path, role, x, y, targetRadius) {
  if (role === "depot") {
    path.rect(x - DEPOT_SIDE / 2, y - DEPOT_SIDE / 2, DEPOT_SIDE, DEPOT_SIDE);
  } else if (role === "landing") {
    path.moveTo(x, y - DIAMOND_RADIUS);
    path.lineTo(x + DIAMOND_RADIUS, y);
    path.lineTo(x, y + DIAMOND_RADIUS);
    path.lineTo(x - DIAMOND_RADIUS, y);
    path.closePath();
  } else {
    const radius = role === "plain" ? targetRadius / 2 : targetRadius;
    path.moveTo(x + radius, y);
    addCircle(path, x, y, radius);
  }
}

/**
 * Depots and landing sites come first, other places only if there are few, and no label goes on top of another.
 * @param {CanvasRenderingContext2D} pen @param {PlaceInView[]} inView
 */
function drawLabels(pen, inView) {
  const sites = inView.filter((place) => place.isSite);
  const others = inView.length <= MOST_LABELS ? inView.filter((place) => !place.isSite) : [];
  const written = [];
  for (const place of [...sites, ...others].slice(0, MOST_LABELS)) {
    if (written.some((other) => labelsCollide(place, other))) continue;
    written.push(place);
    writeLabel(pen, place.label, place.x + LABEL_OFFSET.x, place.y + LABEL_OFFSET.y, LABEL);
  }
}

/** @param {PlaceInView} a @param {PlaceInView} b @returns {boolean} */
function labelsCollide(a, b) {
  return Math.abs(a.x - b.x) < LABEL_SPACING.x && Math.abs(a.y - b.y) < LABEL_SPACING.y;
}
