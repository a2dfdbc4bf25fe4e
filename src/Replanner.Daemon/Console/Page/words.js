// Values as a person reads them. Protobuf JSON leaves out what is zero, so anything may be undefined.

const OUTCOMES = {
  COMPLETED: "completed",
  DEAD_END: "ended with targets out of reach",
  CANCELLED: "cancelled",
  LOST: "vehicle lost",
  STRANDED: "stranded",
  FOUND: "found",
};
const PHASES = { WAITING: "waiting for a vehicle", RUNNING: "under way", CANCELLING: "cancelling" };

/** What each kind does to its targets. */
export const DEEDS = {
  patrol: "targets visited",
  search: "cells searched",
  coverage: "cells covered",
  recon: "nodes reported",
  assignment: "sites watched",
};

/** @param {number} value @param {number} digits @returns {string} */
export const number = (value = 0, digits = 1) => String(Number(value.toFixed(digits)));

/** @param {number} share @returns {string} */
export const percent = (share = 0) =>
  share > 0 && share < 1e-5 ? "below 0.001 %" : `${Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))} %`;

/** @param {number} seconds @returns {string} h:mm */
export const clock = (seconds = 0) =>
  `${Math.floor(seconds / 3600)}:${String(Math.floor(seconds / 60) % 60).padStart(2, "0")}`;

/** @param {{phase?: string, outcome?: string}} mission @returns {string} */
export const standing = ({ phase = "", outcome = "" }) =>
  PHASES[phase.replace("MISSION_PHASE_", "")] ?? OUTCOMES[outcome.replace("OUTCOME_", "")] ?? "finished";

/** @param {any} command @returns {string} */
export function errand(command = {}) {
  if (command.goTo) return `to ${command.goTo.nodeId}`;
  if (command.finish) return command.finish.outcome === "OUTCOME_LOST" ? "lost" : "done";
  return command.recharge ? "recharging" : command.transmit ? "transmitting" : "holding";
}

/** An event's line in the timeline; none for the hops themselves. @param {any} e @returns {{vehicleId?: string, text: string, isWarning?: boolean} | null} */
export function entryOf(e) {
  const { vehicleId } = Object.values(e).find((part) => part?.vehicleId) ?? {};
  if (e.routeUpdated)
    return {
      vehicleId,
      text: `${e.routeUpdated.reason === "REPLAN_REASON_INITIAL" ? "Plan" : "Replan"}: ${e.routeUpdated.explanation}`,
    };
  if (e.guardIntervened) return { vehicleId, text: `Guard: ${e.guardIntervened.explanation}`, isWarning: true };
  if (e.vehicleLost) return { vehicleId, text: `Lost after ${e.vehicleLost.nodeId ?? "its start"}`, isWarning: true };
  if (e.vehicleStale) return { vehicleId, text: "Gone silent", isWarning: true };
  if (e.vehicleHeard) return { vehicleId, text: "Heard again" };
  if (e.edgeBlocked) return { vehicleId, text: `The way to ${e.edgeBlocked.to} is blocked`, isWarning: true };
  if (e.vehicleTransmitted)
    return { vehicleId, text: `Sent information worth ${number(e.vehicleTransmitted.information, 3)}` };
  if (e.targetFound) return { vehicleId, text: `Found in cell ${e.targetFound.nodeId}` };
  if (e.targetsLeftOut)
    return {
      text: leftOut(e.targetsLeftOut.targets).join(" ") || "No target is left out now",
      isWarning: !!e.targetsLeftOut.targets,
    };
  if (e.missionChanged) return { text: `Changed by an operator, to revision ${e.missionChanged.revision}` };
  if (e.missionCancelled) return { text: "Cancelled by an operator", isWarning: true };
  return e.missionFinished ? { text: `Mission over: ${standing(e.missionFinished)}` } : null;
}

/** A sentence for each of the first reasons, and one for the rest. @param {{nodeId: string, reason: string}[]} targets @param {number} most @returns {string[]} */
export function leftOut(targets = [], most = 1) {
  const byReason = new Map();
  for (const { nodeId, reason } of targets) (byReason.get(reason) ?? byReason.set(reason, []).get(reason)).push(nodeId);
  const rest = [...byReason.values()].slice(most).flat();
  return [...byReason]
    .slice(0, most)
    .map(([reason, ids]) => `Left out: ${some(ids)}; ${reason}.`)
    .concat(rest.length > 0 ? [`Also left out: ${some(rest)}.`] : []);
}

/** @param {string[]} ids @returns {string} */
const some = (ids) => `${ids.slice(0, 5).join(", ")}${ids.length > 5 ? ` and ${ids.length - 5} more` : ""}`;
