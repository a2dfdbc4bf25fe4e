// Dropped files, before they are a mission: their settings, plan and risk.
import { call } from "./api.js";
import { drawChart } from "./charts.js";
import { button, byId, fill, make, showError } from "./dom.js";
import { Moment } from "./moment.js";
import { Scene } from "./scene.js";
import { DEEDS, duration, leftOut, number, percent } from "./words.js";

/** @import { MapView } from "./map.js" */

const MOST_LEFT_OUT_REASONS = 2;
const OBJECTIVE_DIGITS = 4;

/** The daemon's, for a mission that states none. */
const DEFAULT_LOSS_PROBABILITY = 0.001;

export class DraftPage {
  #form = byId("settings");
  /** Ends the request for a plan that is under way. */
  #asking = new AbortController();

  /** @param {File[]} files @param {MapView} map @param {AbortSignal} signal ends the page */
  constructor(files, map, signal) {
    this.files = Promise.all(files.map(read));
    this.map = map;
    signal.onabort = () => this.#asking.abort();
    byId("title").textContent = files.map((file) => file.name).join(", ");
    this.#form.reset();
    for (const input of this.#form.querySelectorAll("input")) input.placeholder = "";
    this.#form.onsubmit = (event) => event.preventDefault();
    this.#form.onchange = ({ target }) => {
      if (target.name !== "id") this.#plan();
    };
    this.#plan();
  }

  async #plan() {
    this.#asking.abort();
    this.#asking = new AbortController();
    const { signal } = this.#asking;
    const settings = Object.fromEntries(
      [...new FormData(this.#form)].filter(([name, value]) => value !== "" && name !== "id"),
    );
    byId("subtitle").textContent = "Planning…";
    for (const id of ["actions", "figures", "notes"]) fill(byId(id), []);
    showError(null);
    try {
      this.#show(await call("Draft", { files: await this.files, ...settings }, signal));
    } catch (fault) {
      if (signal.aborted) return;
      byId("subtitle").textContent = "Not planned";
      this.#offerSettings(null);
      this.map.show(null);
      drawChart(null);
      showError(fault);
    }
  }

  /** @param {any} draft */
  #show({ spec, notes = [], plan, flights }) {
    const scene = new Scene(spec);
    const moment = Moment.ofPlan(scene, plan);
    for (const [name, value] of Object.entries(assumedSettings(spec.id, scene))) {
      this.#input(name).placeholder = value ?? "";
    }
    const isFreeFlight = scene.kind === "patrol" && !scene.problem.edges;
    this.#offerSettings(isFreeFlight ? [scene.kind, "free"] : [scene.kind]);
    byId("subtitle").textContent = `${scene.kind} · planned by ${plan.planner} · not started`;
    this.map.show(moment);
    drawChart(moment);

    const figures = Object.entries(figuresOf(scene, plan, flights));
    const terms = figures.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]);
    fill(byId("figures"), terms);

    const warnings = leftOut(plan.leftOut, MOST_LEFT_OUT_REASONS).map((text) =>
      make("span", { className: "danger" }, text),
    );
    const items = [...warnings, ...notes].map((note) => make("li", {}, note));
    fill(byId("notes"), items);

    fill(byId("actions"), [
      button("Simulate", () => this.#create("Simulate", spec)),
      button("Start", () => this.#create("CreateMission", spec), { className: "primary" }),
    ]);
  }

  /** Makes the draft a mission, and opens its page. @param {string} callName @param {any} spec */
  async #create(callName, spec) {
    const id = this.#input("id").value || spec.id;
    const { mission } = await call(callName, { spec: { ...spec, id } });
    fill(byId("actions"), []);
    location.hash = encodeURIComponent(mission.id);
  }

  /** Shows the settings for some kinds of mission, or for null all of them. @param {string[] | null} kinds */
  #offerSettings(kinds) {
    for (const label of this.#form.querySelectorAll("[data-for]")) {
      const applies = kinds === null || label.dataset.for.split(" ").some((kind) => kinds.includes(kind));
      label.hidden = !applies;
    }
  }

  /** @param {string} name */
  #input(name) {
    return this.#form.querySelector(`[name=${name}]`);
  }
}

/** @param {File} file @returns {Promise<{name: string, content: string}>} with the content in base64 */
function read(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, content: String(reader.result).split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

/** What the plan was made with, by the names of the form's inputs. @param {string} id @param {Scene} scene */
function assumedSettings(id, scene) {
  const vehicles = [...scene.vehicles.values()];
  const capacities = [...new Set(vehicles.map((vehicle) => vehicle.capacity))].sort((a, b) => a - b);
  const reserve = scene.problem.safety?.reserve ?? 0;
  return {
    id,
    capacityWh: capacities.length > 1 ? `${capacities[0]} to ${capacities.at(-1)}` : capacities[0],
    whPerKm: vehicles[0].energyModel?.whPerKm,
    reservePercent: number((100 * reserve) / capacities[0]),
    vehicles: vehicles.length,
    horizon: scene.problem.horizon,
    sensorRadiusM: scene.problem.sensorRadiusM,
  };
}

/** @param {Scene} scene @param {any} plan @param {any} flights @returns {Record<string, string>} in the order shown */
function figuresOf(scene, plan, flights) {
  const routes = plan.routes ?? [];
  const isPatrol = scene.kind === "patrol";
  /** @type {Record<string, string>} */
  const figures = {};
  if (isPatrol) {
    const targets = [...scene.places.values()].filter((place) => place.reward).length;
    const recharges = routes.flatMap((route) => route.steps).filter((step) => step.rechargedEnergy);
    figures["Targets"] = `${targets - (plan.leftOut?.length ?? 0)} of ${targets}`;
    figures["Recharges"] = `${recharges.length}`;
  } else {
    figures[scene.kind === "assignment" ? "Cost" : "Objective"] = objectiveOf(plan);
  }

  const seconds = Math.max(0, ...routes.map((route) => route.durationSeconds ?? 0));
  if (seconds > 0) figures["Duration"] = duration(seconds);
  if ([...scene.vehicles.values()].some((vehicle) => vehicle.capacity))
    figures["Limit on risk"] = percent(scene.problem.safety?.maxLossProbability ?? DEFAULT_LOSS_PROBABILITY);
  if (flights) {
    const { runs, lost, coverage } = flights;
    figures["Simulated"] = `${runs} flights`;
    figures["A vehicle lost"] = `in ${percent(lost.mean)} of them (95 % sure of under ${percent(lost.high)})`;
    figures["On average"] = `${percent(coverage.mean)} of ${DEEDS[scene.kind]}`;
  }
  return figures;
}

/** @param {any} plan @returns {string} */
function objectiveOf({ objective, bound, quality }) {
  const value = number(objective, OBJECTIVE_DIGITS);
  if (quality === "PLAN_QUALITY_OPTIMAL") return `${value}, proven optimal`;
  return bound === undefined ? value : `${value}, bound ${number(bound, OBJECTIVE_DIGITS)}`;
}
