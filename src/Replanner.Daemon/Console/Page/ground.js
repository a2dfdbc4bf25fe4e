// What lies under the routes: tiles, the heat map, sensors, fences and edges.
import { DANGER, DONE, INK, SOFT, WHITE } from "./colours.js";
import { addCircle, line } from "./dom.js";

/** @import { Moment } from "./moment.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Viewport } from "./viewport.js" */

const TILE_PIXELS = 256;
const MAX_TILE_ZOOM = 19;
const MOST_CACHED_TILES = 400;
const MOST_TILES_IN_VIEW = MOST_CACHED_TILES / 2;
/** In pixels, so that no seam shows between tiles. */
const TILE_OVERLAP = 0.5;

const HAZARD = "#c8502b";
const HAZARD_FILL = `${HAZARD}2b`;
const HAZARD_LINE = { colour: HAZARD, width: 2 };
const INCLUSION_LINE = { colour: SOFT, width: 1.5, dashes: [8, 5] };
const SKETCH_LINE = { colour: HAZARD, width: 2, dashes: [6, 5] };
const SKETCH_CORNER_RADIUS = 4;

const MOST_EDGES = 20000;
const EDGE_COLOUR = "#ccd5dc";
const CLOSED_HOP_LINE = { colour: HAZARD, width: 2, dashes: [2, 5] };
const LEG_LINE = { colour: EDGE_COLOUR, width: 5 };

const SEARCHED_FILL = "#e4f1ecd9";
const COVERED_FILL = `${DONE}22`;
const LEFT_OUT_RING = { shareOfCell: 0.25, width: 1.5 };
const CELL_LINE = { colour: `${INK}12`, width: 1 };
/** Cells get borders only when they are wider than this, in pixels. */
const BORDERLESS_CELL_SIZE = 12;

/** The colour of a cell with no chance, how far red and green fall towards the likeliest, and how opacity grows. */
const HEAT = { red: 190, green: 150, blue: 200, darkening: 80, maxAlpha: 170, alphaExponent: 0.8 };
const BYTES_PER_PIXEL = 4;

/** By URL, oldest first. @type {Map<string, HTMLImageElement>} */
const tiles = new Map();
/** @type {WeakMap<Scene, OffscreenCanvas>} */
const heatMaps = new WeakMap();

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {string} template a tile's URL */
export function drawTiles(pen, view, template) {
  const zoom = Math.max(0, Math.min(MAX_TILE_ZOOM, Math.round(Math.log2(view.scale / TILE_PIXELS))));
  const count = 2 ** zoom;
  const tileAt = (pixel) => view.toWorld(pixel).map((value) => Math.floor(value * count));
  const [left, top] = tileAt([0, 0]);
  const [right, bottom] = tileAt(view.size);
  if ((right - left + 1) * (bottom - top + 1) > MOST_TILES_IN_VIEW) return;

  const size = view.scale / count + TILE_OVERLAP;
  for (let x = left; x <= right; x++) {
    const wrappedX = ((x % count) + count) % count;
    for (let y = Math.max(0, top); y <= Math.min(count - 1, bottom); y++) {
      const url = template.replace("{z}", `${zoom}`).replace("{x}", `${wrappedX}`).replace("{y}", `${y}`);
      const image = loadTile(url, view.moved);
      const [pixelX, pixelY] = view.toScreen([x / count, y / count]);
      if (image.naturalWidth > 0) pen.drawImage(image, pixelX, pixelY, size, size);
    }
  }
  while (tiles.size > MOST_CACHED_TILES) tiles.delete(tiles.keys().next().value);
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Moment} moment */
export function drawGround(pen, view, { scene, visited, leftOut }) {
  if (scene.isGrid) {
    drawCells(pen, view, scene, visited);
    if (view.scale > BORDERLESS_CELL_SIZE) drawCellBorders(pen, view, scene.problem);
    drawSensors(pen, view, scene);
    drawLeftOutCells(pen, view, scene, leftOut);
  }
  drawZones(pen, view, scene);
  drawEdges(pen, view, scene);
}

/**
 * A zone that is being drawn.
 * @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {number[][]} corners
 */
export function drawSketch(pen, view, corners) {
  if (corners.length === 0) return;
  const pixels = corners.map(view.toScreen);
  line(pen, [...pixels, pixels[0]], SKETCH_LINE);
  pen.fillStyle = HAZARD_FILL;
  pen.fill();
  pen.fillStyle = HAZARD;
  for (const [x, y] of pixels) {
    pen.beginPath();
    addCircle(pen, x, y, SKETCH_CORNER_RADIUS);
    pen.fill();
  }
}

