// A browser and a temporary folder, which last as long as the tests of one file.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";

import { launched } from "./site.mjs";

export const desk = mkdtempSync(join(tmpdir(), "orthosat-"));
export const browser = await launched();
after(async () => {
  await browser.close();
  rmSync(desk, { recursive: true });
});
