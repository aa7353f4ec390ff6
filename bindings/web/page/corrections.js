// Corrections as values: how each click changes them, and their file. No function here changes its arguments.

const FORMAT = 1;
/** What follows a drawing's file name in that of its corrections. */
export const SUFFIX = ".corrections.json";
export const SIDES = ["front", "top", "right", "left", "bottom", "back"];
/** A window is wider than its view by this share of the view's diagonal, so that it holds every line whole. */
const MARGIN = 0.005;
/** Windows are saved to this many digits below the size of that margin. */
const SPARE_DIGITS = 1;

/**
 * Without the fields that say nothing.
 * @param {Corrections} corrections
 * @returns {Corrections}
 */
export function tidied(corrections) {
  const saysSomething = (/** @type {unknown} */ value) => (Array.isArray(value) ? value.length > 0 : Boolean(value));
  return Object.fromEntries(Object.entries(corrections).filter(([, value]) => saysSomething(value)));
}

/**
 * With some fields replaced. A solid that was chosen is one of the earlier reading's, so it goes.
 * @param {Corrections} corrections
 * @param {Corrections} change
 */
export function changed(corrections, change) {
  return tidied({ ...corrections, solid: undefined, ...change });
}

/**
 * @param {Corrections} corrections
 * @param {Stroke} stroke
 */
export function withStroke(corrections, stroke) {
  const others = (corrections.strokes ?? []).filter(({ points }) => String(points) !== String(stroke.points));
  return changed(corrections, { strokes: [...others, stroke] });
}

/**
 * @param {SheetWindow} window
 * @returns {SheetWindow}
 */
export function widened([x0, y0, x1, y1]) {
  const margin = MARGIN * Math.hypot(x1 - x0, y1 - y0);
  const steps = 10 ** Math.ceil(SPARE_DIGITS - Math.log10(margin));
  const rounded = (/** @type {number} */ value) => Math.round(value * steps) / steps;
  return [rounded(x0 - margin), rounded(y0 - margin), rounded(x1 + margin), rounded(y1 + margin)];
}

/**
 * Whether either window has the middle of the other.
 * @param {SheetWindow} a
 * @param {SheetWindow} b
 */
export function isSameFigure(a, b) {
  /** @type {(outer: SheetWindow, inner: SheetWindow) => boolean} */
  const hasMiddle = (outer, inner) => [0, 1].every((k) => {
    const middle = (inner[k] + inner[k + 2]) / 2;
    return outer[k] <= middle && middle <= outer[k + 2];
  });
  return hasMiddle(a, b) || hasMiddle(b, a);
}

/**
 * With a window named as a view. From then on the corrections name every view, starting from those that were `found`.
 * A view that had the name takes the window's old one, or is no view if the window had none.
 * @param {Corrections} corrections
 * @param {SheetView[]} found
 * @param {SheetView} view
 */
export function withView(corrections, found, { name, window }) {
  const standard = found.filter((view) => SIDES.includes(view.name));
  const views = corrections.views ?? standard.map((view) => ({ ...view, window: widened(view.window) }));
  const oldName = views.find((view) => isSameFigure(view.window, window))?.name;
  const others = views.filter((view) => !isSameFigure(view.window, window)).flatMap((view) => {
    if (view.name !== name) return [view];
    return oldName ? [{ ...view, name: oldName }] : [];
  });
  const dropped = corrections.dropped?.filter((other) => !isSameFigure(other, window));
  return changed(corrections, { views: [...others, { name, window: widened(window) }], dropped });
}

/**
 * @param {Corrections} corrections
 * @param {SheetWindow} window
 */
export function withoutView(corrections, window) {
  const views = corrections.views?.filter((view) => !isSameFigure(view.window, window));
  return changed(corrections, { views, dropped: [...(corrections.dropped ?? []), widened(window)] });
}

/**
 * Each correction in words, with the corrections that are left without it.
 * @param {Corrections} corrections
 * @returns {{ words: string, without: Corrections, place?: SheetPoint[] }[]}
 */
export function listed(corrections) {
  const { strokes = [], views, dropped = [], page, part, thickness, size, angle, hidden, solid } = corrections;
  const ofStrokes = strokes.map((stroke) => ({
    words: `A line is ${stroke.role}.`,
    without: changed(corrections, { strokes: strokes.filter((other) => other !== stroke) }),
    place: stroke.points,
  }));
  const ofDropped = dropped.map((window) => ({
    words: "A view is dropped.",
    without: changed(corrections, { dropped: dropped.filter((other) => other !== window) }),
    place: outline(window),
  }));
  /** @type {[keyof Corrections, string][]} */
  const settings = [
    ["page", `The drawing is page ${page}.`],
    ["part", `The part is number ${part} of the sheet.`],
    ["views", `The views are named: ${views?.map((view) => view.name).join(", ")}.`],
    ["thickness", `The plate is ${thickness} mm thick.`],
    ["size", `The longest side is ${size} mm.`],
    ["angle", `The views are in ${angle} angle.`],
    ["hidden", `Hidden lines are ${hidden}.`],
    ["repair", "The nearest drawing that has a solid may stand in."],
    ["approximate", "The closest solid may stand in."],
    ["solid", `The solid of ${solid?.volume.toLocaleString("en")} mm³ is chosen.`],
  ];
  const given = settings.filter(([key]) => key in corrections);
  const ofSettings = given.map(([key, words]) => ({ words, without: changed(corrections, { [key]: undefined }) }));
  return [...ofStrokes, ...ofDropped, ...ofSettings];
}

/**
 * @param {SheetWindow} window
 * @returns {SheetPoint[]}
 */
export function outline([x0, y0, x1, y1]) {
  return [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
}

/**
 * The text of their file, with a line for each correction.
 * @param {Corrections} corrections
 * @param {number} [crc32] That of the drawing.
 */
export function written(corrections, crc32) {
  const fields = Object.entries({ format: FORMAT, crc32, ...corrections }).filter(([, value]) => value !== undefined);
  const lines = fields.map(([key, value]) => {
    if (!Array.isArray(value)) return `  "${key}": ${JSON.stringify(value)}`;
    return `  "${key}": [\n${value.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}
