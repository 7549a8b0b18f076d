import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import type * as entries from "./entries.ts";

/** Set by the build: the name of the bundle, without its ending. */
declare const BUNDLE: string;

/**
 * Runs the bundled program from the bytecode that the build has stored beside it, which is quicker than
 * loading it as modules. Another version of Node refuses that bytecode, and compiles the source instead.
 */
export function loadBundle(): typeof entries {
  const path = fileURLToPath(new URL(BUNDLE, import.meta.url));
  const options = { filename: `${path}.js`, cachedData: readFileSync(`${path}.bytecode`) };
  const program = new Script(readFileSync(`${path}.js`, "utf8"), options).runInThisContext();
  return program(createRequire(import.meta.url), import.meta.url, {});
}
