// One mission on the daemon: following it, going back in it, and changing it.
import { call, pause, poll, Refusal, watch } from "./api.js";
import { drawChart } from "./charts.js";
import { button, byId, fill, showError } from "./dom.js";
import { Moment } from "./moment.js";
import { showTimeline, showVehicles, showWarnings } from "./panels.js";
import { Scene } from "./scene.js";
import { Tracks, wayKey } from "./tracks.js";
import { DEEDS, standing } from "./words.js";

/** @import { MapView } from "./map.js" */
/** @import { Flier } from "./moment.js" */
/** @import { Place } from "./scene.js" */

const STATUS_POLL_MS = 300;
const FINISHED_STATUS_POLL_MS = 1000;
const WAYS_RETRY_MS = 1000;
const FIRST_REVISION = 1;
const LEAST_ZONE_CORNERS = 3;

/** A watch that has been silent for so long, although there are new events, is opened anew. */
const WATCH_SILENCE_MS = 5000;

export class LivePage {
  #events = [];
  #tracks = new Tracks();
  #isFetchingWays = false;
  #status = {};
  /** Whether the daemon has said that there is no such mission. */
  #isMissing = false;
  /** Why the mission is isolated, while it is. */
  #fault = "";
  /** How many events are shown; null for all, as they come. */
  #cursor = null;
  /** What the operator has begun: "adding", "zoning", "cancelling", "deleting", or "" for nothing. */
  #begun = "";
  /** The corners so far of the zone that is being drawn. @type {number[][]} */
  #corners = [];
  /** The vehicle whose energy is charted. */
  #chosen = "";
  #watching = new AbortController();
  /** When the watch was opened or last delivered, by Date.now(). */
  #heardAt = 0;
  #isRenderDue = false;
  /** @type {Scene | undefined} */
  #scene;
  /** The moment after all events so far. @type {Moment | undefined} */
  #present;

