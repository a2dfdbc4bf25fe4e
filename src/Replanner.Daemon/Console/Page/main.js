// The list of missions, and which page is open.
import { pause, poll } from "./api.js";
import { drawChart } from "./charts.js";
import { byId, fill, make, showError } from "./dom.js";
import { DraftPage } from "./draft.js";
import { LivePage } from "./live.js";
import { MapView } from "./map.js";
import { standing } from "./words.js";

const MOST_LISTED = 300;
const map = new MapView();
let [page, missions] = [new AbortController(), []];

/** @returns {string} */
function openId() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return "";
  }
}

/** Ends the page that is open. @param {string} panel @returns {AbortSignal} */
function turnTo(panel) {
  page.abort();
  page = new AbortController();
  ["live", "draft"].forEach((id) => (byId(id).hidden = id !== panel));
  ["actions", "vehicles", "timeline"].forEach((id) => fill(byId(id), []));
  [byId("title").textContent, byId("subtitle").textContent] = panel
    ? ["", ""]
    : ["No mission yet", "Drop a mission file anywhere on this page, or create one with the command line."];
  showError(null);
  map.show(null);
  map.view.tapped = null;
  drawChart(null);
  showMissions();
  return page.signal;
}

function route() {
  const signal = turnTo(openId() ? "live" : "");
  if (openId()) new LivePage(openId(), map, signal, route);
}

/** @param {FileList} files */
function draft(files) {
  if (files.length === 0 || !document.body.classList.contains("is-operator")) return;
  history.pushState(null, "", location.pathname);
  new DraftPage([...files], map, turnTo("draft"));
}

function showMissions() {
  fill(
    byId("missions"),
    missions
      .slice(-MOST_LISTED)
      .reverse()
      .map((mission) =>
        make(
          "li",
          {},
          make(
            "a",
            { href: `#${encodeURIComponent(mission.id)}`, ariaCurrent: `${mission.id === openId()}` },
            make("b", {}, mission.id),
            make("small", {}, `${mission.visitedCount ?? 0} of ${mission.targetCount ?? 0} · ${standing(mission)}`),
          ),
        ),
      ),
  );
}

addEventListener("hashchange", route);
addEventListener("dragover", (event) => [event.preventDefault(), document.body.classList.add("is-dropping")]);
addEventListener("dragleave", () => document.body.classList.remove("is-dropping"));
addEventListener("drop", (event) => [
  event.preventDefault(),
  document.body.classList.remove("is-dropping"),
  draft(event.dataTransfer.files),
]);
byId("files").onchange = ({ target }) => [draft(target.files), (target.value = "")];
byId("login").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.replace(/[^\x21-\x7e]/g, ""));
  location.reload();
};

route();
for (let session = null; ; await pause(1000)) {
  try {
    session ??= await poll("Session");
    document.body.classList.toggle("is-operator", !!session.isOperator);
    map.tiles = session.tiles ?? "";
    missions = (await poll("ListMissions")).missions ?? [];
    showMissions();
    if (missions.length > 0 && !openId() && byId("draft").hidden)
      location.hash = encodeURIComponent(missions.at(-1).id);
  } catch {
    // The link's state is on show, and the role may be another when it is back.
    session = null;
  }
}
