// For all the JavaScript in the repository. `npm run lint` runs it from the root, where these paths start.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig(
  globalIgnores(["target/"]),
  js.configs.recommended,
  {
    files: ["src/formats/page/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
  {
    files: ["bindings/web/page/*.js"],
    ignores: ["**/worker.js"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["bindings/web/page/worker.js"],
    languageOptions: { sourceType: "script", globals: globals.worker },
  },
  {
    // A test runs in Node, and sends some of its functions to run in the page.
    files: ["tests/browser/*.mjs"],
    languageOptions: { globals: { ...globals.nodeBuiltin, ...globals.browser } },
  },
);
