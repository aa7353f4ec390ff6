// The band above the sheet: progress or the verdict, what to look at, and what can be done next.
/* global byId, element */

import { capitalised, sentence, verdict } from "./words.js";

const ACTIONS = /** @type {const} */ (["cancel", "again", "repair", "approximate", "step", "stl"]);
const MILLISECONDS = 1000;
/** Progress is shown this often, in milliseconds. Stages change faster than they could be read. */
const TICK = 300;

let clock = 0;
let stage = "";

/**
 * @param {"working" | "sure" | "doubtful" | "failed" | "cancelled"} state
 * @param {[verdict: string, detail: string]} words
 * @param {(typeof ACTIONS)[number][]} actions
 */
function show(state, words, actions) {
  clearInterval(clock);
  byId("status").dataset.state = state;
  [byId("verdict").textContent, byId("detail").textContent] = words;
  byId("elapsed").value = "";
  byId("progress").hidden = true;
  byId("doubts").replaceChildren();
  for (const id of ACTIONS) byId(id).hidden = !actions.includes(id);
}

export function showWorking() {
  show("working", ["Working", "Starting…"], ["cancel"]);
  stage = "loading the engine";
  const start = performance.now();
  clock = setInterval(() => {
    byId("elapsed").value = `${Math.round((performance.now() - start) / MILLISECONDS)} s`;
    byId("detail").textContent = `${capitalised(stage)}…`;
    byId("progress").hidden = false;
  }, TICK);
}

/** @param {string} name */
export function showStage(name) {
  stage = name;
}

export function showCancelled() {
  show("cancelled", ["Cancelled", "Correct the sheet, or solve it again as it is."], ["again"]);
}

/** @param {string} message */
export function showRefusal(message) {
  show("failed", ["This drawing cannot be solved as it is", sentence(message)], []);
}

/**
 * @param {Result} result
 * @param {Corrections} corrections
 */
export function showVerdict(result, corrections) {
  if (result.solutions.length) return show(result.sure ? "sure" : "doubtful", verdict(result), ["step", "stl"]);
  const untried = /** @type {const} */ (["repair", "approximate"]).filter((remedy) => !corrections[remedy]);
  show("failed", verdict(result), untried);
}

/**
 * @param {Remark[]} remarks
 * @param {(place: SheetPoint[], number: number) => void} reveal
 */
export function showRemarks(remarks, reveal) {
  const items = remarks.map(({ message, place }, k) => {
    const number = element("span", { className: "number" }, String(k + 1));
    const item = element("li", {}, number, element("span", {}, sentence(message)));
    if (place) item.append(element("button", { type: "button", onclick: () => reveal(place, k) }, "Show"));
    return item;
  });
  byId("doubts").replaceChildren(...items);
}
