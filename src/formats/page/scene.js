// Unpacks what scene.rs packed, and makes the models that render.js draws.
//
// Points are in millimetres from the middle of the part. A model is null if it was too large for the page.
/* exported Scene, STILL */

/** @type {Colour} */
const STEEL = [164, 184, 204];
/** @type {Colour} */
const DIFFERS = [245, 160, 70];
// How far the blocks are drawn apart, as a share of their distance from the middle.
const SPREAD = 0.7;
const STILL = [0, 0, 0];

/** @param {string} base64 */
function decoded(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return bytes.buffer;
}

/**
 * @param {PackedScene} scene
 * @param {string} base64
 */
function unpackedPoints(scene, base64) {
  const packed = new Uint16Array(decoded(base64));
  return Float32Array.from(packed, (steps, k) => steps * scene.step - scene.size[k % 3] / 2);
}

/**
 * The sides that only one triangle has.
 * @param {Uint32Array} triangles
 * @param {number} pointCount
 */
function rimOf(triangles, pointCount) {
  /** @type {Side[]} */
  const sides = Array.from(triangles, (from, k) => [from, triangles[k % 3 === 2 ? k - 2 : k + 1]]);
  const known = new Set(sides.map(([from, to]) => from * pointCount + to));
  return sides.filter(([from, to]) => !known.has(to * pointCount + from));
}

/**
 * @param {PackedScene} scene
 * @returns {Piece[]}
 */
function unpackedPieces(scene) {
  const allPoints = unpackedPoints(scene, scene.points);
  const allNormals = new Int8Array(decoded(scene.normals));
  const allCorners = new Uint32Array(decoded(scene.triangles));
  let point = 0;
  let corner = 0;
  return scene.pieces.map(([pointCount, triangleCount, surface]) => {
    const points = allPoints.subarray(point, point + 3 * pointCount);
    const normals = allNormals.subarray(point, point + 3 * pointCount);
    const triangles = allCorners.subarray(corner, corner + 3 * triangleCount);
    const rim = rimOf(triangles, pointCount);
    point += 3 * pointCount;
    corner += 3 * triangleCount;
    return { points, normals, triangles, rim, surface };
  });
}

/**
 * Hues a golden angle apart, so that neighbours differ.
 * @param {number} number
 * @returns {Colour}
 */
function tint(number) {
  const [red, green, blue] = [0, 1, 2].map((k) => 185 + 55 * Math.cos(2.4 * number + 2.094 * k));
  return [red, green, blue];
}

/**
 * The same for the same side on the same surface, whichever piece has it.
 * @param {Piece} piece
 * @param {Side} side
 */
function sideName({ surface, points }, side) {
  const ends = side.map((k) => points.subarray(3 * k, 3 * k + 3));
  return [surface, ...ends].join();
}

/**
 * Gives each part its rim, less the seams at which it meets another piece of the same surface.
 * @param {Part[]} parts
 * @returns {Part[]}
 */
function withoutSeams(parts) {
  const sides = new Set(parts.flatMap(({ piece }) => piece.rim.map((side) => sideName(piece, side))));
  return parts.map((part) => {
    const lines = part.piece.rim.filter(([from, to]) => !sides.has(sideName(part.piece, [to, from])));
    return { ...part, lines };
  });
}

/**
 * A block, moved away from the middle.
 * @param {Piece[]} own
 * @param {Colour} colour
 * @returns {Part[]}
 */
function blockParts(own, colour) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const { points } of own) {
    points.forEach((x, k) => {
      low[k % 3] = Math.min(low[k % 3], x);
      high[k % 3] = Math.max(high[k % 3], x);
    });
  }
  const shift = low.map((x, k) => SPREAD * (x + high[k]) / 2);
  return own.map((piece) => ({ piece, colour, sign: 1, shift }));
}

class Scene {
  /**
   * @param {PackedScene} packed
   * @param {Choice[]} choices
   */
  constructor(packed, choices) {
    this.packed = packed;
    this.middle = packed.low.map((low, k) => low + packed.size[k] / 2);
    this.radius = Math.hypot(...packed.size) / 2;
    this.pieces = unpackedPieces(packed);
    /** @type {Box[]} */
    this.boxes = choices.map(({ low, high }) => [low, high].map((corner) => corner.map((x, k) => x - this.middle[k])));
    const solids = packed.solids.filter((solid) => solid !== null);
    this.solidCount = solids.length;
    /**
     * How many of the shown solids have each face.
     * @type {Map<string, number>}
     */
    this.uses = new Map();
    for (const face of solids.flat()) this.uses.set(String(face), this.usesOf(face) + 1);
  }

  /** @param {SolidFace} face */
  usesOf(face) {
    return this.uses.get(String(face)) ?? 0;
  }

  /**
   * @param {number} number
   * @param {boolean} withDifferences
   * @returns {Model | null}
   */
  solution(number, withDifferences) {
    const faces = this.packed.solids[number];
    if (!faces) return null;
    /** @type {Part[]} */
    const parts = faces.map((face) => {
      const [piece, outward] = face;
      const differs = withDifferences && this.usesOf(face) < this.solidCount;
      return { piece: this.pieces[piece], colour: differs ? DIFFERS : STEEL, sign: outward ? 1 : -1, shift: STILL };
    });
    return { radius: this.radius, parts: withoutSeams(parts), boxes: withDifferences ? this.boxes : [], closed: true };
  }

  /** @returns {Model | null} */
  wireframe() {
    const { wires } = this.packed;
    return wires === null ? null : { radius: this.radius, wires: unpackedPoints(this.packed, wires) };
  }

  /** @returns {Model | null} */
  faces() {
    const { faces } = this.packed;
    if (!faces) return null;
    /** @type {Part[]} */
    const parts = faces.map((k) => ({ piece: this.pieces[k], colour: tint(k), sign: 1, shift: STILL }));
    return { radius: this.radius, parts };
  }

  /** @returns {Model | null} */
  blocks() {
    const { faces, blocks } = this.packed;
    if (!faces) return null;
    const parts = blocks.flatMap((block, number) => {
      const own = block.map((face) => this.pieces[faces[face]]);
      return blockParts(own, tint(number));
    });
    const reach = blocks.length > 1 ? 1 + SPREAD * 0.7 : 1;
    return { radius: this.radius, parts, reach };
  }
}
