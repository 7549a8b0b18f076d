import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN } from "../support/cli.ts";

const root = join(import.meta.dirname, "../..");

it("starts from bytecode that V8 accepts under the command's flags", () => {
  const bundle = join(BIN, "..", /program-\w+/.exec(readFileSync(BIN, "utf8"))[0]);
  const program = `
    import { readFileSync } from "node:fs";
    import { compileBundle } from "./cli/launch/load-bundle.ts";
    import { tuneEngine } from "./cli/launch/tune-engine.ts";
    tuneEngine();
    const bundle = process.argv[1];
    console.log(String(compileBundle(bundle + ".js", readFileSync(bundle + ".bytecode")).cachedDataRejected));`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", program, bundle];
  expect(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" })).toBe("false\n");
});