/** @param {string} url @param {() => void} loaded @returns {HTMLImageElement} which may still be loading */
function loadTile(url, loaded) {
  if (!tiles.has(url)) {
    const image = new Image();
    image.src = url;
    image.onload = loaded;
    tiles.set(url, image);
  }
  return tiles.get(url);
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Scene} scene */
function drawZones(pen, view, scene) {
  for (const { isExclusion, ring } of scene.zones) {
    const outline = [...ring, ring[0]].map(view.toScreen);
    if (isExclusion) {
      pen.beginPath();
      for (const [x, y] of outline) pen.lineTo(x, y);
      pen.fillStyle = HAZARD_FILL;
      pen.fill();
    }
    line(pen, outline, isExclusion ? HAZARD_LINE : INCLUSION_LINE);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Scene} scene */
function drawEdges(pen, view, scene) {
  const { edges = [], closedHops = [], legs = [] } = scene.problem;
  const pixelOf = (id) => view.toScreen(scene.at(id));

  pen.beginPath();
  for (const { from, to } of edges.slice(0, MOST_EDGES)) {
    const [fromX, fromY] = pixelOf(from);
    const [toX, toY] = pixelOf(to);
    pen.moveTo(fromX, fromY);
    pen.lineTo(toX, toY);
  }
  pen.strokeStyle = EDGE_COLOUR;
  pen.lineWidth = 1;
  pen.stroke();

  for (const { from, to } of closedHops.slice(0, MOST_EDGES)) line(pen, [pixelOf(from), pixelOf(to)], CLOSED_HOP_LINE);
  for (const { nodeIds } of legs) line(pen, nodeIds.map(pixelOf), LEG_LINE);
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Scene} scene @param {Set<string>} visited */
function drawCells(pen, view, scene, visited) {
  const [left, top] = view.toScreen([0, 0]);
  const width = scene.problem.width * view.scale;
  const height = scene.problem.height * view.scale;
  pen.fillStyle = WHITE;
  pen.imageSmoothingEnabled = false;
  pen.fillRect(left, top, width, height);
  if (scene.kind === "search") {
    if (!heatMaps.has(scene)) heatMaps.set(scene, heatMap(scene.problem));
    pen.drawImage(heatMaps.get(scene), left, top, width, height);
  }

  pen.beginPath();
  for (const id of visited) {
    const [x, y] = view.toScreen(scene.at(id));
    pen.rect(x - view.scale / 2, y - view.scale / 2, view.scale, view.scale);
  }
  pen.fillStyle = scene.kind === "search" ? SEARCHED_FILL : COVERED_FILL;
  pen.fill();
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Scene} scene @param {Set<string>} ids */
function drawLeftOutCells(pen, view, scene, ids) {
  const radius = view.scale * LEFT_OUT_RING.shareOfCell;
  pen.beginPath();
  for (const id of ids) {
    const [x, y] = view.toScreen(scene.at(id));
    pen.moveTo(x + radius, y);
    addCircle(pen, x, y, radius);
  }
  pen.strokeStyle = DANGER;
  pen.lineWidth = LEFT_OUT_RING.width;
  pen.stroke();
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {{width: number, height: number}} grid */
function drawCellBorders(pen, view, { width, height }) {
  const border = (from, to) => line(pen, [view.toScreen(from), view.toScreen(to)], CELL_LINE);
  for (let i = 0; i <= Math.max(width, height); i++) {
    if (i <= width) border([i, 0], [i, height]);
    if (i <= height) border([0, i], [width, i]);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {Viewport} view @param {Scene} scene */
function drawSensors(pen, view, scene) {
  const { sensors = [], ground } = scene.problem;
  for (const { x = 0, y = 0, radius, geo, radiusM } of sensors) {
    const [pixelX, pixelY] = view.toScreen(geo ? scene.project(geo) : [x, y]);
    const radiusInCells = radiusM ? radiusM / Math.min(ground.cellSizeM, ground.cellHeightM ?? Infinity) : radius;
    pen.beginPath();
    addCircle(pen, pixelX, pixelY, view.scale * radiusInCells);
    pen.fillStyle = HAZARD_FILL;
    pen.strokeStyle = HAZARD_LINE.colour;
    pen.lineWidth = HAZARD_LINE.width;
    pen.fill();
    pen.stroke();
  }
}

/**
 * An image with a pixel for each cell: the likelier, the darker and more opaque.
 * @param {{width: number, height: number, probabilities: number[]}} search @returns {OffscreenCanvas}
 */
function heatMap({ width, height, probabilities }) {
  const image = new ImageData(width, height);
  // Above 0, so that a map of zeros can be divided by it.
  const highest = probabilities.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  probabilities.forEach((probability, cell) => {
    const darkening = (HEAT.darkening * probability) / highest;
    const alpha = HEAT.maxAlpha * (probability / highest) ** HEAT.alphaExponent;
    image.data.set([HEAT.red - darkening, HEAT.green - darkening, HEAT.blue, alpha], BYTES_PER_PIXEL * cell);
  });
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
