// Times the page beside the command: `node tests/browser/speed.mjs DRAWING...`. It is a measurement, and no test.
//
// The page's time is from the drop to the verdict with the solid meshed, plus that from a click to the STEP file.
// Each run is a first visit in a new browser. The drop waits for the page's warm-up unless COLD is set.
// The command writes STEP and its report.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

import { drop, launched, program, served, settled } from "./site.mjs";

const RUNS = Number(process.env.RUNS ?? 3);

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

function byCommand(drawing) {
  const out = mkdtempSync(join(tmpdir(), "orthosat-"));
  const start = performance.now();
  const run = spawnSync(program, ["solve", drawing, "--out", out, "--format", "step", "--json", "--timeout", "60"]);
  const milliseconds = performance.now() - start;
  rmSync(out, { recursive: true });
  const volume = run.status === 0 ? JSON.parse(run.stdout).solutions[0].volume : null;
  return { milliseconds, volume };
}

async function byPage(browser, address, drawing) {
  const page = await browser.newPage();
  await page.goto(address);
  await page.waitForSelector(process.env.COLD ? "body.ready" : "body.warm");
  const { state, milliseconds } = await settled(page, () => drop(page, [basename(drawing), readFileSync(drawing)]));
  const found = { milliseconds, volume: null };
  if (state !== "failed") {
    found.volume = (await page.textContent("#caption")).match(/: (\S+) mm³/)[1];
    // The view is drawn finely last of all.
    await page.waitForFunction((view) => view.width > view.clientWidth, await page.$("#view"));
    found.milliseconds += await page.evaluate(() => new Promise((done) => {
      const start = performance.now();
      HTMLAnchorElement.prototype.click = () => done(performance.now() - start);
      document.getElementById("step").click();
    }));
  }
  await page.close();
  return found;
}

const host = await served();
const rows = [];
for (const drawing of process.argv.slice(2)) {
  const [commands, pages] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    commands.push(byCommand(drawing));
    const browser = await launched();
    pages.push(await byPage(browser, host.address, drawing));
    await browser.close();
  }
  const [command, page] = [commands, pages].map((runs) => Math.round(median(runs.map((run) => run.milliseconds))));
  const volume = commands[0].volume?.toLocaleString("en", { maximumSignificantDigits: 6 }) ?? null;
  const sameVolume = volume === pages[0].volume;
  rows.push({ drawing: basename(drawing), command, page, ratio: +(page / command).toFixed(2), sameVolume });
}
host.close();
console.table(rows);
const [command, page, ratio] = ["command", "page", "ratio"].map((column) => median(rows.map((row) => row[column])));
console.log(`Medians: the command ${command} ms, the page ${page} ms, their ratio for one drawing ${ratio}.`);
