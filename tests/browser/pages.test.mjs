// The report and the batch summary in headless Chromium. `.ci/run` shows how to run this.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { browser, desk } from "./setup.mjs";
import { program } from "./site.mjs";

const MARKUP = "<img src=x onerror=alert(1)><!--<script>";

function frame(x, width, height) {
  const corners = [[x, 0], [x + width, 0], [x + width, height], [x, height]];
  return corners.map((from, k) => ({ from, to: corners[(k + 1) % 4] }));
}

// Two views of a row of cubes. Each could also be one of four wedges.
function squares(count) {
  const lines = Array.from({ length: count }, (_, k) => frame(3 * k, 2, 2)).flat();
  return [{ name: "front", lines }, { name: "top", lines }];
}

const brick = [
  { name: "front", lines: frame(0, 4, 2) },
  { name: "top", lines: frame(0, 4, 3) },
  { name: "right", lines: frame(0, 3, 2) },
];

const faulty = [
  { name: "front", lines: [...frame(0, 4, 2), { from: [1, 0], to: [1, 2] }] },
  { name: "top", lines: frame(0, 4, 3) },
  { name: "right", lines: frame(0, 3, 2) },
];

// Runs a command on a drawing and opens a page that it wrote. The test fails if the page errs or uses the network.
async function opened(t, command, name, views, pageName, { width = 1280, flags = [] } = {}) {
  const out = mkdtempSync(join(desk, "out-"));
  writeFileSync(join(desk, `${name}.json`), JSON.stringify({ format: 1, views }));
  const run = spawnSync(program, [command, `${name}.json`, "--out", out, "--format", "step", ...flags], { cwd: desk });
  assert.ok([0, 1].includes(run.status), String(run.stderr));
  const page = await browser.newPage({ viewport: { width, height: 1000 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(pathToFileURL(out).href) || faults.push(request.url()));
  t.after(() => assert.deepEqual(faults, []));
  await page.goto(pathToFileURL(join(out, pageName)).href);
  return page;
}

const report = (t, name, views, options) => opened(t, "solve", name, views, "report.html", options);

// The items of a list that a reader can see.
const shown = (page, list) => page.locator(`${list} li:visible`).allTextContents();

// The view once it is still: a checksum, and how many of its pixels are drawn, highlighted and cut.
async function picture(page) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  const canvas = await page.locator("#view").elementHandle();
  await page.waitForFunction((view) => view.width > 1.5 * view.clientWidth, canvas);
  return canvas.evaluate((view) => {
    const { data } = view.getContext("2d").getImageData(0, 0, view.width, view.height);
    const seen = { sum: 0, drawn: 0, orange: 0, cut: 0 };
    for (let k = 0; k < data.length; k += 4) {
      const [red, green, blue, alpha] = data.subarray(k, k + 4);
      seen.sum = (seen.sum * 31 + red + green) % 1_000_003;
      seen.drawn += alpha > 0;
      seen.orange += red > green && green > 2 * blue;
      seen.cut += red === 222 && green === 120 && blue === 110;
    }
    return seen;
  });
}

test("the view turns, cuts and highlights by keyboard alone", async (t) => {
  const page = await report(t, "squares", squares(1));
  const first = await picture(page);
  assert.ok(first.drawn > 50_000 && first.orange > 0 && first.cut === 0);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  const plain = await picture(page);
  assert.equal(plain.orange, 0);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  assert.notEqual((await picture(page)).sum, plain.sum);
  await page.keyboard.press("Home");
  assert.equal((await picture(page)).sum, plain.sum);
  await page.focus("#section");
  for (let k = 0; k < 5; k++) await page.keyboard.press("PageUp");
  assert.ok((await picture(page)).cut > 10_000);
  assert.equal(await page.textContent("#level"), "Y = 1 mm");
});

test("the menu steps through the stages", async (t) => {
  const page = await report(t, "squares", squares(1));
  const sums = new Set([(await picture(page)).sum]);
  const captions = { wireframe: /10 candidate vertices/, faces: /candidate faces/, blocks: /4 blocks/ };
  for (const [stage, caption] of Object.entries(captions)) {
    await page.selectOption("#stage", stage);
    const { sum, drawn } = await picture(page);
    assert.match(await page.textContent("#caption"), caption);
    assert.ok(drawn > 1000, stage);
    sums.add(sum);
  }
  assert.equal(sums.size, 4);
});

test("a hundred solutions fit a narrow screen, and the keys go through them", async (t) => {
  const page = await report(t, "row", squares(3), { width: 360 });
  assert.equal(await page.textContent("#verdict"), "Look at this. 125 solids have this drawing.");
  assert.equal(await page.locator("#gallery button").count(), 100);
  assert.equal(await page.locator("#choices li").count(), 3);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.focus("#gallery [aria-checked=true]");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  assert.match(await page.textContent("#caption"), /^Solution 99:/);
  assert.equal(await page.getAttribute("#files a", "href"), "./solution-99.step");
  await page.waitForFunction(() => document.querySelector("#gallery [aria-checked=true] canvas").width > 100);
});

test("a sure report shows its checks and no doubt", async (t) => {
  const page = await report(t, "brick", brick);
  assert.equal(await page.textContent("#verdict"), "Sure. 1 solid has this drawing.");
  assert.deepEqual(await shown(page, "#warnings"), []);
  const checks = await shown(page, "#checks");
  const subjects = checks.map((check) => check.split(":")[0]);
  assert.deepEqual(subjects, ["validity", "front view", "top view", "right view"]);
  assert.ok(await page.isHidden("#assumed"));
});

test("a report to look at shows its doubt and its checks", async (t) => {
  const page = await report(t, "squares", squares(1));
  assert.equal(await page.textContent("#verdict"), "Look at this. 5 solids have this drawing.");
  const doubts = await shown(page, "#warnings");
  assert.match(doubts.join("\n"), /^Another solid is nearly as plausible/);
  const checks = await shown(page, "#checks");
  assert.match(checks.join("\n"), /^front view: its projection agrees$/m);
});

test("a report shows what was assumed", async (t) => {
  const page = await report(t, "brick", brick, { flags: ["--hidden", "omitted"] });
  const assumptions = await shown(page, "#assumptions");
  assert.match(assumptions.join("\n"), /^A hole goes through/m);
});

test("problems are marked on the sheet, and names stay text", async (t) => {
  const page = await report(t, MARKUP, faulty);
  assert.equal(await page.textContent("h1"), MARKUP);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await page.textContent("#problems li"), /front view/);
  assert.equal(await page.locator("#sheet .problem").count(), await page.locator("#problems li").count());
  assert.ok(await page.isHidden("#checked"));
});

