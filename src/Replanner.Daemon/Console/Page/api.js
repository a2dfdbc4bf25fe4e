// Calls to the daemon, and the state of the link to it.
import { byId } from "./dom.js";

const POLL_TIMEOUT_MS = 5000;
const RECONNECT_MS = 1000;

// The waits for a daemon that is at one of its limits double from the first to the longest, until patience runs out.
const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 5000;
const PATIENCE_MS = 30000;

const HTTP_UNAUTHORIZED = 401;
const HTTP_FORBIDDEN = 403;
const HTTP_TOO_MANY_REQUESTS = 429;
const HTTP_FIRST_SERVER_ERROR = 500;

/** The daemon answered, and said no. */
export class Refusal extends Error {}

/** The daemon is at one of its limits, and may have room later. */
class Busy extends Refusal {}

/** The reason for each call that is waiting. @type {Set<Busy>} */
const waits = new Set();

/** @param {number} milliseconds @returns {Promise<void>} */
export function pause(milliseconds) {
  return new Promise((resume) => setTimeout(resume, milliseconds));
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] @returns {Promise<any>} */
export async function call(name, request = {}, signal) {
  const response = await post(name, request, signal);
  return response.json();
}

/**
 * A call with a timeout, for what is asked again and again: a link that drops its packets gives no error, only silence.
 * @param {string} name @param {object} request @returns {Promise<any>}
 */
export function poll(name, request = {}) {
  return call(name, request, AbortSignal.timeout(POLL_TIMEOUT_MS));
}

/**
 * A mission's events to its end, with no gap or repeat however often the link breaks.
 * @param {string} missionId
 * @param {number} from the sequence number of the first event that is wanted
 * @param {(events: any[]) => void} take
 * @param {AbortSignal} signal
 */
export async function watch(missionId, from, take, signal) {
  let fromSequence = from;
  while (!signal.aborted) {
    try {
      const response = await post("WatchMission", { missionId, fromSequence }, signal);
      await readLines(response, (lines) => {
        fromSequence += lines.length;
        take(lines.map((text) => JSON.parse(text)));
      });
      return;
    } catch {
      // The next round takes up where this one broke.
      await pause(RECONNECT_MS);
    }
  }
}

/** Passes on whole lines as they arrive. @param {Response} response @param {(lines: string[]) => void} take */
async function readLines(response, take) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let partialLine = "";
  while (true) {
    const { done, value } = await reader.read();
    if (done) return;
    const lines = (partialLine + value).split("\n");
    partialLine = lines.pop();
    take(lines);
  }
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] @returns {Promise<Response>} */
async function post(name, request, signal) {
  const giveUpAt = performance.now() + PATIENCE_MS;
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    try {
      return await postOnce(name, request, signal);
    } catch (fault) {
      if (!(fault instanceof Busy) || performance.now() > giveUpAt) throw fault;
      waits.add(fault);
      showLink(true);
      await pause(wait);
      waits.delete(fault);
    }
  }
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] @returns {Promise<Response>} */
async function postOnce(name, request, signal) {
  const headers = { "Content-Type": "application/json" };
  const token = sessionStorage.getItem("token");
  if (token) headers.Authorization = `Bearer ${token}`;

  let response;
  try {
    response = await fetch(`api/${name}`, { method: "POST", headers, body: JSON.stringify(request), signal });
  } catch (fault) {
    if (fault.name !== "AbortError") showLink(false);
    throw new Error("The daemon cannot be reached.");
  }
  showLink(true);
  if (response.ok) return response;

  const needsLogin =
    response.status === HTTP_UNAUTHORIZED || (response.status === HTTP_FORBIDDEN && name === "Session");
  if (needsLogin && !byId("login").open) byId("login").showModal();
  const message = await response.text();
  if (response.status === HTTP_TOO_MANY_REQUESTS && !neverFits(response)) throw new Busy(message);
  throw response.status < HTTP_FIRST_SERVER_ERROR ? new Refusal(message) : new Error(message);
}

/** @param {boolean} isUp */
function showLink(isUp) {
  const link = byId("link");
  const [busy] = waits;
  const whenUp = busy ? `waiting: ${busy.message}` : "connected";
  link.textContent = isUp ? whenUp : "reconnecting";
  link.className = isUp && !busy ? "" : "is-down";
}

/** Whether the daemon has marked a call as one that can never pass. @param {Response} response */
function neverFits(response) {
  return response.headers.get("grpc-retry-pushback-ms") === "-1";
}
