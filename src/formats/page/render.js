// Draws a model into a canvas with a depth buffer of its own, so that the page needs no WebGL.
/* global STILL */
/* exported draw */

/** @type {Colour} */
const INK = [30, 38, 46];
/** @type {Colour} */
const BOX = [205, 85, 0];
/** @type {[ground: Colour, hatching: Colour]} */
const CUT = [[222, 120, 110], [150, 60, 55]];
const LIGHT = [-0.35, 0.55, 0.76];

/** @type {(...colour: Colour) => number} */
const pixel = (r, g, b) => (255 << 24 | b << 16 | g << 8 | r) >>> 0;
/** @type {(a: ArrayLike<number>, b: ArrayLike<number>) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

class Picture {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} density How many of its pixels make one of the page.
   * @param {Camera} camera
   * @param {number} radius Of the ball that must fit.
   * @param {Section | null} section
   */
  constructor(canvas, density, { yaw, pitch, zoom }, radius, section) {
    this.width = Math.max(1, Math.round(canvas.clientWidth * density));
    canvas.width = this.width;
    this.height = Math.max(1, Math.round(canvas.clientHeight * density));
    canvas.height = this.height;
    this.image = new ImageData(this.width, this.height);
    this.colours = new Uint32Array(this.image.data.buffer);
    this.depths = new Float32Array(this.colours.length).fill(-Infinity);
    // Where the nearest thing is the back of a face, which means that the section has opened the material.
    this.opened = new Uint8Array(this.colours.length);
    const [sy, cy, sp, cp] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
    this.axes = [[cy, sy, 0], [-sy * sp, cy * sp, cp], [sy * cp, -cy * cp, sp]];
    this.scale = zoom * 0.49 * Math.min(this.width, this.height) / radius;
    this.pen = Math.max(1, Math.round(density));
    this.section = section;
  }

  /**
   * For each point: its column, its row, its nearness in pixels, and how far it is on the kept side of the section.
   * @param {ArrayLike<number>} points
   * @param {Vector} shift
   */
  placed(points, shift) {
    const { axes, scale, section } = this;
    const out = new Float32Array(points.length / 3 * 4);
    for (let k = 0, j = 0; k < points.length; k += 3, j += 4) {
      const p = [points[k] + shift[0], points[k + 1] + shift[1], points[k + 2] + shift[2]];
      out[j] = this.width / 2 + scale * dot(axes[0], p);
      out[j + 1] = this.height / 2 - scale * dot(axes[1], p);
      out[j + 2] = scale * dot(axes[2], p);
      out[j + 3] = section ? section.side * p[section.axis] - section.level : 1;
    }
    return out;
  }

  /**
   * @param {Part} part
   * @param {Float32Array} at Its placed points.
   * @param {boolean} closed
   */
  surface({ piece, colour, sign }, at, closed) {
    const { normals, triangles } = piece;
    const light = [0, 1, 2].map((k) => dot(LIGHT, this.axes.map((axis) => axis[k])) / 127);
    const lit = new Float32Array(normals.length / 3);
    for (let k = 0; k < lit.length; k++) lit[k] = dot(light, normals.subarray(3 * k, 3 * k + 3));
    for (let k = 0; k < triangles.length; k += 3) {
      const a = 4 * triangles[k], b = 4 * triangles[k + 1], c = 4 * triangles[k + 2];
      // Rows run downwards, so a triangle that faces the viewer has a negative area.
      const area = (at[b] - at[a]) * (at[c + 1] - at[a + 1]) - (at[c] - at[a]) * (at[b + 1] - at[a + 1]);
      const isBack = closed && area * sign > 0;
      if (area !== 0 && (!isBack || this.section)) this.triangle(at, a, b, c, area, lit, colour, isBack);
    }
  }

  /**
   * @param {Float32Array} at Placed points, in which the corners start at `a`, `b` and `c`.
   * @param {number} a
   * @param {number} b
   * @param {number} c
   * @param {number} area Twice the signed area, in pixels.
   * @param {Float32Array} lit How squarely each point faces the light.
   * @param {Colour} colour
   * @param {boolean} isBack
   */
  triangle(at, a, b, c, area, lit, [red, green, blue], isBack) {
    const { width, height, depths, colours, opened } = this;
    const top = Math.max(0, Math.ceil(Math.min(at[a + 1], at[b + 1], at[c + 1])));
    const bottom = Math.min(height, Math.max(at[a + 1], at[b + 1], at[c + 1]));
    /**
     * How a value with these differences from corner `a` changes along a row and down a column.
     * @param {number} toB
     * @param {number} toC
     */
    const slopes = (toB, toC) => [
      (toB * (at[c + 1] - at[a + 1]) - toC * (at[b + 1] - at[a + 1])) / area,
      (toC * (at[b] - at[a]) - toB * (at[c] - at[a])) / area,
    ];
    if (top >= bottom) return;
    const [nearX, nearY] = slopes(at[b + 2] - at[a + 2], at[c + 2] - at[a + 2]);
    const [keptX, keptY] = slopes(at[b + 3] - at[a + 3], at[c + 3] - at[a + 3]);
    const [litX, litY] = slopes(lit[b / 4] - lit[a / 4], lit[c / 4] - lit[a / 4]);
    const facing = area < 0 ? 0.4 : -0.4;
    const sides = [[a, b], [b, c], [c, a]].map(([p, q]) => at[p + 1] < at[q + 1] ? [p, q] : [q, p]);
    for (let row = top; row < bottom; row++) {
      let left = Infinity, right = -Infinity;
      for (const [p, q] of sides) {
        if (row < at[p + 1] || row >= at[q + 1]) continue;
        const column = at[p] + (at[q] - at[p]) * (row - at[p + 1]) / (at[q + 1] - at[p + 1]);
        left = Math.min(left, column);
        right = Math.max(right, column);
      }
      const dy = row - at[a + 1];
      for (let column = Math.max(0, Math.ceil(left)); column < right && column < width; column++) {
        const dx = column - at[a], k = row * width + column, near = at[a + 2] + nearX * dx + nearY * dy;
        if (near <= depths[k] || at[a + 3] + keptX * dx + keptY * dy < 0) continue;
        const shade = 0.66 + facing * (lit[a / 4] + litX * dx + litY * dy);
        depths[k] = near;
        opened[k] = isBack ? 1 : 0;
        colours[k] = pixel(Math.min(255, red * shade), Math.min(255, green * shade), Math.min(255, blue * shade));
      }
    }
  }

  /**
   * Hatches the material that the section has opened, and moves it to the section's plane.
   * @param {Section} section
   */
  cap({ axis, side, level }) {
    const { width, height, scale } = this;
    const [right, up, out] = this.axes.map((direction) => side * direction[axis]);
    for (let k = 0; k < this.opened.length; k++) {
      if (!this.opened[k]) continue;
      const column = k % width, row = (k - column) / width;
      this.colours[k] = pixel(...CUT[(column + row) % (8 * this.pen) < this.pen ? 1 : 0]);
      this.depths[k] = (level * scale - right * (column - width / 2) - up * (height / 2 - row)) / out;
    }
  }

  /**
   * A line between two placed points. With `dash` it is dashed, and shows through everything.
   * @param {Float32Array} at Placed points, in which the ends start at `a` and `b`.
   * @param {number} a
   * @param {number} b
   * @param {number} colour A pixel.
   */
  line(at, a, b, colour, dash = 0) {
    const { width, height, pen, depths, colours } = this;
    const steps = Math.ceil(Math.max(Math.abs(at[b] - at[a]), Math.abs(at[b + 1] - at[a + 1]), 1));
    for (let step = 0; step <= steps; step++) {
      /** @param {number} k */
      const along = (k) => at[a + k] + (at[b + k] - at[a + k]) * step / steps;
      const column = Math.round(along(0) - pen / 2), row = Math.round(along(1) - pen / 2);
      if (column < 1 || row < 1 || column + pen >= width || row + pen >= height) continue;
      if (dash ? step % dash > dash * 0.6 : along(3) < 0) continue;
      // A line lies on its own faces. It shows if it is not behind the farthest of them round about.
      const k = row * width + column;
      const farthest = Math.min(depths[k - 1], depths[k + pen], depths[k - width], depths[k + pen * width]);
      if (!dash && along(2) + 1.5 * pen < farthest) continue;
      for (let down = 0; down < pen; down++) colours.fill(colour, k + down * width, k + down * width + pen);
    }
  }

  /** @param {Box} corners */
  box(corners) {
    const points = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) => [0, 1, 2].map((k) => corners[n >> k & 1][k]));
    const at = this.placed(points, STILL);
    for (let n = 0; n < 8; n++) {
      for (const bit of [1, 2, 4]) if (!(n & bit)) this.line(at, 4 * n, 4 * (n | bit), pixel(...BOX), 8 * this.pen);
    }
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Model | null} model
 * @param {Camera} camera
 * @param {Section | null} section
 * @param {number} density
 */
function draw(canvas, model, camera, section, density) {
  const { parts = [], wires = [], boxes = [], closed = false, radius = 1, reach = 1 } = model ?? {};
  const picture = new Picture(canvas, density, camera, radius * reach, section);
  const placed = parts.map(({ piece, shift }) => picture.placed(piece.points, shift));
  parts.forEach((part, k) => picture.surface(part, placed[k], closed));
  if (section && closed) picture.cap(section);
  boxes.forEach((box) => picture.box(box));
  parts.forEach(({ piece, lines = piece.rim }, k) => {
    for (const [from, to] of lines) picture.line(placed[k], 4 * from, 4 * to, pixel(...INK));
  });
  const ends = picture.placed(wires, STILL);
  for (let j = 0; j < ends.length; j += 8) picture.line(ends, j, j + 4, pixel(...INK));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The canvas has no 2D context.");
  context.putImageData(picture.image, 0, 0);
}
