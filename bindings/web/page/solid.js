// The solids of a result in the shared viewer, and what the first one rests on.
/* global byId, setItems, counted, Viewer */

import { capitalised, sentence } from "./words.js";

/** @type {InstanceType<typeof Viewer> | null} */
let viewer = null;

/** The number, from 0, of the solution that is in view. */
export const shownSolution = () => viewer?.chosen ?? 0;

/** @param {string} words What stands in the place of a solid. */
export function showNoSolid(words) {
  viewer?.stop();
  viewer = null;
  byId("viewer").hidden = true;
  byId("no-solid").textContent = words;
  byId("grounds").hidden = true;
}

/** While a drawing is solved again, its earlier solid stays faintly, so that the page does not jump. */
export function showPending() {
  if (viewer) byId("viewer").inert = true;
  else showNoSolid("The solid will appear here.");
}

/**
 * @param {Result} result
 * @param {boolean} isChosen Whether the user has chosen the first solution.
 */
export function showSolids(result, isChosen) {
  const { solutions, assumptions, checks, notes } = result;
  showNoSolid(solutions.length ? "" : "There is no solid to show.");
  setItems("assumptions", assumptions);
  setItems("checks", checks.map(({ against, message }) => `${capitalised(against)}: ${message}.`));
  setItems("reading", notes.map(sentence));
  byId("assumed").hidden = !assumptions.length;
  byId("checked").hidden = !checks.length;
  byId("grounds").hidden = !assumptions.length && !checks.length && !notes.length;
  if (!solutions.length) return;

  const isAll = result.count === String(solutions.length);
  Object.assign(byId("viewer"), { hidden: false, inert: false });
  byId("solutions").hidden = solutions.length < 2;
  byId("solutions-heading").textContent = `${isAll ? "" : "The best "}${counted(solutions.length, "solid")}`;
  byId("advice").textContent = result.advice ?? "";
  byId("use").hidden = result.status !== "solved";
  viewer = new Viewer(result, (solution) => {
    const isFirst = solution === solutions[0];
    byId("use").disabled = isFirst && isChosen;
    // The verdict is that of the first. Another gets its own when it is chosen.
    byId("step").textContent = isFirst ? "Download STEP" : `Download STEP of solid ${shownSolution() + 1}, unreviewed`;
  });
  viewer.start();
}
