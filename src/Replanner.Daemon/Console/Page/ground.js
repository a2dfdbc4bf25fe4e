// What lies under the routes: tiles, the heat map, sensors, fences and edges.
import { line } from "./dom.js";

const [MOST_TILES, MOST_EDGES] = [400, 20000];
const [tiles, heatMaps] = [new Map(), new WeakMap()];

/** @param {CanvasRenderingContext2D} pen @param {import('./viewport.js').Viewport} view @param {string} template a tile's URL */
export function drawTiles(pen, view, template) {
  const zoom = Math.max(0, Math.min(19, Math.round(Math.log2(view.scale / 256))));
  const count = 2 ** zoom;
  const [[left, top], [right, bottom]] = [[0, 0], view.size].map((corner) =>
    view.toWorld(corner).map((value) => Math.floor(value * count)),
  );
  if ((right - left + 1) * (bottom - top + 1) > MOST_TILES / 2) return;
  for (let x = left; x <= right; x++) {
    for (let y = Math.max(0, top); y <= Math.min(count - 1, bottom); y++) {
      const src = template
        .replace("{z}", `${zoom}`)
        .replace("{x}", `${((x % count) + count) % count}`)
        .replace("{y}", `${y}`);
      if (!tiles.has(src)) tiles.set(src, Object.assign(new Image(), { src, onload: view.moved }));
      const [pixelX, pixelY] = view.toScreen([x / count, y / count]);
      if (tiles.get(src).naturalWidth > 0)
        pen.drawImage(tiles.get(src), pixelX, pixelY, view.scale / count + 0.5, view.scale / count + 0.5);
    }
  }
  while (tiles.size > MOST_TILES) tiles.delete(tiles.keys().next().value);
}

/** @param {CanvasRenderingContext2D} pen @param {import('./viewport.js').Viewport} view @param {import('./moment.js').Moment} moment */
export function drawGround(pen, view, moment) {
  const { scene } = moment;
  if (scene.isGrid) drawGrid(pen, view, moment);
  for (const { isExclusion, ring } of scene.zones) {
    line(
      pen,
      [...ring, ring[0]].map(view.toScreen),
      isExclusion ? "#c8502b" : "#5b6b77",
      1.5,
      isExclusion ? [] : [8, 5],
    );
    if (isExclusion) Object.assign(pen, { fillStyle: "#c8502b2b" }).fill();
  }

  pen.beginPath();
  for (const { from, to } of (scene.problem.edges ?? []).slice(0, MOST_EDGES)) {
    const [[fromX, fromY], [toX, toY]] = [from, to].map((id) => view.toScreen(scene.at(id)));
    pen.moveTo(fromX, fromY);
    pen.lineTo(toX, toY);
  }
  Object.assign(pen, { strokeStyle: "#ccd5dc", lineWidth: 1 }).stroke();
  for (const { from, to } of (scene.problem.closedHops ?? []).slice(0, MOST_EDGES))
    line(
      pen,
      [from, to].map((id) => view.toScreen(scene.at(id))),
      "#c8502b",
      2,
      [2, 5],
    );
  for (const { nodeIds } of scene.problem.legs ?? [])
    line(
      pen,
      nodeIds.map((id) => view.toScreen(scene.at(id))),
      "#ccd5dc",
      5,
    );
}

/** @param {CanvasRenderingContext2D} pen @param {import('./viewport.js').Viewport} view @param {import('./moment.js').Moment} moment */
function drawGrid(pen, view, { scene, visited }) {
  const { width, height, sensors = [], ground } = scene.problem;
  const [left, top] = view.toScreen([0, 0]);
  Object.assign(pen, { fillStyle: "#fff", imageSmoothingEnabled: false }).fillRect(
    left,
    top,
    width * view.scale,
    height * view.scale,
  );
  if (scene.kind === "search")
    pen.drawImage(
      heatMaps.get(scene) ?? heatMaps.set(scene, heatMap(scene.problem)).get(scene),
      left,
      top,
      width * view.scale,
      height * view.scale,
    );
  pen.beginPath();
  for (const id of visited) {
    const [x, y] = view.toScreen(scene.at(id));
    pen.rect(x - view.scale / 2, y - view.scale / 2, view.scale, view.scale);
  }
  Object.assign(pen, { fillStyle: scene.kind === "search" ? "#e4f1ecd9" : "#0a8f6822" }).fill();
  for (let i = 0; view.scale > 12 && i <= Math.max(width, height); i++) {
    if (i <= width)
      line(
        pen,
        [
          [i, 0],
          [i, height],
        ].map(view.toScreen),
        "#17242e12",
        1,
      );
    if (i <= height)
      line(
        pen,
        [
          [0, i],
          [width, i],
        ].map(view.toScreen),
        "#17242e12",
        1,
      );
  }
  for (const { x = 0, y = 0, radius, geo, radiusM } of sensors) {
    const [pixelX, pixelY] = view.toScreen(geo ? scene.project(geo) : [x, y]);
    pen.beginPath();
    pen.arc(
      pixelX,
      pixelY,
      view.scale * (radiusM ? radiusM / Math.min(ground.cellSizeM, ground.cellHeightM ?? Infinity) : radius),
      0,
      7,
    );
    Object.assign(pen, { fillStyle: "#c8502b2b", strokeStyle: "#c8502b", lineWidth: 1.5 }).fill();
    pen.stroke();
  }
}

/** @param {{width: number, height: number, probabilities: number[]}} search @returns {OffscreenCanvas} */
function heatMap({ width, height, probabilities }) {
  const [canvas, image, most] = [
    new OffscreenCanvas(width, height),
    new ImageData(width, height),
    probabilities.reduce((a, b) => Math.max(a, b), 1e-300),
  ];
  probabilities.forEach((probability, cell) =>
    image.data.set(
      [190 - (80 * probability) / most, 150 - (80 * probability) / most, 200, 170 * (probability / most) ** 0.8],
      4 * cell,
    ),
  );
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
