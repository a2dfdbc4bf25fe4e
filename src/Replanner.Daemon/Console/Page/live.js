// One mission on the daemon: following it, going back in it, and changing it.
import { call, pause, poll, Refusal, watch } from "./api.js";
import { drawChart } from "./charts.js";
import { button, byId, fill, showError } from "./dom.js";
import { Moment } from "./moment.js";
import { showTimeline, showVehicles } from "./panels.js";
import { Scene } from "./scene.js";
import { DEEDS, standing } from "./words.js";

export class LivePage {
  #events = [];
  #ways = new Map();
  #status = {};
  /** How many events are shown; null for all, as they come. */
  #cursor = null;
  /** What the operator has begun: adding or cancelling. */
  #begun = "";
  #chosen = "";
  #watching = new AbortController();
  #heardAt = 0;
  #isDue = false;
  #scene;
  #present;

  /**
   * @param {string} missionId @param {import('./map.js').MapView} map
   * @param {AbortSignal} signal ends the page
   * @param {() => void} reopen begins it anew, for when the id no longer names this mission
   */
  constructor(missionId, map, signal, reopen) {
    this.reopen = reopen;
    this.missionId = missionId;
    this.map = map;
    this.signal = signal;
    byId("title").textContent = missionId;
    byId("scrub").oninput = (event) => this.#goTo(Number(event.target.value));
    byId("now").onclick = () => this.#goTo(null);
    map.view.tapped = (point) => this.#begun === "adding" && this.#add(point).catch(showError);
    addEventListener("resize", () => this.#render(), { signal });
    signal.onabort = () => this.#watching.abort();
    this.#poll();
  }

  async #poll() {
    for (
      const request = { missionId: this.missionId };
      !this.signal.aborted;
      await pause(this.#status.phase === "MISSION_PHASE_FINISHED" ? 1000 : 300)
    ) {
      try {
        const status = await poll("GetStatus", request);
        const spec = status.revision !== this.#status.revision && (await call("GetSpec", request, this.signal));
        if (this.signal.aborted) return;
        if (this.isMissing || (this.#scene && status.createTime !== this.#status.createTime)) return this.reopen();
        if (spec) this.#present = new Moment((this.#scene = new Scene(spec)), this.#events);
        this.#status = status;
        this.#keepWatching();
        this.#render();
      } catch (fault) {
        if (!(fault instanceof Refusal) || this.signal.aborted) continue;
        if (this.#scene) return this.reopen();
        this.isMissing = true;
        showError(fault);
      }
    }
  }

  /** Opens the watch, and again if it has fallen silent although there is news. */
  #keepWatching() {
    if (Number(this.#status.lastSequence) <= this.#events.length || Date.now() - this.#heardAt < 5000) return;
    this.#watching.abort();
    [this.#watching, this.#heardAt] = [new AbortController(), Date.now()];
    watch(this.missionId, this.#events.length + 1, (events) => this.#take(events), this.#watching.signal);
  }

  /** @param {any[]} events */
  #take(events) {
    this.#heardAt = Date.now();
    for (const event of events) {
      this.#events.push(event);
      this.#present?.apply(event);
    }
    this.#render();
  }

  /** @param {number | null} count */
  #goTo(count) {
    this.#cursor = count;
    this.#render();
  }

  /** @param {string} what */
  #begin(what) {
    this.#begun = this.#begun === what ? "" : what;
    this.#render();
  }

  /** @param {string} vehicleId */
  #choose(vehicleId) {
    this.#chosen = vehicleId;
    this.#render();
  }

  #render() {
    if (this.#isDue || !this.#scene) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (this.signal.aborted) return;
      const [isLive, scene] = [this.#cursor === null, this.#scene];
      const [moment, statuses] = isLive
        ? [this.#present, this.#status.vehicles ?? []]
        : [new Moment(scene, this.#events.slice(0, this.#cursor)), []];
      const when = isLive ? standing(this.#status) : `as it was at event ${this.#cursor} of ${this.#events.length}`;
      byId("subtitle").textContent =
        `${scene.kind} · ${when} · ${moment.visited.size} of ${this.#status.targetCount ?? 0} ${DEEDS[scene.kind]}`;
      byId("now").ariaPressed = `${isLive}`;
      this.map.show(moment, statuses, (from, step) =>
        this.#ways.get(`${step.fence ?? moment.fence}\n${from}\n${step.nodeId}`),
      );
      this.map.view.canvas.className = this.#begun === "adding" ? "is-picking" : "";
      drawChart(moment, this.#chosen);
      showVehicles(moment, statuses, this.#chosen, (id) => this.#choose(id));
      showTimeline(scene, this.#events, this.#cursor ?? this.#events.length, (count) => this.#goTo(count));
      fill(byId("actions"), this.#actions());
      if (scene.hasDetours && isLive && this.#events.length >= Number(this.#status.lastSequence))
        moment.active.forEach((flier) => this.#fetchWays(flier));
    });
  }

  /** Events name only a route's nodes, and a straight line between them might seem to cross a fence. @param {import('./moment.js').Flier} flier */
  async #fetchWays({ id, flown, ahead }) {
    const [steps, ways, { fence }] = [
      [...flown, ...ahead].map(({ nodeId }) => ({ nodeId })),
      this.#ways,
      this.#present,
    ];
    const keys = steps.slice(1).map((step, i) => `${fence}\n${steps[i].nodeId}\n${step.nodeId}`);
    if (this.isFetchingWays || keys.every((key) => ways.has(key))) return;
    this.isFetchingWays = true;
    const route = await call("Ways", { missionId: this.missionId, route: { vehicleId: id, steps } }, this.signal).catch(
      () => pause(1000),
    );
    keys.forEach((key, i) => route && ways.set(key, route.steps[i + 1].via));
    this.isFetchingWays = false;
    this.#render();
  }

  #actions() {
    const request = { missionId: this.missionId };
    // The safe answer comes last, under the finger, so that a double tap does nothing.
    const confirming = (yes, act, no) => [button(yes, act, { className: "danger" }), button(no, () => this.#begin(""))];
    if (this.#begun === "cancelling")
      return confirming(
        "Yes, cancel and land",
        () => call("CancelMission", request).then(() => this.#begin("")),
        "No, keep on flying",
      );
    if (this.#begun === "deleting")
      return confirming(
        "Yes, delete",
        () => call("DeleteMission", request).then(() => (location.hash = "")),
        "No, keep it",
      );
    if (this.#status.phase === "MISSION_PHASE_FINISHED")
      return [button("Delete", () => this.#begin("deleting"), { className: "danger" })];
    const [canAdd, isAdding] = [this.#scene.kind === "patrol" || !!this.#scene.problem.bases, this.#begun === "adding"];
    return [
      canAdd &&
        button(
          isAdding ? `Tap ${this.#scene.problem.edges ? "a node" : "the map"}` : "Add a target",
          () => this.#begin("adding"),
          { ariaPressed: `${isAdding}` },
        ),
      button("Cancel the mission", () => this.#begin("cancelling"), { className: "danger" }),
    ].filter(Boolean);
  }

  /** Along edges the nearest node becomes a target. Elsewhere a new one is like the nearest, in altitude or dwell. @param {number[]} point */
  #add(point) {
    const scene = this.#scene;
    const apart = ({ at }) => Math.hypot(at[0] - point[0], at[1] - point[1]);
    const [nearest] = [...scene.places.values()]
      .filter((place) => (scene.problem.edges ? ["plain", "landing"] : ["target"]).includes(place.role))
      .sort((a, b) => apart(a) - apart(b));
    if (scene.problem.edges && !nearest) return Promise.reject(new Error("Every node is a target or a depot already."));
    let number = 1;
    while (scene.places.has(`added-${number}`)) number++;
    const place = scene.problem.edges
      ? null
      : { id: `added-${number}`, geo: { ...nearest?.geo, ...scene.unproject(point) } };
    const change = !place
      ? { setReward: { nodeId: nearest.id, reward: 1 } }
      : scene.kind === "patrol"
        ? { addNode: { node: { ...place, reward: nearest?.reward ?? 1 } } }
        : { addSite: { ...place, dwellSeconds: nearest?.dwellSeconds } };
    this.#begin("");
    return call("ChangeMission", { missionId: this.missionId, changes: [change] });
  }
}
