// The types of the page scripts. Only `tsc` reads this file: it is no part of a page.

// What the program writes into a page. Each type lists the fields that the scripts use.

/** What the viewer shows. */
interface Solids {
  choices: Choice[];
  stages: { vertices: number; edges: number; faces: number; blocks: number };
  solutions: Solution[];
  scene: PackedScene;
}

/** `Words` in src/cli/page.rs, and the scene. */
interface ReportContent extends Solids {
  title: string;
  verdict: string;
  /** What was guessed about the drawing. */
  reading: string[];
  /** The doubts, and then the warnings that are none. */
  warnings: string[];
  assumptions: string[];
  checks: string[];
  problems: string[];
  advice: string | null;
  /** Whether there are more solutions than these. */
  unlisted: boolean;
  /** The drawing as SVG, unless it has no lines or too many. */
  sheet: string | null;
  lines: number;
}

/** A place where the solutions differ, and the box round it. */
interface Choice {
  alternatives: number;
  low: Vector;
  high: Vector;
}

interface Solution {
  volume: number;
  area: number;
  bodies: number;
  faces: number;
  files: string[];
  angle: "first" | "third" | null;
  changes: { message: string }[];
}

/** `Scene` in scene.rs, which describes the fields. Whatever is null was too large for the page. */
interface PackedScene {
  low: Vector;
  step: number;
  size: Vector;
  pieces: [pointCount: number, triangleCount: number, surface: number][];
  points: string;
  normals: string;
  triangles: string;
  solids: (SolidFace[] | null)[];
  faces: number[] | null;
  blocks: number[][];
  wires: string | null;
}

type SolidFace = [piece: number, outward: boolean];

/** `Row` in src/cli/batch/summary.rs. */
interface Row {
  drawing: string;
  verdict: "sure" | "doubtful" | "failed";
  status: "solved" | "repaired" | "approximate" | "no_solution" | "stopped" | "error";
  /** Empty if it has no report. */
  count: string;
  complete: boolean;
  volume: number | null;
  doubts: number;
  seconds: number;
  remark: string;
  /** Where its files are, if it has any. */
  folder: string | null;
  /** The names of its pictures there. */
  sheet: string | null;
  solid: string | null;
}

/** A column of the summary. */
interface Column {
  name: string;
  /** The class of its cells. */
  kind: string;
  cell: (row: Row) => (Node | string)[];
  /** What it is sorted by, if it can be. */
  key?: (row: Row) => string | number;
}

// What scene.js makes and render.js draws.

/** X, Y and Z. */
type Vector = number[];
type Colour = [red: number, green: number, blue: number];
/** The numbers of two points of a piece. */
type Side = [from: number, to: number];
/** The low corner and the high one. */
type Box = Vector[];

/** The mesh of one face. Each of its arrays has three numbers to an item. */
interface Piece {
  points: Float32Array;
  normals: Int8Array;
  triangles: Uint32Array;
  rim: Side[];
  /** The same for all the pieces of one surface. */
  surface: number;
}

/** A piece as one model shows it. */
interface Part {
  piece: Piece;
  colour: Colour;
  /** -1 where the piece's normals point into the solid. */
  sign: 1 | -1;
  shift: Vector;
  /** How much of its rim to draw, if not all. */
  lines?: Side[];
}

interface Model {
  /** That of the ball round the scene. */
  radius: number;
  parts?: Part[];
  /** Both ends of each line. */
  wires?: ArrayLike<number>;
  boxes?: Box[];
  /** Whether the parts enclose material. */
  closed?: boolean;
  /** How much room it needs, as a multiple of that radius. */
  reach?: number;
}

/** The angles are in radians. */
interface Camera {
  yaw: number;
  pitch: number;
  zoom: number;
}

/** Keeps the points whose coordinate on the axis, times `side`, is at least `level`. */
interface Section {
  axis: number;
  side: 1 | -1;
  level: number;
}

// The elements that the scripts look up, by id.

interface PageElements {
  content: HTMLScriptElement;

  // report.html and viewer.html
  title: HTMLElement;
  verdict: HTMLElement;
  warnings: HTMLElement;
  solid: HTMLElement;
  "stage-label": HTMLElement;
  stage: HTMLSelectElement;
  "differences-label": HTMLElement;
  differences: HTMLInputElement;
  reset: HTMLButtonElement;
  view: HTMLCanvasElement;
  axis: HTMLSelectElement;
  section: HTMLInputElement;
  level: HTMLOutputElement;
  caption: HTMLElement;
  files: HTMLElement;
  changes: HTMLElement;
  sheet: HTMLElement;
  problems: HTMLElement;
  reading: HTMLElement;
  assumed: HTMLElement;
  assumptions: HTMLElement;
  checked: HTMLElement;
  checks: HTMLElement;
  solutions: HTMLElement;
  "solutions-heading": HTMLElement;
  choices: HTMLElement;
  advice: HTMLElement;
  gallery: HTMLElement;

  // summary.html
  totals: HTMLElement;
  filter: HTMLElement;
  search: HTMLInputElement;
  headings: HTMLTableRowElement;
  shown: HTMLElement;
  rows: HTMLTableSectionElement;
  more: HTMLButtonElement;
}
