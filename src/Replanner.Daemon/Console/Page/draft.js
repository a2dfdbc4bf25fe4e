// Dropped files, before they are a mission: their settings, plan and risk.
import { call } from "./api.js";
import { drawChart } from "./charts.js";
import { button, byId, fill, make, showError } from "./dom.js";
import { Moment } from "./moment.js";
import { Scene } from "./scene.js";
import { clock, DEEDS, leftOut, number, percent } from "./words.js";

/** @param {File} file @returns {Promise<{name: string, content: string}>} */
const read = (file) =>
  new Promise((resolve, reject) =>
    Object.assign(new FileReader(), {
      onload: ({ target }) => resolve({ name: file.name, content: target.result.split("base64,")[1] ?? "" }),
      onerror: () => reject(new Error(`${file.name} cannot be read.`)),
    }).readAsDataURL(file),
  );

export class DraftPage {
  #form = byId("settings");
  #asking = new AbortController();

  /** @param {File[]} files @param {import('./map.js').MapView} map @param {AbortSignal} signal ends the page */
  constructor(files, map, signal) {
    this.files = Promise.all(files.map(read));
    this.map = map;
    signal.onabort = () => this.#asking.abort();
    byId("title").textContent = files.map((file) => file.name).join(", ");
    this.#form.reset();
    for (const input of this.#form.querySelectorAll("input")) input.placeholder = "";
    this.#form.onsubmit = (event) => event.preventDefault();
    this.#form.onchange = ({ target }) => target.name === "id" || this.#plan();
    this.#plan();
  }

  async #plan() {
    this.#asking.abort();
    const { signal } = (this.#asking = new AbortController());
    const settings = Object.fromEntries(
      [...new FormData(this.#form)].filter(([name, value]) => value !== "" && name !== "id"),
    );
    byId("subtitle").textContent = "Planning…";
    ["actions", "figures", "notes"].forEach((id) => fill(byId(id), []));
    showError(null);
    try {
      this.#show(await call("Draft", { files: await this.files, ...settings }, signal));
    } catch (fault) {
      if (signal.aborted) return;
      byId("subtitle").textContent = "Not planned";
      this.#offer(null);
      this.map.show(null);
      drawChart(null);
      showError(fault);
    }
  }

  /** @param {any} draft */
  #show({ spec, notes = [], plan, flights }) {
    const scene = new Scene(spec);
    const [moment, [first]] = [Moment.ofPlan(scene, plan), scene.vehicles.values()];
    const capacities = [...new Set([...scene.vehicles.values()].map((vehicle) => vehicle.capacity))].sort(
      (a, b) => a - b,
    );
    const assumed = {
      id: spec.id,
      capacityWh: capacities.length > 1 ? `${capacities[0]} to ${capacities.at(-1)}` : capacities[0],
      whPerKm: first.energyModel?.whPerKm,
      reservePercent: number((100 * (scene.problem.safety?.reserve ?? 0)) / capacities[0]),
      vehicles: scene.vehicles.size,
      horizon: scene.problem.horizon,
      sensorRadiusM: scene.problem.sensorRadiusM,
    };
    Object.entries(assumed).forEach(
      ([name, value]) => (this.#form.querySelector(`[name=${name}]`).placeholder = value ?? ""),
    );
    this.#offer([scene.kind, scene.kind === "patrol" && !scene.problem.edges && "free"]);
    byId("subtitle").textContent = `${scene.kind} · planned by ${plan.planner} · not started`;
    this.map.show(moment);
    drawChart(moment);
    fill(
      byId("figures"),
      Object.entries(figuresOf(scene, plan, flights))
        .filter(([, value]) => value)
        .flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]),
    );
    fill(byId("notes"), [
      ...leftOut(plan.leftOut, 2).map((text) => make("li", {}, make("span", { className: "danger" }, text))),
      ...notes.map((text) => make("li", {}, text)),
    ]);

    const open = async (name) => {
      const { mission } = await call(name, {
        spec: { ...spec, id: this.#form.querySelector("[name=id]").value || spec.id },
      });
      fill(byId("actions"), []);
      location.hash = encodeURIComponent(mission.id);
    };
    fill(byId("actions"), [
      button("Simulate", () => open("Simulate")),
      button("Start", () => open("CreateMission"), { className: "primary" }),
    ]);
  }

  /** Shows the settings for some kinds of mission, or all of them. @param {(string | false)[] | null} kinds */
  #offer(kinds) {
    for (const label of this.#form.querySelectorAll("[data-for]"))
      label.hidden = !!kinds && !label.dataset.for.split(" ").some((kind) => kinds.includes(kind));
  }
}

/** @param {Scene} scene @param {any} plan @param {any} flights @returns {Record<string, string | false>} */
function figuresOf(scene, { objective, bound, quality, routes = [], leftOut: missed = [] }, flights) {
  const [isPatrol, seconds] = [
    scene.kind === "patrol",
    Math.max(0, ...routes.map((route) => route.durationSeconds ?? 0)),
  ];
  const targets = [...scene.places.values()].filter((place) => place.reward).length;
  return {
    Targets: isPatrol && `${targets - missed.length} of ${targets}`,
    [scene.kind === "assignment" ? "Cost" : "Objective"]:
      !isPatrol &&
      `${number(objective, 4)}${quality === "PLAN_QUALITY_OPTIMAL" ? ", proven optimal" : bound === undefined ? "" : `, bound ${number(bound, 4)}`}`,
    Recharges: isPatrol && `${routes.flatMap((route) => route.steps).filter((step) => step.rechargedEnergy).length}`,
    Duration: seconds > 0 && (seconds < 3600 ? `${number(seconds / 60)} min` : `${clock(seconds)} h`),
    "Limit on risk": isPatrol && percent(scene.problem.safety?.maxLossProbability ?? 0.001),
    Simulated: flights && `${flights.runs} flights`,
    "A vehicle lost":
      flights && `in ${percent(flights.lost.mean)} of them (95 % sure of under ${percent(flights.lost.high)})`,
    "On average": flights && `${percent(flights.coverage.mean)} of ${DEEDS[scene.kind]}`,
  };
}
