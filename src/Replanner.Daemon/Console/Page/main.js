// The list of missions, and which page is open.
import { pause, poll } from "./api.js";
import { drawChart } from "./charts.js";
import { byId, fill, make, showError } from "./dom.js";
import { DraftPage } from "./draft.js";
import { LivePage } from "./live.js";
import { MapView } from "./map.js";
import { showWarnings } from "./panels.js";
import { standing } from "./words.js";

const MOST_LISTED = 300;
const LIST_POLL_MS = 1000;
const WELCOME = "Drop a mission file anywhere on this page, or create one with the command line.";
const NOT_PRINTABLE_ASCII = /[^\x21-\x7e]/g;

const map = new MapView();
/** Ends the page that is open. */
let page = new AbortController();
let missions = [];

/** @returns {string} the id of the mission that the address names, or "" */
function openId() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return "";
  }
}

/**
 * Ends the page that is open, and clears the way for another.
 * @param {string} panel "live", "draft", or "" for the welcome
 * @returns {AbortSignal} ends the new page
 */
function turnTo(panel) {
  page.abort();
  page = new AbortController();
  for (const id of ["live", "draft"]) byId(id).hidden = id !== panel;
  for (const id of ["actions", "vehicles", "timeline"]) fill(byId(id), []);
  byId("title").textContent = panel ? "" : "No mission yet";
  byId("subtitle").textContent = panel ? "" : WELCOME;
  showError(null);
  showWarnings([]);
  map.show(null);
  map.view.tapped = null;
  drawChart(null);
  showMissions();
  return page.signal;
}

/** Opens the page that the address names. */
function route() {
  const missionId = openId();
  const signal = turnTo(missionId ? "live" : "");
  if (missionId) new LivePage(missionId, map, signal, route);
}

/** @param {FileList} files */
function openDraft(files) {
  if (files.length === 0 || !document.body.classList.contains("is-operator")) return;
  history.pushState(null, "", location.pathname);
  new DraftPage([...files], map, turnTo("draft"));
}

function showMissions() {
  const newestFirst = missions.slice(-MOST_LISTED).reverse();
  fill(byId("missions"), newestFirst.map(missionItem));
}

/** @param {any} mission @returns {HTMLElement} */
function missionItem(mission) {
  const link = make(
    "a",
    { href: `#${encodeURIComponent(mission.id)}`, ariaCurrent: `${mission.id === openId()}` },
    make("b", {}, mission.id),
    make("small", {}, `${mission.visitedCount ?? 0} of ${mission.targetCount ?? 0} · ${standing(mission)}`),
  );
  return make("li", {}, link);
}

/** Keeps the list up to date, and opens the newest mission while nothing else is open. */
async function pollMissions() {
  let session = null;
  while (true) {
    try {
      session ??= await poll("Session");
      document.body.classList.toggle("is-operator", !!session.isOperator);
      map.tiles = session.tiles ?? "";
      missions = (await poll("ListMissions")).missions ?? [];
      showMissions();
      const isNothingOpen = !openId() && byId("draft").hidden;
      if (isNothingOpen && missions.length > 0) location.hash = encodeURIComponent(missions.at(-1).id);
    } catch {
      // The link's state is on show already. The session is asked for again, as the role may have changed by then.
      session = null;
    }
    await pause(LIST_POLL_MS);
  }
}

addEventListener("hashchange", route);
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("is-dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("is-dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("is-dropping");
  openDraft(event.dataTransfer.files);
});
byId("files").onchange = ({ target }) => {
  openDraft(target.files);
  // So that choosing the same file again counts as a change.
  target.value = "";
};
byId("login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.replace(NOT_PRINTABLE_ASCII, ""));
  location.reload();
};

route();
pollMissions();
