// Shaka Player's builds do not export its caption decoder, so it is run from the sources in the
// package. They are Closure scripts: this is as much of `goog` as they need.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInThisContext } from "node:vm";

/**
 * Runs the scripts that provide these names, after those that they require.
 * @param {string} folder The package's lib/.
 * @param {string[]} names
 * @returns {any} The `shaka` namespace.
 */
export function loadShaka(folder, names) {
  /** @type {Map<string, { filename: string, source: string, ran: boolean }>} */
  const scripts = new Map();
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (!file.endsWith(".js")) continue;
    const filename = join(folder, file);
    const script = { filename, source: readFileSync(filename, "utf8"), ran: false };
    for (const [, name] of script.source.matchAll(/^goog\.provide\('(.+)'\)/gm)) {
      scripts.set(name, script);
    }
  }

  const goog = {
    DEBUG: false,
    define: (/** @type {string} */ _name, /** @type {unknown} */ value) => value,
    requireType() {},
    /** @param {string} name */
    provide(name) {
      /** @type {any} */
      let scope = globalThis;
      for (const part of name.split(".")) scope = scope[part] ??= {};
    },
    /** @param {string} name */
    require(name) {
      const script = scripts.get(name);
      if (!script) throw new Error(`nothing in ${folder} provides ${name}`);
      if (script.ran) return;
      script.ran = true;
      runInThisContext(script.source, { filename: script.filename });
    },
  };
  const shaka = {};
  Object.assign(globalThis, { goog, shaka, self: globalThis });
  names.forEach(goog.require);
  return shaka;
}
