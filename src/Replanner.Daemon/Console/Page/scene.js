// A mission's spec, of any kind, as things to draw. x runs east and y south: in cells on a grid, and otherwise in
// Web Mercator's unit square.
import { VEHICLE_COLOURS } from "./colours.js";
import { layOut } from "./layout.js";

/**
 * @typedef {object} Place
 * @property {string} id
 * @property {number[]} at
 * @property {string} role "depot", "landing", "target" or "plain"
 * @property {string} [label] shown in place of the id
 * @property {any} [geo]
 * @property {number} [reward]
 * @property {number} [dwellSeconds]
 */

const KINDS = ["patrol", "search", "coverage", "recon", "assignment"];
const EQUATOR_METRES = 40075017;
const METRES_PER_DEGREE = EQUATOR_METRES / 360;
/** Of the WGS 84 ellipsoid. */
const ECCENTRICITY_SQUARED = 6.69437999014e-3;
/** Mercator's projection puts the poles at infinity. */
const MAX_LATITUDE_DEG = 89;
const CIRCLE_SIDES = 72;

/** What stands for a node's id where a vehicle is sent to land at a point that is no node. */
export const EMERGENCY_LANDING = "emergency-landing";

const toRadians = (degrees) => (degrees * Math.PI) / 180;
const toDegrees = (radians) => (radians * 180) / Math.PI;

export class Scene {
  /** @param {any} spec */
  constructor(spec) {
    this.kind = KINDS.find((name) => spec[name]);
    const problem = spec[this.kind];
    this.problem = problem;
    this.isGrid = "width" in problem;
    this.vehicles = colouredVehicles(problem.vehicles ?? problem.options);

    const nodes = this.isGrid ? [] : nodesOf(problem);
    this.isGeo = nodes.length > 0 && nodes.every((node) => node.geo);
    this.centre = this.isGeo ? nodes[0].geo : null;
    this.metresPerUnit = this.isGeo
      ? EQUATOR_METRES * Math.cos(toRadians(this.centre.latitudeDeg))
      : problem.ground?.cellSizeM;

    /** @type {Map<string, Place>} */
    this.places = new Map();
    this.#addPlaces(nodes);

    /** For each end of a leg, the other. @type {Map<string, string>} */
    this.twins = new Map();
    for (const { nodeIds } of problem.legs ?? []) {
      this.twins.set(nodeIds[0], nodeIds.at(-1));
      this.twins.set(nodeIds.at(-1), nodeIds[0]);
    }
    this.zones = (problem.fence?.zones ?? []).map((zone) => ({
      isExclusion: zone.exclusion,
      ring: zone.polygon?.map((corner) => this.project(corner)) ?? this.#circle(zone),
    }));
  }

  /** Whether it is tied to the ground, so that it can have a fence and its vehicles a position. */
  get hasPositions() {
    return this.isGeo || !!this.problem.ground;
  }

  /** Whether a hop may be other than a straight line. */
  get hasDetours() {
    return this.zones.length + this.twins.size > 0;
  }

  /** All that should be in view at first. @returns {number[][]} */
  get extent() {
    if (this.isGrid) {
      const farCorner = [this.problem.width, this.problem.height];
      return [[0, 0], farCorner];
    }
    const places = [...this.places.values()].map((place) => place.at);
    const exclusions = this.zones.filter((zone) => zone.isExclusion).flatMap((zone) => zone.ring);
    return [...places, ...exclusions];
  }

  /** @param {string} vehicleId @returns {string | undefined} */
  startOf(vehicleId) {
    const vehicle = this.vehicles.get(vehicleId);
    if (this.kind === "search") return (vehicle.station ?? "0,0").replaceAll(" ", "");
    if (this.kind === "coverage") return vehicle.station?.replaceAll(" ", "") ?? (vehicle.capacity ? "0,0" : undefined);
    return vehicle.start ?? vehicle.base ?? this.problem.base;
  }

  /** A node's place, or a cell's centre. @param {string} id @returns {number[] | undefined} */
  at(id) {
    if (!this.isGrid) return this.places.get(id)?.at;
    return id === EMERGENCY_LANDING ? undefined : id?.split(",").map((part) => Number(part) + 0.5);
  }

