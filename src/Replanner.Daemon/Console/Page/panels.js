// Beside the map: a card for each vehicle, and the timeline.
import { button, byId, fill, make } from "./dom.js";
import { entryOf, errand, number, percent } from "./words.js";

const MOST_ENTRIES = 80;

/** @param {import('./moment.js').Moment} moment @param {any[]} statuses @param {string} chosen @param {(id: string) => void} choose */
export function showVehicles(moment, statuses, chosen, choose) {
  const byVehicle = new Map(statuses.map((status) => [status.vehicleId, status]));
  fill(
    byId("vehicles"),
    moment.active.slice(0, MOST_ENTRIES).map(({ id, command, isStale, readings, flown }) => {
      const [{ colour, capacity }, status] = [moment.scene.vehicles.get(id), byVehicle.get(id)];
      const energy = status ? (status.energy ?? 0) : readings.at(-1).energy;
      const risk =
        status?.landingNodeId && !(status.command ?? command)?.finish
          ? ` · risk ${percent(status.lossProbability)} · can land at ${status.landingNodeId}`
          : "";
      const card = button("", () => choose(id), { ariaPressed: `${id === chosen}`, "--own": colour });
      card.append(
        make(
          "div",
          { className: "row" },
          make("b", {}, id),
          make("span", { className: isStale ? "danger" : "" }, isStale ? "silent" : errand(status?.command ?? command)),
        ),
        capacity ? make("div", { className: "bar", "--share": `${Math.round((100 * energy) / capacity)}%` }) : "",
        make(
          "small",
          {},
          capacity
            ? `${number(energy, 0)} of ${number(capacity, 0)}${risk}`
            : flown.length > 0
              ? `last at ${flown.at(-1).nodeId}`
              : "not under way",
        ),
        status?.note ? make("small", {}, status.note) : "",
      );
      return make("li", {}, card);
    }),
  );
}

/** The newest first, from a little after the moment shown. @param {import('./scene.js').Scene} scene @param {any[]} events @param {number} shown @param {(count: number) => void} goTo */
export function showTimeline(scene, events, shown, goTo) {
  Object.assign(byId("scrub"), { max: events.length, value: shown });
  const entries = [];
  for (let count = Math.min(events.length, shown + 40); count > 0 && entries.length < MOST_ENTRIES; count--) {
    const [event, entry] = [events[count - 1], entryOf(events[count - 1])];
    if (!entry) continue;
    const [className, at] = [`${count > shown ? "is-ahead" : ""} ${entry.isWarning ? "is-warning" : ""}`, count];
    const row = button(entry.text, () => goTo(at), {
      className,
      value: at,
      "--own": scene.vehicles.get(entry.vehicleId)?.colour ?? "",
    });
    row.prepend(
      make(
        "small",
        {},
        [new Date(event.time).toLocaleTimeString([], { hour12: false }), entry.vehicleId].filter(Boolean).join(" · "),
      ),
    );
    entries.push(make("li", {}, row));
  }
  fill(byId("timeline"), entries);
}
