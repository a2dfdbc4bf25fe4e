// The lines that vehicles fly. Events name only nodes, so the points between them are gathered from elsewhere: from
// the commands that statuses have shown, or else from the daemon's ways between two nodes.
import { EMERGENCY_LANDING } from "./scene.js";
import { stopReason } from "./words.js";

/** @import { Flier, Moment } from "./moment.js" */
/** @import { Scene } from "./scene.js" */

/**
 * One vehicle's lines, as points of the scene.
 * @typedef {object} Track
 * @property {number[][]} flown from its start to where it is
 * @property {number[][]} planned from where it is
 * @property {number[][]} deferred the part of its route that it will take up again
 * @property {number[] | undefined} at where it is
 * @property {number[] | undefined} landsOutAt where it is to land, or has landed, for want of a landing site
 */

export class Tracks {
  /** The waypoints between two nodes, by wayKey(). @type {Map<string, any[]>} */
  ways = new Map();
  /** Each goTo that a status has shown, with its positions, by its command's id. @type {Map<string, any>} */
  #goTos = new Map();

  /** @param {any[]} statuses the vehicles' own */
  remember(statuses) {
    for (const { command } of statuses) {
      if (command?.goTo) this.#goTos.set(command.id, command.goTo);
    }
  }

  /**
   * @param {Moment} moment @param {Flier} flier
   * @param {any} status undefined unless the moment is the present
   * @returns {Track}
   */
  of(moment, flier, status) {
    const { scene } = moment;
    const { flown, ahead, goTos, command } = flier;
    const lastStep = flown.at(-1);
    const goal = goTos.at(-1)?.goTo.nodeId;
    const hop = this.#hop(moment, lastStep, { nodeId: goal, goTos });

    const isLandingOut = goal === EMERGENCY_LANDING;
    const spot = isLandingOut ? pointsOf(scene, [this.#goTos.get(goTos.at(-1).id)])[0] : undefined;
    const reported = status?.position && scene.hasPositions ? scene.project(status.position) : undefined;
    const at = reported ?? (command?.finish && spot) ?? scene.at((lastStep ?? ahead[0])?.nodeId);

    const { behind, rest } = at ? split(hop, at) : { behind: [], rest: hop };
    const hasStoppedOnHop = !!goal && !!at && !!stopReason(command);
    const isStranded = command?.finish?.outcome === "OUTCOME_STRANDED";
    return {
      flown: [...this.#along(moment, flown), ...behind, ...(hasStoppedOnHop ? [at] : [])],
      planned: this.#planned(moment, flier, rest),
      deferred: this.#along(moment, flier.deferred),
      at,
      landsOutAt: isStranded ? at : spot,
    };
  }

  /**
   * @param {Moment} moment @param {Flier} flier
   * @param {number[][]} restOfHop what remains of the latest path that it was given
   * @returns {number[][]}
   */
  #planned(moment, { flown, ahead, command }, restOfHop) {
    // Nothing is flown after an emergency landing, whatever route the mission still holds for the vehicle.
    if (command?.goTo?.nodeId === EMERGENCY_LANDING) return restOfHop;
    if (command?.goTo) return [...restOfHop, ...this.#along(moment, ahead)];

    // A vehicle that is stopped between two nodes has no path to the next.
    const start = stopReason(command) ? [] : flown.slice(-1);
    return this.#along(moment, [...start, ...ahead]);
  }

  /** Some steps, with the points between them. @param {Moment} moment @param {any[]} steps @returns {number[][]} */
  #along(moment, steps) {
    return steps.flatMap((step, i) =>
      i === 0 ? pointsOf(moment.scene, [step]) : this.#hop(moment, steps[i - 1], step),
    );
  }

  /**
   * The line from one step to the next, both included.
   * @param {Moment} moment @param {any} from undefined for a vehicle that comes from outside @param {any} step
   * @returns {number[][]}
   */
  #hop({ scene, fence }, from, step) {
    if (!step.nodeId) return [];
    const commanded = (step.goTos ?? []).map(({ id }) => this.#goTos.get(id)).filter(Boolean);
    const last = commanded.findLastIndex((goTo) => goTo.nodeId === step.nodeId);
    if (last < 0) {
      const via = step.via ?? this.ways.get(wayKey(step.fence ?? fence, from?.nodeId, step.nodeId)) ?? [];
      return pointsOf(scene, [from, ...via, step]);
    }

    // Each command that turned the vehicle keeps of the line before it only what had been flown.
    const start = pointsOf(scene, [from]);
    let points = start;
    for (const goTo of commanded.slice(0, last + 1)) {
      const path = pointsOf(scene, [...(goTo.via ?? []), goTo]);
      const kept = goTo.fromHere && path.length > 1 ? split(points, path[0]).behind : start;
      points = [...kept, ...path];
    }
    return points;
  }
}

/** @param {number} fence how often zones had been added @param {string} from @param {string} to @returns {string} */
export function wayKey(fence, from, to) {
  return `${fence}\n${from}\n${to}`;
}

/**
 * Each by its node, or else by its position. One that the scene cannot place is left out.
 * @param {Scene} scene @param {any[]} waypoints @returns {number[][]}
 */
export function pointsOf(scene, waypoints) {
  const byPosition = (geo) => (geo && scene.hasPositions ? scene.project(geo) : undefined);
  return waypoints.map((waypoint) => scene.at(waypoint?.nodeId) ?? byPosition(waypoint?.geo)).filter(Boolean);
}

/**
 * A line cut in two where it comes nearest to a point.
 * @param {number[][]} points @param {number[]} point @returns {{behind: number[][], rest: number[][]}}
 */
function split(points, point) {
  if (points.length < 2) return { behind: points, rest: points };
  let best = { index: 0, cut: points[0], distance: Infinity };
  for (let index = 1; index < points.length; index++) {
    const cut = nearestOnSegment(points[index - 1], points[index], point);
    const distance = Math.hypot(cut[0] - point[0], cut[1] - point[1]);
    if (distance < best.distance) best = { index, cut, distance };
  }
  return { behind: [...points.slice(0, best.index), best.cut], rest: [best.cut, ...points.slice(best.index)] };
}

/** @param {number[]} from @param {number[]} to @param {number[]} point @returns {number[]} */
function nearestOnSegment([fromX, fromY], [toX, toY], [x, y]) {
  const dx = toX - fromX;
  const dy = toY - fromY;
  const along = ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return [fromX + share * dx, fromY + share * dy];
}
