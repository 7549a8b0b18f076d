#!/usr/bin/env node
import { loadBundle } from "./load-bundle.ts";
import { restoreHeapLimitLater, tuneEngine } from "./tune-engine.ts";

// Node's own modules come precompiled, but only for the default flags.
for (const name of ["assert", "child_process", "crypto", "fs/promises", "os", "timers/promises", "net", "zlib"]) {
  process.getBuiltinModule(name);
}
tuneEngine();
restoreHeapLimitLater();
// With nothing left to do, taking the heap apart would only cost time.
process.once("beforeExit", () => process.exit());
await loadBundle().command();
