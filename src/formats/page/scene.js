// Unpacks what scene.rs packed, and makes the models that render.js draws.
//
// Points are in millimetres from the middle of the part. A model is { parts, wires, boxes, closed, reach }, and a part
// is { piece, colour, sign, shift, lines }: `sign` is -1 where the piece's normals point into the solid, and `lines` is
// how much of its rim to draw, if not all.

const STEEL = [164, 184, 204];
const DIFFERS = [245, 160, 70];
// How far the blocks are drawn apart, as a share of their distance from the middle.
const SPREAD = 0.7;
const STILL = [0, 0, 0];

const scene = content.scene;
const middle = scene.low.map((low, k) => low + scene.size[k] / 2);
const radius = Math.hypot(...scene.size) / 2;

function unpacked(text, Type) {
  return new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function unpackedPoints(text) {
  return Float32Array.from(unpacked(text, Uint16Array), (steps, k) => steps * scene.step - scene.size[k % 3] / 2);
}

// The sides that only one triangle has, as pairs of points.
function rimOf(triangles, pointCount) {
  const sides = Array.from(triangles, (from, k) => [from, triangles[k % 3 === 2 ? k - 2 : k + 1]]);
  const known = new Set(sides.map(([from, to]) => from * pointCount + to));
  return sides.filter(([from, to]) => !known.has(to * pointCount + from));
}

function unpackedPieces() {
  const points = unpackedPoints(scene.points);
  const normals = unpacked(scene.normals, Int8Array);
  const corners = unpacked(scene.triangles, Uint32Array);
  let point = 0, corner = 0;
  return scene.pieces.map(([pointCount, triangleCount, surface]) => {
    const own = [point, point += 3 * pointCount];
    const triangles = corners.subarray(corner, corner += 3 * triangleCount);
    const rim = rimOf(triangles, pointCount);
    return { points: points.subarray(...own), normals: normals.subarray(...own), triangles, rim, surface };
  });
}

const pieces = unpackedPieces();
const shownSolids = scene.solids.filter(Boolean);
const uses = new Map();
shownSolids.flat().forEach((face) => uses.set(String(face), (uses.get(String(face)) ?? 0) + 1));

// Hues a golden angle apart, so that neighbours differ.
function tint(number) {
  return [0, 1, 2].map((k) => 185 + 55 * Math.cos(2.4 * number + 2.094 * k));
}

// Gives each part its rim, less the seams at which it meets another piece of the same surface.
function withoutSeams(parts) {
  const name = ({ surface, points }, ends) => [surface, ...ends.map((k) => points.subarray(3 * k, 3 * k + 3))].join();
  const sides = new Set(parts.flatMap(({ piece }) => piece.rim.map((ends) => name(piece, ends))));
  const isEdge = (piece) => ([from, to]) => !sides.has(name(piece, [to, from]));
  return parts.map((part) => ({ ...part, lines: part.piece.rim.filter(isEdge(part.piece)) }));
}

function solutionModel(number, withDifferences) {
  const parts = scene.solids[number]?.map((face) => ({
    piece: pieces[face[0]],
    colour: withDifferences && uses.get(String(face)) < shownSolids.length ? DIFFERS : STEEL,
    sign: face[1] ? 1 : -1,
    shift: STILL,
  }));
  const corners = ({ low, high }) => [low, high].map((corner) => corner.map((x, k) => x - middle[k]));
  return parts && { parts: withoutSeams(parts), boxes: withDifferences ? content.choices.map(corners) : [], closed: true };
}

function wireframeModel() {
  return scene.wires === null ? null : { wires: unpackedPoints(scene.wires) };
}

function facesModel() {
  return scene.faces && { parts: scene.faces.map((k) => ({ piece: pieces[k], colour: tint(k), sign: 1, shift: STILL })) };
}

function blocksModel() {
  const partsOf = (faces, number) => {
    const own = faces.map((face) => pieces[scene.faces[face]]);
    const low = [Infinity, Infinity, Infinity], high = low.map((x) => -x);
    own.forEach((piece) => piece.points.forEach((x, k) => {
      low[k % 3] = Math.min(low[k % 3], x);
      high[k % 3] = Math.max(high[k % 3], x);
    }));
    const shift = low.map((x, k) => SPREAD * (x + high[k]) / 2);
    return own.map((piece) => ({ piece, colour: tint(number), sign: 1, shift }));
  };
  return scene.faces && { parts: scene.blocks.flatMap(partsOf), reach: scene.blocks.length > 1 ? 1 + SPREAD * 0.7 : 1 };
}
