// Round the map: the warnings, a card for each vehicle, and the timeline.
import { button, byId, fill, make } from "./dom.js";
import { EMERGENCY_LANDING } from "./scene.js";
import { entryOf, errand, number, percent, stopReason } from "./words.js";

/** @import { Flier, Moment } from "./moment.js" */
/** @import { Scene } from "./scene.js" */

const MOST_CARDS = 80;
const MOST_ENTRIES = 80;

/** The timeline reaches so many events beyond the moment that is shown. */
const EVENTS_AHEAD = 40;

/** They stay until they are dismissed or replaced. @param {string[]} warnings */
export function showWarnings(warnings = []) {
  const banner = byId("warnings");
  const list = make("ul", {}, ...warnings.map((text) => make("li", {}, `${text}.`)));
  fill(banner, warnings.length > 0 ? [list, button("Dismiss", () => showWarnings([]))] : []);
  banner.hidden = warnings.length === 0;
}

/** @param {Moment} moment @param {any[]} statuses @param {string} chosen @param {(id: string) => void} choose */
export function showVehicles(moment, statuses, chosen, choose) {
  const statusOf = new Map(statuses.map((status) => [status.vehicleId, status]));
  const items = moment.active.slice(0, MOST_CARDS).map((flier) => {
    const { id } = flier;
    const { colour, capacity } = moment.scene.vehicles.get(id);
    const card = button("", () => choose(id), { ariaPressed: `${id === chosen}`, "--own": colour });
    card.append(...cardLines(flier, capacity, statusOf.get(id)));
    return make("li", {}, card);
  });
  fill(byId("vehicles"), items);
}

/**
 * The newest first, from a little after the moment shown.
 * @param {Scene} scene
 * @param {any[]} events
 * @param {number} shown how many of them lead to that moment
 * @param {(count: number) => void} goTo
 */
export function showTimeline(scene, events, shown, goTo) {
  const scrub = byId("scrub");
  scrub.max = events.length;
  scrub.value = shown;

  const items = [];
  const newest = Math.min(events.length, shown + EVENTS_AHEAD);
  for (let count = newest; count > 0 && items.length < MOST_ENTRIES; count--) {
    const event = events[count - 1];
    const entry = entryOf(event);
    if (!entry) continue;

    const row = button(entry.text, () => goTo(count), {
      className: `${count > shown ? "is-ahead" : ""} ${entry.isWarning ? "is-warning" : ""}`,
      // The value makes rows of equal text differ, so that fill() does not keep one that goes to another event.
      value: count,
      "--own": scene.vehicles.get(entry.vehicleId)?.colour ?? "",
    });
    const time = new Date(event.time).toLocaleTimeString([], { hour12: false });
    row.prepend(make("small", {}, entry.vehicleId ? `${time} · ${entry.vehicleId}` : time));
    items.push(make("li", {}, row));
  }
  fill(byId("timeline"), items);
}

/**
 * @param {Flier} flier
 * @param {number | undefined} capacity undefined where energy plays no part
 * @param {any} status undefined for a moment in the past
 * @returns {HTMLElement[]}
 */
function cardLines({ id, command: lastCommand, isStale, readings, flown }, capacity, status) {
  const command = status?.command ?? lastCommand;
  const reason = stopReason(command);
  const isInTrouble = isStale || !!reason || command?.goTo?.nodeId === EMERGENCY_LANDING;
  const doing = isStale ? "silent" : errand(command, status?.phase);
  const activity = make("span", { className: isInTrouble ? "danger" : "" }, doing);
  const lines = [make("div", { className: "row" }, make("b", {}, id), activity)];

  if (capacity) {
    const energy = status ? (status.energy ?? 0) : readings.at(-1).energy;
    let text = `${number(energy, 0)} of ${number(capacity, 0)}`;
    if (status?.landingNodeId && !command?.finish) {
      text += ` · risk ${percent(status.lossProbability)} · can land at ${status.landingNodeId}`;
    }
    lines.push(make("div", { className: "bar", "--share": `${Math.round((100 * energy) / capacity)}%` }));
    lines.push(make("small", {}, text));
  } else {
    lines.push(make("small", {}, flown.length > 0 ? `last at ${flown.at(-1).nodeId}` : "not under way"));
  }

  if (reason) lines.push(make("small", { className: "danger" }, reason));
  if (status?.note) lines.push(make("small", {}, status.note));
  return lines;
}
