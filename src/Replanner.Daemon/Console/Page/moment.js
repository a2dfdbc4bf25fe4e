// A mission as it stood after some of its events. The present, the past and a draft's plan are each drawn from one.
import { vehicleIdOf } from "./words.js";

/** @import { Scene } from "./scene.js" */

/**
 * One vehicle at a moment.
 * @typedef {object} Flier
 * @property {string} id
 * @property {any[]} flown the steps behind it, from its start
 * @property {any[]} ahead the steps that are planned
 * @property {any} [command] the one that it is carrying out
 * @property {boolean} [isStale]
 * @property {string[]} carried in a recon, the nodes whose information it has not yet sent
 * @property {{hop: number, energy: number, expected?: number}[]} readings its energy at each arrival and recharge
 */

/** In a fleet of up to so many, idle vehicles are shown too. */
const SMALL_FLEET = 20;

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
      for (const flier of this.fliers.values()) flier.ahead = [];
    }
  }

  /** @param {Flier} flier @param {any} event */
  #applyToFlier(flier, event) {
    if (event.routeUpdated) {
      // A route begins where the vehicle is, if it is anywhere yet.
      const steps = event.routeUpdated.steps ?? [];
      flier.ahead = steps.slice(flier.flown.length > 0 ? 1 : 0);
    } else if (event.commandIssued) {
      flier.command = event.commandIssued.command;
      if (flier.command.finish) flier.ahead = [];
    } else if (event.vehicleStale) {
      flier.isStale = true;
    } else if (event.vehicleHeard) {
      flier.isStale = false;
    } else if (event.vehicleRecharged) {
      flier.readings.push({ hop: flier.flown.length - 1, energy: event.vehicleRecharged.energy ?? 0 });
    } else if (event.vehicleTransmitted) {
      for (const id of flier.carried) this.visited.add(id);
      flier.carried = [];
    } else if (event.vehicleArrived) {
      this.#arrive(flier, event.vehicleArrived);
    }
  }

  /** @param {{nodeId: string}[]} targets */
  #leaveOut(targets = []) {
    this.leftOut = new Set(targets.map((target) => target.nodeId));
  }

  /** @param {Flier} flier @param {any} arrival */
  #arrive(flier, { nodeId, energy = 0, expectedEnergy, visitedTarget }) {
    const index = flier.ahead.findIndex((step) => step.nodeId === nodeId);
    const step = flier.ahead[index] ?? { nodeId };
    flier.flown.push({ ...step, fence: this.fence });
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
