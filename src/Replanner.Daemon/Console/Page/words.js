// Values as a person reads them. Protobuf JSON leaves out what is zero, so anything may be undefined.
import { EMERGENCY_LANDING } from "./scene.js";

const OUTCOMES = {
  COMPLETED: "completed",
  DEAD_END: "ended with targets out of reach",
  CANCELLED: "cancelled",
  LOST: "vehicle lost",
  STRANDED: "stranded",
  FOUND: "found",
};
const PHASES = { WAITING: "waiting for a vehicle", RUNNING: "under way", CANCELLING: "cancelling" };

/** Replans that an operator should not overlook. */
const URGENT_REPLANS = ["REPLAN_REASON_EMERGENCY_LANDING", "REPLAN_REASON_WAITED_TOO_LONG"];

/** What each kind does to its targets. */
export const DEEDS = {
  patrol: "targets visited",
  search: "cells searched",
  coverage: "cells covered",
  recon: "nodes reported",
  assignment: "sites watched",
};

const SECONDS_PER_MINUTE = 60;
const MINUTES_PER_HOUR = 60;
const SECONDS_PER_HOUR = 3600;
const SMALLEST_SHARE_SHOWN = 1e-5;
const MOST_IDS_NAMED = 5;

/** With no trailing zeros. @param {number} value @param {number} digits @returns {string} */
export function number(value = 0, digits = 1) {
  return String(Number(value.toFixed(digits)));
}

/** @param {number} share @returns {string} */
export function percent(share = 0) {
  if (share > 0 && share < SMALLEST_SHARE_SHOWN) return "below 0.001 %";
  const significantDigits = share < 0.1 ? 2 : 3;
  return `${Number((100 * share).toPrecision(significantDigits))} %`;
}

/** @param {number} seconds @returns {string} h:mm */
export function clock(seconds = 0) {
  const hours = Math.floor(seconds / SECONDS_PER_HOUR);
  const minutes = Math.floor(seconds / SECONDS_PER_MINUTE) % MINUTES_PER_HOUR;
  return `${hours}:${String(minutes).padStart(2, "0")}`;
}

/** @param {number} seconds @returns {string} with its unit */
export function duration(seconds) {
  return seconds < SECONDS_PER_HOUR ? `${number(seconds / SECONDS_PER_MINUTE)} min` : `${clock(seconds)} h`;
}

