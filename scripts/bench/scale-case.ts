// What the two benchmarks of scale share. The station-days are tiny, so that the pipeline's own cost shows.

export const SIZE = { stations: 20, from: "2024-001", days: 100, systems: "G", signals: "dual", hours: 4 } as const;

const FLAT_RATIO = 1.25;
const RERUN_SHARE = 0.05;

interface Measured {
  wallS: number;
  cpuS: number;
  peakMb: number;
}

/** Runs the first 10 and then all 100 days, each twice. `run` takes the last day, and keeps its results apart by it. */
export async function measureScale(run: (to: string) => Measured | Promise<Measured>): Promise<void> {
  console.log("| Station-days | CPU, ms each | Wall, ms each | Peak memory, MB | Rerun: CPU | Rerun: wall |");
  console.log("|---|---|---|---|---|---|");
  const rows = [];
  for (const days of [SIZE.days / 10, SIZE.days]) {
    const to = `2024-${String(days).padStart(3, "0")}`;
    const [first, again, count] = [await run(to), await run(to), days * SIZE.stations];
    const each = [first.cpuS, first.wallS].map((seconds) => ((seconds * 1000) / count).toFixed(0));
    const shares = [again.cpuS / first.cpuS, again.wallS / first.wallS].map((share) => `${(share * 100).toFixed(1)}%`);
    console.log(`| ${[count, ...each, first.peakMb.toFixed(0), ...shares].join(" | ")} |`);
    rows.push({ cpuS: first.cpuS / count, peakMb: first.peakMb, rerun: again.cpuS / first.cpuS });
  }
  const [small, large] = rows;
  const misses = [
    large.cpuS > FLAT_RATIO * small.cpuS && "the time per station-day grows",
    large.peakMb > FLAT_RATIO * small.peakMb && "the memory grows",
    large.rerun > RERUN_SHARE && "the rerun is slow",
  ].filter(Boolean);
  if (misses.length === 0) return;
  console.error(`Missed: ${misses.join("; ")}`);
  process.exitCode = 1;
}
