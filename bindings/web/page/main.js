// The page that solves: what each button does, and how drawings and corrections come in and go out.
/* global byId */

import { SUFFIX, changed, tidied, written } from "./corrections.js";
import { Desk } from "./desk.js";
import { Cancelled, Engine, fetched } from "./engine.js";
import { bytesOf, download, onDrop, onPick } from "./files.js";
import { setUpSettings } from "./settings.js";
import { shownSolution } from "./solid.js";
import { sentence } from "./words.js";

const EXAMPLE = "example.pdf";
/** A browser compiles the engine as it runs it, and well only once it has run for a while: this many examples. */
const WARM_UPS = 4;

const engine = Engine.load();
const example = fetched(EXAMPLE);
const desk = new Desk(engine);
/** The text of the corrections as they were last saved or loaded. */
let saved = written({});

const hasUnsaved = () => ![saved, written({})].includes(written(desk.corrections));
const mayDiscard = () => !hasUnsaved() || confirm("The corrections of this drawing are not saved. Discard them?");

/**
 * Tells the user if some work fails.
 * @param {Promise<unknown>} work
 */
function reported(work) {
  work.catch((error) => {
    if (error instanceof Cancelled) return;
    byId("notice").textContent = sentence(error instanceof Error ? error.message : String(error));
    byId("notice").scrollIntoView({ block: "nearest" });
  });
}

/**
 * Asks something of a second worker, which need not wait for a job to end.
 * @template T
 * @param {(aside: Engine) => Promise<T>} work
 */
async function aside(work) {
  const { module, script } = await engine;
  const second = new Engine(module, script);
  return work(second).finally(() => second.worker.terminate());
}

/**
 * @param {File} file
 * @param {Uint8Array} drawing
 * @returns {Promise<Corrections>}
 */
function correctionsIn(file, drawing) {
  return aside(async (second) => {
    const json = await second.ask("plainCorrections", [await bytesOf(file)]).catch((error) => {
      throw new Error(`the file ${file.name} cannot be used: ${error.message}`);
    });
    const { crc32, ...corrections } = JSON.parse(json);
    if (crc32 !== null && crc32 !== await second.ask("checksum", [drawing])) {
      throw new Error(`the file ${file.name} corrects another drawing, or another revision of this one`);
    }
    return tidied(corrections);
  });
}

/** @param {File} file */
async function loadCorrections(file) {
  if (!desk.drawing.name) throw new Error("these are corrections: open their drawing first, or both together");
  const corrections = await correctionsIn(file, desk.drawing.bytes);
  saved = written(corrections);
  desk.correct(corrections);
}

async function saveCorrections() {
  const { corrections, drawing } = desk;
  const crc32 = await aside((second) => second.ask("checksum", [drawing.bytes]));
  download(drawing.name + SUFFIX, written(corrections, crc32));
  saved = written(corrections);
}

/**
 * Opens a drawing, its corrections, or both.
 * @param {File[]} files
 */
async function take(files) {
  // A browser numbers a second download of one name, as in "part.pdf.corrections (1).json".
  const isCorrections = (/** @type {File} */ file) => /\.corrections[ (\d)]*\.json$/.test(file.name);
  const [drawings, corrections] = [files.filter((file) => !isCorrections(file)), files.filter(isCorrections)];
  if (drawings.length > 1 || corrections.length > 1) throw new Error("open one drawing at a time");
  if (!drawings.length) return loadCorrections(corrections[0]);
  if (!mayDiscard()) return;
  const bytes = await bytesOf(drawings[0]);
  const given = corrections.length ? await correctionsIn(corrections[0], bytes) : {};
  saved = written(given);
  desk.open(drawings[0].name, bytes, given);
}

/** @param {"step" | "stl"} extension */
async function downloadSolid(extension) {
  const part = desk.drawing.name.replace(/(?<=.)\.[^.]*$/, "");
  const number = shownSolution();
  const suffix = desk.result?.status === "approximate" ? "-approximate" : number ? `-${number + 1}` : "";
  const bytes = await (await engine).ask("export", [number, extension, part]);
  download(`${part}${suffix}.${extension}`, bytes);
}

/** Solves the example unseen while the user looks for a drawing, which is then solved several times as fast. */
async function warmUp() {
  const [loaded, bytes] = await Promise.all([engine, example.then(bytesOf)]);
  for (let run = 0; run < WARM_UPS && !desk.drawing.name; run++) {
    await loaded.ask("solve", [bytes, written({})]);
    if (!desk.drawing.name) await loaded.ask("export", [0, "step", EXAMPLE]);
  }
  document.body.classList.add("warm");
}

/** @param {Corrections} change */
const set = (change) => desk.correct(changed(desk.corrections, change));

byId("unstarted").remove();
onDrop((files) => reported(take(files)));
onPick("drawing-file", (files) => reported(take(files)));
onPick("corrections-file", ([file]) => reported(loadCorrections(file)));
setUpSettings(() => desk.corrections, (corrections) => desk.correct(corrections));

byId("open").onclick = () => byId("drawing-file").click();
byId("open-another").onclick = () => byId("drawing-file").click();
byId("example").onclick = () => reported(example.then((blob) => take([new File([blob], EXAMPLE)])));
byId("cancel").onclick = () => reported(desk.cancel());
byId("again").onclick = () => desk.solve();
byId("repair").onclick = () => set({ repair: true });
byId("approximate").onclick = () => set({ approximate: true });
byId("use").onclick = () => set({ solid: desk.result?.signatures[shownSolution()] });
byId("step").onclick = () => reported(downloadSolid("step"));
byId("stl").onclick = () => reported(downloadSolid("stl"));
byId("undo").onclick = () => desk.undo();
byId("load").onclick = () => byId("corrections-file").click();
byId("save").onclick = () => reported(saveCorrections());
byId("mark-view").onclick = () => desk.pane.setMarking(!desk.pane.isMarking);
byId("zoom-in").onclick = () => desk.pane.zoom(1);
byId("zoom-out").onclick = () => desk.pane.zoom(-1);
byId("fit").onclick = () => desk.pane.fit();
onbeforeunload = (event) => {
  if (hasUnsaved()) event.preventDefault();
};

reported(Promise.all([engine, example]).then(() => document.body.classList.add("ready")));
reported(warmUp());
