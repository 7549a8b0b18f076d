import type { Script } from "node:vm";
import type * as entries from "./entries.ts";

// An import would make Node load all that these modules export lazily, too.
const { readFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const vm = process.getBuiltinModule("node:vm");

/** Set by the build: the name of the bundle, without its ending. */
declare const BUNDLE: string;

export const compileBundle = (path: string, cachedData?: Buffer): Script =>
  new vm.Script(readFileSync(path, "latin1"), { filename: path, cachedData });

export const startBundle = (script: Script, launcherUrl: string): typeof entries =>
  script.runInThisContext()(createRequire(launcherUrl), launcherUrl, {});

/**
 * Runs the bundled program from the bytecode that the build has stored beside it, which is quicker than
 * loading it as modules. Another version of Node refuses that bytecode, and compiles the source instead.
 */
export function loadBundle(): typeof entries {
  const path = fileURLToPath(new URL(BUNDLE, import.meta.url));
  return startBundle(compileBundle(`${path}.js`, readFileSync(`${path}.bytecode`)), import.meta.url);
}
