// Under the map: a patrol's energy, an assignment's timetable, or how far along its route each vehicle is.
import { blank, byId, line } from "./dom.js";
import { clock, number } from "./words.js";

const [SOFT, GRID, ROW] = ["#5b6b77", "#e6ebef", 26];

/** @param {import('./moment.js').Moment | null} moment @param {string} [chosen] the vehicle whose energy is wanted */
export function drawChart(moment, chosen) {
  const [canvas, fliers] = [byId("chart"), moment?.active.slice(0, 200) ?? []];
  const [isEnergy, isTimetable] = [moment?.scene.kind === "patrol", !!moment?.scene.problem.bases];
  canvas.style.height = isEnergy ? "" : `${ROW * fliers.length + 28}px`;
  const [pen, flier] = [blank(canvas), moment?.fliers.get(chosen) ?? fliers[0]];
  byId("chart-title").textContent = !flier
    ? ""
    : isEnergy
      ? `Energy of ${flier.id}: measured ━ and planned ╍, by hop`
      : isTimetable
        ? "Timetable, in hours from the start"
        : "Steps flown and planned";
  if (flier && isEnergy) drawEnergy(pen, canvas, moment.scene, flier);
  else if (flier) drawRows(pen, canvas, moment.scene, fliers, isTimetable);
}

/** Round values from 0 on. @param {number} most @param {number[]} steps @returns {number[]} */
function ticks(most, steps = [1, 2, 5, 10].map((step) => step * 10 ** Math.max(0, Math.floor(Math.log10(most / 8))))) {
  const step = steps.find((candidate) => most / candidate <= 9) ?? most;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, i) => i * step);
}

/** @param {CanvasRenderingContext2D} pen @param {string} text @param {number} x @param {number} y @param {string} textAlign */
function write(pen, text, x, y, textAlign, fillStyle = SOFT) {
  Object.assign(pen, { textAlign, fillStyle }).fillText(text, x, y);
}

/** @param {CanvasRenderingContext2D} pen @param {HTMLElement} canvas @param {import('./scene.js').Scene} scene @param {import('./moment.js').Flier} flier */
function drawEnergy(pen, { clientWidth, clientHeight }, scene, { id, flown, ahead, readings }) {
  const [{ capacity, colour }, reserve, hops] = [
    scene.vehicles.get(id),
    scene.problem.safety?.reserve ?? 0,
    Math.max(1, flown.length - 1 + ahead.length),
  ];
  const at = (hop, energy = 0) => [
    46 + (hop * (clientWidth - 60)) / hops,
    12 + (clientHeight - 34) * (1 - energy / capacity),
  ];
  for (const energy of [0, capacity / 2, capacity]) {
    line(pen, [at(0, energy), at(hops, energy)], GRID, 1);
    write(pen, number(energy), 38, at(0, energy)[1] + 4, "right");
  }
  ticks(hops).forEach((hop) => write(pen, `${hop}`, at(hop)[0], clientHeight - 5, "center"));
  Object.assign(pen, { fillStyle: "#b938151a" }).fillRect(
    46,
    at(0, reserve)[1],
    clientWidth - 60,
    at(0)[1] - at(0, reserve)[1],
  );
  line(pen, [at(0, reserve), at(hops, reserve)], "#b93815", 1.2);
  write(pen, `reserve ${number(reserve)}`, 52, at(0, reserve)[1] - 4, "left", "#b93815");

  const planned = ahead.flatMap((step, i) =>
    [step.expectedEnergy ?? 0, step.rechargedEnergy]
      .filter((energy) => energy !== undefined)
      .map((energy) => at(flown.length + i, energy)),
  );
  line(
    pen,
    [...readings.map(({ hop, energy, expected = energy }) => at(hop, expected)), ...planned],
    "#7d8c98",
    1.5,
    [5, 4],
  );
  line(
    pen,
    readings.map(({ hop, energy }) => at(hop, energy)),
    colour,
    2.2,
  );
}

/** @param {CanvasRenderingContext2D} pen @param {HTMLElement} canvas @param {import('./scene.js').Scene} scene @param {import('./moment.js').Flier[]} fliers @param {boolean} isTimetable */
function drawRows(pen, { clientWidth, clientHeight }, scene, fliers, isTimetable) {
  const spans = fliers.map(({ flown, ahead }) =>
    [...flown, ...ahead].map((step, i) => ({ ...step, isFlown: i < flown.length })),
  );
  const most = Math.max(
    1,
    ...spans.map((steps) => (isTimetable ? (steps.at(-1)?.orbit?.leaveSeconds ?? 0) : steps.length)),
  );
  const at = (value = 0) => 84 + (value * (clientWidth - 104)) / most;
  const bar = (from, to, y, height, fillStyle) =>
    Object.assign(pen, { fillStyle }).fillRect(at(from), y - height / 2, Math.max(1.5, at(to) - at(from)), height);
  for (const value of ticks(most, isTimetable ? [60, 300, 600, 1800, 3600, 7200, 21600, 86400] : undefined)) {
    line(
      pen,
      [
        [at(value), 22],
        [at(value), clientHeight],
      ],
      GRID,
      1,
    );
    write(pen, isTimetable ? clock(value) : `${value}`, at(value), 16, "center");
  }

  fliers.forEach(({ id, flown }, row) => {
    const [y, { colour }] = [24 + ROW * (row + 0.5), scene.vehicles.get(id)];
    write(pen, id.length > 11 ? `${id.slice(0, 10)}…` : id, 76, y + 4, "right", "#17242e");
    if (!isTimetable) [bar(0, spans[row].length, y, 12, `${colour}40`), bar(0, flown.length, y, 12, colour)];
    for (const { nodeId, orbit, isFlown } of spans[row].filter((step) => step.orbit)) {
      bar(orbit.departSeconds, orbit.arriveSeconds, y, 3, isFlown ? colour : `${colour}70`);
      if (orbit.watches) bar(orbit.arriveSeconds, orbit.leaveSeconds, y, 18, isFlown ? colour : `${colour}50`);
      if (pen.measureText(nodeId).width + 4 < at(orbit.leaveSeconds) - at(orbit.arriveSeconds))
        write(pen, nodeId, at(orbit.arriveSeconds) + 3, y + 4, "left", isFlown ? "#fff" : "#17242e");
    }
  });
}
