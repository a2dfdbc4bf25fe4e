// Places for the nodes of a graph that has no positions.

/** Relaxing takes time in the square of the number of nodes. */
const MOST_RELAXED_NODES = 250;
const RELAXATION_ROUNDS = 80;

/** In radians. Turning by it again and again spreads points evenly. */
const GOLDEN_ANGLE = 2.4;

/** In hops: how far each node is nudged, so that no two coincide. */
const NUDGE = 0.2;

/** @param {{id: string}[]} nodes @param {{from: string, to: string}[]} edges @returns {number[][]} */
export function layOut(nodes, edges) {
  const idsAreCoordinates = nodes.every(({ id }) => /^\d+,\d+$/.test(id));
  if (idsAreCoordinates) return nodes.map(({ id }) => id.split(",").map(Number));
  if (edges.length === 0) return nodes.map((_, i) => onSpiral(i, Math.sqrt(i + 0.5)));

  const neighbours = neighboursOf(nodes, edges);
  const points = roughLayout(neighbours);
  if (nodes.length <= MOST_RELAXED_NODES) {
    const hops = nodes.map((_, i) => hopsFrom(i, neighbours));
    relax(points, hops);
  }
  return points;
}

/** @param {number} index @param {number} radius @returns {number[]} */
function onSpiral(index, radius) {
  return [radius * Math.cos(GOLDEN_ANGLE * index), radius * Math.sin(GOLDEN_ANGLE * index)];
}

/** @param {{id: string}[]} nodes @param {{from: string, to: string}[]} edges @returns {number[][]} by index */
function neighboursOf(nodes, edges) {
  const indexOf = new Map(nodes.map(({ id }, i) => [id, i]));
  const neighbours = nodes.map(() => []);
  for (const { from, to } of edges) {
    neighbours[indexOf.get(from)].push(indexOf.get(to));
    neighbours[indexOf.get(to)].push(indexOf.get(from));
  }
  return neighbours;
}

/** Two pairs of far-apart nodes give the axes. @param {number[][]} neighbours @returns {number[][]} */
function roughLayout(neighbours) {
  const hopsFromFarthest = (distances) => hopsFrom(indexOfGreatest(distances), neighbours);
  const west = hopsFromFarthest(hopsFrom(0, neighbours));
  const east = hopsFromFarthest(west);
  const north = hopsFromFarthest(west.map((hops, i) => Math.min(hops, east[i])));
  const south = hopsFromFarthest(north);
  return neighbours.map((_, i) => {
    const [nudgeX, nudgeY] = onSpiral(i, NUDGE);
    return [(west[i] - east[i]) / 2 + nudgeX, (north[i] - south[i]) / 2 + nudgeY];
  });
}

/** @param {number[]} values @returns {number} */
function indexOfGreatest(values) {
  let best = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[best]) best = i;
  }
  return best;
}

/**
 * Breadth-first distances. A node with no way to the root counts as one hop beyond the farthest.
 * @param {number} root @param {number[][]} neighbours @returns {number[]}
 */
function hopsFrom(root, neighbours) {
  const hops = neighbours.map(() => -1);
  hops[root] = 0;
  const queue = [root];
  for (const node of queue) {
    for (const other of neighbours[node]) {
      if (hops[other] >= 0) continue;
      hops[other] = hops[node] + 1;
      queue.push(other);
    }
  }
  const beyondFarthest = hops[queue.at(-1)] + 1;
  return hops.map((count) => (count < 0 ? beyondFarthest : count));
}

/**
 * Stress majorisation: each point in turn moves to where its distances best match its hops.
 * @param {number[][]} points changed in place
 * @param {number[][]} hops
 */
function relax(points, hops) {
  for (let round = 0; round < RELAXATION_ROUNDS; round++) {
    for (let i = 0; i < points.length; i++) points[i] = bestPlace(i, points, hops[i]);
  }
}

/**
 * The weighted mean of the places where each other point would have this one.
 * @param {number} index @param {number[][]} points @param {number[]} hops to each point @returns {number[]}
 */
function bestPlace(index, points, hops) {
  const [x, y] = points[index];
  let sumX = 0;
  let sumY = 0;
  let totalWeight = 0;
  points.forEach(([otherX, otherY], other) => {
    if (other === index) return;
    const weight = hops[other] ** -2;
    const stretch = hops[other] / (Math.hypot(x - otherX, y - otherY) || 1);
    sumX += weight * (otherX + (x - otherX) * stretch);
    sumY += weight * (otherY + (y - otherY) * stretch);
    totalWeight += weight;
  });
  return [sumX / totalWeight, sumY / totalWeight];
}
