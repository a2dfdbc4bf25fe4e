import { byId } from "./dom.js";

/** The daemon answered, and said no. */
export class Refusal extends Error {}

/** @param {number} milliseconds @returns {Promise<void>} */
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/** @param {boolean} isUp */
function showLink(isUp) {
  Object.assign(byId("link"), { textContent: isUp ? "connected" : "reconnecting", className: isUp ? "" : "is-down" });
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] @returns {Promise<Response>} */
async function post(name, request, signal) {
  const token = sessionStorage.getItem("token");
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(`api/${name}`, { method: "POST", headers, body: JSON.stringify(request), signal }).catch(
    (fault) => {
      if (fault.name !== "AbortError") showLink(false);
      throw new Error("The daemon cannot be reached.");
    },
  );
  showLink(true);
  if ((response.status === 401 || (response.status === 403 && name === "Session")) && !byId("login").open)
    byId("login").showModal();
  if (!response.ok) throw new (response.status < 500 ? Refusal : Error)(await response.text());
  return response;
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] @returns {Promise<any>} */
export const call = async (name, request = {}, signal) => (await post(name, request, signal)).json();

/** For what is asked again and again: a link that drops its packets gives no error, only silence. @param {string} name @param {object} request @returns {Promise<any>} */
export const poll = (name, request = {}) => call(name, request, AbortSignal.timeout(5000));

/**
 * A mission's events to its end, with no gap or repeat however often the link breaks.
 * @param {string} missionId @param {number} from the first that is wanted @param {(events: any[]) => void} take @param {AbortSignal} signal
 */
export async function watch(missionId, from, take, signal) {
  for (let fromSequence = from; !signal.aborted; await pause(1000)) {
    try {
      const reader = (await post("WatchMission", { missionId, fromSequence }, signal)).body
        .pipeThrough(new TextDecoderStream())
        .getReader();
      for (let rest = "", piece; !(piece = await reader.read()).done;) {
        const lines = (rest + piece.value).split("\n");
        rest = lines.pop();
        fromSequence += lines.length;
        take(lines.map((text) => JSON.parse(text)));
      }
      return;
    } catch {
      // The next round takes up where this one broke.
    }
  }
}
