// The corrections that are no place on the sheet, as a form, and the list of them all.
/* global byId, element */

import { changed, listed } from "./corrections.js";

const LENGTHS = /** @type {const} */ (["thickness", "size"]);

/**
 * @param {() => Corrections} current
 * @param {(corrections: Corrections) => void} correct
 */
export function setUpSettings(current, correct) {
  const set = (/** @type {Corrections} */ change) => correct(changed(current(), change));
  for (const id of LENGTHS) {
    const field = byId(id);
    field.oninput = () => field.setCustomValidity("");
    field.onchange = () => {
      const text = field.value.trim().replace(/\s*mm$/i, "").replace(",", ".");
      const length = text ? Number(text) : undefined;
      if (length === undefined || (length > 0 && Number.isFinite(length))) return set({ [id]: length });
      field.setCustomValidity("Give a length in millimetres, above zero.");
      field.reportValidity();
    };
  }
  byId("angle").onchange = () => set({ angle: byId("angle").value });
  byId("hidden-lines").onchange = () => set({ hidden: byId("hidden-lines").value });
  byId("part").onchange = () => set({ part: Number(byId("part").value) });
  // Another page is another drawing.
  byId("page").onchange = () => correct({ page: Number(byId("page").value) });
  byId("settings").onsubmit = (event) => event.preventDefault();
}

/**
 * Offers a choice of page, and of part, if there are several.
 * @param {Corrections} corrections
 * @param {{ pages: number, parts: number }} counts
 */
export function showCounts(corrections, { pages, parts }) {
  for (const [id, count] of /** @type {const} */ ([["page", pages], ["part", parts]])) {
    const options = Array.from({ length: count }, (_, k) => new Option(`${k + 1} of ${count}`, String(k + 1)));
    byId(id).replaceChildren(...options);
    byId(id).value = String(corrections[id] ?? 1);
    byId(`${id}-label`).hidden = count < 2;
  }
}

/**
 * @param {Corrections} corrections
 * @param {(corrections: Corrections) => void} correct
 * @param {(place: SheetPoint[]) => void} reveal
 */
export function showCorrections(corrections, correct, reveal) {
  for (const id of LENGTHS) {
    byId(id).value = String(corrections[id] ?? "");
    byId(id).setCustomValidity("");
  }
  byId("angle").value = corrections.angle ?? "";
  byId("hidden-lines").value = corrections.hidden ?? "";
  const items = listed(corrections).map(({ words, without, place }) => {
    const item = element("li", {}, element("span", {}, words));
    if (place) item.append(element("button", { type: "button", onclick: () => reveal(place) }, "Show"));
    item.append(element("button", { type: "button", onclick: () => correct(without) }, "Remove"));
    return item;
  });
  byId("corrections").replaceChildren(...items);
  byId("save").disabled = !items.length;
}
