// Prints the figures of docs/validation.md for `analyze`, `compare` and the time series. Build first.
// Usage: tsx scripts/validation/analysis.ts [FOLDER]. A folder keeps the results, and a second call reuses them.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { printFindings } from "../../cli/print-findings.ts";
import { sortedGroups } from "../../core/analysis/group.ts";
import { median, rms } from "../../core/base/statistics.ts";
import { dataPath, score } from "../real-data.ts";
import { scratchFolder, zerodiff } from "./harness.ts";

const [MGEX, IGS] = ["mgex-2016-005", "igs-2011-282"];
const folder = process.argv[2] ?? scratchFolder();

const tables = (...args: string[]) => JSON.parse(zerodiff(...args, "--json"));

function run(archive: string, name: string, ...flags: string[]): string {
  zerodiff("run", "--archive", archive, "--out", join(folder, name), "--jobs", "1", ...flags);
  return join(folder, name);
}

const kindOf = (system: string, signals: string) => `${system} ${signals.includes("(") ? "third band" : "same band"}`;

function signalDifferences(out: string) {
  type Level = { signals: string; satellites: number; meanM: number; pppM: number | null; pppRmsM: number };
  const levels: Level[] = [];
  const drifts: { satellite: string; signals: string; peakToPeakMm: number }[] = [];
  const antex = dataPath(MGEX, "archive/products/igs08.atx.gz");
  for (const name of readdirSync(dataPath(MGEX, "archive/obs"))) {
    const file = dataPath(MGEX, "archive/obs", name);
    const solution = join(out, "2016/005/stations", name.slice(0, 4).toUpperCase(), "solution.json");
    levels.push(...tables("analyze", "differences", file, "--solution", solution, "--antex", antex).summary);
    drifts.push(...tables("analyze", "variation", file, "--systems", "GE").details);
  }
  const compared = levels.flatMap((row) => (row.pppM === null ? [] : { ...row, offM: Math.abs(row.meanM - row.pppM) }));
  return {
    differencesAgainstPpp: sortedGroups(compared, ({ signals }) => kindOf(signals[0], signals)).map(([kind, rows]) => ({
      kind,
      receiverSignals: rows.length,
      medianM: median(rows.map(({ offM }) => offM)),
      largestM: Math.max(...rows.map(({ offM }) => offM)),
      perLinkRmsM: rms(rows.flatMap(({ satellites, pppRmsM }) => new Array(satellites).fill(pppRmsM))),
    })),
    phaseVariation: sortedGroups(drifts, ({ satellite, signals }) => kindOf(satellite[0], signals)).map(
      ([kind, rows]) => ({
        kind,
        links: rows.length,
        medianMm: median(rows.map(({ peakToPeakMm }) => peakToPeakMm)),
        largestMm: Math.max(...rows.map(({ peakToPeakMm }) => peakToPeakMm)),
      }),
    ),
  };
}

function againstScore(out: string) {
  const compare = (kind: string, file: string, ...flags: string[]) =>
    tables("compare", out, dataPath(MGEX, file), "--only", kind, "--systems", "G", ...flags)[kind].summary[0];
  const positions = (stage: string) =>
    compare("coordinates", "reference/positions.csv", "--stage", stage, "--exclude", "KOUG");
  const axes = { e: "rmsEastMm", n: "rmsNorthMm", u: "rmsUpMm" };
  const cases: [kind: string, ours: Record<string, number>, names: Record<string, string>][] = [
    ["positions", positions("station"), axes],
    ["network", positions("network"), axes],
    ["troposphere", compare("troposphere", "reference/ztd.csv.gz", "--stage", "station"), { rms: "rmsMm" }],
    ["biases", compare("biases", "reference/P1P21601.DCB.gz"), { rms: "rmsNs" }],
    ["clocks", compare("clocks", "archive/products/gbm18782.sp3.gz"), { std: "stdNs" }],
    ["orbits", compare("orbits", "reference/igs18782.sp3.gz"), { median: "medianRmsMm" }],
  ];
  return cases.flatMap(([kind, ours, names]) => {
    const scored = score(kind, out, MGEX);
    const figures = Object.entries({ ...names, count: "count" });
    return figures.map(([figure, name]) => ({ kind, figure, compare: ours[name], score: scored[figure] }));
  });
}

function realSeries(out: string) {
  const monthly = join(out, "series/monthly", readdirSync(join(out, "series/monthly"))[0]);
  return {
    realStability: tables("analyze", "stability", out).summary,
    monthlyAgainstCode: tables("compare", monthly, dataPath(IGS, "reference/P1P21110.DCB.gz")).biases.summary,
  };
}

function simulate(name: string, flags: string): string {
  zerodiff("simulate", "--out", join(folder, name), "--baseline", "0", "--interval", "600", ...flags.split(" "));
  return join(folder, name);
}

function simulatedStep() {
  const flags = "--stations 6 --days 14 --systems G --signals dual --bias-step S002,2024-03-08,G2W,0.25";
  const out = run(join(simulate("step", flags), "archive"), "step/results", "--outputs", "tec");
  const { summary, steps } = tables("analyze", "stability", out);
  const relative = tables("analyze", "stability", out, "--reference", "S001", "--stations", "S002");
  return { simulatedStability: summary, stepsInNetworkBiases: steps, stepsInTecDifferences: relative.steps };
}

function simulatedTemperature() {
  const root = simulate("thermal", "--stations 2 --systems GE --thermal S002,16.6");
  const day = join(root, "archive/obs/2024/061");
  const pair = readdirSync(day)
    .sort()
    .reverse()
    .map((name) => join(day, name));
  const { temperature } = tables(
    "analyze",
    "variation",
    ...pair,
    "--temperature",
    join(root, "truth/2024/061/temperature.csv"),
  );
  return temperature.filter(({ kind }: { kind: string }) => kind === "phase");
}

const mgex = run(dataPath(MGEX, "archive"), MGEX, "--estimate", "biases,clocks", "--outputs", "none");
printFindings(
  {
    ...signalDifferences(mgex),
    compareAgainstScore: againstScore(mgex),
    ...realSeries(run(dataPath(IGS, "archive"), IGS, "--outputs", "none")),
    ...simulatedStep(),
    simulatedTemperature: simulatedTemperature(),
  },
  {},
);
