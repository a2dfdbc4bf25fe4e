// Under the map: a vehicle's energy, an assignment's timetable, or how far along its route each vehicle is.
import { DANGER, INK, SOFT, WHITE } from "./colours.js";
import { blank, byId, line } from "./dom.js";
import { clock, number, shorten } from "./words.js";

/** @import { Flier, Moment } from "./moment.js" */
/** @import { Scene } from "./scene.js" */

// Lengths are in CSS pixels.
const GRID_LINE = { colour: "#e6ebef", width: 1 };
const MOST_TICK_INTERVALS = 9;
const TEXT_HALF_HEIGHT = 4;
const LABEL_GAP = 8;

const ENERGY_MARGIN = { left: 46, right: 14, top: 12, bottom: 22 };
const RESERVE_LINE = { colour: DANGER, width: 1.2 };
const RESERVE_FILL = `${DANGER}1a`;
const RESERVE_LABEL_INDENT = 6;
const HOP_LABEL_RISE = 5;
const PLANNED_LINE = { colour: "#7d8c98", width: 1.5, dashes: [5, 4] };
const MEASURED_LINE_WIDTH = 2.2;

const MOST_ROWS = 200;
const ROW_HEIGHT = 26;
const ROWS_MARGIN = { left: 84, right: 20, top: 24, bottom: 4 };
const ROWS_AXIS = { labelY: 16, gridTop: 22 };
const LONGEST_ROW_LABEL = 11;
const BAR_HEIGHT = { steps: 12, travel: 3, orbit: 18 };
const MIN_BAR_WIDTH = 1.5;
const BAR_LABEL = { indent: 3, spareWidth: 4 };
const PLANNED_OPACITY = { steps: "40", travel: "70", orbit: "50" };
const TIMETABLE_STEPS_SECONDS = [60, 300, 600, 1800, 3600, 7200, 21600, 86400];

/** @param {Moment | null} moment @param {string} [chosen] the vehicle whose energy is wanted */
export function drawChart(moment, chosen) {
  const canvas = byId("chart");
  const title = byId("chart-title");
  const fliers = moment?.active.slice(0, MOST_ROWS) ?? [];
  const flier = moment?.fliers.get(chosen) ?? fliers[0];
  const isEnergy = !!flier && showsEnergy(moment.scene, flier, flier.id === chosen);
  canvas.style.height = isEnergy ? "" : `${ROWS_MARGIN.top + ROW_HEIGHT * fliers.length + ROWS_MARGIN.bottom}px`;

  const pen = blank(canvas);
  if (!flier) {
    title.textContent = "";
  } else if (isEnergy) {
    const lines = moment.scene.kind === "patrol" ? "measured ━ and planned ╍" : "measured";
    title.textContent = `Energy of ${flier.id}: ${lines}, by hop`;
    drawEnergy(pen, moment.scene, flier);
  } else {
    const isTimetable = !!moment.scene.problem.bases;
    title.textContent = isTimetable ? "Timetable, in hours from the start" : "Steps flown and planned";
    drawRows(pen, moment.scene, fliers, isTimetable);
  }
}

/**
 * Only a patrol's routes state energies, so other kinds have none to show before they fly. A timetable gives way only
 * to a vehicle that is chosen.
 * @param {Scene} scene @param {Flier} flier @param {boolean} isChosen @returns {boolean}
 */
function showsEnergy(scene, { id, readings }, isChosen) {
  if (!scene.vehicles.get(id).capacity) return false;
  if (scene.kind === "patrol" || isChosen) return true;
  return readings.length > 1 && !scene.problem.bases;
}

/** @param {CanvasRenderingContext2D} pen @param {Scene} scene @param {Flier} flier */
function drawEnergy(pen, scene, { id, flown, ahead, deferred, readings }) {
  const { clientWidth, clientHeight } = pen.canvas;
  const { left, right, top, bottom } = ENERGY_MARGIN;
  const { capacity, colour } = scene.vehicles.get(id);
  const hops = Math.max(1, flown.length - 1 + ahead.length + deferred.length);
  const width = clientWidth - left - right;
  const xOf = (hop) => left + (hop * width) / hops;
  const yOf = (energy) => top + (clientHeight - top - bottom) * (1 - energy / capacity);
  const at = (hop, energy = 0) => [xOf(hop), yOf(energy)];

  for (const energy of [0, capacity / 2, capacity]) {
    line(pen, [at(0, energy), at(hops, energy)], GRID_LINE);
    write(pen, number(energy), left - LABEL_GAP, yOf(energy) + TEXT_HALF_HEIGHT, "right");
  }
  for (const hop of ticks(hops)) write(pen, `${hop}`, xOf(hop), clientHeight - HOP_LABEL_RISE, "center");

  const reserve = scene.problem.safety?.reserve ?? 0;
  pen.fillStyle = RESERVE_FILL;
  pen.fillRect(left, yOf(reserve), width, yOf(0) - yOf(reserve));
  line(pen, [at(0, reserve), at(hops, reserve)], RESERVE_LINE);
  write(
    pen,
    `reserve ${number(reserve)}`,
    left + RESERVE_LABEL_INDENT,
    yOf(reserve) - TEXT_HALF_HEIGHT,
    "left",
    DANGER,
  );

  const planned = readings.map(({ hop, energy, expected }) => at(hop, expected ?? energy));
  ahead.forEach((step, i) => {
    if (step.isOffRoute) return;
    const hop = flown.length + i;
    planned.push(at(hop, step.expectedEnergy));
    if (step.rechargedEnergy !== undefined) planned.push(at(hop, step.rechargedEnergy));
  });
  const measured = readings.map(({ hop, energy }) => at(hop, energy));
  if (scene.kind === "patrol") line(pen, planned, PLANNED_LINE);
  line(pen, measured, { colour, width: MEASURED_LINE_WIDTH });
}

