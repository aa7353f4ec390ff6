// The types of the page that solves. Only `tsc` reads this file. The viewer's are in src/formats/page/types.d.ts.

/** In the sheet's coordinates, with Y up. */
type SheetPoint = [x: number, y: number];
type SheetWindow = [x0: number, y0: number, x1: number, y1: number];
type Role = "visible" | "hidden" | "ignored";

interface Stroke {
  role: Role;
  points: SheetPoint[];
}

interface SheetView {
  name: string;
  window: SheetWindow;
}

/** The file of docs/corrections.md, without its format and its checksum. What is not corrected is absent. */
interface Corrections {
  page?: number;
  part?: number;
  strokes?: Stroke[];
  views?: SheetView[];
  dropped?: SheetWindow[];
  thickness?: number;
  size?: number;
  angle?: string;
  hidden?: string;
  repair?: boolean;
  approximate?: boolean;
  solid?: Signature;
}

interface Signature {
  volume: number;
  area: number;
  edges: number;
}

// What src/search/shown writes.

interface Sheet {
  window: SheetWindow;
  strokes: Stroke[];
  texts: { text: string; at: SheetPoint; height: number; angle: number }[];
  views: SheetView[];
  /** Those that are no views. */
  figures: SheetWindow[];
  /** The picture from which the strokes were traced. */
  backdrop: { address: string; size: SheetPoint } | null;
}

/** It has a sheet, or else a picture as SVG. */
interface Reading {
  sheet: Sheet | null;
  picture: string | null;
  pages: number;
  parts: number;
}

/** A doubt or a problem. */
interface Remark {
  kind: string;
  message: string;
  place: SheetPoint[] | null;
}

interface Result extends Solids {
  status: "solved" | "repaired" | "approximate" | "no_solution" | "stopped";
  sure: boolean;
  count: string;
  complete: boolean;
  doubts: Remark[];
  problems: Remark[];
  warnings: string[];
  notes: string[];
  assumptions: string[];
  checks: { against: string; message: string }[];
  advice: string | null;
  /** One for each solution. */
  signatures: Signature[];
  /** Under the reading that was solved. */
  views: SheetView[];
  /** If the file is no sheet: its views with the problems marked, as SVG. */
  picture: string | null;
}

// Between engine.js and worker.js.

/** What the worker can be asked, and what it answers. */
interface Requests {
  solve(file: Uint8Array, corrections: string): string;
  export(number: number, extension: string, name: string): Uint8Array;
  checksum(file: Uint8Array): number;
  plainCorrections(file: Uint8Array): string;
}

type WorkerMessage =
  | { kind: "stage"; stage: string }
  | { kind: "reading"; json: string }
  | { kind: "answer"; value: unknown }
  | { kind: "refusal"; message: string }
  | { kind: "halt"; message: string };

interface JobListener {
  stage(stage: string): void;
  reading(reading: Reading): void;
}

/** What wasm-bindgen makes of bindings/web/src/lib.rs. */
declare const wasm_bindgen: Pick<Requests, "checksum" | "plainCorrections"> & {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  refused(file: Uint8Array, corrections: string): string | undefined;
  Job: new (file: Uint8Array, corrections: string) => EngineJob;
};

interface EngineJob extends Pick<Requests, "export"> {
  reading(): string;
  solve(): string;
  free(): void;
}

// Between the page's own modules.

/** Where the user pointed, in pixels of the window. */
interface ScreenPoint {
  clientX: number;
  clientY: number;
}

interface SheetListener {
  stroke(stroke: Stroke, at: ScreenPoint): void;
  /** A view, or with no name a figure or a box that the user drew. */
  view(window: SheetWindow, name: string | null, at: ScreenPoint): void;
  marking(isOn: boolean): void;
}

interface MenuItem {
  label: string;
  isCurrent?: boolean;
  act(): void;
}

interface PageElements {
  notice: HTMLElement;
  unstarted: HTMLElement;
  welcome: HTMLElement;
  work: HTMLElement;
  open: HTMLButtonElement;
  "open-another": HTMLButtonElement;
  example: HTMLButtonElement;
  "drawing-file": HTMLInputElement;
  "corrections-file": HTMLInputElement;
  status: HTMLElement;
  detail: HTMLElement;
  elapsed: HTMLOutputElement;
  progress: HTMLProgressElement;
  cancel: HTMLButtonElement;
  again: HTMLButtonElement;
  repair: HTMLButtonElement;
  approximate: HTMLButtonElement;
  step: HTMLButtonElement;
  stl: HTMLButtonElement;
  doubts: HTMLElement;
  drawing: HTMLElement;
  tools: HTMLElement;
  "mark-view": HTMLButtonElement;
  "zoom-in": HTMLButtonElement;
  "zoom-out": HTMLButtonElement;
  fit: HTMLButtonElement;
  picture: HTMLElement;
  menu: HTMLElement;
  guide: HTMLElement;
  hint: HTMLElement;
  settings: HTMLFormElement;
  thickness: HTMLInputElement;
  size: HTMLInputElement;
  angle: HTMLSelectElement;
  "hidden-lines": HTMLSelectElement;
  "page-label": HTMLElement;
  page: HTMLSelectElement;
  "part-label": HTMLElement;
  part: HTMLSelectElement;
  "no-solid": HTMLElement;
  viewer: HTMLElement;
  use: HTMLButtonElement;
  undo: HTMLButtonElement;
  load: HTMLButtonElement;
  save: HTMLButtonElement;
  corrections: HTMLElement;
  grounds: HTMLElement;
}
