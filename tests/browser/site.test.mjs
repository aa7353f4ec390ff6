// The page that solves, in headless Chromium. `.ci/web` shows how to run this.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { browser, desk } from "./setup.mjs";
import { drop, program, served, settled } from "./site.mjs";

const MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script>";
const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };
const BLOCK = 40 * 30 * 20;

const fixture = (name) => [name, readFileSync(new URL(`../../fixtures/inputs/${name}`, import.meta.url))];

const box = (x0, y0, x1, y1) => [[x0, y0, x1, y0], [x1, y0, x1, y1], [x1, y1, x0, y1], [x0, y1, x0, y0]];
const [FRONT, TOP, RIGHT] = [box(0, 0, 40, 20), box(0, 30, 40, 60), box(50, 0, 80, 20)];

// A DXF file in millimetres, of lines and a note.
function dxf(lines, note = "THIRD ANGLE PROJECTION") {
  const line = ([x0, y0, x1, y1]) => [0, "LINE", 8, "0", 10, x0, 20, y0, 11, x1, 21, y1];
  const groups = [
    0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, 4, 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES", ...lines.flatMap(line),
    0, "TEXT", 8, "0", 10, 45, 20, 50, 40, 1, 1, note, 0, "ENDSEC", 0, "EOF",
  ];
  return `${groups.join("\n")}\n`;
}

// A page that has loaded, after which its host is gone and the browser is offline. The test fails if the page errs,
// asks for anything, or opens a dialog that the test does not expect.
async function opened(t, options = { viewport: { width: 1366, height: 768 } }, headers = undefined) {
  const host = await served(headers);
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("dialog", (dialog) => page.listenerCount("dialog") === 1 && faults.push(dialog.message()) && dialog.dismiss());
  t.after(async () => {
    host.close();
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(host.address);
  await page.waitForSelector("body.ready");
  await page.waitForLoadState("networkidle");
  host.close();
  await page.context().setOffline(true);
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || faults.push(request.url()));
  return Object.assign(page, { loaded: host.log });
}

const stateAfter = async (page, act) => (await settled(page, act)).state;
const dropped = (page, ...files) => stateAfter(page, () => drop(page, ...files));
const chosen = (page, item) => stateAfter(page, () => page.getByRole("menuitemradio", { name: item }).click());
const viewNames = async (page) => (await page.locator("#sheet button:not(.unnamed)").allTextContents()).sort();

async function typed(page, field, text) {
  await page.getByLabel(field).fill(text);
  return stateAfter(page, () => page.keyboard.press("Enter"));
}

// The pixel that is at these shares of the width and the height of some shape on the sheet, from its lower left corner.
async function pixel(page, shape, [right, up]) {
  await page.locator("#sheet").scrollIntoViewIfNeeded();
  const { x, y, width, height } = await page.locator(shape).first().evaluate((path) => path.getBoundingClientRect());
  return [x + right * width, y + (1 - up) * height];
}

// Clicks a button, and saves the download under its own name.
async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  await download.saveAs(join(desk, download.suggestedFilename()));
  return download.suggestedFilename();
}

function command(...words) {
  const run = spawnSync(program, words, { cwd: desk, encoding: "utf8" });
  assert.equal(run.status, 0, run.stderr);
  return run.stdout;
}

const volumeOf = (...words) => JSON.parse(command("solve", ...words, "--json", "--timeout", "60")).solutions[0].volume;

function assertNear(volume, expected) {
  assert.ok(Math.abs(volume / expected - 1) < 1e-6, `${volume} is not ${expected}`);
}

// Downloads the solid and the corrections. The command, given those, must find the volume that the STEP file has.
async function assertAsCommand(page, [name, content]) {
  writeFileSync(join(desk, name), content);
  const flags = await page.isEnabled("#save") ? ["--corrections", await downloaded(page, "#save")] : [];
  const step = await downloaded(page, "#step");
  command("project", step, "-o", "drawn.dxf", "--force");
  const volume = volumeOf("drawn.dxf");
  assertNear(volume, volumeOf(name, ...flags));
  return volume;
}

test("the page loads under 6 MB, and solves its example", async (t) => {
  const page = await opened(t);
  const bytes = page.loaded.reduce((sum, file) => sum + file.bytes, 0);
  t.diagnostic(`${bytes} bytes were loaded`);
  assert.ok(bytes < 6e6);
  assert.equal(await stateAfter(page, () => page.click("#example")), "sure");
  assert.ok(await page.isVisible("#sheet") && await page.isVisible("#view"));
  await page.waitForFunction(() => {
    const view = document.getElementById("view");
    const { data } = view.getContext("2d").getImageData(0, 0, view.width, view.height);
    return data.filter((value, k) => k % 4 === 3 && value > 0).length > 20_000;
  });
});