test("the summary of a batch leads to each report", async (t) => {
  const page = await opened(t, "batch", MARKUP, squares(1), "summary.html", { width: 360 });
  assert.equal(await page.textContent("#totals"), "1 drawing: 0 sure, 1 doubtful, 0 failed");
  assert.equal(await page.textContent("#rows a"), `${MARKUP}.json`);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await page.click("#rows a");
  await page.waitForFunction(() => document.querySelectorAll("#gallery button").length === 5);
});

test("the summary filters and sorts, and shows each sheet and solid", async (t) => {
  writeFileSync(join(desk, "faulty.json"), JSON.stringify({ format: 1, views: faulty }));
  writeFileSync(join(desk, "squares.json"), JSON.stringify({ format: 1, views: squares(1) }));
  const page = await opened(t, "batch", "brick", brick, "summary.html", { flags: ["faulty.json", "squares.json"] });
  const listed = () => page.locator("#rows .about a").allTextContents();
  assert.deepEqual(await listed(), ["brick.json", "faulty.json", "squares.json"]);
  await page.waitForFunction(() => [...document.images].filter((image) => image.naturalWidth > 0).length === 5);

  await page.getByRole("button", { name: "Verdict" }).click();
  assert.deepEqual(await listed(), ["brick.json", "squares.json", "faulty.json"]);
  await page.getByRole("button", { name: "Verdict" }).click();
  assert.deepEqual(await listed(), ["faulty.json", "squares.json", "brick.json"]);
  for (const [verdict, drawing] of [["sure", "brick"], ["doubtful", "squares"], ["failed", "faulty"]]) {
    await page.getByLabel(`${verdict} (1)`).check();
    assert.deepEqual(await listed(), [`${drawing}.json`]);
  }
  await page.getByLabel("all (3)").check();
  await page.fill("#search", "SQUARES");
  assert.deepEqual(await listed(), ["squares.json"]);
});
