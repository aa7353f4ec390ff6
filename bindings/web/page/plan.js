// A sheet as SVG shapes, and the geometry of pointing at it.
//
// Browsers draw SVG in single precision, and a sheet can lie far from its origin. So the shapes are in "plan units":
// from the sheet's upper left corner, with Y down, and with its longer side `SPAN` long.

import { outline } from "./corrections.js";

export const SPAN = 1000;
/** Dimensions stand within this share of the views' size from them. */
const DIMENSIONS = 0.12;
/** Letters are set at this size and scaled, as browsers round very small font sizes. */
const FONT_SIZE = 16;
/** @type {Role[]} */
const ROLES = ["ignored", "hidden", "visible"];
/** Strokes whose distances differ by less than this share of the reach lie on one another. */
const COINCIDENT = 0.1;

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {SheetPoint[]} points
 * @returns {SheetWindow}
 */
export function windowOf(points) {
  const [xs, ys] = [0, 1].map((k) => points.map((point) => point[k]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/**
 * @param {SheetPoint} point
 * @param {SheetPoint[]} points A polyline.
 */
function distance([x, y], points) {
  let least = Infinity;
  for (let k = 1; k < points.length; k++) {
    const [[ax, ay], [bx, by]] = [points[k - 1], points[k]];
    const [dx, dy] = [bx - ax, by - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy);
    const share = Math.min(1, Math.max(0, along));
    // A chord of no length gives no number, and is never the least.
    const miss = Math.hypot(ax + share * dx - x, ay + share * dy - y);
    if (miss < least) least = miss;
  }
  return least;
}

export class Plan {
  /** @param {Sheet} sheet */
  constructor(sheet) {
    const [x0, y0, x1, y1] = sheet.window;
    this.sheet = sheet;
    this.corner = [x0, y1];
    /** Plan units to a unit of the sheet. */
    this.scale = SPAN / Math.max(x1 - x0, y1 - y0);
  }

  /**
   * @param {SheetPoint} point
   * @returns {[number, number]}
   */
  placed([x, y]) {
    return [(x - this.corner[0]) * this.scale, (this.corner[1] - y) * this.scale];
  }

  /**
   * The reverse of `placed`.
   * @param {[number, number]} point
   * @returns {SheetPoint}
   */
  onSheet([x, y]) {
    return [this.corner[0] + x / this.scale, this.corner[1] - y / this.scale];
  }

  /**
   * Polylines as one path. Each first point is doubled, so that a polyline of one point is a dot.
   * @param {string} kind Its class.
   * @param {SheetPoint[][]} polylines
   */
  path(kind, polylines) {
    const pair = (/** @type {SheetPoint} */ point) => this.placed(point).map((value) => value.toFixed(3)).join(" ");
    const d = polylines.map((points) => `M${pair(points[0])}L${points.map(pair).join(" ")}`).join("");
    return shape("path", { class: kind, d });
  }

  /**
   * The part of the sheet to show first: its views and figures with their dimensions.
   * @returns {SheetWindow}
   */
  focus() {
    const { window, views, figures } = this.sheet;
    const boxes = [...views.map((view) => view.window), ...figures];
    if (!boxes.length) return window;
    const [x0, y0, x1, y1] = windowOf(boxes.flatMap(outline));
    const margin = DIMENSIONS * Math.max(x1 - x0, y1 - y0);
    const [left, bottom] = [Math.max(window[0], x0 - margin), Math.max(window[1], y0 - margin)];
    return [left, bottom, Math.min(window[2], x1 + margin), Math.min(window[3], y1 + margin)];
  }

  /** The traced picture, the texts and the strokes. */
  shapes() {
    const { backdrop, texts, strokes } = this.sheet;
    const group = shape("g", { "font-size": FONT_SIZE });
    if (backdrop) {
      const [x, y] = this.placed([0, backdrop.size[1]]);
      const [width, height] = backdrop.size.map((length) => length * this.scale);
      group.append(shape("image", { x, y, width, height, href: backdrop.address, preserveAspectRatio: "none" }));
    }
    for (const { text, at, height, angle } of texts) {
      const [degrees, size] = [-angle * 180 / Math.PI, height * this.scale / FONT_SIZE];
      group.append(shape("text", { transform: `translate(${this.placed(at)}) rotate(${degrees}) scale(${size})` }, text));
    }
    for (const role of ROLES) {
      group.append(this.path(role, strokes.filter((stroke) => stroke.role === role).map((stroke) => stroke.points)));
    }
    return group;
  }

  /**
   * The stroke nearest to a point. Of several on one line, it is the one that is drawn on top.
   * @param {SheetPoint} point
   * @param {number} reach In plan units.
   */
  strokeAt(point, reach) {
    /** @type {Stroke | null} */
    let found = null;
    let least = Infinity;
    for (const stroke of this.sheet.strokes) {
      const miss = distance(point, stroke.points) * this.scale;
      const rank = miss - COINCIDENT * reach * ROLES.indexOf(stroke.role);
      if (miss <= reach && rank < least) [found, least] = [stroke, rank];
    }
    return found;
  }
}
