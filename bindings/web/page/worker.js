// Runs the engine away from the page's thread. The build puts wasm-bindgen's own script before this one.
//
// The first message is the compiled engine. Each later one is a request, and gets an answer, a refusal or a halt.
/* global wasm_bindgen */
/* exported onStage, onDefect */

// A panic in the reader of a file is silent, as is a want of memory.
const HALTED = "the file is damaged, or is too large for the browser's memory";

/** @type {Promise<unknown> | null} */
let started = null;
/** @type {EngineJob | null} */
let job = null;
/** @type {string | null} */
let defect = null;

/** @param {WorkerMessage} message */
const tell = (message) => postMessage(message);

/** @param {string} stage */
function onStage(stage) {
  tell({ kind: "stage", stage });
}

/** @param {string} message */
function onDefect(message) {
  defect = `this is a defect in orthosat, which ${message}`;
}

/**
 * Whether an error leaves the engine unfit for more work. Its refusals are plain `Error`s.
 * @param {unknown} error
 */
const isHalt = (error) => !(error instanceof Error) || error.constructor !== Error;

/** @type {Requests} */
const requests = {
  solve(file, corrections) {
    job?.free();
    job = null;
    try {
      job = new wasm_bindgen.Job(file, corrections);
    } catch (error) {
      const json = isHalt(error) ? null : wasm_bindgen.refused(file, corrections);
      if (json) tell({ kind: "reading", json });
      throw error;
    }
    tell({ kind: "reading", json: job.reading() });
    return job.solve();
  },
  export(number, extension, name) {
    if (!job) throw new Error("there is no solid; solve the drawing again");
    return job.export(number, extension, name);
  },
  checksum: (file) => wasm_bindgen.checksum(file),
  plainCorrections: (file) => wasm_bindgen.plainCorrections(file),
};

/** @param {MessageEvent<WebAssembly.Module | { name: keyof Requests, values: unknown[] }>} event */
onmessage = async ({ data }) => {
  if (!("name" in data)) {
    started = wasm_bindgen({ module_or_path: data });
    return;
  }
  try {
    await started;
    tell({ kind: "answer", value: Reflect.apply(requests[data.name], null, data.values) });
  } catch (error) {
    if (isHalt(error)) tell({ kind: "halt", message: defect ?? HALTED });
    else tell({ kind: "refusal", message: /** @type {Error} */ (error).message });
  }
};