test("the warm-up ends by itself, and shows nothing", async (t) => {
  const page = await opened(t);
  await page.waitForSelector("body.warm", { timeout: 0 });
  assert.ok(await page.isHidden("#work") && await page.isHidden("#notice"));
  assert.equal(await dropped(page, fixture("angle.iges")), "sure");
});

test("a host may unpack the engine on the way", async (t) => {
  const page = await opened(t, undefined, (name) => (name.endsWith(".gz") ? { "content-encoding": "gzip" } : {}));
  assert.equal(await dropped(page, fixture("angle.iges")), "sure");
});

test("a DXF: the fault is marked on the sheet, and a click on it gives the solid", async (t) => {
  const page = await opened(t);
  const file = ["block.dxf", dxf([...FRONT, ...TOP, ...RIGHT, [10, 0, 10, 20]])];
  assert.equal(await dropped(page, file), "failed");
  assert.match(await page.textContent("#doubts li"), /front view/i);
  assert.ok(await page.isHidden("#step"));
  await page.click("#doubts button");
  await page.mouse.click(...await pixel(page, "#sheet .doubt.shown", [0.5, 0.5]));
  assert.equal(await chosen(page, "ignore"), "sure");
  assertNear(await assertAsCommand(page, file), BLOCK);

  assert.equal(await stateAfter(page, () => page.click("#undo")), "failed");
  const saved = ["block.dxf.corrections.json", readFileSync(join(desk, "block.dxf.corrections.json"))];
  assert.equal(await dropped(page, saved), "sure");
  assert.equal(await dropped(page, fixture("angle-blocks.dxf")), "sure");
  await drop(page, saved);
  assert.match(await page.getByRole("alert").filter({ hasText: /\S/ }).textContent(), /corrects another drawing/);
  assert.equal(await dropped(page, saved, file), "sure");
});

test("a PDF: a line that is made visible spoils it, and a view can be dropped", async (t) => {
  const [page, file] = [await opened(t), fixture("angle.pdf")];
  assert.equal(await dropped(page, file), "doubtful");
  assert.match(await page.textContent("#doubts"), /“Page” chooses one/);
  assert.equal(await page.locator("#page option").count(), 2);
  const volume = await assertAsCommand(page, file);
  await page.mouse.click(...await pixel(page, "#sheet path.hidden", [0, 0.3]));
  assert.equal(await page.textContent("#menu [aria-checked=true]"), "A hidden edge");
  assert.equal(await chosen(page, "visible"), "failed");
  await stateAfter(page, () => page.getByRole("button", { name: "Remove" }).click());
  await page.locator("#sheet").getByRole("button", { name: "right" }).click();
  await chosen(page, "Drop it");
  assert.deepEqual(await viewNames(page), ["front", "top"]);
  assertNear(await assertAsCommand(page, file), volume);
  assert.equal(await stateAfter(page, () => page.selectOption("#page", "2")), "failed");
  assert.ok(await page.isHidden("#sheet") && await page.isVisible("#page"));
});

test("a scan, on a phone: a view is renamed by tapping, and a size is given", async (t) => {
  const [page, file] = [await opened(t, PHONE), fixture("block.tif")];
  assert.equal(await dropped(page, file), "doubtful");
  assert.equal(await page.locator("#sheet image").count(), 1);
  const volume = await assertAsCommand(page, file);
  await page.touchscreen.tap(...await pixel(page, "#sheet path.visible", [0.1, 0]));
  assert.equal(await page.textContent("#menu [aria-checked=true]"), "A visible edge");
  await page.keyboard.press("Escape");
  await page.locator("#sheet").getByRole("button", { name: "right" }).tap();
  await chosen(page, "Left view");
  assert.deepEqual(await viewNames(page), ["front", "left", "top"]);
  await typed(page, "Longest side", "1000");
  assert.ok(await assertAsCommand(page, file) > 100 * volume);
  assert.ok(await page.evaluate((width) => document.documentElement.scrollWidth <= width, PHONE.viewport.width));
});

