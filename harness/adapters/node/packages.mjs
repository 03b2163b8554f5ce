// Finds a decoder's npm package. The adapters are unpacked into a temporary folder, so Node's own
// search, which starts beside the importing file, would miss it.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

/** @typedef {{ name: string, version: string, folder: string }} Package */

/** @returns {Generator<string>} Folders of packages, nearest first. */
function* roots() {
  // The node_modules of the current folder and of those above it, then NODE_PATH.
  yield* createRequire(resolve("index.js")).resolve.paths("any") ?? [];
  try {
    yield execFileSync("npm", ["root", "--global"], { encoding: "utf8", timeout: 15_000 }).trim();
  } catch {
    // Without npm there is no global root.
  }
}

/**
 * Ends the process if the package is not installed.
 * @param {string} name
 * @returns {Package}
 */
export function findPackage(name) {
  for (const root of roots()) {
    const folder = resolve(root, name);
    const manifest = join(folder, "package.json");
    if (existsSync(manifest)) {
      return { name, folder, version: JSON.parse(readFileSync(manifest, "utf8")).version };
    }
  }
  console.error(`${name} is not in node_modules, on NODE_PATH or in npm's global root`);
  process.exit(1);
}

/**
 * @param {Package} installed
 * @param {string} file Within the package.
 */
export function importFrom(installed, file) {
  return import(pathToFileURL(join(installed.folder, file)).href);
}
