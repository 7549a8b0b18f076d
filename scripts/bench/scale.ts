/** The local runner on 200 and on 2,000 simulated station-days, with reruns. Arguments go to `run`. Build first. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measureCommand } from "./command.ts";
import { measureScale, SIZE } from "./scale-case.ts";

const folder = mkdtempSync(join(tmpdir(), "zerodiff-scale-"));
try {
  const size = Object.entries(SIZE).flatMap(([name, value]) => [`--${name}`, String(value)]);
  measureCommand(["simulate", "--out", folder, ...size]);
  const run = ["run", "--archive", join(folder, "archive"), ...process.argv.slice(2)];
  await measureScale((to) => measureCommand([...run, "--out", join(folder, to), "--to", to]));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
