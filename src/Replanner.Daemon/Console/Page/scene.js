// A mission's spec, of any kind, as things to draw. x runs east and y south: in cells on a grid, and otherwise in Web Mercator's unit square.
import { layOut } from "./layout.js";

const COLOURS = ["#0b6bb0", "#d9730d", "#0a8f68", "#b0479a", "#6a54c8", "#8a6d1b", "#1296a8", "#c2384b"];
const EQUATOR_METRES = 40075017;

/** @typedef {{id: string, at: number[], role: string, label?: string, geo?: any, reward?: number, dwellSeconds?: number}} Place */

export class Scene {
  /** @param {any} spec */
  constructor(spec) {
    this.kind = ["patrol", "search", "coverage", "recon", "assignment"].find((name) => spec[name]);
    const problem = spec[this.kind];
    this.problem = problem;
    this.isGrid = "width" in problem;
    this.vehicles = new Map(
      (problem.vehicles ?? problem.options).map((vehicle, i) => [
        vehicle.id,
        { ...vehicle, colour: COLOURS[i % COLOURS.length] },
      ]),
    );
    /** @type {Map<string, Place>} */
    this.places = new Map();
    const nodes = this.isGrid ? [] : (problem.nodes ?? [...(problem.bases ?? []), ...problem.sites]);
    this.isGeo = nodes.length > 0 && nodes.every((node) => node.geo);
    this.centre = this.isGeo ? nodes[0].geo : null;
    this.metresPerUnit = this.isGeo
      ? EQUATOR_METRES * Math.cos((this.centre.latitudeDeg * Math.PI) / 180)
      : problem.ground?.cellSizeM;

    const made = this.isGeo ? null : layOut(nodes, problem.edges ?? []);
    const homes = new Set(
      [...this.vehicles.keys()].map((id) => this.startOf(id)).concat((problem.bases ?? []).map((base) => base.id)),
    );
    nodes.forEach((node, i) =>
      this.places.set(node.id, {
        ...node,
        at: made?.[i] ?? this.project(node.geo),
        role: this.#roleOf(node, homes.has(node.id)),
      }),
    );
    for (const id of this.kind === "search" ? homes : [])
      this.places.set(id, { id, label: "station", at: this.at(id), role: "depot" });
    this.twins = new Map(
      (problem.legs ?? []).flatMap(({ nodeIds }) => [
        [nodeIds[0], nodeIds.at(-1)],
        [nodeIds.at(-1), nodeIds[0]],
      ]),
    );
    this.zones = (problem.fence?.zones ?? []).map((zone) => ({
      isExclusion: zone.exclusion,
      ring: zone.polygon?.map((corner) => this.project(corner)) ?? this.#circle(zone),
    }));
  }

  /** Whether a hop may be other than a straight line. */
  get hasDetours() {
    return this.zones.length + this.twins.size > 0;
  }

  /** All that should be in view at first. @returns {number[][]} */
  get extent() {
    return this.isGrid
      ? [
          [0, 0],
          [this.problem.width, this.problem.height],
        ]
      : [
          ...[...this.places.values()].map((place) => place.at),
          ...this.zones.filter((zone) => zone.isExclusion).flatMap((zone) => zone.ring),
        ];
  }

  /** @param {string} vehicleId @returns {string | undefined} */
  startOf(vehicleId) {
    const vehicle = this.vehicles.get(vehicleId);
    return this.kind === "search"
      ? (vehicle.station ?? "0,0").replaceAll(" ", "")
      : (vehicle.start ?? vehicle.base ?? this.problem.base);
  }

  /** @param {string} id @returns {number[] | undefined} */
  at(id) {
    return this.isGrid ? id?.split(",").map((part) => Number(part) + 0.5) : this.places.get(id)?.at;
  }

  /** The 180th meridian is crossed, not jumped. @param {any} geo @returns {number[]} */
  project({ latitudeDeg, longitudeDeg }) {
    if (this.isGrid) {
      const { origin, cellSizeM, cellHeightM = cellSizeM } = this.problem.ground;
      const metres = EQUATOR_METRES / 360;
      return [
        ((longitudeDeg - origin.longitudeDeg) * metres * Math.cos((origin.latitudeDeg * Math.PI) / 180)) / cellSizeM,
        ((origin.latitudeDeg - latitudeDeg) * metres) / cellHeightM,
      ];
    }
    const turns = Math.round((this.centre.longitudeDeg - longitudeDeg) / 360);
    return [
      longitudeDeg / 360 + 0.5 + turns,
      0.5 - Math.asinh(Math.tan((Math.max(-89, Math.min(89, latitudeDeg)) * Math.PI) / 180)) / (2 * Math.PI),
    ];
  }

  /** @param {number[]} point @returns {{latitudeDeg: number, longitudeDeg: number}} */
  unproject([x, y]) {
    return {
      latitudeDeg: (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI,
      longitudeDeg: (x - Math.floor(x) - 0.5) * 360,
    };
  }

  /** @param {any} node @param {boolean} isHome @returns {string} */
  #roleOf(node, isHome) {
    if (node.recharge && !node.depotClosed && !node.reward) return "depot";
    if (node.reward || node.information || (this.kind === "assignment" && !isHome)) return "target";
    return isHome && this.kind !== "patrol" ? "depot" : node.landing || isHome ? "landing" : "plain";
  }

  /** @param {{centre: any, radiusM: number}} zone @returns {number[][]} */
  #circle({ centre, radiusM }) {
    const [[x, y], radius] = [this.project(centre), radiusM / this.metresPerUnit];
    return Array.from({ length: 72 }, (_, i) => [
      x + radius * Math.cos((i * Math.PI) / 36),
      y + radius * Math.sin((i * Math.PI) / 36),
    ]);
  }
}