  /**
   * @param {string} missionId
   * @param {MapView} map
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
    map.view.tapped = (point) => {
      if (this.#begun === "adding") this.#addTarget(point).catch(showError);
      if (this.#begun === "zoning") this.#setCorners([...this.#corners, point]);
    };
    addEventListener("resize", () => this.#renderSoon(), { signal });
    signal.onabort = () => this.#watching.abort();
    this.#poll();
  }

  get #isFinished() {
    return this.#status.phase === "MISSION_PHASE_FINISHED";
  }

  /** Whether a tap on the map means something. */
  get #isPicking() {
    return this.#begun === "adding" || this.#begun === "zoning";
  }

  async #poll() {
    const request = { missionId: this.missionId };
    while (!this.signal.aborted) {
      try {
        const status = await poll("GetStatus", request);
        if (this.signal.aborted) return;
        if (status.fault) {
          this.#showIsolated(status.fault);
          await pause(FINISHED_STATUS_POLL_MS);
          continue;
        }
        if (this.#fault) return this.reopen();

        const isRevised = status.revision !== this.#status.revision;
        const spec = isRevised ? await call("GetSpec", request, this.signal) : null;
        // Asked for, so that a change made elsewhere is warned of too.
        const wasChanged = isRevised && Number(status.revision) > FIRST_REVISION;
        const notice = wasChanged ? await call("GetWarnings", request, this.signal) : null;
        if (this.signal.aborted) return;

        const isAnotherMission = this.#scene && status.createTime !== this.#status.createTime;
        if (this.#isMissing || isAnotherMission) return this.reopen();
        this.#takeStatus(status, spec);
        if (notice) showWarnings(notice.warnings);
      } catch (fault) {
        // A refusal means that the mission is not there. Any other fault is the link's, and passes.
        if (fault instanceof Refusal && !this.signal.aborted) {
          if (this.#scene) return this.reopen();
          this.#isMissing = true;
          showError(fault);
        }
      }
      await pause(this.#isFinished ? FINISHED_STATUS_POLL_MS : STATUS_POLL_MS);
    }
  }

  /** The map stays as it last was, since nothing more is known of the mission. @param {string} fault */
  #showIsolated(fault) {
    if (fault !== this.#fault) showWarnings([`The mission is isolated: ${fault}`, "Its vehicles get no commands"]);
    this.#fault = fault;
    this.#renderSoon();
  }

  /** @param {any} status @param {any} spec null if it has not changed */
  #takeStatus(status, spec) {
    if (spec) {
      this.#scene = new Scene(spec);
      this.#present = new Moment(this.#scene, this.#events);
    }
    this.#status = status;
    this.#tracks.remember(status.vehicles ?? []);
    if (this.#isFinished && this.#isPicking) this.#begin("");
    this.#keepWatching();
    this.#renderSoon();
  }

  /** Opens the watch, and again if it has fallen silent although there is news. */
  #keepWatching() {
    const hasAllEvents = Number(this.#status.lastSequence) <= this.#events.length;
    const wasHeardLately = Date.now() - this.#heardAt < WATCH_SILENCE_MS;
    if (hasAllEvents || wasHeardLately) return;
    this.#watching.abort();
    this.#watching = new AbortController();
    this.#heardAt = Date.now();
    watch(this.missionId, this.#events.length + 1, (events) => this.#takeEvents(events), this.#watching.signal);
  }

  /** @param {any[]} events */
  #takeEvents(events) {
    this.#heardAt = Date.now();
    for (const event of events) {
      this.#events.push(event);
      this.#present?.apply(event);
    }
    this.#renderSoon();
  }

  /** @param {number | null} count */
  #goTo(count) {
    this.#cursor = count;
    this.#renderSoon();
  }

  /** Beginning the same thing again calls it off. @param {string} what */
  #begin(what) {
    this.#begun = this.#begun === what ? "" : what;
    this.#setCorners([]);
  }

  /** @param {number[][]} corners */
  #setCorners(corners) {
    this.#corners = corners;
    this.#renderSoon();
  }

  /** Choosing the same vehicle again undoes the choice. @param {string} vehicleId */
  #choose(vehicleId) {
    this.#chosen = this.#chosen === vehicleId ? "" : vehicleId;
    this.#renderSoon();
  }

  #renderSoon() {
    if (this.#fault) {
      byId("subtitle").textContent = `isolated: ${this.#fault}`;
      fill(byId("actions"), this.#actions());
      return;
    }
    if (this.#isRenderDue || !this.#scene) return;
    this.#isRenderDue = true;
    requestAnimationFrame(() => {
      this.#isRenderDue = false;
      if (!this.signal.aborted) this.#render();
    });
  }

  #render() {
    const scene = this.#scene;
    const isLive = this.#cursor === null;
    const moment = isLive ? this.#present : new Moment(scene, this.#events.slice(0, this.#cursor));
    const statuses = isLive ? (this.#status.vehicles ?? []) : [];

    const when = isLive ? standing(this.#status) : `as it was at event ${this.#cursor} of ${this.#events.length}`;
    const progress = `${moment.visited.size} of ${this.#status.targetCount ?? 0} ${DEEDS[scene.kind]}`;
    byId("subtitle").textContent = `${scene.kind} · ${when} · ${progress}`;
    byId("now").ariaPressed = `${isLive}`;

    this.map.sketch = this.#corners;
    this.map.show(moment, statuses, this.#tracks);
    this.map.view.canvas.className = this.#isPicking ? "is-picking" : "";
    drawChart(moment, this.#chosen);
    showVehicles(moment, statuses, this.#chosen, (id) => this.#choose(id));
    showTimeline(scene, this.#events, this.#cursor ?? this.#events.length, (count) => this.#goTo(count));
    fill(byId("actions"), this.#actions());

    const isUpToDate = isLive && this.#events.length >= Number(this.#status.lastSequence);
    if (scene.hasDetours && isUpToDate) {
      for (const flier of moment.active) this.#fetchWays(flier);
    }
  }

  /**
   * Events name only a route's nodes, and a straight line between them might seem to cross a fence.
   * @param {Flier} flier
   */
  async #fetchWays({ id, flown, ahead, deferred }) {
    const steps = [...flown, ...ahead, ...deferred].map(({ nodeId }) => ({ nodeId }));
    const keys = steps.slice(1).map((step, i) => wayKey(this.#present.fence, steps[i].nodeId, step.nodeId));
    if (this.#isFetchingWays || keys.every((key) => this.#tracks.ways.has(key))) return;

    this.#isFetchingWays = true;
    try {
      const route = await call("Ways", { missionId: this.missionId, route: { vehicleId: id, steps } }, this.signal);
      keys.forEach((key, i) => this.#tracks.ways.set(key, route.steps[i + 1].via));
    } catch {
      await pause(WAYS_RETRY_MS);
    }
    this.#isFetchingWays = false;
    this.#renderSoon();
  }

  /** @returns {HTMLElement[]} */
  #actions() {
    if (this.#begun === "cancelling") {
      return this.#confirmation("Yes, cancel and land", () => this.#cancel(), "No, keep on flying");
    }
    if (this.#begun === "deleting") return this.#confirmation("Yes, delete", () => this.#delete(), "No, keep it");
    const deleting = button("Delete", () => this.#begin("deleting"), { className: "danger" });
    if (this.#fault) return [button("Retry", () => call("RetryMission", { missionId: this.missionId })), deleting];
    if (this.#isFinished) return [deleting];
    if (this.#begun === "zoning") return this.#zoneButtons();

    const scene = this.#scene;
    const buttons = [];
    if (scene.kind === "patrol" || scene.problem.bases) buttons.push(this.#addButton());
    if (scene.hasPositions) buttons.push(button("Draw a no-fly zone", () => this.#begin("zoning")));
    buttons.push(button("Cancel the mission", () => this.#begin("cancelling"), { className: "danger" }));
    return buttons;
  }

  /** @returns {HTMLElement[]} */
  #zoneButtons() {
    const isPolygon = this.#corners.length >= LEAST_ZONE_CORNERS;
    return [
      button(isPolygon ? "Add the zone" : "Tap its corners", () => this.#addZone(), {
        className: "primary",
        disabled: !isPolygon,
      }),
      button("Undo a corner", () => this.#setCorners(this.#corners.slice(0, -1)), {
        disabled: this.#corners.length === 0,
      }),
      button("Discard", () => this.#begin("")),
    ];
  }

  /**
   * The safe answer comes last, under the finger, so that a double tap does nothing.
   * @param {string} yes @param {() => unknown} act @param {string} no @returns {HTMLElement[]}
   */
  #confirmation(yes, act, no) {
    return [button(yes, act, { className: "danger" }), button(no, () => this.#begin(""))];
  }

  /** @returns {HTMLElement} */
  #addButton() {
    const isAdding = this.#begun === "adding";
    const prompt = this.#scene.problem.edges ? "Tap a node" : "Tap the map";
    return button(isAdding ? prompt : "Add a target", () => this.#begin("adding"), { ariaPressed: `${isAdding}` });
  }

  async #cancel() {
    await call("CancelMission", { missionId: this.missionId });
    this.#begin("");
  }

  async #delete() {
    await call("DeleteMission", { missionId: this.missionId, force: !!this.#fault });
    location.hash = "";
  }

  /** @param {number[]} point */
  async #addTarget(point) {
    const scene = this.#scene;
    const change = scene.problem.edges ? rewardNearestNode(scene, point) : addPlace(scene, point);
    this.#begin("");
    await this.#change(change);
  }

  /** A zone that is refused stays on the map, to be corrected. */
  async #addZone() {
    const polygon = this.#corners.map((corner) => this.#scene.unproject(corner));
    await this.#change({ addZone: { exclusion: true, polygon } });
    this.#begin("");
  }

  /** @param {any} change */
  async #change(change) {
    const { warnings } = await call("ChangeMission", { missionId: this.missionId, changes: [change] });
    if (!this.signal.aborted) showWarnings(warnings);
  }
}

/**
 * The change that adds a target along edges: the nearest node becomes one.
 * @param {Scene} scene @param {number[]} point
 */
function rewardNearestNode(scene, point) {
  const nearest = nearestPlace(scene, point, ["plain", "landing"]);
  if (!nearest) throw new Error("Every node is a target or a depot already.");
  return { setReward: { nodeId: nearest.id, reward: 1 } };
}

/**
 * The change that adds a target at a point. It is like the nearest target in altitude, and in reward or dwell.
 * @param {Scene} scene @param {number[]} point
 */
function addPlace(scene, point) {
  const nearest = nearestPlace(scene, point, ["target"]);
  let number = 1;
  while (scene.places.has(`added-${number}`)) number++;
  const place = { id: `added-${number}`, geo: { ...nearest?.geo, ...scene.unproject(point) } };
  return scene.kind === "patrol"
    ? { addNode: { node: { ...place, reward: nearest?.reward ?? 1 } } }
    : { addSite: { ...place, dwellSeconds: nearest?.dwellSeconds } };
}

/** @param {Scene} scene @param {number[]} point @param {string[]} roles @returns {Place | undefined} */
function nearestPlace(scene, point, roles) {
  const distanceTo = ({ at }) => Math.hypot(at[0] - point[0], at[1] - point[1]);
  const candidates = [...scene.places.values()].filter((place) => roles.includes(place.role));
  return candidates.sort((a, b) => distanceTo(a) - distanceTo(b))[0];
}
