// A mission as it stood after some of its events. The present, the past and a draft's plan are each drawn from one.
import { vehicleIdOf } from "./words.js";

/** @import { Scene } from "./scene.js" */

/**
 * One vehicle at a moment.
 * @typedef {object} Flier
 * @property {string} id
 * @property {any[]} flown the steps behind it, from its start
 * @property {any[]} ahead the steps that are planned
 * @property {any[]} deferred on a grid, the steps that it has left to go and recharge, and will take up again
 * @property {any[]} goTos the commands to fly that it has had since it last reached a node
 * @property {any} [command] the one that it is carrying out
 * @property {boolean} [isStale]
 * @property {string[]} carried in a recon, the nodes whose information it has not yet sent
 * @property {{hop: number, energy: number, expected?: number}[]} readings its energy at each arrival and recharge
 */

/** In a fleet of up to so many, idle vehicles are shown too. */
const SMALL_FLEET = 20;

/** A route with one of these reasons is a way to land, after which a vehicle on a grid resumes the one before. */
const INTERRUPTIONS = ["REPLAN_REASON_GUARD", "REPLAN_REASON_WAITED_TOO_LONG"];

export class Moment {
  /** @param {Scene} scene @param {any[]} events */
  constructor(scene, events = []) {
    this.scene = scene;
    this.visited = new Set();
    this.leftOut = new Set();
    this.finds = [];
    /** How often zones have been added. A hop that has been flown keeps the way that it had then. */
    this.fence = 0;
    /** @type {Map<string, Flier>} */
    this.fliers = new Map();
    for (const [id, { capacity, energy = capacity }] of scene.vehicles) {
      const start = scene.startOf(id);
      this.fliers.set(id, {
        id,
        flown: start ? [{ nodeId: start }] : [],
        ahead: [],
        deferred: [],
        goTos: [],
        carried: [],
        readings: [{ hop: 0, energy }],
      });
      if (scene.kind === "patrol" && scene.places.get(start).reward) this.visited.add(start);
    }
    for (const event of events) this.apply(event);
  }

  /** @param {Scene} scene @param {any} plan @returns {Moment} */
  static ofPlan(scene, { routes = [], leftOut: targets }) {
    return new Moment(scene, [...routes.map((route) => ({ routeUpdated: route })), { targetsLeftOut: { targets } }]);
  }

  /** Those that have anything to show: an assignment may have thousands of spare ones. @returns {Flier[]} */
  get active() {
    const all = [...this.fliers.values()];
    if (all.length <= SMALL_FLEET) return all;
    return all.filter(({ flown, ahead, readings }) => flown.length > 1 || ahead.length > 0 || readings.length > 1);
  }

  /** @param {any} event */
  apply(event) {
    this.#applyToMission(event);
    const flier = this.fliers.get(vehicleIdOf(event));
    if (flier) this.#applyToFlier(flier, event);
  }

  /** @param {any} event */
  #applyToMission(event) {
    if (event.targetsLeftOut) this.#leaveOut(event.targetsLeftOut.targets);
    if (event.targetFound) this.finds.push(event.targetFound.nodeId);
    if (event.missionChanged?.changes?.some((change) => change.addZone)) this.fence++;
    if (event.missionFinished) {
      this.#leaveOut(event.missionFinished.leftOut);
      for (const flier of this.fliers.values()) dropRoute(flier);
    }
  }

  /** @param {Flier} flier @param {any} event */
  #applyToFlier(flier, event) {
    if (event.routeUpdated) {
      this.#takeRoute(flier, event.routeUpdated);
    } else if (event.commandIssued) {
      takeCommand(flier, event.commandIssued.command);
    } else if (event.vehicleStale) {
      flier.isStale = true;
    } else if (event.vehicleHeard) {
      flier.isStale = false;
    } else if (event.vehicleRecharged) {
      if (flier.command?.recharge) flier.command = undefined;
      flier.readings.push({ hop: flier.flown.length - 1, energy: event.vehicleRecharged.energy ?? 0 });
    } else if (event.vehicleTransmitted) {
      for (const id of flier.carried) this.visited.add(id);
      flier.carried = [];
    } else if (event.vehicleArrived) {
      this.#arrive(flier, event.vehicleArrived);
    }
  }

  /** @param {Flier} flier @param {any} route */
  #takeRoute(flier, { steps = [], reason }) {
    const isInterruption = this.scene.isGrid && INTERRUPTIONS.includes(reason);
    if (!isInterruption) flier.deferred = [];
    else if (flier.deferred.length === 0) flier.deferred = flier.ahead;

    // A route begins where the vehicle is, but a coverage's begins with the first cell to fly to.
    const isBeforeFirstCell =
      this.scene.kind === "coverage" && flier.flown.length <= 1 && steps[0]?.nodeId !== flier.flown[0]?.nodeId;
    const beginsAhead = flier.flown.length === 0 || isBeforeFirstCell;
    flier.ahead = steps.slice(beginsAhead ? 0 : 1).filter((step) => step.nodeId);

    // The hop under way stands until a command replaces it, even if the route does not have it.
    const goal = flier.command?.goTo?.nodeId;
    if (goal && flier.ahead[0]?.nodeId !== goal) flier.ahead.unshift({ nodeId: goal, isOffRoute: true });
  }

  /** @param {{nodeId: string}[]} targets */
  #leaveOut(targets = []) {
    this.leftOut = new Set(targets.map((target) => target.nodeId));
  }

  /** @param {Flier} flier @param {any} arrival */
  #arrive(flier, { nodeId, energy = 0, expectedEnergy, visitedTarget }) {
    const index = flier.ahead.findIndex((step) => step.nodeId === nodeId);
    const step = flier.ahead[index] ?? { nodeId };
    flier.flown.push({ ...step, fence: this.fence, goTos: flier.goTos });
    flier.goTos = [];
    flier.ahead = flier.ahead.slice(index + 1);
    if (!flier.command?.finish) flier.command = undefined;
    flier.readings.push({ hop: flier.flown.length - 1, energy, expected: expectedEnergy });

    if (this.scene.kind === "recon" && this.scene.places.get(nodeId)?.role === "target") flier.carried.push(nodeId);
    if (step.orbit) {
      for (const { siteId } of step.orbit.watches ?? []) this.visited.add(siteId);
    } else if (visitedTarget) {
      // Reaching a leg's end visits its other end too.
      if (this.scene.twins.has(nodeId)) this.visited.add(this.scene.twins.get(nodeId));
      this.visited.add(nodeId);
    }
  }
}

/** @param {Flier} flier @param {any} command */
function takeCommand(flier, command) {
  flier.command = command;
  if (flier.ahead[0]?.isOffRoute) flier.ahead = flier.ahead.slice(1);
  if (command.finish) dropRoute(flier);
  if (!command.goTo) return;

  // Steps that cannot be flown, or need not be, are passed over with no new route.
  const { nodeId } = command.goTo;
  const index = flier.ahead.findIndex((step) => step.nodeId === nodeId);
  flier.ahead = index >= 0 ? flier.ahead.slice(index) : [{ nodeId, isOffRoute: true }, ...flier.ahead];
  flier.goTos.push(command);
}

/** @param {Flier} flier */
function dropRoute(flier) {
  flier.ahead = [];
  flier.deferred = [];
}
