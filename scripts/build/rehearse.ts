/** `rehearse.ts BUNDLE BYTECODE ARGUMENT...` runs one command of the bundle, and stores the bytecode of what has run. */
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { compileBundle, startBundle } from "../../cli/launch/load-bundle.ts";
import { tuneEngine } from "../../cli/launch/tune-engine.ts";

const [bundle, bytecode] = process.argv.splice(2, 2);
// V8 accepts bytecode only under the flags that it was stored with, which the command may change.
tuneEngine();
const script = compileBundle(bundle);
process.once("exit", () => {
  tuneEngine();
  writeFileSync(bytecode, script.createCachedData());
});
await startBundle(script, pathToFileURL(bundle).href).command();
