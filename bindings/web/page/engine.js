// The engine in its worker. Its files are fetched once, so a page that has loaded needs no network.

/** The first two bytes of a gzip file. */
const GZIP = [0x1f, 0x8b];

/** How a request ends that was cancelled. */
export class Cancelled extends Error {}

/**
 * One of the page's own files.
 * @param {string} name
 */
export async function fetched(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} could not be loaded (status ${response.status})`);
  return response.blob();
}

/** The engine is stored compressed, since not every host compresses. Some hosts unpack it on the way. */
async function compiled() {
  const file = await fetched("engine.wasm.gz");
  const start = new Uint8Array(await file.slice(0, GZIP.length).arrayBuffer());
  const isPacked = GZIP.every((byte, k) => start[k] === byte);
  const stream = isPacked ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

export class Engine {
  static async load() {
    const [module, script] = await Promise.all([compiled(), fetched("worker.js")]);
    return new Engine(module, URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string} script The address of the worker's script.
   */
  constructor(module, script) {
    this.module = module;
    this.script = script;
    /**
     * The requests that have no answer yet, oldest first.
     * @type {{ resolve: (value: any) => void, reject: (error: Error) => void, listener?: JobListener }[]}
     */
    this.waiting = [];
    this.worker = this.spawned();
  }

  spawned() {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data }) => worker === this.worker && this.hear(data);
    worker.onerror = ({ message }) => this.fail(new Error(message || "the engine could not be started"));
    worker.postMessage(this.module);
    return worker;
  }

  /** @param {WorkerMessage} message */
  hear(message) {
    switch (message.kind) {
      case "stage":
        return this.waiting[0].listener?.stage(message.stage);
      case "reading":
        return this.waiting[0].listener?.reading(JSON.parse(message.json));
      case "answer":
        return this.waiting.shift()?.resolve(message.value);
      case "refusal":
        return this.waiting.shift()?.reject(new Error(message.message));
      case "halt":
        return this.restart(new Error(message.message));
    }
  }

  /** @param {Error} reason */
  fail(reason) {
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  /** @param {Error} reason */
  restart(reason) {
    this.worker.terminate();
    this.worker = this.spawned();
    this.fail(reason);
  }

  /** Ends whatever the engine is doing, at once. */
  cancel() {
    if (this.waiting.length) this.restart(new Cancelled());
  }

  /**
   * @template {keyof Requests} Name
   * @param {Name} name
   * @param {Parameters<Requests[Name]>} values
   * @param {JobListener} [listener]
   * @returns {Promise<ReturnType<Requests[Name]>>}
   */
  ask(name, values, listener) {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject, listener });
      this.worker.postMessage({ name, values });
    });
  }
}
