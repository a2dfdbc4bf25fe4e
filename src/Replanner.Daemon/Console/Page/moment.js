// A mission as it stood after some of its events. The present, the past and a draft's plan are all drawn from one of these.

/** @typedef {{id: string, flown: any[], ahead: any[], command?: any, isStale?: boolean, carried: string[], readings: {hop: number, energy: number, expected?: number}[]}} Flier */

export class Moment {
  /** @param {import('./scene.js').Scene} scene @param {any[]} events */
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
    events.forEach((event) => this.apply(event));
  }

  /** @param {import('./scene.js').Scene} scene @param {any} plan @returns {Moment} */
  static ofPlan(scene, { routes = [], leftOut: targets }) {
    return new Moment(scene, [...routes.map((route) => ({ routeUpdated: route })), { targetsLeftOut: { targets } }]);
  }

  /** Those that have anything to show: an assignment may have thousands of spare ones. @returns {Flier[]} */
  get active() {
    return [...this.fliers.values()].filter(
      (flier) =>
        this.fliers.size <= 20 || flier.flown.length > 1 || flier.ahead.length > 0 || flier.readings.length > 1,
    );
  }

  /** @param {any} event */
  apply(event) {
    const flier = this.fliers.get(Object.values(event).find((part) => part?.vehicleId)?.vehicleId);
    const ended = event.targetsLeftOut ?? event.missionFinished;
    if (ended) this.leftOut = new Set((ended.targets ?? ended.leftOut ?? []).map((target) => target.nodeId));
    if (event.targetFound) this.finds.push(event.targetFound.nodeId);
    if (event.missionChanged?.changes?.some((change) => change.addZone)) this.fence++;
    if (event.missionFinished) this.fliers.forEach((each) => (each.ahead = []));
    if (!flier) return;

    if (event.routeUpdated) flier.ahead = (event.routeUpdated.steps ?? []).slice(flier.flown.length > 0 ? 1 : 0);
    if (event.commandIssued) flier.command = event.commandIssued.command;
    if (event.commandIssued?.command.finish) flier.ahead = [];
    if (event.vehicleStale || event.vehicleHeard) flier.isStale = !!event.vehicleStale;
    if (event.vehicleRecharged)
      flier.readings.push({ hop: flier.flown.length - 1, energy: event.vehicleRecharged.energy ?? 0 });
    if (event.vehicleTransmitted) flier.carried.splice(0).forEach((id) => this.visited.add(id));
    if (event.vehicleArrived) this.#arrive(flier, event.vehicleArrived);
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
    if (visitedTarget)
      [this.scene.twins.get(nodeId) ?? nodeId, nodeId].filter(() => !step.orbit).forEach((id) => this.visited.add(id));
    for (const { siteId } of step.orbit?.watches ?? []) this.visited.add(siteId);
  }
}