/** @param {string} text @param {number} longest @returns {string} */
export function shorten(text, longest) {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/**
 * A mission's phase, or at its end its outcome, unless it is isolated.
 * @param {{phase?: string, outcome?: string, fault?: string}} mission @returns {string}
 */
export function standing({ phase = "", outcome = "", fault = "" }) {
  if (fault) return "isolated";
  return PHASES[phase.replace("MISSION_PHASE_", "")] ?? OUTCOMES[outcome.replace("OUTCOME_", "")] ?? "finished";
}

/**
 * What a vehicle is doing.
 * @param {any} command
 * @param {string} phase known only of the present
 * @returns {string}
 */
export function errand(command = {}, phase = "") {
  const goal = command.goTo?.nodeId;
  if (goal === EMERGENCY_LANDING) return "emergency landing";
  if (goal && phase === "VEHICLE_PHASE_RETURNING") return `returning to ${goal}`;
  if (goal && phase === "VEHICLE_PHASE_WORKING") return `working, to ${goal}`;
  if (goal) return `to ${goal}`;
  if (command.finish?.outcome === "OUTCOME_LOST") return "lost";
  if (command.finish?.outcome === "OUTCOME_STRANDED") return "stranded";
  if (command.finish) return "done";
  if (command.recharge) return "recharging";
  if (command.transmit) return "transmitting";
  if (command.hold?.reason) return "stopped between nodes";
  return phase === "VEHICLE_PHASE_ON_GROUND" ? "on the ground" : "holding";
}

/** Why a vehicle is stopped, or down, where it should not be. @param {any} command @returns {string | undefined} */
export function stopReason(command) {
  return command?.hold?.reason ?? command?.finish?.reason;
}

/** The vehicle that an event of any kind is about. @param {any} event @returns {string | undefined} */
export function vehicleIdOf(event) {
  return Object.values(event).find((part) => part?.vehicleId)?.vehicleId;
}

/**
 * An event's line in the timeline; none for the hops themselves.
 * @param {any} event @returns {{vehicleId?: string, text: string, isWarning: boolean} | null}
 */
export function entryOf(event) {
  const vehicleId = vehicleIdOf(event);
  const note = (text) => ({ vehicleId, text, isWarning: false });
  const warning = (text) => ({ vehicleId, text, isWarning: true });

  if (event.routeUpdated) {
    const { reason, explanation } = event.routeUpdated;
    const text = `${reason === "REPLAN_REASON_INITIAL" ? "Plan" : "Replan"}: ${explanation}`;
    return URGENT_REPLANS.includes(reason) ? warning(text) : note(text);
  }
  if (event.commandIssued) {
    const { hold, finish } = event.commandIssued.command;
    if (hold?.reason) return warning(`Stopped: ${hold.reason}`);
    if (finish?.reason) return warning(`Finished: ${finish.reason}`);
  }
  if (event.vehicleRecharged) {
    const { nodeId, energy } = event.vehicleRecharged;
    return note(`Recharged at ${nodeId}, to ${number(energy, 0)}`);
  }
  if (event.guardIntervened) return warning(`Guard: ${event.guardIntervened.explanation}`);
  if (event.vehicleLost) return warning(`Lost after ${event.vehicleLost.nodeId ?? "its start"}`);
  if (event.vehicleStale) return warning("Gone silent");
  if (event.vehicleHeard) return note("Heard again");
  if (event.edgeBlocked) return warning(`The way to ${event.edgeBlocked.to} is blocked`);
  if (event.vehicleTransmitted)
    return note(`Sent information worth ${number(event.vehicleTransmitted.information, 3)}`);
  if (event.targetFound) return note(`Found in cell ${event.targetFound.nodeId}`);
  if (event.targetsLeftOut) {
    const { targets } = event.targetsLeftOut;
    return targets ? warning(leftOut(targets).join(" ")) : note("No target is left out now");
  }
  if (event.missionChanged) {
    const { changes = [], revision } = event.missionChanged;
    const hasZone = changes.some((change) => change.addZone);
    return note(hasZone ? "Zone added by an operator" : `Changed by an operator, to revision ${revision}`);
  }
  if (event.missionCancelled) return warning("Cancelled by an operator");
  if (event.missionFinished) return note(`Mission over: ${standing(event.missionFinished)}`);
  return null;
}

/**
 * A sentence for each of the first reasons, and one for the rest.
 * @param {{nodeId: string, reason: string}[]} targets @param {number} mostReasons @returns {string[]}
 */
export function leftOut(targets = [], mostReasons = 1) {
  const idsByReason = new Map();
  for (const { nodeId, reason } of targets) {
    if (!idsByReason.has(reason)) idsByReason.set(reason, []);
    idsByReason.get(reason).push(nodeId);
  }

  const groups = [...idsByReason];
  const sentences = groups.slice(0, mostReasons).map(([reason, ids]) => `Left out: ${nameSome(ids)}; ${reason}.`);
  const rest = groups.slice(mostReasons).flatMap(([, ids]) => ids);
  if (rest.length > 0) sentences.push(`Also left out: ${nameSome(rest)}.`);
  return sentences;
}

/** @param {string[]} ids @returns {string} */
function nameSome(ids) {
  const named = ids.slice(0, MOST_IDS_NAMED).join(", ");
  return ids.length > MOST_IDS_NAMED ? `${named} and ${ids.length - MOST_IDS_NAMED} more` : named;
}