test("a sheet that is refused is shown, and a thickness settles it", async (t) => {
  const [page, file] = [await opened(t), ["plate.dxf", dxf(FRONT)]];
  assert.equal(await dropped(page, file), "failed");
  assert.match(await page.textContent("#detail"), /only one view.*“Plate thickness”/);
  assert.equal(await page.textContent("#sheet button"), "not a view");
  await page.getByLabel("Plate thickness").fill("thin");
  await page.keyboard.press("Enter");
  assert.match(await page.locator("#thickness").evaluate((field) => field.validationMessage), /above zero/);
  await typed(page, "Plate thickness", "2,5 mm");
  assertNear(await assertAsCommand(page, file), 40 * 20 * 2.5);
});

test("a box that is dragged round a figure names it", async (t) => {
  const [page, file] = [await opened(t), ["marked.dxf", dxf([...FRONT, ...TOP, ...RIGHT])]];
  await dropped(page, file);
  await page.click("#mark-view");
  await page.mouse.move(...await pixel(page, "#sheet path.visible", [-0.02, 0.45]));
  await page.mouse.down();
  await page.mouse.move(...await pixel(page, "#sheet path.visible", [0.55, 1.02]), { steps: 3 });
  await page.mouse.up();
  await chosen(page, "Bottom view");
  assert.deepEqual(await viewNames(page), ["bottom", "front", "right"]);
  assertNear(await assertAsCommand(page, file), BLOCK);
});

test("a solid is chosen among several, and the command then gives it first", async (t) => {
  const [page, file] = [await opened(t), ["two.dxf", dxf([...FRONT, ...TOP])]];
  assert.equal(await dropped(page, file), "doubtful");
  await page.locator("#gallery button").last().click();
  assert.equal(await stateAfter(page, () => page.click("#use")), "sure");
  assertNear(await assertAsCommand(page, file), BLOCK / 2);

  page.once("dialog", (dialog) => dialog.dismiss());
  await typed(page, "Longest side", "80");
  await drop(page, fixture("angle.svg"));
  assert.equal(await page.textContent("#title"), "two.dxf", "corrections that are not saved were discarded");
});

test("a repair is offered, and is a doubt", async (t) => {
  const [page, file] = [await opened(t), ["faulty.dxf", dxf([...FRONT, ...TOP, ...RIGHT, [10, 0, 10, 20]])]];
  await dropped(page, file);
  assert.equal(await stateAfter(page, () => page.click("#repair")), "doubtful");
  assertNear(await assertAsCommand(page, file), BLOCK);
});

test("long work shows its progress and can be cancelled", async (t) => {
  const page = await opened(t);
  // Two views of a grid have more solids than could be looked at.
  const grid = (y) => Array.from({ length: 13 }, (_, k) => [[k, y, k, y + 12], [0, y + k, 12, y + k]]).flat();
  await drop(page, ["grid.dxf", dxf([...grid(0), ...grid(20)])]);
  await page.waitForSelector("#sheet button");
  await page.waitForSelector("#progress");
  assert.match(await page.textContent("#detail"), /^\w+ing .*…$/);
  assert.equal(await stateAfter(page, () => page.click("#cancel")), "cancelled");
  assert.equal(await dropped(page, fixture("angle.iges")), "sure");
});

test("markup in a drawing's name and text stays text", async (t) => {
  const page = await opened(t);
  await dropped(page, [`${MARKUP}.dxf`, dxf([...FRONT, ...TOP, ...RIGHT], MARKUP)]);
  assert.equal(await page.textContent("#title"), `${MARKUP}.dxf`);
  assert.equal(await page.textContent("#sheet text"), MARKUP);
  const view = { name: MARKUP, lines: [] };
  await dropped(page, ["named.json", JSON.stringify({ format: 1, views: [view, view] })]);
  assert.ok((await page.textContent("#detail")).includes(MARKUP));
  assert.equal(await page.locator("#work img, #work script").count(), 0);
});

test("a file that cannot be used is refused with its cause, and the page goes on", async (t) => {
  const page = await opened(t);
  const [, pdf] = fixture("angle.pdf");
  const cases = [["empty.dxf", "", /empty/], ["cut.pdf", pdf.subarray(0, 60), /PDF/], ["cut.dwg", "AC1032\0\0\0\0\0", /DWG/]];
  for (const [name, content, cause] of cases) {
    assert.equal(await dropped(page, [name, content]), "failed");
    assert.match(await page.textContent("#detail"), cause);
  }
  assert.equal(await dropped(page, fixture("wedge-wires.obj")), "sure");
  assert.ok(await page.isVisible("#picture img"));
});