/**
 * A row for each vehicle, along an axis of seconds for a timetable and of steps otherwise.
 * @param {CanvasRenderingContext2D} pen @param {Scene} scene @param {Flier[]} fliers @param {boolean} isTimetable
 */
function drawRows(pen, scene, fliers, isTimetable) {
  const { clientWidth, clientHeight } = pen.canvas;
  const { left, right, top } = ROWS_MARGIN;
  const routes = fliers.map(({ flown, ahead }) => [...flown, ...ahead]);
  const ends = routes.map((steps) =>
    isTimetable ? (steps.findLast((step) => step.orbit)?.orbit.leaveSeconds ?? 0) : steps.length,
  );
  const most = Math.max(1, ...ends);
  const xOf = (value = 0) => left + (value * (clientWidth - left - right)) / most;

  for (const value of ticks(most, isTimetable ? TIMETABLE_STEPS_SECONDS : decimalSteps(most))) {
    const upperEnd = [xOf(value), ROWS_AXIS.gridTop];
    const lowerEnd = [xOf(value), clientHeight];
    line(pen, [upperEnd, lowerEnd], GRID_LINE);
    write(pen, isTimetable ? clock(value) : `${value}`, xOf(value), ROWS_AXIS.labelY, "center");
  }

  fliers.forEach(({ id, flown }, i) => {
    const { colour } = scene.vehicles.get(id);
    const row = { xOf, y: top + ROW_HEIGHT * (i + 0.5), colour };
    write(pen, shorten(id, LONGEST_ROW_LABEL), left - LABEL_GAP, row.y + TEXT_HALF_HEIGHT, "right", INK);
    if (!isTimetable) {
      drawBar(pen, row, "steps", 0, routes[i].length, false);
      drawBar(pen, row, "steps", 0, flown.length, true);
    }
    routes[i].forEach((step, index) => {
      if (step.orbit) drawOrbit(pen, row, step, index < flown.length);
    });
  });
}

/** @typedef {{xOf: (value?: number) => number, y: number, colour: string}} Row */

/**
 * The flight to a site and the time spent there, with the site's name if it fits.
 * @param {CanvasRenderingContext2D} pen @param {Row} row @param {any} step @param {boolean} isFlown
 */
function drawOrbit(pen, row, { nodeId, orbit }, isFlown) {
  drawBar(pen, row, "travel", orbit.departSeconds, orbit.arriveSeconds, isFlown);
  if (orbit.watches) drawBar(pen, row, "orbit", orbit.arriveSeconds, orbit.leaveSeconds, isFlown);

  const x = row.xOf(orbit.arriveSeconds);
  const labelFits = pen.measureText(nodeId).width + BAR_LABEL.spareWidth < row.xOf(orbit.leaveSeconds) - x;
  if (labelFits) write(pen, nodeId, x + BAR_LABEL.indent, row.y + TEXT_HALF_HEIGHT, "left", isFlown ? WHITE : INK);
}

/**
 * @param {CanvasRenderingContext2D} pen @param {Row} row @param {keyof typeof BAR_HEIGHT} kind
 * @param {number} from @param {number} to @param {boolean} isFlown
 */
function drawBar(pen, { xOf, y, colour }, kind, from, to, isFlown) {
  const height = BAR_HEIGHT[kind];
  pen.fillStyle = isFlown ? colour : colour + PLANNED_OPACITY[kind];
  pen.fillRect(xOf(from), y - height / 2, Math.max(MIN_BAR_WIDTH, xOf(to) - xOf(from)), height);
}

/**
 * Round values from 0 on, by the first of the steps that does not give too many.
 * @param {number} most @param {number[]} steps @returns {number[]}
 */
function ticks(most, steps = decimalSteps(most)) {
  const step = steps.find((candidate) => most / candidate <= MOST_TICK_INTERVALS) ?? most;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => i * step);
}

/** Whole steps of about the right size for an axis. @param {number} most @returns {number[]} */
function decimalSteps(most) {
  const exponent = Math.max(0, Math.floor(Math.log10(most / (MOST_TICK_INTERVALS - 1))));
  return [1, 2, 5, 10].map((step) => step * 10 ** exponent);
}

/**
 * @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y
 * @param {CanvasTextAlign} align @param {string} colour
 */
function write(pen, text, x, y, align, colour = SOFT) {
  pen.textAlign = align;
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}
