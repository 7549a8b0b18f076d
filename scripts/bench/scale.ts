/** The local runner on 200 and on 2,000 small simulated station-days, and a rerun of each. Build first. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measureCommand } from "./command.ts";

const STATIONS = 20;
const FLAT_RATIO = 1.25;
const RERUN_SHARE = 0.05;

const folder = mkdtempSync(join(tmpdir(), "zerodiff-scale-"));
try {
  const size = ["--stations", String(STATIONS), "--from", "2024-001", "--days", "100"];
  measureCommand(["simulate", "--out", folder, ...size, "--systems", "G", "--signals", "dual", "--hours", "2"]);

  console.log(
    "| Station-days | Wall, ms each | CPU, ms each | Peak memory, MB | Rerun, s | Rerun, share of wall | Rerun, share of CPU |",
  );
  console.log("|---|---|---|---|---|---|---|");
  const [small, large] = [10, 100].map((days) => {
    const to = `2024-${String(days).padStart(3, "0")}`;
    const args = ["run", "--archive", join(folder, "archive"), "--out", join(folder, to), "--to", to];
    const [first, again] = [measureCommand(args), measureCommand(args)];
    const count = days * STATIONS;
    const each = [first.wallS, first.cpuS].map((seconds) => ((seconds * 1000) / count).toFixed(0));
    const shares = [again.wallS / first.wallS, again.cpuS / first.cpuS].map((share) => `${(share * 100).toFixed(1)}%`);
    console.log(`| ${[count, ...each, first.peakMb.toFixed(0), again.wallS.toFixed(2), ...shares].join(" | ")} |`);
    return { cpuS: first.cpuS / count, peakMb: first.peakMb, rerun: again.wallS / first.wallS };
  });

  const misses = [
    large.cpuS > FLAT_RATIO * small.cpuS && "the time per station-day grows",
    large.peakMb > FLAT_RATIO * small.peakMb && "the memory grows",
    large.rerun > RERUN_SHARE && "the rerun is slow",
  ].filter(Boolean);
  if (misses.length > 0) throw new Error(`Missed: ${misses.join("; ")}`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
