// Places for the nodes of a graph that has no positions.

const MOST_RELAXED = 250;

/** @param {{id: string}[]} nodes @param {{from: string, to: string}[]} edges @returns {number[][]} */
export function layOut(nodes, edges) {
  if (nodes.every(({ id }) => /^\d+,\d+$/.test(id))) return nodes.map(({ id }) => id.split(",").map(Number));
  if (edges.length === 0)
    return nodes.map((_, i) => [Math.sqrt(i + 0.5) * Math.cos(2.4 * i), Math.sqrt(i + 0.5) * Math.sin(2.4 * i)]);

  const [index, next] = [new Map(nodes.map(({ id }, i) => [id, i])), nodes.map(() => [])];
  for (const { from, to } of edges) {
    next[index.get(from)].push(index.get(to));
    next[index.get(to)].push(index.get(from));
  }

  // Two pairs of far-apart nodes give the axes.
  const farthest = (values) => values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
  const west = hopsFrom(farthest(hopsFrom(0, next)), next);
  const east = hopsFrom(farthest(west), next);
  const north = hopsFrom(farthest(west.map((hops, i) => Math.min(hops, east[i]))), next);
  const south = hopsFrom(farthest(north), next);
  const points = nodes.map((_, i) => [
    (west[i] - east[i]) / 2 + 0.2 * Math.cos(2.4 * i),
    (north[i] - south[i]) / 2 + 0.2 * Math.sin(2.4 * i),
  ]);
  return nodes.length > MOST_RELAXED
    ? points
    : relaxed(
        points,
        nodes.map((_, i) => hopsFrom(i, next)),
      );
}

/** A node with no way to the root counts as one hop beyond the farthest. @param {number} root @param {number[][]} next @returns {number[]} */
function hopsFrom(root, next) {
  const [hops, queue] = [next.map((_, i) => Number(i === root) - 1), [root]];
  for (const node of queue) {
    for (const other of next[node].filter((candidate) => hops[candidate] < 0)) {
      hops[other] = hops[node] + 1;
      queue.push(other);
    }
  }
  return hops.map((count) => (count < 0 ? hops[queue.at(-1)] + 1 : count));
}

/** Stress majorisation: each point moves to where its distances best match its hops. @param {number[][]} points @param {number[][]} hops @returns {number[][]} */
function relaxed(points, hops) {
  for (let round = 0; round < 80; round++) {
    points.forEach(([x, y], i) => {
      const sum = [0, 0, 0];
      points.forEach(([otherX, otherY], j) => {
        const [weight, stretch] = [
          i === j ? 0 : hops[i][j] ** -2,
          hops[i][j] / (Math.hypot(x - otherX, y - otherY) || 1),
        ];
        [otherX + (x - otherX) * stretch, otherY + (y - otherY) * stretch, 1].forEach(
          (part, k) => (sum[k] += weight * part),
        );
      });
      points[i] = [sum[0] / sum[2], sum[1] / sum[2]];
    });
  }
  return points;
}
