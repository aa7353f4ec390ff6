// The built page, served from this machine to headless Chromium, and the command to compare it with.
import { execSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, resolve } from "node:path";

import { chromium } from "playwright-core";

export const program = resolve(process.env.ORTHOSAT ?? "target/release/orthosat");
export const site = resolve(process.env.ORTHOSAT_SITE ?? "target/site");

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export const launched = () => chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});

// A host as plain as any: it compresses nothing, and the page is not at its root. `log` lists what it was asked for.
export async function served(headers = () => ({})) {
  const log = [];
  const server = createServer((request, response) => {
    const name = request.url.replace(/^\/tools\/orthosat\//, "") || "index.html";
    if (!readdirSync(site).includes(name)) return response.writeHead(404).end();
    const content = readFileSync(join(site, name));
    log.push({ name, bytes: content.length });
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream", ...headers(name) });
    response.end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${server.address().port}/tools/orthosat/`, log, close };
}

// Drops files on the page, as from a file manager. Each is a name and its content.
export async function drop(page, ...files) {
  const encoded = files.map(([name, content]) => [name, Buffer.from(content).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, base64] of encoded) {
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

// Does something that starts a job, and waits for its end. Returns the page's state, and the job's milliseconds.
export async function settled(page, act) {
  await page.evaluate(() => {
    const status = document.getElementById("status");
    delete status.dataset.state;
    let start = performance.now();
    addEventListener("drop", () => (start = performance.now()), { once: true, capture: true });
    window.ended = new Promise((done) => new MutationObserver(() => {
      const { state } = status.dataset;
      if (state && state !== "working") done({ state, milliseconds: performance.now() - start });
    }).observe(status, { attributes: true }));
  });
  await act();
  return page.evaluate(() => window.ended);
}