  /** @param {any} geo @returns {number[]} */
  project({ latitudeDeg, longitudeDeg }) {
    if (this.isGrid) {
      const { origin } = this.problem.ground;
      const [width, height] = cellSizeInDegrees(this.problem.ground);
      return [wrapLongitude(longitudeDeg - origin.longitudeDeg) / width, (origin.latitudeDeg - latitudeDeg) / height];
    }

    // The copy of the world nearest to the mission is used, so that the 180th meridian is crossed, not jumped.
    const turns = Math.round((this.centre.longitudeDeg - longitudeDeg) / 360);
    const latitude = toRadians(Math.max(-MAX_LATITUDE_DEG, Math.min(MAX_LATITUDE_DEG, latitudeDeg)));
    return [longitudeDeg / 360 + 0.5 + turns, 0.5 - Math.asinh(Math.tan(latitude)) / (2 * Math.PI)];
  }

  /** @param {number[]} point @returns {{latitudeDeg: number, longitudeDeg: number}} */
  unproject([x, y]) {
    if (this.isGrid) {
      const { origin } = this.problem.ground;
      const [width, height] = cellSizeInDegrees(this.problem.ground);
      return {
        latitudeDeg: origin.latitudeDeg - y * height,
        longitudeDeg: wrapLongitude(origin.longitudeDeg + x * width),
      };
    }
    return {
      latitudeDeg: toDegrees(Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI))),
      longitudeDeg: (x - Math.floor(x) - 0.5) * 360,
    };
  }

  /** @param {any[]} nodes */
  #addPlaces(nodes) {
    const starts = [...this.vehicles.keys()].map((id) => this.startOf(id));
    const bases = (this.problem.bases ?? []).map((base) => base.id);
    const homes = new Set([...starts, ...bases].filter(Boolean));
    const points = this.isGeo ? nodes.map((node) => this.project(node.geo)) : layOut(nodes, this.problem.edges ?? []);
    nodes.forEach((node, i) => {
      this.places.set(node.id, { ...node, at: points[i], role: this.#roleOf(node, homes.has(node.id)) });
    });
    if (this.isGrid) {
      for (const id of homes) this.places.set(id, { id, label: "station", at: this.at(id), role: "depot" });
    }
  }

  /** @param {any} node @param {boolean} isHome @returns {string} */
  #roleOf(node, isHome) {
    const isOpenDepot = node.recharge && !node.depotClosed;
    if (isOpenDepot && !node.reward) return "depot";
    const isSite = this.kind === "assignment" && !isHome;
    if (node.reward || node.information || isSite) return "target";
    if (isHome) return this.kind === "patrol" ? "landing" : "depot";
    return node.landing ? "landing" : "plain";
  }

  /** @param {{centre: any, radiusM: number}} zone @returns {number[][]} */
  #circle({ centre, radiusM }) {
    const [x, y] = this.project(centre);
    const radiusX = radiusM / this.metresPerUnit;
    // A grid's cells are drawn square, whatever their shape on the ground.
    const radiusY = radiusM / (this.problem.ground?.cellHeightM ?? this.metresPerUnit);
    return Array.from({ length: CIRCLE_SIDES }, (_, i) => {
      const angle = (2 * Math.PI * i) / CIRCLE_SIDES;
      return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
    });
  }
}

/** By the ellipsoid's curvature at the grid's origin. @param {any} ground @returns {number[]} width and height */
function cellSizeInDegrees({ origin, cellSizeM, cellHeightM = cellSizeM }) {
  const latitude = toRadians(origin.latitudeDeg);
  const flatness = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2;
  const metresEast = (METRES_PER_DEGREE * Math.cos(latitude)) / Math.sqrt(flatness);
  const metresNorth = (METRES_PER_DEGREE * (1 - ECCENTRICITY_SQUARED)) / flatness ** 1.5;
  return [cellSizeM / metresEast, cellHeightM / metresNorth];
}

/** @param {number} degrees @returns {number} from -180 to 180 */
function wrapLongitude(degrees) {
  return degrees - 360 * Math.round(degrees / 360);
}

/** @param {any[]} vehicles @returns {Map<string, any>} by id */
function colouredVehicles(vehicles) {
  const byId = new Map();
  vehicles.forEach((vehicle, i) => {
    byId.set(vehicle.id, { ...vehicle, colour: VEHICLE_COLOURS[i % VEHICLE_COLOURS.length] });
  });
  return byId;
}

/** An assignment's nodes are its bases and sites. @param {any} problem @returns {any[]} */
function nodesOf({ nodes, bases = [], sites }) {
  return nodes ?? [...bases, ...sites];
}
