// The engine's report in the page's words.

/**
 * The engine names the flag that settles a doubt. These have a control on the page. Longer ones come first.
 * @type {[RegExp, string][]}
 */
const CONTROLS = [
  [/--solid-at or --empty-at chooses/g, "“Use this solid” chooses among those that are listed"],
  [/--solid-at or --empty-at/g, "the command's --solid-at or --empty-at"],
  [/--scale or --size|--size|--scale|--units/g, "“Longest side”"],
  [/--hidden omitted/g, "“Hidden lines: Some left out”"],
  [/--hidden dashed/g, "“Hidden lines: All dashed”"],
  [/--hidden/g, "“Hidden lines”"],
  [/--thickness/g, "“Plate thickness”"],
  [/--angle/g, "“Projection”"],
  [/--page/g, "“Page”"],
  [/--view/g, "“Mark a view”"],
  [/(?<=[;.] )--(all|tolerance|solid-at)\b/g, "the command's --$1"],
  [/--layer/g, "the command's --layer"],
  [/`inspect` compares them, and /g, ""],
  [/; `inspect -o picture.svg` draws them over it/g, ", and are drawn over it"],
  [/: `inspect -o picture.svg` draws them over it/g, ", which is shown in yellow under them"],
  [/ mm3/g, " mm³"],
];

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * A message of the engine as a sentence that names the page's controls.
 * @param {string} message
 */
export function sentence(message) {
  const text = CONTROLS.reduce((text, [flag, control]) => text.replace(flag, control), message);
  const whole = text.replaceAll(". the command's", ". The command's");
  return capitalised(whole.endsWith(".") ? whole : `${whole}.`);
}

/**
 * @param {Result} result
 * @returns {[verdict: string, detail: string]}
 */
export function verdict({ status, sure, count, complete }) {
  const solids = `${complete ? "" : "At least "}${count} ${count === "1" ? "solid has" : "solids have"}`;
  switch (status) {
    case "solved":
      return [sure ? "Sure" : "Look at this", `${solids} this drawing.`];
    case "repaired":
      return ["Look at this", `No solid has this drawing as it is. ${solids} a corrected drawing.`];
    case "approximate":
      return ["Look at this", "No exact solid was found. This one only comes near the drawing."];
    case "no_solution":
      return ["No solid", "No solid has this drawing as it was read. Correct any line or view that was misread."];
    case "stopped":
      return ["No solid", "The search reached its limit before any solid was found."];
  }
}

/**
 * What to look at: the doubts, the problems, and the warnings that are neither.
 * @param {Result} result
 * @returns {Remark[]}
 */
export function remarks({ status, solutions, doubts, problems, warnings }) {
  // Without a solid, the one doubt is the verdict. After a repair, each problem is a doubt already.
  const placed = [...(solutions.length ? doubts : []), ...(status === "repaired" ? [] : problems)];
  const isNews = (/** @type {string} */ warning) => doubts.every(({ message }) => message !== warning);
  return [...placed, ...warnings.filter(isNews).map((message) => ({ kind: "warning", message, place: null }))];
}
